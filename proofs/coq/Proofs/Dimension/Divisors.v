(** The divisors of q^e·n are the d·q^i, once each, if q does not divide n. Hence the shipped loop
    lists all divisors, and a sum over divisors splits into a product over primes. *)

From Coq Require Import Lia Permutation Sorted.
From Btq.Shipped Require Import integers.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Common Require Import Python Rationals Divisibility.
From Btq.Proofs.Dimension Require Import Code Factorization Sums.

Definition lists_divisors (n : Z) (found : list Z) : Prop :=
  NoDup found /\ forall d, In d found <-> 0 < d /\ (d | n).

Lemma divisors_of_one : lists_divisors 1 [1].
Proof.
  split; [repeat constructor; easy|]. intros d. split.
  - now intros [<-|[]].
  - intros [Hd H%Z.divide_1_r]. left. lia.
Qed.

Lemma lists_divisors_permutation n xs ys :
  Permutation xs ys -> lists_divisors n xs -> lists_divisors n ys.
Proof. intros P [Hdistinct Hall]. split; [|intros d]; now rewrite <- P. Qed.

Lemma lists_divisors_unique n xs ys :
  lists_divisors n xs -> lists_divisors n ys -> Permutation xs ys.
Proof. intros [? Hx] [? Hy]. apply NoDup_Permutation; auto. intros d. now rewrite Hx, Hy. Qed.

Lemma cofactor d n : 0 < d -> 0 < n -> (d | n) -> 0 < n / d <= n /\ n = d * (n / d).
Proof. intros Hd Hn [c ->]. rewrite Z.div_mul by lia. nia. Qed.

Lemma divisor_of_prime_power_times q n e : prime q -> 0 <= e -> forall d,
  0 < d -> (d | q ^ e * n) -> exists a i, d = a * q ^ i /\ 0 <= i <= e /\ 0 < a /\ (a | n).
Proof.
  intros Hq He. pose proof (prime_ge_2 q Hq). pattern e. apply natlike_ind; [| |assumption].
  - intros d Hd. rewrite Z.mul_1_l. exists d, 0. repeat split; auto; lia.
  - clear e He. intros e He IH d Hd. rewrite Z.pow_succ_r, <- Z.mul_assoc by assumption.
    intros Hdivides. destruct (Zdivide_dec q d) as [[c ->]|Hmisses].
    + rewrite (Z.mul_comm c), Z.mul_divide_cancel_l in Hdivides by lia.
      destruct (IH c) as (a & i & -> & Hi & Ha); [nia|assumption|].
      exists a, (Z.succ i). rewrite Z.pow_succ_r by lia. intuition lia.
    + apply Gauss in Hdivides; [|now apply rel_prime_sym, prime_rel_prime].
      destruct (IH d) as (a & i & -> & Hi & Ha); auto. exists a, i. intuition lia.
Qed.

Lemma products_distinct (pair : Z -> Z -> Z) xs ys : NoDup xs -> NoDup ys ->
  (forall x x' y y', In x xs -> In x' xs -> In y ys -> In y' ys ->
     pair x y = pair x' y' -> x = x' /\ y = y') ->
  NoDup (flat_map (fun x => map (pair x) ys) xs).
Proof.
  intros Hxs Hys. induction Hxs as [|x xs Hx Hxs IH]; intros Hinjective; [constructor|].
  cbn [flat_map]. set (rest := flat_map _ xs) in *.
  assert (Hrow : forall zs, NoDup zs -> incl zs ys -> NoDup (map (pair x) zs ++ rest));
    [|apply Hrow; easy].
  induction 1 as [|y zs Hy _ IHzs]; [intros _; apply IH; auto with datatypes|].
  intros [Hyin Hincl]%incl_cons_inv. constructor; [|now apply IHzs].
  intros [(y' & E & Hy')%in_map_iff|(x' & Hx' & (y' & E & Hy')%in_map_iff)%in_flat_map]%in_app_or;
    apply Hinjective in E as [Ex Ey]; auto with datatypes; congruence.
Qed.

Lemma with_powers_ok q e n found : prime q -> 0 <= e -> ~ (q | n) ->
  lists_divisors n found -> lists_divisors (q ^ e * n) (with_powers found q e).
Proof.
  intros Hq He Hn [Hdistinct Hall]. pose proof (power_positive q Hq) as Hpower. split.
  - apply (products_distinct (fun d i => d * q ^ i)); [assumption|apply range_distinct|].
    intros a b i j [_ Ha]%Hall [_ Hb]%Hall Hi%in_range Hj%in_range E.
    assert (i = j) as -> by (apply (exponent_unique q Hq i j a b); eauto using Z.divide_trans; lia).
    apply Z.mul_reg_r in E; [easy|]. specialize (Hpower j). lia.
  - intros d. unfold with_powers. rewrite in_flat_map. split.
    + intros (a & [Ha Han]%Hall & (i & <- & Hi%in_range)%in_map_iff).
      split; [apply Z.mul_pos_pos, Hpower; lia|]. rewrite (Z.mul_comm a).
      transitivity (q ^ i * n); [now apply Z.mul_divide_mono_l|].
      apply Z.mul_divide_mono_r, power_divides. lia.
    + intros [Hd (a & i & -> & Hi & Ha)%divisor_of_prime_power_times]; [|assumption..].
      exists a. split; [now apply Hall|]. apply (in_map (fun i => a * q ^ i)), in_range. lia.
Qed.

