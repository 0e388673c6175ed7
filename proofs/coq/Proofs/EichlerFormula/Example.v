(** The graph of groups of p = 3, N⁻ = 11, N⁺ = 1 has Eichler's counts, and the quaternions of trace
    zero have the character of V₂ and no invariants. Each is a finite computation with tables. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra zify.
From Btq.Statements Require Import GraphOfGroups EichlerFormula.
From Btq.Proofs.GraphOfGroups Require Import Averages Tables Square.
From Btq.Proofs.EichlerFormula Require Import Counting.
Import GRing.Theory.
Local Open Scope ring_scope.

Local Notation rho := (fun g : 'M[rat]_3 => g).

Definition order_test q t := (t != one) && (iter q (times t) one == one).

Lemma mx_of_order q t : of_order q (mx t) = order_test q t.
Proof.
rewrite /order_test -!mx_is_one; congr (_ && (_ == _)).
by elim: q => [|q IH]; rewrite ?mx_one // exprS IH iterS mx_times.
Qed.

Definition table_share (test : pred table) G : rat := (count test G)%:R / (size G)%:R.

Lemma mx_share (P : pred 'M[rat]_3) test G :
  (forall t, P (mx t) = test t) -> share P (map mx G) = table_share test G.
Proof. by move=> same; rewrite /share count_map size_map (eq_count same). Qed.

Lemma on_stabilisers (test : pred table) (P : 'M[rat]_3 -> Prop) :
    (forall v : 'I_4, all test (stabiliser v)) -> (forall t, test t -> P (mx t)) ->
  forall g, in_a_stabiliser square g -> P g.
Proof. by move=> passes sound _ [v /mapP[t /(allP (passes v))/sound ? ->]]. Qed.

Lemma character_on_stabilisers q value :
    (forall v : 'I_4, all (fun t => order_test q t ==> (trace t == value)) (stabiliser v)) ->
  forall g, in_a_stabiliser square g -> of_order q g -> \tr g = value.
Proof.
move/on_stabilisers; apply=> t /implyP test.
by rewrite mx_of_order mx_trace => /test/eqP.
Qed.

Lemma conjugation_is_like_V_2 : module_like_V_n square rho.
Proof.
split=> //; try by apply: character_on_stabilisers => v; check_each v.
exact: conjugation_is_self_dual.
Qed.

Lemma count_by_tables (P : pred 'M[rat]_3) test value : (forall t, P (mx t) = test t) ->
    let total groups := foldr +%R 0 [seq table_share test (groups i) | i <- iota 0 4] in
  total edge_stabiliser - total stabiliser == value -> alternating_count square P = value.
Proof.
move=> same total /eqP<-; rewrite /total !foldrE !big_map -[iota 0 4]/(index_iota 0 4) !big_mkord.
by congr (_ - _); apply: eq_bigr => i _; apply: mx_share.
Qed.

(** For D = 33 and N = 1, the index is φ(33) = 20, with e₄ = 2·2 and e₃ = 1·2. *)
Lemma square_has_eichlers_counts : eichler_counts square 20 4 2.
Proof.
split.
- by apply: (count_by_tables _ _ _ mx_is_one); vm_compute.
- by apply: (count_by_tables _ _ _ (mx_of_order 2)); vm_compute.
- by apply: (count_by_tables _ _ _ (mx_of_order 3)); vm_compute.
apply: (on_stabilisers (fun t => [|| t == one, order_test 2 t | order_test 3 t])) => [v|t].
  by check_each v.
by rewrite mx_is_one !mx_of_order.
Qed.

(** The half turns at the first two vertices have different axes: (1 − turn0) + (1 − turn1) is
    invertible, and it kills every invariant vector. *)
Lemma square_has_no_invariants : no_invariants_above_weight_two square rho.
Proof.
move=> _ x invariant.
have fixed v t : t \in stabiliser (@inZp 3 v) -> mx t *m x = x.
  by move/(map_f mx)/(@Gamma_vertex _ square)/invariant.
pose both := minus (minus one turn0) (minus turn1 one).
have : mx both *m x = 0.
  rewrite !mx_minus mx_one !mulmxBl mul1mx (fixed 0%N turn0) ?(fixed 1%N turn1) ?subrr //.
pose inverse := fractions ((122, 0, -110), (0, 11, 0), (-10, 0, 22))%coqZ 44.
have /mulKmx undo : mx both \is a GRing.unit by apply: (@mx_unit inverse); vm_compute.
by move=> killed; rewrite -[x]undo killed mulmx0.
Qed.

Theorem eichler_counts_example_holds : eichler_counts_example.
Proof.
have char0 := rationals_have_characteristic_zero; have graph := square_is_a_graph_of_groups.
have module := conjugation_is_like_V_2; have counts := square_has_eichlers_counts.
have none := square_has_no_invariants.
exists square; split=> //.
have [dim cocycles twelfths] :=
  cocycle_dimension_is_eichlers_formula_holds char0 graph module counts none.
by have <- : dim = 6%N by move: twelfths; rewrite /eichler_twelfths; lia.
Qed.
