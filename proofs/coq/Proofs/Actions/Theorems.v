(** The claims about the actions, from the formulas of Code.v and the mathematics of the images. *)

From Btq.Python Require Import Flint.
From Btq.Statements Require Import Arithmetic Actions.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Actions Require Import Tables Series Valuations Composition Code.

Theorem images_clear_their_denominators_holds : images_clear_their_denominators.
Proof. intros n g i j H. unfold image. now rewrite lower_scale, unscaled_cleared. Qed.

Theorem action_holds_the_images_holds : action_holds_the_images.
Proof. intros g n. auto using action_ok, action_singular, image_degree. Qed.

Theorem action_is_multiplicative_holds : action_is_multiplicative.
Proof.
  intros g h n Hg Hh. rewrite !action_ok by (rewrite ?det_times; lia).
  do 3 eexists. do 3 (split; [reflexivity|]). rewrite product_ok. f_equal.
  apply matrix_of_ext. intros. now rewrite scaled_composition, polynomial_composes by lia.
Qed.

Theorem tate_action_holds_the_images_holds : tate_action_holds_the_images.
Proof. intros p s n size Hp. auto using in_monoid_true, tate_action_ok, tate_action_refuses. Qed.

Theorem tate_action_is_multiplicative_holds : tate_action_is_multiplicative.
Proof.
  intros p s t n size Hp Hs Ht. pose proof (sigma0_times p Hp s t Hs Ht) as Hst.
  cbv beta zeta. rewrite !tate_action_ok by assumption.
  do 4 eexists. do 3 (split; [reflexivity|]). split; [apply product_ok|]. intros i j.
  destruct (entry_cases size size (image n (s @ t)) i j) as [[[Hi Hj] ->]|[Hout ->]].
  - rewrite entry_inside, scaled_composition by assumption.
    replace (_ * _)%Qc with (truncation_error n s t size i j).
    + rewrite <- (Z.add_0_r (_ - _)). now apply truncation_error_small.
    + unfold truncation_error, image. field. apply power_nonzero, rational_nonzero, Hst.
  - edestruct (entry_cases size size) as [[Hin _]|[_ ->]]; [lia|].
    rewrite Qcmult_0_r. now apply at_least_zero.
Qed.

Theorem scalars_act_trivially_holds : scalars_act_trivially.
Proof.
  intros k n Hk Hn. assert (Hdet : det (mkMatrix k 0 0 k) <> 0) by (entrywise; lia).
  split; [rewrite action_ok by assumption|].
  2: intros p size Hp Hunit; rewrite tate_action_ok by (unfold in_sigma0; auto using Z.divide_0_r).
  all: f_equal; apply matrix_of_ext; intros; now apply image_scalar.
Qed.

Theorem specialization_is_equivariant_holds : specialization_is_equivariant.
Proof.
  intros p s n moments Hp Hs Hn. split; [now apply specialize_ok|].
  rewrite tate_action_ok, action_ok by (assumption || apply Hs).
  do 4 eexists. do 2 (split; [reflexivity|]). split; [apply product_with_table|].
  split; [now apply specialize_ok|]. rewrite product_ok. f_equal.
  apply matrix_of_ext. intros i j Hi Hj. rewrite entry_inside by (cbn in *; lia).
  symmetry. apply sigma_drop_zeros; [assumption|]. intros. rewrite image_degree by lia. ring.
Qed.

Theorem gamma0_preserves_the_filtration_holds : gamma0_preserves_the_filtration.
Proof.
  intros p t n size Hp Ht. eexists. split; [now apply tate_action_ok, gamma0_in_sigma0|].
  pose proof (fun i j =>
    at_least_entry p Hp _ size size _ i j (gamma0_image_decays p Hp n t i j Ht)) as Hentry.
  split; [assumption|]. intros N mu Hmu i. apply at_least_sigma; [assumption|]. intros j _.
  apply (at_least_mul p Hp _ _ _ _ _ (Hentry i j) (Hmu j)). lia.
Qed.

Theorem actions_example_holds : actions_example.
Proof.
  split; [apply prime_3|]. repeat split; try apply Z.divide_refl; cbn; try intros [k E]; lia.
Qed.
