(** The algebra of 2×2 matrices, and of the relation "in the same coset". *)

From Coq Require Import Lia.
From Btq.Statements Require Import Arithmetic.
From Btq.Proofs.Common Require Import Rationals Divisibility.

Ltac entrywise :=
  unfold congruent_modulo, vanishes_modulo, unit_of_level, det, times, scaled in *;
  cbn [Matrix_a Matrix_b Matrix_c Matrix_d] in *.

Lemma equal_entries g h : Matrix_a g = Matrix_a h -> Matrix_b g = Matrix_b h ->
  Matrix_c g = Matrix_c h -> Matrix_d g = Matrix_d h -> g = h.
Proof. destruct g, h. cbn. congruence. Qed.

Definition one : Matrix := mkMatrix 1 0 0 1.
Definition adjugate (g : Matrix) : Matrix :=
  mkMatrix (Matrix_d g) (- Matrix_b g) (- Matrix_c g) (Matrix_a g).
#[export] Hint Unfold one adjugate : matrices.

(** An identity between matrices, or between determinants, that holds in every ring. *)
Ltac matrix_ring := try apply equal_entries; autounfold with matrices; entrywise; ring.

Lemma times_assoc f g h : f @ (g @ h) = f @ g @ h.
Proof. matrix_ring. Qed.
Lemma times_one g : g @ one = g.
Proof. matrix_ring. Qed.
Lemma scaled_one g : scaled 1 g = g.
Proof. matrix_ring. Qed.
Lemma scaled_scaled k l g : scaled k (scaled l g) = scaled (k * l) g.
Proof. matrix_ring. Qed.
Lemma scaled_times k g h : scaled k g @ h = scaled k (g @ h).
Proof. matrix_ring. Qed.
Lemma times_scaled k g h : g @ scaled k h = scaled k (g @ h).
Proof. matrix_ring. Qed.
Lemma det_times g h : det (g @ h) = det g * det h.
Proof. matrix_ring. Qed.
Lemma det_scaled k g : det (scaled k g) = k * k * det g.
Proof. matrix_ring. Qed.
Lemma det_adjugate g : det (adjugate g) = det g.
Proof. matrix_ring. Qed.
Lemma cancel_right g t : g @ t @ adjugate t = scaled (det t) g.
Proof. matrix_ring. Qed.
Lemma cancel_left g h : adjugate g @ (g @ h) = scaled (det g) h.
Proof. matrix_ring. Qed.

Lemma scaled_injective k g h : k <> 0 -> scaled k g = scaled k h -> g = h.
Proof. destruct g, h. intros Hk [=]. f_equal; now apply (Z.mul_reg_l _ _ k). Qed.

Lemma vanishes_iff m g : vanishes_modulo m g <-> exists h, g = scaled m h.
Proof.
  split.
  - intros ([a Ha] & [b Hb] & [c Hc] & [d Hd]). exists (mkMatrix a b c d).
    destruct g. entrywise. f_equal; lia.
  - intros [h ->]. repeat split; apply Z.divide_factor_l.
Qed.

Lemma vanishes_times m g h : vanishes_modulo m g -> vanishes_modulo m (g @ h).
Proof. rewrite !vanishes_iff. intros [f ->]. exists (f @ h). apply scaled_times. Qed.

Lemma vanishes_scaled m k g : (m | k) \/ vanishes_modulo m g -> vanishes_modulo m (scaled k g).
Proof. entrywise. intuition auto using Z.divide_mul_l, Z.divide_mul_r. Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Definition primitive (g : Matrix) : Prop := ~ vanishes_modulo p g.

Lemma vanishes_unit u g : ~ (p | u) -> vanishes_modulo p (scaled u g) -> vanishes_modulo p g.
Proof.
  intros Hu (Ha & Hb & Hc & Hd).
  apply (prime_mult p p_prime) in Ha, Hb, Hc, Hd. unfold vanishes_modulo. tauto.
Qed.

Lemma primitive_scaled u g : ~ (p | u) -> primitive g -> primitive (scaled u g).
Proof. now intros Hu Hg H%vanishes_unit. Qed.

Lemma primitive_times_unit g t : primitive g -> ~ (p | det t) -> primitive (g @ t).
Proof.
  intros Hg Ht H%(vanishes_times _ _ (adjugate t)). rewrite cancel_right in H.
  now apply primitive_scaled in H.
Qed.

Lemma unit_primitive t : ~ (p | det t) -> primitive t.
Proof. intros Ht (Ha & Hb & _). apply Ht, Z.divide_sub_r; now apply Z.divide_mul_l. Qed.

(** Proportional primitive matrices differ by a unit: cancel p from both factors while it lasts. *)
Lemma proportional_by_units g h : primitive g -> primitive h -> forall k l,
  k <> 0 -> scaled k g = scaled l h ->
  exists u v, ~ (p | u) /\ ~ (p | v) /\ scaled u g = scaled v h.
