(** The p + 1 directions at a vertex: the cosets of Γ₀(pZ_p) in GL₂(Z_p), and where each leads. *)

From Coq Require Import Lia.
From Btq.Statements Require Import Arithmetic Normalization Tree.
From Btq.Proofs.Common Require Import Python Rationals Divisibility Cosets.
From Btq.Proofs.Normalization Require Import Shapes.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Definition turn (k : Z) : Matrix := if k <? p then mkMatrix 1 0 k 1 else swap.
Definition step (k : Z) : Matrix := far_end p (turn k).

Lemma turn_is_a_unit k : unit_of_level p 1 (turn k).
Proof.
  unfold turn. destruct (k <? p); [|now apply swap_is_a_unit].
  split; [now apply unit_one|apply Z.divide_1_l].
Qed.

Lemma turn_keeps_the_vertex v k : same_vertex p v (v @ turn k).
Proof. apply (coset_intro _ _ _ (turn k) 1); [apply turn_is_a_unit|lia|now rewrite scaled_one]. Qed.

Lemma far_end_det e : det (far_end p e) = p * det e.
Proof. unfold far_end. matrix_ring. Qed.

Lemma far_end_times g e : far_end p (g @ e) = g @ far_end p e.
Proof. unfold far_end. now rewrite times_assoc. Qed.

Lemma far_end_nonsingular e : det e <> 0 -> det (far_end p e) <> 0.
Proof. rewrite far_end_det. pose proof (prime_ge_2 p p_prime). lia. Qed.

