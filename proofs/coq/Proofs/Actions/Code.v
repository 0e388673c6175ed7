(** The shipped [action], [in_monoid], [tate_action] and [specialize] return their formulas. *)

From Btq.Python Require Import Flint.
From Btq.Shipped Require Import polynomials moments.
From Btq.Statements Require Import Arithmetic Actions.
From Btq.Proofs.Common Require Import Python Rationals Divisibility.
From Btq.Proofs.Actions Require Import Tables Series.

Lemma coefficient_product f g :
  coefficient (polynomial_product f g) == cauchy (coefficient f) (coefficient g).
Proof.
  intros j. unfold coefficient at 1, polynomial_product. rewrite nth_tabulate.
  destruct (Nat.ltb_spec j (length f + length g - 1)); [reflexivity|].
  symmetry. apply sigma_zero. intros k Hk. unfold coefficient.
  destruct (Nat.lt_ge_cases k (length f)); [rewrite (nth_overflow g)|rewrite (nth_overflow f)];
    try lia; ring.
Qed.

Lemma coefficient_linear a b f :
  coefficient (polynomial_product (map rational [b; a]) f) == times_linear a b (coefficient f).
Proof.
  assert (E : coefficient (map rational [b; a]) == times_linear a b (monomial 0)).
  { intros [|[|[|j]]]; unfold times_linear, monomial; cbn [coefficient map nth Nat.eqb]; ring. }
  now rewrite coefficient_product, E, cauchy_linear, cauchy_one.
Qed.

Definition linear_power (a b : Z) (e : nat) : polynomial :=
  Nat.iter e (polynomial_product (map rational [b; a])) [1%Qc].

Lemma linear_power_ok a b e :
  polynomial_power (map rational [b; a]) (Z.of_nat e) = Return (linear_power a b e).
Proof.
  unfold polynomial_power. rewrite Nat2Z.id. now destruct (Z.ltb_spec (Z.of_nat e) 0); [lia|].
Qed.

Lemma coefficient_power a b e :
  coefficient (linear_power a b e) == Nat.iter e (times_linear a b) (monomial 0).
Proof.
  induction e as [|e IH]; [now intros [|[|j]]|].
  etransitivity; [apply coefficient_linear|now apply times_linear_proper].
Qed.

Lemma coefficient_truncated f size j :
  (j < size)%nat -> coefficient (polynomial_truncate f (Z.of_nat size)) j = coefficient f j.
Proof.
  unfold polynomial_truncate, coefficient. rewrite Nat2Z.id. revert f j.
  induction size as [|size IH]; intros [|x f] [|j] H; try easy. apply (IH f). lia.
Qed.

Lemma items_of_polynomial f size :
  map (fun j => polynomial_item f j) (tabulate size Z.of_nat) = tabulate size (coefficient f).
Proof.
  rewrite map_tabulate. apply tabulate_ext. intros j _. unfold polynomial_item. rewrite Nat2Z.id.
  now destruct (Z.ltb_spec (Z.of_nat j) 0); [lia|].
Qed.

Lemma half_of_nat n : Z.of_nat n / 2 = Z.of_nat (n / 2).
Proof. now rewrite Nat2Z.inj_div. Qed.

Lemma natural_power_ok x e : Py.rational_power x (Z.of_nat e) = Return (x ^ e)%Qc.
Proof. now rewrite rational_power_ok, Nat2Z.id by lia. Qed.

Lemma action_divides g n : action g (Z.of_nat n)
  = quotient (matrix_of (S n) (S n) (unscaled_image n g)) (rational (det g) ^ (n / 2))%Qc.
Proof.
  unfold action. cbv beta iota zeta. rewrite range_inclusive, half_of_nat, natural_power_ok.
  rewrite (each_tabulate (fun i => polynomial_product
    (linear_power (Matrix_a g) (Matrix_b g) i) (linear_power (Matrix_c g) (Matrix_d g) (n - i)))).
  - cbn [bind]. rewrite map_tabulate.
    rewrite (tabulate_ext _ _ (fun i => tabulate (S n) (unscaled_image n g i))).
    + rewrite of_rows_ok by easy. apply bind_return.
    + intros i Hi. rewrite items_of_polynomial, unscaled_polynomial by lia.
      apply tabulate_ext. intros j _. revert j. change (forall j, ?f j = ?g j) with (f == g).
      rewrite coefficient_product, !coefficient_power. apply cauchy_upper.
  - intros i Hi. now rewrite <- Nat2Z.inj_sub, !linear_power_ok by lia.
Qed.

Lemma action_ok g n :
  det g <> 0 -> action g (Z.of_nat n) = Return (matrix_of (S n) (S n) (image n g)).
