(** The claims about Ũ_p, from the formulas of Code.v and the contraction of FixedPoint.v. *)

From Btq.Python Require Import Flint.
From Btq.Shipped Require Import contraction.
From Btq.Statements Require Import Arithmetic Actions Contraction.
From Btq.Proofs.Common Require Import Rationals Divisibility.
From Btq.Proofs.Actions Require Import Valuations Code.
From Btq.Proofs.Contraction Require Import Code Residues Estimates FixedPoint.

Theorem up_terms_lists_the_terms_holds : up_terms_lists_the_terms.
Proof. intros ? ? D k T HD. now apply up_terms_ok. Qed.

Theorem coefficient_estimate_holds : coefficient_estimate.
Proof.
  intros p a tau n size Hp Hterm%(term_contracting p Hp a). eexists.
  split; [apply tate_action_ok, Hterm; assumption|].
  intros i j. now apply at_least_entry, contracting_image.
Qed.

Theorem modulo_filtration_is_canonical_holds : modulo_filtration_is_canonical.
Proof.
  intros p m level Hp Hm. eexists. split; [now apply modulo_filtration_ok|].
  intros i c y. split; [intros Hy; apply (least_residue_unique p Hp _ _ _ _ Hy)|intros ->];
    now apply reduced_is_least.
Qed.

Theorem counts_of_moments_and_steps_holds : counts_of_moments_and_steps.
Proof. intros n digits Hn. cbv zeta. auto using gain_ok, moment_count_ok, iteration_count_ok. Qed.

Theorem up_contracts_holds : up_contracts.
Proof.
  intros D T cutoff N Phi HD HT HPhi Hzero. pose proof (proj1 HD) as Hp.
  apply (up_specializes_to_zero D T HT cutoff) in Hzero. split; [|assumption].
  rewrite weight_as_nat, gain_ok by assumption. intros j Hj i.
  destruct (Nat.le_gt_cases i (n_of D)); [|now apply up_gains].
  rewrite Hzero by assumption. now apply at_least_zero.
Qed.

Theorem the_lift_is_unique_holds : the_lift_is_unique.
Proof. intros D T cutoff floor N classical Phi Psi [Hp _] HT. now apply lift_unique. Qed.

Lemma terms_in_sigma0 D T : prime (p_of D) -> well_formed D T ->
  at_each_term D (fun j a => 0 <= Translate_at (term D T j a) < Z.of_nat (count D) /\
                             in_sigma0 (p_of D) (Translate_matrix (term D T j a))).
Proof. intros Hp HT j a Hj Ha. split; [|apply term_contracting; [assumption|]]; now apply HT. Qed.

Theorem iterates_applies_up_holds : iterates_applies_up.
Proof.
  intros ? ? D T floor precision size columns start HD Hreps Hlocates HT Hsize.
  pose proof (proj1 HD) as Hp. exists (fun place c => iterate D T size precision (start c) place).
  split; [reflexivity|]. intros place. split; [apply iterates_ok; auto using terms_in_sigma0|].
  intros c j i. now apply reduced_is_least.
Qed.

Lemma enough_steps digits gain place :
  0 < gain -> (digits - 1) / gain <= place -> digits <= gain * (place + 1).
Proof. intros Hgain H. pose proof (Z.mul_succ_div_gt (digits - 1) gain Hgain). nia. Qed.

Theorem iterates_reaches_the_lift_holds : iterates_reaches_the_lift.
Proof.
  intros ? ? D truth floor precision columns classical.
  intros (HD & Hreps & (T & Hlocates & HT & Htruth & Hclose) & Hfloor & Hbounded).
  pose proof HD as (Hp & _ & Heven). rewrite weight_as_nat by assumption. cbv zeta.
  rewrite moment_count_ok, iteration_count_ok by assumption. set (size := Z.to_nat _).
  eexists. split; [reflexivity|]. intros place Hplace%enough_steps; [|lia].
  eexists. split; [apply (iterates_ok D T); auto using terms_in_sigma0; lia|].
  intros c cutoff Hc Hcutoff. set (found := truncated size _).
  enough (Hfound : is_lift D truth cutoff floor precision (classical c) found).
  { split; [assumption|]. intros Phi. now apply lift_unique. }
  apply (lift_for_close_table D Hp T); try assumption.
  apply lift_truncated; try assumption; try lia.
  apply sequence_reaches_a_lift; auto; [|lia]. intros k. apply agree_sym; [assumption|].
  intros j _ i. cbn [iterate]. rewrite up_beyond_by_zeros. now apply reduced_is_least.
Qed.
