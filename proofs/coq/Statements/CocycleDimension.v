(** Theorem 4.4, both halves together: the shipped function "dimension" returns the dimension of
    the harmonic cocycles, on any graph of groups that has Eichler's counts for the level. *)

From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From mathcomp Require Import all_ssreflect all_algebra ssrZ.
From Btq.Statements Require Import GraphOfGroups EichlerFormula.

(** The masses and the elliptic points of X are those of the discriminant pN⁻ and the level N⁺,
    where minus and plus are the factorizations of N⁻ and N⁺. *)
Definition counts_of_level {R} (X : graph_of_groups R) level minus plus : Prop :=
  let D := (Level_p level, Z.one) :: minus in
  eichler_counts X (int_of_Z (eichler_index D plus))
                   (int_of_Z (ogg_number 4 D plus)) (int_of_Z (ogg_number 3 D plus)).

(** In weight n + 2, under the named hypotheses and the contracts of the two calls to FLINT. *)
Definition shipped_dimension_counts_the_cocycles : Prop :=
  forall `{Has_factor} `{Has_kronecker}, factor_contract -> kronecker_contract ->
  forall level minus plus, accepted_level level minus plus ->
  forall R (X : graph_of_groups R) (F : fieldType) n (rho : R -> 'M[F]_n.+1),
  characteristic_zero F -> connected_graph_of_finite_groups X -> module_like_V_n X rho ->
  counts_of_level X level minus plus -> no_invariants_above_weight_two X rho ->
  exists2 dim, has_dimension (harmonic_cocycle (X := X) rho) dim
             & dimension level (Z.of_nat n.+2) = Return (Z.of_nat dim).

(** All the hypotheses hold together for p = 3, N⁻ = 11, N⁺ = 1, in weight 4, where V is the space
    of quaternions of trace zero. The function returns 6. *)
Definition shipped_dimension_example : Prop :=
  exists (F : Has_factor) (K : Has_kronecker) minus plus,
  exists X : graph_of_groups [unitRingType of 'M[rat]_3],
  let level := mkLevel 3 11 1 in
  let rho (g : 'M[rat]_3) := g in
  [/\ factor_contract, kronecker_contract & accepted_level level minus plus] /\
  [/\ characteristic_zero [fieldType of rat], connected_graph_of_finite_groups X,
      module_like_V_n X rho, counts_of_level X level minus plus
    & no_invariants_above_weight_two X rho] /\
  dimension level 4 = Return (Z.of_nat 6).