Proof.
  intros Hg. rewrite action_divides. unfold quotient.
  rewrite divide_ok by now apply power_nonzero, rational_nonzero.
  cbn [bind]. f_equal. apply matrix_of_ext. intros i j Hi Hj.
  rewrite entry_inside by assumption. unfold image, Qcdiv. ring.
Qed.

Lemma action_singular g n :
  det g = 0 -> (2 <= n)%nat -> action g (Z.of_nat n) = Raise ZeroDivisionError.
Proof.
  intros Hg Hn. rewrite action_divides, Hg, rational_0, Qcpower_0; [reflexivity|].
  rewrite Nat.div_small_iff; lia.
Qed.

Lemma in_monoid_ok p s : prime p ->
  exists answer, in_monoid s p = Return answer /\ (answer = true <-> in_sigma0 p s).
Proof.
  intros Hp%prime_ge_2. unfold in_monoid, in_sigma0. run. change (Matrix_det s) with (det s).
  pose proof (Z.mod_divide (Matrix_c s) p ltac:(lia)).
  pose proof (Z.mod_divide (Matrix_d s) p ltac:(lia)).
  destruct (Z.eqb_spec (Matrix_c s mod p) 0), (Z.eqb_spec (Matrix_d s mod p) 0),
    (Z.eqb_spec (det s) 0); eexists; (split; [reflexivity|]); cbn; intuition discriminate.
Qed.

Lemma in_monoid_true p s : prime p -> in_sigma0 p s -> in_monoid s p = Return true.
Proof. intros Hp Hs. destruct (in_monoid_ok p s Hp) as (answer & -> & H). f_equal. tauto. Qed.

Lemma tate_action_refuses p s n size : prime p -> ~ in_sigma0 p s ->
  in_monoid s p = Return false /\ tate_action s p n size = Raise BadInput.
Proof.
  intros Hp Hs. unfold tate_action. destruct (in_monoid_ok p s Hp) as ([|] & -> & H); tauto.
Qed.

Lemma tate_action_ok p s n size : prime p -> in_sigma0 p s ->
  tate_action s p (Z.of_nat n) (Z.of_nat size) = Return (matrix_of size size (image n s)).
Proof.
  intros Hp Hs. unfold tate_action. rewrite in_monoid_true by assumption.
  destruct Hs as (_ & Hd%unit_nonzero & Hdet). cbn [bind negb].
  rewrite range_tabulate, (each_tabulate (geometric (Matrix_c s) (Matrix_d s))).
  2: { intros j _. rewrite divide_ok by now apply rational_nonzero. cbn [bind].
       rewrite natural_power_ok. cbn [bind]. now rewrite divide_ok by now apply rational_nonzero. }
  rewrite linear_power_ok, half_of_nat, natural_power_ok. unfold polynomial_quotient. cbn [bind].
  rewrite divide_ok by now apply power_nonzero, rational_nonzero. cbn [bind].
  match goal with |- context [Py.for_loop _ ?body ?start] =>
    destruct (loop_invariant (fun i state =>
      (forall j, (j < size)%nat -> coefficient (fst state) j = image n s i j) /\
      snd state = tabulate i (fun k => tabulate size (image n s k))) body size Z.of_nat start)
      as ([last found] & E & _ & Efound)
  end.
  - split; [|reflexivity]. intros j _. unfold image, coefficient. cbn [fst].
    rewrite unscaled_first. unfold lower. rewrite <- coefficient_power.
    set (x := (1 / _)%Qc). rewrite <- (Qcmult_0_r x), map_nth.
    unfold x, coefficient, Qcdiv. change (Matrix_det s) with (det s). ring.
  - intros i [current found] _ [Hcurrent Efound]. cbn [fst snd] in *. subst found.
    eexists. split; [reflexivity|]. cbn [fst snd]. split.
    + intros j Hj.
      rewrite coefficient_truncated, coefficient_product, <- image_by_geometric by easy.
      apply cauchy_local; intros k Hk; [apply Hcurrent; lia|].
      rewrite coefficient_linear. unfold times_linear, coefficient.
      destruct k; now rewrite !nth_inside by lia.
    + now rewrite items_of_polynomial, tabulate_last, (tabulate_ext _ _ _ Hcurrent).
  - cbn [snd] in Efound. rewrite E, Efound. cbn [bind]. now rewrite of_rows_ok.
Qed.

Lemma specialize_ok moments n : (n < height moments)%nat ->
  specialize moments (Z.of_nat n) = Return (matrix_of (S n) (width moments) (entry moments)).
Proof.
  intros Hn. unfold specialize. replace (Z.of_nat n + 1) with (Z.of_nat (S n)) by lia.
  now rewrite (select_range_ok moments 0).
Qed.
