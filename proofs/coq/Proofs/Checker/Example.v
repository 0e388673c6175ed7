(** The checker at level (2, 7, 1). The search gives a fundamental domain. Its two stabilisers of
    order 2 make the true mass 1, as Eichler's formula says; and so it passes the checks. *)

From Coq Require Import List QArith.
From Btq.Statements Require Import Orbits Search Checker.
From Btq.Proofs.Search Require Import Loops Example.
From Btq.Proofs.Checker Require Import Completeness.

Lemma mass_of_level_2_7_1 {X} (D : Domain X) :
  has_the_shape_of_level_2_7_1 D -> mass (vertices D) == 2 * (6 # 12).
Proof.
  intros [orders _]. destruct (vertices D) as [|r [|s [|]]]; try discriminate.
  injection orders as Er Es. unfold mass, fold_right. now rewrite Er, Es.
Qed.

Theorem checker_example_holds : checker_example.
Proof.
  destruct search_example_holds
    as (X & H & some & root & D & joined & exact & finite & fuel & tree & upright & found & shape).
  destruct (search_ends_with_a_fundamental_domain_holds X H some root 3%nat)
    as (D' & found' & fundamental & _); trivial.
  replace D' with D in fundamental by congruence.
  assert (mass_formula X (2 * (6 # 12))).
  { exists (vertices D). split; [apply fundamental|now apply mass_of_level_2_7_1]. }
  exists X, D. simpl. auto 12 using (fundamental_domains_pass_the_checks_holds X _ D).
Qed.
