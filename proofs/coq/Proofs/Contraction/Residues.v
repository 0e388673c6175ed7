(** A rational number has only one least residue modulo p^k: after scaling by a power of p, two of
    them are congruent integers that lie below the modulus. *)

From Coq Require Import QArith Qcanon.
From Btq.Statements Require Import Arithmetic Contraction.
From Btq.Proofs.Common Require Import Rationals Divisibility.
Open Scope Z_scope.

Lemma rational_lt a b : (rational a < rational b)%Qc <-> a < b.
Proof. unfold Qclt. now rewrite !rational_value, Zlt_Qlt. Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma scaled_to_an_integer k x r : least_residue p k x r ->
  exists least, forall m, least <= m ->
  exists a, (r * p_power p m)%Qc = rational a /\ 0 <= a < p ^ (k + m).
Proof.
  intros (_ & Hlow & Hhigh & e & a & E). exists (Z.max 0 (Z.max (- e) (- k))). intros m Hm.
  assert (Hscale : (0 < p_power p m)%Qc).
  { rewrite p_power_nonnegative by lia. apply (rational_lt 0), power_positive; [assumption|lia]. }
  assert (Ea : (r * p_power p m)%Qc = rational (p ^ (e + m) * a)).
  { rewrite E, rational_mul, <- p_power_nonnegative, p_power_add by (assumption || lia). ring. }
  eexists. split; [exact Ea|]. rewrite <- Z.nlt_ge, <- !rational_lt, <- Ea. split.
  - apply Qcle_not_lt. rewrite rational_0, <- (Qcmult_0_l (p_power p m)).
    auto using Qcmult_le_compat_r, Qclt_le_weak.
  - rewrite <- p_power_nonnegative, p_power_add by (assumption || lia).
    now apply Qcmult_lt_compat_r.
Qed.

Lemma least_residue_unique k x r s : least_residue p k x r -> least_residue p k x s -> r = s.
Proof.
  intros Hr Hs.
  destruct (scaled_to_an_integer _ _ _ Hr) as [u Hu], (scaled_to_an_integer _ _ _ Hs) as [v Hv].
  set (m := Z.max (- k) (Z.max u v)).
  destruct (Hu m) as (a & Ea & Ha), (Hv m) as (b & Eb & Hb); try lia.
  assert (Hdivides : (p ^ (k + m) | a - b)).
  { apply at_least_divides; [assumption|lia|]. rewrite rational_sub, <- Ea, <- Eb.
    replace (_ - _)%Qc with ((x - s - (x - r)) * p_power p m)%Qc by ring.
    apply (at_least_mul p p_prime k m); [|now apply at_least_power|lia].
    apply at_least_sub; [assumption|apply Hs|apply Hr]. }
  assert (a = b) as -> by (destruct Hdivides as [q Hq]; assert (q = 0) by nia; lia).
  now rewrite <- (Qcdiv_mult_l r (p_power p m)), Ea, <- Eb, Qcdiv_mult_l
    by now apply p_power_nonzero.
Qed.

End Prime.
