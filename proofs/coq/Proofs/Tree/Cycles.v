(** The graph is a tree. The determinant of a normal form is p to its distance from v₀. Each step
    raises or lowers it, and from each vertex but v₀ exactly one step lowers it. *)

From Coq Require Import Lia.
From Btq.Statements Require Import Arithmetic Normalization Tree.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Normalization Require Import Code Theorems.
From Btq.Proofs.Tree Require Import Directions.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma vertex_det v : vertex_shape p v -> exists depth, 0 <= depth /\ det v = p ^ depth.
Proof.
  intros (_ & m & n & r & Hm & Hn & _ & ->). exists (m + n). rewrite Z.pow_add_r by assumption.
  entrywise. lia.
Qed.

Lemma vertex_det_positive v : vertex_shape p v -> 0 < det v.
Proof. intros (depth & H & ->)%vertex_det. now apply power_positive. Qed.

(** Normalizing a primitive matrix changes its determinant by a unit. *)
Lemma normalized_det g w depth : primitive p g -> vertex_shape p w -> same_vertex p g w ->
  0 <= depth -> Z.abs (det g) = p ^ depth -> det w = p ^ depth.
Proof.
  intros Hg Hw H Hdepth Eg. destruct (vertex_det w Hw) as (other & Hother & Ew).
  destruct (primitive_coset p p_prime 1 g w Hg (proj1 Hw) H)
    as (u & v & t & Hu & Hv & [Ht _] & E%(f_equal det)).
  rewrite !det_scaled, det_times, Ew in *. f_equal. symmetry.
  destruct (Z.abs_eq_or_opp (det g)) as [Esign|Esign]; rewrite Esign in Eg.
  - apply (exponent_unique p p_prime _ _ (u * u * det t) (v * v)); auto using unit_mul.
    rewrite <- Eg. lia.
  - apply (exponent_unique p p_prime _ _ (- (u * u * det t)) (v * v));
      rewrite ?Z.divide_opp_r; auto using unit_mul. rewrite <- Eg. lia.
Qed.

Lemma step_up v k w : vertex_shape p v -> vertex_shape p w -> same_vertex p (v @ step p k) w ->
  primitive p (v @ step p k) -> det v < det w.
Proof.
  intros Hv Hw H Hprimitive. pose proof (vertex_det_positive v Hv).
  pose proof (prime_ge_2 p p_prime).
  destruct (vertex_det v Hv) as (depth & Hdepth & Ev).
  rewrite (normalized_det _ w (Z.succ depth) Hprimitive Hw H); rewrite ?Z.pow_succ_r, <- ?Ev;
    try nia.
  rewrite det_times. destruct (step_det p k) as [-> | ->]; nia.
Qed.

Lemma step_down v k w : vertex_shape p v -> vertex_shape p w -> same_vertex p (v @ step p k) w ->
  vanishes_modulo p (v @ step p k) -> det w < det v.
Proof.
  intros Hv Hw H [g Eg]%vanishes_iff.
  pose proof (vertex_det_positive v Hv). pose proof (prime_ge_2 p p_prime).
  assert (Edet : det v = p * Z.abs (det g)).
  { apply (f_equal det) in Eg. rewrite det_times, det_scaled in Eg.
    assert (det v = p * det g \/ det v = - p * det g); [|nia].
    destruct (step_det p k) as [E|E]; rewrite E in Eg; [left|right];
      apply (Z.mul_reg_l _ _ p); lia. }
  destruct (vertex_det v Hv) as (depth & Hdepth & Ev).
  assert (depth <> 0).
  { intros ->. apply (unit_one p p_prime). change (p | p ^ 0). rewrite <- Ev, Edet.
    auto with zarith. }
  replace depth with (Z.succ (depth - 1)) in Ev by lia. rewrite Z.pow_succ_r in Ev by lia.
  rewrite (normalized_det g w (depth - 1)); [nia| |assumption| |lia|apply (Z.mul_reg_l _ _ p); lia].
  - (* Otherwise p² divides v·step, and so p divides v. *)
    intros [f ->]%vanishes_iff. apply (proj1 Hv), vanishes_iff.
    apply (f_equal (fun m => m @ adjugate (step p k))) in Eg. rewrite cancel_right in Eg.
    destruct (step_det p k) as [E|E]; rewrite E in Eg.
    + exists (f @ adjugate (step p k)). apply (scaled_injective p); [lia|].
      now rewrite Eg, !scaled_times.
    + exists (scaled (-1) (f @ adjugate (step p k))). apply (scaled_injective (- p)); [lia|].
      rewrite Eg, !scaled_times, !scaled_scaled. f_equal. ring.
  - eapply coset_trans, H; [assumption|]. rewrite Eg. apply coset_sym, coset_scaled; auto; lia.
