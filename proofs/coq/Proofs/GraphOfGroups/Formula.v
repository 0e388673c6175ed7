(** The three forms of the dimension formula, read off from the formula by ranks. *)

From mathcomp Require Import all_ssreflect all_algebra zify.
From Btq.Statements Require Import GraphOfGroups.
From Btq.Proofs.GraphOfGroups Require Import Dimensions Averages Stars.
Import GRing.Theory.
Local Open Scope ring_scope.

Theorem cocycle_dimension_for_any_module_holds : cocycle_dimension_for_any_module.
Proof.
move=> R X F d rho char0 graph rep.
have [dim [last [cocycles invariants formula]]] := dimension_by_ranks char0 graph rep.
exists last => //; exists dim; do 2!eexists; split; [by [] | move=> e | move=> v | exact: formula].
  exact: dimension_of_fixed_vectors (edge_groups_are_finite graph e) (Gamma_edge graph (e := e)).
exact: dimension_of_fixed_vectors (vertex_groups_are_finite graph v) (@Gamma_vertex _ X v).
Qed.

Theorem cocycle_dimension_for_a_self_dual_module_holds : cocycle_dimension_for_a_self_dual_module.
Proof.
move=> R X F d rho char0 graph rep dual.
have [last ? ?] := cocycle_dimension_for_any_module_holds R X F d rho char0 graph rep.
by exists last => //; apply: invariants_of_self_dual.
Qed.

Theorem cocycle_dimension_in_weight_two_is_the_genus_holds :
  cocycle_dimension_in_weight_two_is_the_genus.
Proof.
move=> R X F char0 graph; pose rho (_ : R) : 'M[F]_1 := 1%:M.
have rep : representation X rho by split=> // g h _ _; rewrite mulmx1.
have [dim [last [cocycles invariants]]] := dimension_by_ranks char0 graph rep.
have rank_one G : finite_group G -> \rank (average rho G) = 1%N.
  by move=> group; rewrite /average (average_of_constant char0 group (A := 1%:M)) ?mxrank1.
have -> : last = 1%N.
  apply: dimension_is_well_defined_holds invariants _.
  by apply: dimension_of_everything => y g _; rewrite mulmx1.
rewrite (eq_bigr _ (fun v _ => rank_one _ (vertex_groups_are_finite graph v))).
rewrite (eq_bigr _ (fun e _ => rank_one _ (edge_groups_are_finite graph e))).
by rewrite !sum1_card !card_ord => formula; exists dim => //; lia.
Qed.
