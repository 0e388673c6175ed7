(** The shipped [valuation] and [residue]. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import integers.
From Btq.Statements Require Import Arithmetic.
From Btq.Proofs.Common Require Import Python Rationals Divisibility.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

(** Each turn of the loop at least halves n, so the fuel lasts. *)
Lemma valuation_ok n : n <> 0 ->
  exists e u, valuation n p = Return e /\ 0 <= e /\ n = p ^ e * u /\ ~ (p | u).
Proof.
  intros Hn. pose proof (prime_ge_2 p p_prime). unfold valuation.
  destruct (Z.eqb_spec n 0) as [|_]; [contradiction|]. cbv zeta.
  match goal with |- context [Py.while_loop _ ?test ?body] =>
    assert (loop : forall fuel m start, 0 < Z.abs m < 2 ^ Z.of_nat fuel ->
      exists e u, Py.while_loop fuel test body (m, start) = Return (u, start + e) /\
                  0 <= e /\ m = p ^ e * u /\ ~ (p | u))
  end.
  { induction fuel as [|fuel IH]; intros m start Hm; [cbn in Hm; lia|].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r in Hm by lia. cbn [Py.while_loop]. run.
    destruct (Z.eqb_spec (m mod p) 0) as [Hdivides|Hunit]; rewrite Z.mod_divide in * by lia.
    - destruct Hdivides as [q ->]. rewrite Z.div_mul by lia.
      destruct (IH q (start + 1)) as (e & u & -> & He & -> & Hu); [rewrite Z.abs_mul in Hm; nia|].
      exists (Z.succ e), u. rewrite Z.pow_succ_r by lia.
      repeat split; [do 2 f_equal| | |assumption]; lia.
    - exists 0, m. rewrite Z.add_0_r. repeat split; auto; lia. }
  destruct (loop (Py.fuel [n; 0]) n 0) as (e & u & -> & Hsplit); [|now exists e, u].
  destruct (Z.log2_spec (Z.abs n)) as [_ Hlog]; [lia|]. split; [lia|].
  eapply Z.lt_le_trans; [exact Hlog|]. apply Z.pow_le_mono_r; [lia|].
  unfold Py.fuel, Py.sum. cbn [map fold_right Z.abs Z.log2]. lia.
Qed.

Lemma valuation_of e u : 0 <= e -> ~ (p | u) -> valuation (p ^ e * u) p = Return e.
Proof.
  intros He Hu. pose proof (power_positive p p_prime e He). pose proof (unit_nonzero p u Hu).
  destruct (valuation_ok (p ^ e * u)) as (f & v & -> & Hf & E & Hv); [lia|].
  f_equal. now apply (exponent_unique p p_prime f e v u).
Qed.

Lemma integral_denominator x : valuation_at_least p 0 x -> ~ (p | Py.denominator x).
Proof.
  intros (a & b & Hb & E) Hp. apply Hb. rewrite Hp.
  apply (Z.gauss _ (Py.numerator x)); [|now rewrite Z.gcd_comm, lowest_terms].
  exists a. apply rational_injective. rewrite !rational_mul, <- times_denominator.
  change (p_power p 0) with 1%Qc in E. rewrite Qcmult_1_l in E. rewrite <- E. ring.
Qed.

Lemma residue_ok x k : valuation_at_least p 0 x -> 0 <= k ->
  exists r, residue x (p ^ k) = Return r /\ 0 <= r < p ^ k /\
            valuation_at_least p k (x - rational r)%Qc.
Proof.
  intros Hd%integral_denominator Hk. pose proof (power_positive p p_prime k Hk). unfold residue.
  destruct (inverse_modulo_ok (Py.denominator x) (p ^ k)) as (y & -> & _ & c & Hc);
    auto using unit_coprime.
  run. eexists. split; [reflexivity|]. split; [now apply Z.mod_pos_bound|].
  exists (Py.numerator x * y / p ^ k * Py.denominator x - Py.numerator x * c), (Py.denominator x).
  split; [assumption|]. unfold Qcminus.
  rewrite Qcmult_plus_distr_l, times_denominator, p_power_nonnegative by assumption.
  rewrite <- rational_opp, <- !rational_mul, <- rational_add, Z.mod_eq by lia. f_equal.
  apply (f_equal (Z.mul (Py.numerator x))) in Hc. lia.
Qed.

End Prime.