Lemma loop_lists_divisors n f : factorization n f -> forall m found,
  rel_prime n m -> lists_divisors m found ->
  lists_divisors (n * m) (fold_left (fun l '(q, e) => with_powers l q e) f found).
Proof.
  induction 1 as [|q e n f Hq He Hn _ IH]; intros m found Hm Hfound; [now rewrite Z.mul_1_l|].
  rewrite <- Z.mul_assoc, Z.mul_shuffle3. apply IH.
  - apply rel_prime_mult; [|eauto using rel_prime_div, Z.divide_factor_r].
    apply Zgcd_1_rel_prime, unit_coprime; auto with zarith.
  - apply with_powers_ok; auto with zarith.
    apply (coprime_misses q _ _ Hq Hm), Z.divide_mul_l, divides_power. lia.
Qed.

Lemma sorted_ascends items : NoDup items -> StronglySorted Z.lt (Py.sorted Z.leb items).
Proof.
  intros Hdistinct. apply Sorted_StronglySorted; [exact Z.lt_trans|].
  induction Hdistinct as [|x rest Hx _ IH]; [constructor|].
  rewrite <- (sorted_permutation Z.leb) in Hx. cbn. fold (Py.sorted Z.leb rest).
  induction IH as [|y ys Hys IH Hy]; cbn in *; [auto|].
  destruct (Z.leb_spec x y); constructor; auto; [constructor; lia|].
  destruct Hy; cbn; [|destruct (x <=? _)]; now constructor.
Qed.

Lemma divisors_ok `{Has_factor} n : factor_contract -> 0 < n < 2 ^ 64 ->
  exists found, divisors n = Return found /\ StronglySorted Z.lt found /\ lists_divisors n found.
Proof.
  intros Hfactor (f & E%divisors_code & Hf)%Hfactor.
  pose proof (loop_lists_divisors n f Hf 1 [1]) as Hloop. rewrite Z.mul_1_r in Hloop.
  specialize (Hloop (rel_prime_sym _ _ (rel_prime_1 n)) divisors_of_one).
  eexists. split; [exact E|]. split; [apply sorted_ascends, Hloop|].
  now apply (lists_divisors_permutation _ _ _ (Permutation_sym (sorted_permutation _ _))).
Qed.

Theorem divisors_are_listed_in_order_holds : divisors_are_listed_in_order.
Proof.
  intros F Hfactor n Hn. destruct (divisors_ok n Hfactor Hn) as (found & ? & ? & _ & ?). eauto.
Qed.

(** So the slice [:-1] drops n itself, and nothing else. *)
Lemma last_divisor n found : 0 < n -> StronglySorted Z.lt found -> lists_divisors n found ->
  exists proper, found = proper ++ [n] /\ forall m, In m proper -> 0 < m < n /\ (m | n).
Proof.
  intros Hn Hsorted [_ Hall].
  destruct (in_split n found) as (proper & later & ->); [now apply Hall|].
  assert (Horder : Forall (Z.gt n) proper /\ Forall (Z.lt n) later).
  { clear Hall. induction proper as [|m proper IH]; apply StronglySorted_inv in Hsorted as [Hs Hm].
    - auto.
    - apply Forall_elt in Hm. destruct (IH Hs). auto using Z.lt_gt. }
  destruct Horder as [Hproper Hlater], later as [|m rest].
  - exists proper. split; [reflexivity|]. intros m Hm. rewrite Forall_forall in Hproper.
    specialize (Hproper m Hm). destruct (proj1 (Hall m)); auto with datatypes zarith.
  - apply Forall_inv in Hlater.
    destruct (proj1 (Hall m)) as [_ Hle%Z.divide_pos_le]; [auto with datatypes|lia..].
Qed.

(** If term(a, b) is multiplicative in the pair (a, b), then Σ term(d, n/d) is multiplicative. *)
Lemma sum_over_divisors (term : Z -> Z -> Z) (term_at : Z -> Z -> Z -> Z) local :
  term 1 1 = 1 ->
  (forall q i j a b, prime q -> 0 <= i -> 0 <= j -> 0 < a -> 0 < b -> ~ (q | a) -> ~ (q | b) ->
     term (q ^ i * a) (q ^ j * b) = term_at q i j * term a b) ->
  (forall q e, 1 <= e ->
     sum_over (Py.range 0 (e + 1)) (fun i => term_at q i (e - i)) = local q e) ->
  forall n found, 0 < n -> lists_divisors n found ->
  sum_over found (fun d => term d (n / d)) = multiplicative local n.
Proof.
  intros Hone Hstep Hlocal n found Hf%prime_powers_ok Hfound. unfold multiplicative.
  enough (exists xs, lists_divisors n xs /\
          sum_over xs (fun d => term d (n / d)) = over_primes local (prime_powers n))
    as (xs & Hxs & <-) by now apply sum_permutation, (lists_divisors_unique n).
  clear found Hfound. induction Hf as [|q e n f Hq He Hn Hf (xs & Hxs & IH)].
  - exists [1]. split; [apply divisors_of_one|]. now rewrite sum_cons, Z.div_1_r, Hone.
  - exists (with_powers xs q e). split; [apply with_powers_ok; auto with zarith|].
    cbn [over_primes]. unfold with_powers. rewrite <- IH, sum_flat_map.
    apply sum_proportional. intros a [Ha Han]%Hxs.
    destruct (cofactor a n Ha (factorization_positive Hf) Han) as [[Hb _] E].
    set (b := n / a) in *. rewrite sum_map, <- Hlocal, (Z.mul_comm _ (term a b)) by assumption.
    apply sum_proportional. intros i Hi%in_range. pose proof (power_positive q Hq i).
    replace (q ^ e * n) with (q ^ (e - i) * b * (a * q ^ i)).
    + rewrite Z.div_mul, (Z.mul_comm a), Hstep; auto with zarith;
        contradict Hn; rewrite E; auto using Z.divide_mul_l, Z.divide_mul_r.
    + replace e with (e - i + i) at 2 by ring. rewrite Z.pow_add_r, E by lia. ring.
Qed.
