(** The claims about balls. Each operation returns the ball around the result for the centres,
    and the result for any other points is close enough to that one. *)

From Btq.Shipped Require Import balls.
From Btq.Statements Require Import Arithmetic Balls.
From Btq.Proofs.Common Require Import Rationals.
From Btq.Proofs.Balls Require Import Sets Operations Code OperationsCode.

Lemma ball_around call p k c (property : Ball -> Prop) : prime p -> calls_scaled_ball call p k c ->
  (forall R, (forall z, close p k z c -> contains R z) -> property R) ->
  returns_ball call p k property.
Proof.
  intros Hp (a & b & e & -> & ->) H.
  apply (returns_ball_weaken _ _ _ _ _ (scaled_ball_around p Hp a b e k)). auto.
Qed.

Theorem constructed_balls_contain_their_number_holds : constructed_balls_contain_their_number.
Proof. intros p k Hp. split; intros; [now apply scaled_ball_ok|now apply rational_ball_ok]. Qed.

Theorem equal_sets_are_equal_balls_holds : equal_sets_are_equal_balls.
Proof.
  intros p B C Hp HB HC Hsame. pose proof (contains_centre p Hp B HB) as Hcentre.
  apply (common_point_equal p Hp B C (centre B)); try assumption; [|now apply Hsame].
  apply Z.le_antisymm; apply (subset_precision p); try assumption; apply Hsame.
Qed.

Theorem balls_report_their_points_holds : balls_report_their_points.
Proof.
  intros p B Hp HB. pose proof (well_formed_prime p B HB) as Ep.
  rewrite (contains_zero_iff p), (meets_rationals_iff p), (ball_residue_ok p) by assumption.
  split; [apply contains_zero_code|].
  split; [split; [now apply (coordinates_ok p)|now apply (contains_centre p)]|].
  destruct (Z.eqb_spec (Ball_b B) 0) as [Eb|]; split; try easy.
  intros _. eexists. split; [reflexivity|]. unfold centre. rewrite Eb. by_coordinates.
Qed.

Theorem ball_sum_contains_every_sum_holds : ball_sum_contains_every_sum.
Proof.
  intros ? p B C Hp Hterm HB HC.
  eapply ball_around; [assumption|apply (add_code p B C C); auto using well_formed_prime|].
  intros R HR z z' Hz%(contains_close p) Hz'%(contains_close p); try assumption.
  apply HR, close_sum; eauto using close_weaken, Z.le_min_l, Z.le_min_r.
Qed.

Theorem ball_negative_contains_every_negative_holds : ball_negative_contains_every_negative.
Proof.
  intros p B Hp HB. apply well_formed_prime in HB as <-.
  apply (ball_around _ _ _ _ _ Hp (neg_code B)). intros R HR z Hz. now apply HR, close_negative.
Qed.

Theorem ball_product_contains_every_product_holds : ball_product_contains_every_product.
Proof.
  intros ? ? p t d B C Hp [Egenerator _] HB HC. eapply ball_around; [assumption| |].
  - apply (mul_code p t d B C C); auto using well_formed_prime.
    now rewrite (well_formed_prime p C), Z.eqb_refl.
  - intros R HR z z' Hz Hz'. apply HR, (close_product p t d Hp) with (5 := Z.le_refl _);
      try (now apply contains_close); apply contains_small; eauto using contains_centre.
Qed.

Lemma inverse_of_unit_ball `{Has_generator} p t d B :
  prime p -> generator_contract p t d -> well_formed p B -> Ball_valuation B <> Ball_precision B ->
  returns_ball (Ball_inverse B) p (Ball_precision B - 2 * Ball_valuation B)
    (fun R => forall z, contains B z ->
              exists z', number_product t d z z' = (1, 0)%Qc /\ contains R z').
Proof.
  destruct B as [q a b v m]. cbn [Ball_valuation Ball_precision].
  intros Hp [Egenerator Hirreducible] [-> [(Hv & Hunit & _)|]] Hnonzero; [|tauto].
  pose proof (norm_unit p t d Hp a b Hirreducible Hunit) as Hnorm.
  destruct (inverse_code p t d a b v m) as (s & Hs & Hcall); try assumption.
  apply (ball_around _ _ _ _ _ Hp Hcall). intros R HR z Hz.
  destruct (close_inverse p t d Hp v m a b s z) as (z' & E & Hz'); eauto.
Qed.

Theorem ball_inverse_contains_every_inverse_holds : ball_inverse_contains_every_inverse.
Proof.
  intros ? p t d B Hp Hgenerator HB. rewrite (contains_zero_iff p) by assumption.
  pose proof (inverse_of_unit_ball p t d B Hp Hgenerator HB) as Hinverse.
  split; [|assumption]. split; [|apply inverse_of_zero_code]. intros Hraises.
  destruct (Z.eq_dec (Ball_valuation B) (Ball_precision B)) as [|Hnonzero]; [assumption|].
  destruct (Hinverse Hnonzero) as (R & E & _). congruence.
Qed.

Theorem recentred_ball_contains_the_centre_holds : recentred_ball_contains_the_centre.
Proof.
  intros p B k Hp <-%well_formed_prime. rewrite recentred_code.
  destruct (Z.ltb_spec (10 ^ 7) (Z.abs k)); split; try lia; [reflexivity|].
  intros _. now apply scaled_ball_ok.
Qed.

Theorem rounded_ball_contains_the_ball_holds : rounded_ball_contains_the_ball.
Proof.
  intros p B k Hp HB. rewrite rounded_code.
  destruct (recentred_ball_contains_the_centre_holds p B k Hp HB) as [Hlimit Hball].
  destruct (Z.ltb_spec (Ball_precision B) k); repeat split; auto; try lia.
  intros Hk Hwithin. apply (returns_ball_weaken _ _ _ _ _ (Hball Hwithin)).
  intros R HR <- Hcentre z Hz%(contains_close p); [|assumption].
  apply (contains_nearby p Hp R (centre B)); eauto using close_weaken.
Qed.
