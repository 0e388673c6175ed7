(** The hypotheses hold for p = 3, N⁻ = 11, N⁺ = 1, in weight 4. The data are those of
    btquotient.domain(3, 11): its stabilisers and pairings. Its algebra has i² = −1 and j² = −11.
    Each hypothesis is a finite computation with tables. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra.
From Btq.Statements Require Import GraphOfGroups.
From Btq.Proofs.GraphOfGroups Require Import Averages Stars Tables.
Import GRing.Theory.
Local Open Scope ring_scope.
Delimit Scope Z_scope with coqZ.

(** Conjugation by w + xi + yj + zk, on the basis i, j, k. *)
Definition conjugation (w x y z : Z) : table := fractions
  ((w * w + x * x - 11 * (y * y + z * z), 22 * (x * y - w * z), 22 * (x * z + w * y)),
   (2 * (x * y + w * z), w * w - x * x + 11 * (y * y - z * z), 22 * y * z - 2 * w * x),
   (2 * (x * z - w * y), 22 * y * z + 2 * w * x, w * w - x * x - 11 * (y * y - z * z)))%coqZ
  (w * w + x * x + 11 * (y * y + z * z)).

Definition norm_form := fractions ((1, 0, 0), (0, 11, 0), (0, 0, 11))%coqZ 1.

Definition turn0 := conjugation 0 1 0 0.
Definition turn1 := conjugation 0 5 0 (-1).
Definition turn2 := conjugation 3 (-4) 1 0.
Definition turn3 := conjugation 9 10 3 (-2).
Definition glue := conjugation 11 (-4) 1 (-4).

Definition cyclic q t := traject (times t) one q.
Definition stabiliser :=
  nth [::] [:: cyclic 2 turn0; cyclic 2 turn1; cyclic 3 turn2; cyclic 3 turn3].

(** Edges 0, 1, 2 form a tree and have trivial groups. Edge 3 has the group of both its ends. *)
Definition source := nth 0%N [:: 0; 0; 1; 2]%N.
Definition sink := nth 0%N [:: 1; 2; 3; 3]%N.
Definition edge_stabiliser e := if e == 3%N then stabiliser 2 else [:: one].
Definition carry e := if e == 3%N then glue else one.
Definition leaving e := if e == 3%N then [:: one] else stabiliser (source e).
Definition arriving e := if e == 3%N then [:: glue] else stabiliser (sink e).

Definition square : graph_of_groups [unitRingType of 'M[rat]_3] := {|
  vertices := 4;
  edges := 4;
  origin e := inZp (source e);
  target e := inZp (sink e);
  vertex_group v := map mx (stabiliser v);
  edge_group e := map mx (edge_stabiliser e);
  pairing e := mx (carry e);
  at_origin e := map mx (leaving e);
  at_target e := map mx (arriving e) |}.

(** The goal is a test on tables, that depends on i. *)
Ltac check_each i :=
  case: i => -[|[|[|[|i]]]] ?; last discriminate; vm_compute; reflexivity.

Lemma square_is_a_graph_of_groups : connected_graph_of_finite_groups square.
Proof.
split=> [v|e|e|e|e|e|].
- by apply: mx_group; check_each v.
- by apply: mx_group; check_each e.
- by apply/sub_map/allP; check_each e.
- by apply: (@mx_unit (if e == 3%N :> nat then conjugation 11 4 (-1) 4 else one)); check_each e.
- by apply: mx_cosets; check_each e.
- rewrite [vertex_group _]/= -map_comp -(eq_map (mx_times^~ _)) map_comp.
  by apply: mx_cosets; check_each e.
have along (e : 'I_4) : (e < 3)%N ->
    connect (joined (X := square)) (inZp (source e)) (inZp (sink e)).
  move=> /ltn_eqF in_tree; apply/connect1/existsP; exists e.
  by rewrite mem_head [pairing _]/= /carry in_tree mx_one eqxx.
exists (inZp 0) => v; rewrite -[v]valZpK; case: v => -[|[|[|[|]]]] // ?.
- exact: (along (inZp 0)).
- exact: (along (inZp 1)).
exact: connect_trans (along (inZp 0) _) (along (inZp 2) _).
Qed.

Lemma norm_is_invariant g : Gamma square g -> g^T * mx norm_form * g = mx norm_form.
Proof.
pose test t := times (times (transpose t) norm_form) t == norm_form.
have sound t : test t -> (mx t)^T * mx norm_form * mx t = mx norm_form.
  by move/eqP=> {2}<-; rewrite 2!mx_times mx_transpose.
have product (a b : 'M_3) : (a * b)^T * mx norm_form * (a * b) = b^T * (a^T * mx norm_form * a) * b.
  by rewrite [_^T]trmx_mul mulmxE !mulrA.
elim=> {g} [v g|e|g h _ keeps_g _ keeps_h|g Gg keeps].
- by case/mapP=> t inside ->; apply: sound; apply/allP: t inside; check_each v.
- by apply: sound; check_each e.
- by rewrite product keeps_g.
by rewrite -{1}keeps -product mulrV ?(Gamma_unit square_is_a_graph_of_groups) // trmx1 mul1r mulr1.
Qed.

Lemma conjugation_is_self_dual : self_dual square (fun g => g).
Proof.
exists (mx norm_form); last exact: norm_is_invariant.
by apply: (@mx_unit (fractions ((11, 0, 0), (0, 1, 0), (0, 0, 1))%coqZ 11)); vm_compute.
Qed.

Lemma sizes (groups : nat -> seq table) :
  [seq size (map mx (groups i)) | i : 'I_4] = [seq size (groups i) | i <- iota 0 4].
Proof. by rewrite -val_enum_ord -map_comp; apply: eq_map => i; rewrite size_map. Qed.

Theorem graph_of_groups_example_holds : graph_of_groups_example.
Proof.
exists square; split; split=> //; rewrite ?(sizes stabiliser) ?(sizes edge_stabiliser) //.
- exact: rationals_have_characteristic_zero.
- exact: square_is_a_graph_of_groups.
exact: conjugation_is_self_dual.
Qed.
