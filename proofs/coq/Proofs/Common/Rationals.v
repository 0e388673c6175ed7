(** The inclusion of Z in Q, numerators and denominators, and powers of p. *)

From Coq Require Export Lia Field.
From Coq Require Import QArith Qcanon.
From Btq.Python Require Py.
From Btq.Statements Require Import Arithmetic.
Open Scope Z_scope.

Lemma rational_value n : (rational n == inject_Z n)%Q.
Proof. apply Qred_correct. Qed.

Lemma rational_add a b : rational (a + b) = (rational a + rational b)%Qc.
Proof. apply Q2Qc_eq_iff. rewrite !rational_value, inject_Z_plus. reflexivity. Qed.

Lemma rational_mul a b : rational (a * b) = (rational a * rational b)%Qc.
Proof. apply Q2Qc_eq_iff. rewrite !rational_value, inject_Z_mult. reflexivity. Qed.

Lemma rational_opp a : rational (- a) = (- rational a)%Qc.
Proof. apply Q2Qc_eq_iff. rewrite !rational_value, inject_Z_opp. reflexivity. Qed.

Lemma rational_sub a b : rational (a - b) = (rational a - rational b)%Qc.
Proof. unfold Z.sub, Qcminus. now rewrite rational_add, rational_opp. Qed.

Lemma rational_0 : rational 0 = 0%Qc.
Proof. reflexivity. Qed.

Lemma rational_1 : rational 1 = 1%Qc.
Proof. reflexivity. Qed.

(** [autorewrite with rational] moves the inclusion inwards, so that [ring] and [field] apply. *)
#[export] Hint Rewrite
  rational_add rational_mul rational_opp rational_sub rational_0 rational_1 : rational.

Lemma rational_injective a b : rational a = rational b -> a = b.
Proof. intros H%Q2Qc_eq_iff. now apply inject_Z_injective. Qed.

Lemma rational_nonzero a : a <> 0 -> rational a <> 0%Qc.
Proof. intros H E. now apply H, rational_injective. Qed.

Lemma rational_pow a e : 0 <= e -> rational (a ^ e) = (rational a ^ Z.to_nat e)%Qc.
Proof.
  intros He. rewrite <- (Z2Nat.id e He) at 1. induction (Z.to_nat e) as [|k IH]; [reflexivity|].
  now rewrite Nat2Z.inj_succ, Z.pow_succ_r, rational_mul, IH by lia.
Qed.

Lemma times_denominator x : (x * rational (Py.denominator x))%Qc = rational (Py.numerator x).
Proof.
  apply Q2Qc_eq_iff. rewrite rational_value. destruct x as [[n d] reduced].
  unfold Qeq, Py.denominator, Py.numerator. cbn. lia.
Qed.

Lemma lowest_terms x : Z.gcd (Py.numerator x) (Py.denominator x) = 1.
Proof. apply Qred_iff, canon. Qed.

Lemma divide_ok x y : y <> 0%Qc -> Py.divide x y = Return (x / y)%Qc.
Proof.
  intros Hy. unfold Py.divide. destruct (Z.eqb_spec (Py.numerator y) 0) as [E|]; [|reflexivity].
  pose proof (times_denominator y) as H. rewrite E in H.
  apply Qcmult_integral in H as [|H]; [contradiction|]. now apply rational_injective in H.
Qed.

Lemma rational_power_ok x e : 0 <= e -> Py.rational_power x e = Return (x ^ Z.to_nat e)%Qc.
Proof. intros He. unfold Py.rational_power. destruct (Z.ltb_spec e 0); [lia|reflexivity]. Qed.

Lemma p_power_nonnegative p k : 0 <= k -> p_power p k = rational (p ^ k).
Proof. intros Hk. unfold p_power. destruct (Z.ltb_spec k 0); [lia|reflexivity]. Qed.

Section Powers.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma power_positive k : 0 <= k -> 0 < p ^ k.
Proof. pose proof (prime_ge_2 p p_prime). intros. apply Z.pow_pos_nonneg; lia. Qed.

Lemma rational_power_nonzero k : 0 <= k -> rational (p ^ k) <> 0%Qc.
Proof. intros Hk%power_positive. apply rational_nonzero. lia. Qed.

Lemma p_power_difference i j :
  0 <= i -> 0 <= j -> p_power p (i - j) = (rational (p ^ i) / rational (p ^ j))%Qc.
Proof.
  intros Hi Hj. unfold p_power. destruct (Z.ltb_spec (i - j) 0).
  - replace j with (i + - (i - j)) at 2 by lia. rewrite Z.pow_add_r, rational_mul by lia.
    field. split; apply rational_power_nonzero; lia.
  - replace i with (j + (i - j)) at 2 by lia. rewrite Z.pow_add_r, rational_mul by lia.
    field. now apply rational_power_nonzero.
Qed.

Lemma p_power_add k l : p_power p (k + l) = (p_power p k * p_power p l)%Qc.
Proof.
  replace (k + l) with (Z.max k 0 + Z.max l 0 - (Z.max (- k) 0 + Z.max (- l) 0)) by lia.
  replace (p_power p k) with (p_power p (Z.max k 0 - Z.max (- k) 0)) by (f_equal; lia).
  replace (p_power p l) with (p_power p (Z.max l 0 - Z.max (- l) 0)) by (f_equal; lia).
  rewrite !p_power_difference, !Z.pow_add_r, !rational_mul by lia.
  field. split; apply rational_power_nonzero; lia.
Qed.

Lemma p_power_cancel k : (p_power p k * p_power p (- k) = 1)%Qc.
Proof. now rewrite <- p_power_add, Z.add_opp_diag_r. Qed.

Lemma p_power_nonzero k : p_power p k <> 0%Qc.
Proof.
  intros E. pose proof (p_power_cancel k) as H. rewrite E, Qcmult_0_l in H. discriminate H.
Qed.

Lemma rational_power_of_p k : Py.rational_power (rational p) k = Return (p_power p k).
Proof.
  unfold Py.rational_power, p_power. destruct (Z.ltb_spec k 0); rewrite <- rational_pow by lia.
  - rewrite divide_ok by (apply rational_power_nonzero; lia). f_equal. apply Qcmult_1_l.
  - reflexivity.
Qed.

End Powers.
