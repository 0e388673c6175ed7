(** Eichler's closed formula. Each dim V^G is the average of the character, which takes only three
    values on a stabiliser. So the alternating sum of these dimensions is a combination of the three
    alternating counts, which the hypotheses give. *)

From mathcomp Require Import all_ssreflect all_algebra zify ring.
From Btq.Statements Require Import GraphOfGroups EichlerFormula.
From Btq.Proofs.GraphOfGroups Require Import Dimensions Averages Stars.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma integers_embed (F : fieldType) (a b : int) :
  characteristic_zero F -> a%:~R = b%:~R :> F -> a = b.
Proof.
move=> char0 /eqP; rewrite -subr_eq0 -mulrzBr => zero; apply/eqP; rewrite -subr_eq0.
by case: (a - b) zero => [[|m]|m] //; rewrite ?NegzE ?mulrNz ?oppr_eq0 (negPf (char0 m)).
Qed.

Lemma orders_differ (R : unitRingType) (g : R) : of_order 2 g -> of_order 3 g = false.
Proof. by case/andP=> /negPf g1 /eqP square; rewrite /of_order exprS square mulr1 g1. Qed.

Definition character_two (n : nat) : int := (-1) ^+ n./2.
Definition character_three (n : nat) : int := 1 - (n./2 %% 3)%N%:R.

Lemma eichler_twelfths_by_characters n index e4 e3 : ~~ odd n ->
  eichler_twelfths n.+2 index e4 e3
  = n.+1%:R * index - 3%:R * character_two n * e4 - 4%:R * character_three n * e3
    + 12%:R * (n == 0)%N%:R.
Proof.
move=> even; rewrite /eichler_twelfths.
have -> : 12 * (n.+2 %/ 4)%N%:Z - 3 * (n.+2%:Z - 1) = - (3%:R * character_two n).
  by rewrite /character_two -signr_odd; case parity: (odd n./2); rewrite ?expr0 ?expr1; lia.
have -> : 12 * (n.+2 %/ 3)%N%:Z - 4 * (n.+2%:Z - 1) = - (4%:R * character_three n).
  by rewrite /character_three; lia.
by rewrite !eqSS !natz !mulNr -predn_int.
Qed.

Section Characters.
Variables (R : unitRingType) (X : graph_of_groups R) (F : fieldType) (n : nat).
Variables (rho : R -> 'M[F]_n.+1) (index e4 e3 : int).
Hypotheses (char0 : characteristic_zero F) (graph : connected_graph_of_finite_groups X).
Hypotheses (module : module_like_V_n X rho) (counts : eichler_counts X index e4 e3).
Let rep := is_a_representation module.

Lemma character_by_order g : in_a_stabiliser X g ->
  \tr (rho g) = n.+1%:R * (g == 1)%:R + (character_two n)%:~R * (of_order 2 g)%:R
                + (character_three n)%:~R * (of_order 3 g)%:R.
Proof.
move=> stabilises; case/or3P: (no_other_orders counts stabilises) => [/eqP->|two|three].
- by rewrite rep.1 mxtrace1 /of_order eqxx /= !mulr0 !addr0 mulr1.
- rewrite (character_at_order_two module) // two orders_differ // (negPf (andP two).1).
  by rewrite !mulr0 add0r addr0 mulr1 intr_sign.
have /negPf-> : ~~ of_order 2 g by apply: contraL three => /orders_differ->.
rewrite (character_at_order_three module) // three (negPf (andP three).1).
by rewrite !mulr0 !add0r mulr1 rmorphB rmorph_nat.
Qed.

Lemma rank_by_shares G : finite_group G -> (forall g, g \in G -> in_a_stabiliser X g) ->
  (\rank (average rho G))%:R
  = n.+1%:R * share (pred1 1) G + (character_two n)%:~R * share (of_order 2) G
    + (character_three n)%:~R * share (of_order 3) G.
Proof.
move=> group stabilise.
have subgroup g : g \in G -> Gamma X g by case/stabilise=> v /Gamma_vertex.
have as_count (P : pred R) : \sum_(g <- G) (P g)%:R = (count P G)%:R :> F.
  by rewrite -natr_sum -sum1_count [in RHS]big_mkcond.
have in_integers : (size G * \rank (average rho G))%:R
    = n.+1%:R * (count (pred1 1) G)%:R + character_two n * (count (of_order 2) G)%:R
      + character_three n * (count (of_order 3) G)%:R.
  apply: (integers_embed char0); rewrite 2!intrD !intrM !rmorph_nat -!as_count.
  rewrite -(sum_of_character char0 rep group subgroup) !mulr_sumr -!big_split.
  by apply: eq_big_seq => g /stabilise/character_by_order.
have nonzero := size_of_group_neq0 rationals_have_characteristic_zero group.
apply: (mulIf nonzero); rewrite mulrC -natrM -(rmorph_nat [rmorphism of intr]) in_integers /=.
by rewrite 2!intrD !intrM !rmorph_nat /share !mulrA -!mulrDl divfK.
Qed.

Lemma alternating_sum_of_ranks :
  (\sum_(e < edges X) \rank (average rho (edge_group e)))%:R
  - (\sum_(v < vertices X) \rank (average rho (vertex_group v)))%:R
  = n.+1%:R * alternating_count X (pred1 1)
    + (character_two n)%:~R * alternating_count X (of_order 2)
    + (character_three n)%:~R * alternating_count X (of_order 3).
Proof.
have at_vertex v g (inside : g \in vertex_group v) : in_a_stabiliser X g := ex_intro _ v inside.
have at_edge e g inside := at_vertex _ g (edge_groups_fix_origins graph (e := e) inside).
rewrite !natr_sum.
rewrite (eq_bigr _ (fun e _ => rank_by_shares (edge_groups_are_finite graph e) (at_edge e))).
rewrite (eq_bigr _ (fun v _ => rank_by_shares (vertex_groups_are_finite graph v) (at_vertex v))).
by rewrite !big_split /= -!mulr_sumr opprD addrACA opprD (addrACA (_ * _)) -!mulrBr.
Qed.

Lemma last_term last : no_invariants_above_weight_two X rho ->
  has_dimension (invariant_functional X rho) last -> last = (n == 0)%N.
Proof.
move=> none invariants; case: posnP => [zero|positive].
  rewrite -[RHS]/0.+1 -zero; apply: dimension_is_well_defined_holds invariants _.
  by apply: dimension_of_everything => y g Gg; rewrite (trivial_in_weight_two module) ?mulmx1.
apply: dimension_of_zero (none positive).
exact: invariants_of_self_dual (is_self_dual module) invariants.
Qed.

End Characters.

Theorem cocycle_dimension_is_eichlers_formula_holds : cocycle_dimension_is_eichlers_formula.
Proof.
move=> R X F n rho index e4 e3 char0 graph module counts none.
have [dim [last [cocycles /(last_term graph module none)-> formula]]] :=
  dimension_by_ranks char0 graph (is_a_representation module).
exists dim => //; rewrite eichler_twelfths_by_characters ?(degree_is_even module) //.
apply: (integers_embed rationals_have_characteristic_zero); rewrite intrM -!pmulrn.
move/(congr1 (fun m => m%:R : rat)): formula; rewrite !natrD => /(canRL (addrK _))->.
rewrite [X in _ * X]addrAC (alternating_sum_of_ranks char0 graph module counts).
by case: counts => -> -> -> _; field.
Qed.
