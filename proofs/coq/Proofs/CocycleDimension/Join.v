(** Twelve times the dimension of the cocycles, and twelve times what the shipped function returns,
    are the same closed formula, once in the integers of each library. *)

From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Dimension Require Import Eichler.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Btq.Statements Require Import GraphOfGroups EichlerFormula CocycleDimension.
From Btq.Proofs.EichlerFormula Require Import Counting.
Local Open Scope Z_scope.

Lemma closed_formulas_agree (k : nat) (index e4 e3 : Z) :
  Z_of_int (eichler_twelfths k (int_of_Z index) (int_of_Z e4) (int_of_Z e3))
  = main_terms (Z.of_nat k) index e4 e3 + 12 * Z.b2z (Z.of_nat k =? 2).
Proof.
have quarter : Z.of_nat k / 4 = Z.of_nat (k %/ 4) by Z.div_mod_to_equations; lia.
have third : Z.of_nat k / 3 = Z.of_nat (k %/ 3) by Z.div_mod_to_equations; lia.
have two : Z.b2z (Z.of_nat k =? 2) = Z.of_nat (k == 2%nat) by case: Z.eqb_spec => /=; lia.
rewrite /eichler_twelfths /main_terms quarter third two.
by move: (k %/ 4)%nat (k %/ 3)%nat (nat_of_bool _) => a b c; lia.
Qed.

Theorem shipped_dimension_counts_the_cocycles_holds : shipped_dimension_counts_the_cocycles.
Proof.
move=> ? ? factors symbols level minus plus accepted R X F n rho char0 graph module counts none.
have [dim cocycles /(congr1 Z_of_int)] :=
  cocycle_dimension_is_eichlers_formula_holds char0 graph module counts none.
have even : even_weight (Z.of_nat n.+2).
  by have := degree_is_even module; split; [|exists (Z.of_nat n./2.+1)]; lia.
have [d [-> twelfths]] :=
  dimension_is_eichlers_formula_holds _ _ factors symbols _ _ _ _ accepted even.
by rewrite closed_formulas_agree -twelfths => same; exists dim => //; congr Return; lia.
Qed.
