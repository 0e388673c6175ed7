(** Three sums over divisors: their number, the cusps, and the old forms. At a prime power each
    sum telescopes. *)

From Coq Require Import Lia.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Common Require Import Rationals Divisibility.
From Btq.Proofs.Dimension Require Import Factorization Sums Divisors.

Ltac by_cases :=
  repeat match goal with
  | |- context [?a <? ?b] => destruct (Z.ltb_spec a b); try lia
  | |- context [?a =? ?b] => destruct (Z.eqb_spec a b); try lia
  end.

(** The number of divisors *)

Definition tau : Z -> Z := multiplicative (fun _ e => e + 1).

Lemma number_of_divisors n found : 0 < n -> lists_divisors n found -> Py.len found = tau n.
Proof.
  rewrite <- sum_ones. apply (sum_over_divisors (fun _ _ => 1) (fun _ _ _ => 1)); try reflexivity.
  intros _ e He. rewrite (sum_telescopes (fun i => i)); lia.
Qed.

(** Cusps *)

Lemma gcd_of_prime_powers_times q i j a b : prime q -> 0 <= i -> 0 <= j -> ~ (q | a) -> ~ (q | b) ->
  Z.gcd (q ^ i * a) (q ^ j * b) = q ^ Z.min i j * Z.gcd a b.
Proof.
  intros Hq. assert (ordered : forall i j a b, 0 <= i <= j -> ~ (q | a) ->
    Z.gcd (q ^ i * a) (q ^ j * b) = q ^ i * Z.gcd a b).
  { clear i j a b. intros i j a b Hij Ha. pose proof (power_positive q Hq i).
    replace j with (i + (j - i)) by ring.
    rewrite Z.pow_add_r, <- Z.mul_assoc, Z.gcd_mul_mono_l_nonneg by lia. f_equal.
    apply Z.divide_antisym_nonneg; try apply Z.gcd_nonneg; apply Z.gcd_greatest;
      auto using Z.gcd_divide_l, Z.gcd_divide_r, Z.divide_mul_r.
    apply (Z.gauss _ (q ^ (j - i))); [apply Z.gcd_divide_r|]. apply unit_coprime; [easy| |lia].
    contradict Ha. rewrite Ha. apply Z.gcd_divide_l. }
  intros Hi Hj Ha Hb. destruct (Z.min_spec i j) as [[Hij ->]|[Hij ->]].
  - apply ordered; auto with zarith.
  - rewrite Z.gcd_comm, (Z.gcd_comm a). auto.
Qed.

(** Both halves of the sum telescope, since φ(1) + φ(q) + ... + φ(q^(j−1)) = q^(j−1). *)
Lemma cusps_at_a_prime_power q e : 1 <= e ->
  sum_over (Py.range 0 (e + 1)) (fun i => at_power phi_at q (Z.min i (e - i))) = cusps_at q e.
Proof.
  intros He. pose (below j := q ^ (j - 1)).
  assert (Hphi : forall i, 0 <= i -> at_power phi_at q i = below (i + 1) - below i).
  { intros i Hi. unfold at_power, phi_at, below. by_cases; [now subst|].
    replace (i + 1 - 1) with (Z.succ (i - 1)) by ring. rewrite Z.pow_succ_r; lia. }
  unfold cusps_at. assert (Hhalves : 0 <= (e - 1) / 2 <= e / 2 /\ e / 2 + (e - 1) / 2 = e - 1 /\
    e / 2 <= (e - 1) / 2 + 1) by (Z.div_mod_to_equations; lia).
  set (s := e / 2) in *. set (t := (e - 1) / 2) in *.
  rewrite (sum_telescopes (fun j => below (Z.min j (s + 1)) - below (Z.min (e + 1 - j) (t + 1)))).
  - rewrite Z.sub_diag, (Z.min_r (e + 1)), !(Z.min_l 0), Z.min_r by lia.
    unfold below. rewrite !Z.add_simpl_r. change (q ^ (0 - 1)) with 0. ring.
  - lia.
  - intros i Hi. rewrite Hphi by lia. destruct (Z.le_gt_cases i s).
    + rewrite !(Z.min_r _ (t + 1)), !Z.min_l by lia. ring.
    + rewrite !(Z.min_l _ (t + 1)), !Z.min_r by lia.
      replace (e + 1 - (i + 1)) with (e - i) by ring. rewrite Z.add_sub_swap. ring.
Qed.

Lemma cusps_are_multiplicative n found : 0 < n -> lists_divisors n found ->
  sum_over found (fun d => multiplicative phi_at (Z.gcd d (n / d))) = multiplicative cusps_at n.
Proof.
  apply (sum_over_divisors (fun a b => multiplicative phi_at (Z.gcd a b))
           (fun q i j => at_power phi_at q (Z.min i j))); [easy| |apply cusps_at_a_prime_power].
  intros q i j a b Hq Hi Hj Ha Hb Hqa Hqb. rewrite gcd_of_prime_powers_times by assumption.
  apply multiplicative_step; [assumption|lia| |].
  - pose proof (Z.gcd_nonneg a b). pose proof (Z.gcd_eq_0_l a b). lia.
  - contradict Hqa. rewrite Hqa. apply Z.gcd_divide_l.
Qed.

(** Old forms: τ ∗ (μ ∗ μ ∗ g) = g *)

Lemma old_forms_at_a_prime_power local q e : 1 <= e ->
  sum_over (Py.range 0 (e + 1))
    (fun i => at_power (fun _ e => e + 1) q (e - i) * at_power (new_part local) q i) = local q e.
Proof.
  intros He. pose (g := at_power local q).
  rewrite (sum_telescopes (fun j => (e + 1 - j) * (g (j - 1) - g (j - 2)) + g (j - 1))).
  - rewrite Z.sub_diag, Z.add_simpl_r. unfold g, at_power. cbn [Z.sub Z.opp Z.add]. by_cases.
  - lia.
  - intros i Hi. rewrite Z.add_simpl_r. replace (i + 1 - 2) with (i - 1) by ring.
    replace (at_power _ q (e - i)) with (e - i + 1) by (unfold at_power; by_cases).
    replace (at_power _ q i) with (g i - 2 * g (i - 1) + g (i - 2)); [ring|].
    unfold at_power. by_cases; [now subst|reflexivity].
Qed.

Lemma old_forms_add_up local n found : 0 < n -> lists_divisors n found ->
  sum_over found (fun m => tau (n / m) * multiplicative (new_part local) m) =
  multiplicative local n.
Proof.
  apply (sum_over_divisors (fun a b => tau b * multiplicative (new_part local) a)
           (fun q i j => at_power (fun _ e => e + 1) q j * at_power (new_part local) q i));
    [reflexivity| |apply old_forms_at_a_prime_power].
  intros. unfold tau. rewrite !multiplicative_step by assumption. ring.
Qed.
