(** Divisibility by powers of a prime, in Z and in Q. *)

From Coq Require Import Lia Zpow_facts.
From Btq.Python Require Flint.
From Btq.Statements Require Import Arithmetic.
From Btq.Proofs.Common Require Import Rationals.

Lemma power_divides p i j : 0 <= i <= j -> (p ^ i | p ^ j).
Proof. intros H. exists (p ^ (j - i)). rewrite <- Z.pow_add_r by lia. f_equal. lia. Qed.

Lemma divides_power p k : 0 < k -> (p | p ^ k).
Proof. intros H. rewrite <- (Z.pow_1_r p) at 1. apply power_divides. lia. Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

(** Here a unit is an integer that p does not divide. *)
Lemma unit_one : ~ (p | 1).
Proof. pose proof (prime_ge_2 p p_prime). intros H1%Z.divide_1_r. lia. Qed.

Lemma unit_nonzero u : ~ (p | u) -> u <> 0.
Proof. intros H ->. apply H, Z.divide_0_r. Qed.

Lemma unit_mul u v : ~ (p | u) -> ~ (p | v) -> ~ (p | u * v).
Proof. intros Hu Hv [|]%(prime_mult p p_prime); contradiction. Qed.

Lemma unit_coprime u k : ~ (p | u) -> 0 <= k -> Z.gcd u (p ^ k) = 1.
Proof.
  intros Hu Hk. apply Zgcd_1_rel_prime, rel_prime_Zpower_r; [assumption|].
  now apply rel_prime_sym, prime_rel_prime.
Qed.

Lemma unit_cancel u k n : ~ (p | u) -> 0 <= k -> (p ^ k | u * n) -> (p ^ k | n).
Proof. intros Hu Hk H. apply (Z.gauss _ u); [|rewrite Z.gcd_comm; apply unit_coprime]; auto. Qed.

Lemma power_divides_at_most k e u : 0 <= e -> ~ (p | u) -> (p ^ k | p ^ e * u) -> k <= e.
Proof.
  intros He Hu H. apply Z.nlt_ge. intros Hk. apply Hu.
  apply (Z.mul_divide_cancel_l _ _ (p ^ e)); [pose proof (power_positive p p_prime e); lia|].
  rewrite <- H, Z.mul_comm, <- Z.pow_succ_r by lia. apply power_divides. lia.
Qed.

Lemma exponent_unique e f u v :
  0 <= e -> 0 <= f -> ~ (p | u) -> ~ (p | v) -> p ^ e * u = p ^ f * v -> e = f.
Proof.
  intros He Hf Hu Hv E. apply Z.le_antisymm.
  - apply (power_divides_at_most _ _ v); auto. rewrite <- E. apply Z.divide_factor_l.
  - apply (power_divides_at_most _ _ u); auto. rewrite E. apply Z.divide_factor_l.
Qed.

Notation at_least := (valuation_at_least p).

Lemma at_least_zero k : at_least k 0%Qc.
Proof. exists 0, 1. split; [apply unit_one|]. rewrite rational_0. ring. Qed.

Lemma at_least_integer n : at_least 0 (rational n).
Proof.
  exists n, 1. split; [apply unit_one|]. change (p_power p 0) with 1%Qc. apply Qcmult_comm.
Qed.

Lemma at_least_power k : at_least k (p_power p k).
Proof. exists 1, 1. split; [apply unit_one|reflexivity]. Qed.

Lemma at_least_unit_inverse u : ~ (p | u) -> at_least 0 (/ rational u)%Qc.
Proof.
  intros Hu. exists 1, u. split; [assumption|]. change (p_power p 0) with 1%Qc. rewrite rational_1.
  field. now apply rational_nonzero, unit_nonzero.
Qed.

Lemma at_least_weaken k l x : at_least l x -> k <= l -> at_least k x.
Proof.
  intros (a & b & Hb & E) H. exists (p ^ (l - k) * a), b. split; [assumption|].
  rewrite E, rational_mul, <- p_power_nonnegative, Qcmult_assoc, <- p_power_add by (auto; lia).
  do 2 f_equal. lia.
Qed.

Lemma at_least_add k x y : at_least k x -> at_least k y -> at_least k (x + y)%Qc.
Proof.
  intros (a & b & Hb & Ex) (c & d & Hd & Ey). exists (a * d + c * b), (b * d).
  split; [now apply unit_mul|]. autorewrite with rational.
  transitivity (x * rational b * rational d + y * rational d * rational b)%Qc; [ring|].
  rewrite Ex, Ey. ring.
Qed.

Lemma at_least_mul k l m x y : at_least k x -> at_least l y -> m <= k + l -> at_least m (x * y)%Qc.
Proof.
  intros (a & b & Hb & Ex) (c & d & Hd & Ey). apply at_least_weaken. exists (a * c), (b * d).
  split; [now apply unit_mul|]. rewrite p_power_add, !rational_mul by assumption.
  transitivity (x * rational b * (y * rational d))%Qc; [ring|]. rewrite Ex, Ey. ring.
Qed.

Lemma at_least_opp k x : at_least k x -> at_least k (- x)%Qc.
Proof.
  intros H. replace (- x)%Qc with (rational (- (1)) * x)%Qc by (autorewrite with rational; ring).
  apply (at_least_mul 0 k); [apply at_least_integer|assumption|lia].
Qed.

Lemma at_least_sub k x y : at_least k x -> at_least k y -> at_least k (x - y)%Qc.
Proof. intros. now apply at_least_add, at_least_opp. Qed.

Lemma at_least_sigma k n f :
  (forall i, (i < n)%nat -> at_least k (f i)) -> at_least k (Flint.sigma n f).
Proof. induction n; intros H; [apply at_least_zero|apply at_least_add; auto]. Qed.

Lemma at_least_divides k n : 0 <= k -> at_least k (rational n) <-> (p ^ k | n).
Proof.
  intros Hk. unfold valuation_at_least. rewrite p_power_nonnegative by assumption. split.
  - intros (a & b & Hb & E). rewrite <- !rational_mul in E. apply rational_injective in E.
    apply (unit_cancel b); auto. exists a. lia.
  - intros [a ->]. exists a, 1. split; [apply unit_one|]. autorewrite with rational. ring.
Qed.

End Prime.