Qed.

Lemma vanishes_or_not g : vanishes_modulo p g \/ primitive p g.
Proof.
  unfold primitive, vanishes_modulo.
  destruct (Zdivide_dec p (Matrix_a g)), (Zdivide_dec p (Matrix_b g)),
    (Zdivide_dec p (Matrix_c g)), (Zdivide_dec p (Matrix_d g)); tauto.
Qed.

Lemma up_or_down v w : vertex_shape p v -> vertex_shape p w -> adjacent p v w ->
  det v < det w \/
  det w < det v /\
  exists k, 0 <= k <= p /\ same_vertex p (v @ step p k) w /\ vanishes_modulo p (v @ step p k).
Proof.
  intros Hv Hw H. pose proof (vertex_det_positive v Hv).
  apply adjacent_iff in H as (k & Hk & H); [|assumption|lia].
  destruct (vanishes_or_not (v @ step p k)); eauto 7 using step_up, step_down.
Qed.

Lemma one_parent v w w' : vertex_shape p v -> vertex_shape p w -> vertex_shape p w' ->
  adjacent p v w -> adjacent p v w' -> det w <= det v -> det w' <= det v -> w = w'.
Proof.
  intros Hv Hw Hw' [|(_ & k & Hk & H & Hzero)]%up_or_down
    [|(_ & l & Hl & H' & Hzero')]%up_or_down; auto; try lia.
  intros _ _. rewrite (one_way_down p p_prime v k l (proj1 Hv)) in H by assumption.
  apply (vertex_shape_unique p); auto. eapply coset_trans, H'; [|apply coset_sym]; assumption.
Qed.

(** A walk that never turns back goes on rising once it has risen. *)
Lemma keeps_rising at_step steps : walk p at_step steps -> never_turns_back at_step steps ->
  forall i j, (i <= j < steps)%nat -> det (at_step i) <= det (at_step (S i)) ->
  det (at_step j) < det (at_step (S j)) /\ det (at_step i) <= det (at_step j).
Proof.
  intros [Hshape Hnext] Hforward i j [Hij Hj] Hrise. induction Hij as [|j Hij IH].
  - destruct (up_or_down (at_step i) (at_step (S i))); auto with arith; lia.
  - destruct IH as [Hlast Hall]; [lia|]. split; [|lia]. apply Z.nle_gt. intros Hfall.
    apply (Hforward j); [lia|]. apply (one_parent (at_step (S j))); try apply Hshape; auto; try lia.
    apply adjacent_sym, Hnext; [assumption|lia].
Qed.

(** So a closed walk leaves by the way down and returns by it. Cut off both ends, and repeat. *)
Lemma no_return at_step steps : walk p at_step steps -> never_turns_back at_step steps ->
  forall length i, (S (i + length) <= steps)%nat -> at_step (S (i + length)) <> at_step i.