Proof.
  intros Hg Hh k. pose proof (prime_ge_2 p p_prime).
  induction k as [k IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ Z.abs_nat)).
  intros l Hk E. destruct (Zdivide_dec p k) as [Hpk|Hpk], (Zdivide_dec p l) as [Hpl|Hpl].
  - destruct Hpk as [k' ->], Hpl as [l' ->]. apply (IH k') with l'; [unfold Wf_nat.ltof; nia|lia|].
    apply (scaled_injective p); [lia|]. now rewrite !scaled_scaled, !(Z.mul_comm p).
  - destruct (primitive_scaled l h Hpl Hh). rewrite <- E. auto using vanishes_scaled.
  - destruct (primitive_scaled k g Hpk Hg). rewrite E. auto using vanishes_scaled.
  - now exists k, l.
Qed.

Lemma unit_of_level_times level s t :
  unit_of_level p level s -> unit_of_level p level t -> unit_of_level p level (s @ t).
Proof.
  intros [Hs Hsc] [Ht Htc]. split; [rewrite det_times; now apply unit_mul|].
  apply Z.divide_add_r; [now apply Z.divide_mul_l|now apply Z.divide_mul_r].
Qed.

Lemma coset_intro level g t k h :
  unit_of_level p level t -> k <> 0 -> g @ t = scaled k h -> same_coset p level g h.
Proof. intros Ht Hk E. exists 1, k, t. rewrite scaled_one. auto with zarith. Qed.

Lemma coset_scaled level k g : k <> 0 -> same_coset p level (scaled k g) g.
Proof.
  intros Hk. apply (coset_intro _ _ one k); [|assumption|apply times_one].
  split; [now apply unit_one|apply Z.divide_0_r].
Qed.

Lemma coset_refl level g : same_coset p level g g.
Proof. rewrite <- (scaled_one g) at 1. now apply coset_scaled. Qed.

Lemma coset_sym level g h : same_coset p level g h -> same_coset p level h g.
Proof.
  intros (k & l & t & Hk & Hl & [Ht Hc] & E). exists l, (k * det t), (adjugate t).
  pose proof (unit_nonzero p _ Ht). repeat split; [assumption|lia|now rewrite det_adjugate| |].
  - now apply Z.divide_opp_r.
  - now rewrite <- scaled_times, <- E, scaled_times, cancel_right, scaled_scaled.
Qed.

Lemma coset_trans level f g h :
  same_coset p level f g -> same_coset p level g h -> same_coset p level f h.
Proof.
  intros (k & l & s & Hk & Hl & Hs & E) (k' & l' & t & Hk' & Hl' & Ht & E').
  exists (k' * k), (l * l'), (s @ t). do 2 (split; [lia|]).
  split; [now apply unit_of_level_times|].
  rewrite <- !scaled_scaled, times_assoc, <- (scaled_times k), E, <- E'. clear. matrix_ring.
Qed.

Lemma coset_translate level f g h :
  det f <> 0 -> same_coset p level (f @ g) (f @ h) <-> same_coset p level g h.
Proof.
  intros Hf. split; intros (k & l & t & Hk & Hl & Ht & E); exists k, l, t; repeat (split; [easy|]).
  - apply (scaled_injective (det f)); [assumption|].
    now rewrite <- !(cancel_left f), !times_scaled, (times_assoc f),
      <- !(times_scaled _ _ (_ @ _)), E.
  - now rewrite <- times_assoc, <- !(times_scaled _ f), E.
Qed.

Lemma coset_nonsingular level g h : same_coset p level g h -> det g <> 0 -> det h <> 0.
Proof.
  intros (k & l & t & Hk & _ & [Ht%unit_nonzero _] & E%(f_equal det)) Hg Hh.
  rewrite !det_scaled, det_times, Hh, Z.mul_0_r, !Z.mul_eq_0 in E. tauto.
Qed.

Lemma edge_to_vertex g h : same_edge p g h -> same_vertex p g h.
Proof.
  intros (k & l & t & Hk & Hl & [Ht _] & E). exists k, l, t. repeat split; auto using Z.divide_1_l.
Qed.

Lemma primitive_coset level g h : primitive g -> primitive h -> same_coset p level g h ->
  exists u v t, ~ (p | u) /\ ~ (p | v) /\ unit_of_level p level t /\ scaled u (g @ t) = scaled v h.
Proof.
  intros Hg Hh (k & l & t & Hk & _ & Ht & E).
  destruct (proportional_by_units (g @ t) h) with k l as (u & v & Hu & Hv & E'); auto.
  - apply primitive_times_unit, Ht. assumption.
  - now exists u, v, t.
Qed.

End Prime.