Lemma far_ends_agree e f : same_edge p e f -> same_vertex p (far_end p e) (far_end p f).
Proof.
  intros (k & l & [a b c d] & Hk & Hl & [Hdet [c' Hc]] & E). cbn in Hc. subst c.
  exists k, l, (mkMatrix a (p * b) c' d). repeat split; auto using Z.divide_1_l.
  - entrywise. now replace (p * b * c') with (b * (c' * p)) by ring.
  - unfold far_end. rewrite <- (scaled_times l), <- E. clear. matrix_ring.
Qed.

(** The first column of t spans one of the p + 1 lines modulo p. *)
Lemma some_direction t : ~ (p | det t) -> exists k, 0 <= k <= p /\ same_edge p (turn k) t.
Proof.
  pose proof (prime_ge_2 p p_prime). destruct t as [a b c d]. intros Ht. unfold turn.
  destruct (Zdivide_dec p a) as [Ha|Ha].
  - exists p. rewrite Z.ltb_irrefl. split; [lia|].
    apply (coset_intro _ _ _ (mkMatrix c d a b) 1); [|lia|unfold swap; matrix_ring].
    split; [|assumption]. rewrite <- Z.divide_opp_r. entrywise.
    now replace (- _) with (a * d - b * c) by ring.
  - destruct (inverse_modulo_ok a p) as (x & _ & _ & q & Hq); [lia| |].
    { now apply Zgcd_1_rel_prime, rel_prime_sym, prime_rel_prime. }
    pose proof (Z.mod_pos_bound (c * x) p) as Hk. exists ((c * x) mod p). split; [lia|].
    destruct (Z.ltb_spec ((c * x) mod p) p); [|lia].
    apply (coset_intro _ _ _ (mkMatrix a b (c - (c * x) mod p * a) (d - (c * x) mod p * b)) 1);
      [|lia|matrix_ring].
    entrywise. split; [now replace (a * _ - _) with (a * d - b * c) by ring|].
    exists (a * (c * x / p) - c * q). rewrite Z.mod_eq by lia.
    apply (f_equal (Z.mul c)) in Hq. lia.
Qed.

Lemma edge_has_a_direction v e :
  det v <> 0 -> same_vertex p e v -> exists k, 0 <= k <= p /\ same_edge p (v @ turn k) e.
Proof.
  intros Hv (k & l & t & Hk & Hl & [Ht _] & E)%coset_sym.
  destruct (some_direction t Ht) as (direction & Hrange & H). exists direction.
  split; [assumption|].
  apply coset_trans with (v @ t); [assumption|now apply coset_translate|].
  exists k, l, one. rewrite times_one. repeat split; auto using Z.divide_0_r. now apply unit_one.
Qed.

Lemma adjacent_iff v w :
  det v <> 0 -> adjacent p v w <-> exists k, 0 <= k <= p /\ same_vertex p (v @ step k) w.
Proof.
  intros Hv. unfold step. split.
  - intros (e & (k & Hk & H%far_ends_agree)%edge_has_a_direction & Hw); [|assumption].
    exists k. rewrite <- far_end_times. split; [assumption|]. eapply coset_trans; eassumption.
  - intros (k & _ & H). exists (v @ turn k). rewrite far_end_times.
    split; [apply coset_sym, turn_keeps_the_vertex|]; assumption.
Qed.

Definition reversed (e : Matrix) : Matrix := e @ mkMatrix 0 1 p 0.

Lemma reversed_ends e :
  same_vertex p (far_end p e) (reversed e) /\ same_vertex p (far_end p (reversed e)) e.
Proof.
  pose proof (prime_ge_2 p p_prime). unfold far_end, reversed.
  split; [apply (coset_intro _ _ _ swap 1)|apply (coset_intro _ _ _ swap p)];
    try apply swap_is_a_unit; auto with zarith; unfold swap; matrix_ring.
Qed.

Lemma adjacent_sym v w : adjacent p v w -> adjacent p w v.
Proof.
  intros (e & Hv & Hw). exists (reversed e). destruct (reversed_ends e) as [H%coset_sym H']; auto.
  split; eapply coset_trans; eassumption.
Qed.

Lemma step_value k : step k = if k <? p then mkMatrix 1 0 k p else mkMatrix 0 p 1 0.
Proof. unfold step, turn, far_end, swap. destruct (k <? p); matrix_ring. Qed.

Lemma step_det k : det (step k) = p \/ det (step k) = - p.
Proof. rewrite step_value. destruct (k <? p); entrywise; lia. Qed.

(** Only in one direction can a step from a primitive matrix vanish modulo p. *)
Lemma one_way_down v k l : primitive p v -> 0 <= k <= p -> 0 <= l <= p ->
  vanishes_modulo p (v @ step k) -> vanishes_modulo p (v @ step l) -> k = l.
Proof.
  intros Hv Hk Hl (Hka & _ & Hkc & _) (Hla & _ & Hlc & _).
  destruct (Z.eq_dec k l) as [|Hkl]; [assumption|exfalso].
  set (columns := mkMatrix (Matrix_a (step k)) (Matrix_a (step l))
                           (Matrix_c (step k)) (Matrix_c (step l))).
  apply (primitive_times_unit p p_prime v columns Hv); [|now repeat split].
  pose proof (prime_ge_2 p p_prime). subst columns. clear Hka Hkc Hla Hlc. rewrite !step_value.
  intros [q Hq]. destruct (Z.ltb_spec k p), (Z.ltb_spec l p); entrywise;
    assert (q = 0) by nia; lia.
Qed.

(** From the end of step l, the way back is step k only if k = l. *)
Lemma steps_differ k l : 0 <= k <= p -> 0 <= l <= p -> same_vertex p (step k) (step l) -> k = l.
Proof.
  assert (Hprimitive : forall k, primitive p (step k)).
  { intros j. rewrite step_value. pose proof (unit_one p p_prime).
    destruct (j <? p); unfold primitive; entrywise; tauto. }
  assert (Hback : forall j, vanishes_modulo p (adjugate (step j) @ step j)).
  { intros j. rewrite <- (times_one (step j)) at 2. rewrite cancel_left. apply vanishes_scaled.
    left. destruct (step_det j) as [-> | ->]; auto with zarith. }
  intros Hk Hl (u & v & t & _ & Hv & _ & E)%primitive_coset; auto.
  apply (one_way_down (adjugate (step k))); auto.
  - specialize (Hprimitive k). unfold primitive, adjugate in *. entrywise.
    rewrite !Z.divide_opp_r. tauto.
  - apply (vanishes_unit p p_prime v _ Hv).
    rewrite <- times_scaled, <- E, times_scaled, times_assoc.
    auto using vanishes_scaled, vanishes_times.
Qed.

End Prime.