Proof.
  intros Hwalk Hforward. pose proof (keeps_rising at_step steps Hwalk Hforward) as Hrising.
  destruct Hwalk as [Hshape Hnext]. induction length as [length IH] using Wf_nat.lt_wf_ind.
  intros i Hi E. set (j := (i + length)%nat) in *.
  assert (Hfirst : det (at_step (S i)) < det (at_step i)).
  { apply Z.nle_gt. intros H. destruct (Hrising i j) as [Hlast Hall]; [lia|easy|].
    rewrite E in Hlast. lia. }
  assert (Hlast : det (at_step j) <= det (at_step (S j))).
  { apply Z.nlt_ge. intros Hfall.
    assert (falls : forall n, (i + n <= j)%nat -> det (at_step (S (i + n))) < det (at_step i)).
    { induction n as [|n IHn]; intros Hn; [now rewrite Nat.add_0_r|]. rewrite Nat.add_succ_r.
      destruct (Z.le_gt_cases (det (at_step (S (i + n)))) (det (at_step (S (S (i + n))))))
        as [Hrise%(Hrising _ j)|]; lia. }
    specialize (falls length (le_n _)). fold j in falls. rewrite E in falls. lia. }
  assert (Eparent : at_step j = at_step (S i)).
  { apply (one_parent (at_step i)); try apply Hshape; try apply Hnext; try lia; rewrite <- E; auto.
    apply adjacent_sym, Hnext; [assumption|lia]. }
  subst j. destruct length as [|[|length]].
  - rewrite Nat.add_0_r in E. rewrite E in Hfirst. lia.
  - rewrite Nat.add_1_r in E. apply (Hforward i); [lia|assumption].
  - apply (IH length) with (S i); [lia|lia|]. rewrite <- Eparent. f_equal. lia.
Qed.

Lemma root_or_parent v : vertex_shape p v ->
  v = one \/ exists w, vertex_shape p w /\ adjacent p v w /\ det w < det v.
Proof.
  intros Hv. pose proof (vertex_det_positive v Hv). pose proof (prime_ge_2 p p_prime).
  assert (v = one \/ exists k, 0 <= k <= p /\ vanishes_modulo p (v @ step p k))
    as [|(k & Hk & Hzero)]; [|auto|right].
  - destruct Hv as (_ & m & n & r & Hm & Hn & Hr & ->).
    destruct (Z.eq_dec n 0) as [->|]; [assert (r = 0) by lia; subst r|].
    + destruct (Z.eq_dec m 0) as [->|]; [now left|right]. exists 0. rewrite step_value.
      destruct (Z.ltb_spec 0 p); [|lia]. destruct (divides_power p m) as [q ->]; [lia|].
      split; [lia|]. apply vanishes_iff. exists (mkMatrix q 0 0 1). rewrite Z.pow_0_r. matrix_ring.
    + right. exists p. rewrite step_value, Z.ltb_irrefl.
      destruct (divides_power p n) as [q ->]; [lia|].
      split; [lia|]. apply vanishes_iff. exists (mkMatrix 0 (p ^ m) q r). matrix_ring.
  - destruct (normalize_vertex_ok p p_prime (v @ step p k)) as (w & _ & Hw & Hsame).
    { rewrite det_times. destruct (step_det p k); nia. }
    exists w. rewrite adjacent_iff by (auto; lia). eauto 6 using step_down.
Qed.

End Prime.

Theorem there_are_no_cycles_holds : there_are_no_cycles.
Proof.
  intros p at_step steps Hp Hwalk Hforward. now apply (no_return p Hp _ _ Hwalk Hforward steps O).
Qed.

Theorem the_tree_is_connected_holds : the_tree_is_connected.
Proof.
  intros p v Hp.
  induction v as [v IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ (fun v => Z.to_nat (det
    v)))).
  intros Hv. destruct (root_or_parent p Hp v Hv) as [->|(w & Hw & Hadjacent & Hlower)].
  - exists (fun _ => one), O. split; [split; [auto|lia]|auto].
  - pose proof (vertex_det_positive p Hp w Hw).
    destruct (IH w) as (rest & steps & [Hshape Hnext] & <- & Hend); [unfold Wf_nat.ltof; lia|easy|].
    exists (fun i => match i with O => v | S i => rest i end), (S steps).
    split; [split; intros [|i] Hi; auto with arith|auto].
Qed.

Theorem tree_example_holds : tree_example.
Proof.
  split; [apply prime_2|]. intros steps. split; [split|]; intros i _.
  - split; [intros [H _]; now apply (unit_one 2 prime_2)|].
    pose proof (power_positive 2 prime_2 (Z.of_nat i)). exists 0, (Z.of_nat i), 0.
    repeat split; lia.
  - eexists. split; [apply coset_refl, prime_2|]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
    replace (far_end _ _) with (mkMatrix 1 0 0 (2 * 2 ^ Z.of_nat i)) by (unfold far_end;
      matrix_ring).
    apply coset_refl, prime_2.
  - intros E%(f_equal Matrix_d). apply Z.pow_inj_r in E; lia.
Qed.
