(** The level (3, 11, 1) is accepted, and its closed formula has index 20, e₄ = 4 and e₃ = 2. These
    are the counts of its graph of groups. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Dimension Require Import Eichler Example.
From mathcomp Require Import all_ssreflect all_algebra.
From Btq.Statements Require Import GraphOfGroups EichlerFormula CocycleDimension.
From Btq.Proofs.GraphOfGroups Require Import Averages Square.
From Btq.Proofs.EichlerFormula Require Import Example.
Local Open Scope Z_scope.

Lemma level_is_accepted : accepted_level (mkLevel 3 11 1) [:: (11, 1)] [::].
Proof. exact: (level_by_trial 3 11 1). Qed.

Theorem shipped_dimension_example_holds : shipped_dimension_example.
Proof.
have [F [K [factors [symbols _]]]] := dimension_example_holds.
exists F, K, [:: (11, 1)], [::], square; split; [|split].
- by split; last exact: level_is_accepted.
- split.
  + exact: rationals_have_characteristic_zero.
  + exact: square_is_a_graph_of_groups.
  + exact: conjugation_is_like_V_2.
  + exact: square_has_eichlers_counts.
  + exact: square_has_no_invariants.
have even : even_weight 4 by split; last exists 2.
have [d [-> twelfths]] :=
  dimension_is_eichlers_formula_holds _ _ factors symbols _ _ _ _ level_is_accepted even.
by congr Return; change (12 * d = 72) in twelfths; lia.
Qed.
