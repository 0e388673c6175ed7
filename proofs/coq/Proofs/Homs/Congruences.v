(** Congruences between integer matrices, and integers as powers of p times units. *)

From Coq Require Export Lia Morphisms Setoid.
From Btq.Statements Require Import Arithmetic.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.

(** g + m·error *)
Definition perturbed (g : Matrix) (m : Z) (error : Matrix) : Matrix :=
  mkMatrix (Matrix_a g + m * Matrix_a error) (Matrix_b g + m * Matrix_b error)
           (Matrix_c g + m * Matrix_c error) (Matrix_d g + m * Matrix_d error).

#[export] Hint Unfold perturbed : matrices.

Lemma congruent_iff m g h : congruent_modulo m g h <-> exists error, g = perturbed h m error.
Proof.
  unfold congruent_modulo. rewrite vanishes_iff. split; intros [error E]; exists error.
  - destruct g. injection E as Ea Eb Ec Ed. unfold perturbed. f_equal; lia.
  - subst g. matrix_ring.
Qed.

#[export] Instance congruent_equivalence m : Equivalence (congruent_modulo m).
Proof.
  split; red; setoid_rewrite congruent_iff.
  - intros g. exists (scaled 0 g). matrix_ring.
  - intros g h [e ->]. exists (scaled (-1) e). matrix_ring.
  - intros f g h [e ->] [e' ->]. exists (perturbed e 1 e'). matrix_ring.
Qed.

Lemma congruent_times m g h u : congruent_modulo m g h -> congruent_modulo m (g @ u) (h @ u).
Proof. rewrite !congruent_iff. intros [e ->]. exists (e @ u). matrix_ring. Qed.

Lemma congruent_perturbed m c g g' h h' : congruent_modulo m g g' -> congruent_modulo m h h' ->
  congruent_modulo m (perturbed g c h) (perturbed g' c h').
Proof.
  rewrite !congruent_iff. intros [e ->] [e' ->]. exists (perturbed e c e'). matrix_ring.
Qed.

Lemma congruent_weaken m n g h : (m | n) -> congruent_modulo n g h -> congruent_modulo m g h.
Proof.
  rewrite !congruent_iff. intros [c ->] [e ->]. exists (scaled c e). matrix_ring.
Qed.

Lemma congruent_vanishes m g h :
  congruent_modulo m g h -> vanishes_modulo m h -> vanishes_modulo m g.
Proof.
  rewrite congruent_iff, !vanishes_iff. intros [e ->] [f ->]. exists (perturbed f 1 e).
  matrix_ring.
Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma power_times_unit n : n <> 0 -> exists e w, 0 <= e /\ n = p ^ e * w /\ ~ (p | w).
Proof.
  pose proof (prime_ge_2 p p_prime).
  induction n as [n IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ Z.abs_nat)).
  intros Hn. destruct (Zdivide_dec p n) as [[q ->]|Hunit]; [|exists 0, n; repeat split; auto; lia].
  destruct (IH q) as (e & w & He & -> & Hw); [unfold Wf_nat.ltof; nia|lia|].
  exists (Z.succ e), w. rewrite Z.pow_succ_r by assumption. repeat split; auto; lia.
Qed.

Lemma power_splits e k : 0 <= e < k -> exists c, p ^ k = p ^ e * (p * c).
Proof.
  intros H. exists (p ^ (k - e - 1)). rewrite <- Z.pow_succ_r, <- Z.pow_add_r by lia. f_equal. lia.
Qed.

Lemma unit_plus_multiple w c : ~ (p | w) -> ~ (p | w + p * c).
Proof. intros Hw [q Hq]. apply Hw. exists (q - c). lia. Qed.

(** Numbers that agree beyond the valuation of one of them have the same valuation. *)
Lemma close_valuation e k w n : 0 <= e < k -> ~ (p | w) -> (p ^ k | n - p ^ e * w) ->
  exists w', n = p ^ e * w' /\ ~ (p | w').
Proof.
  intros [c ->]%power_splits Hw [q Hq]. exists (w + p * (c * q)).
  split; [lia|now apply unit_plus_multiple].
Qed.

Lemma vanishes_cancel w k g :
  ~ (p | w) -> 0 <= k -> vanishes_modulo (p ^ k) (scaled w g) -> vanishes_modulo (p ^ k) g.
Proof. intros Hw Hk (Ha & Hb & Hc & Hd). repeat split; now apply (unit_cancel p p_prime w). Qed.

End Prime.
