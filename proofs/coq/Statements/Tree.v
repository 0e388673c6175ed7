(** Proposition 2.1: the vertices and edges form a tree, with p + 1 edges at each vertex. *)

From Btq.Shipped Require Import adjacency.
From Btq.Statements Require Import Arithmetic Normalization.

(** The edge e runs from the lattice that its columns span to this sublattice of index p. *)
Definition far_end (p : Z) (e : Matrix) : Matrix := e @ mkMatrix 1 0 0 p.

Definition adjacent (p : Z) (v w : Matrix) : Prop :=
  exists e, same_vertex p e v /\ same_vertex p (far_end p e) w.

(** The shipped functions give the ends of an edge, and the edge with those ends exchanged. *)
Definition ends_of_an_edge : Prop :=
  forall p e, prime p -> det e <> 0 ->
  exists v w back,
    origin e p = Return v /\ vertex_shape p v /\ same_vertex p e v /\
    target e p = Return w /\ vertex_shape p w /\ same_vertex p (far_end p e) w /\
    opposite e p = Return back /\ edge_shape p back /\
    origin back p = Return w /\ target back p = Return v.

(** edges_from lists, once each, the p + 1 edges that leave v. *)
Definition edges_at_a_vertex : Prop :=
  forall p v, prime p -> det v <> 0 ->
  exists edges, edges_from v p = Return edges /\ Z.of_nat (length edges) = p + 1 /\ NoDup edges /\
                forall e, In e edges <-> edge_shape p e /\ same_vertex p e v.

(** neighbours lists, once each, the p + 1 vertices that are adjacent to v. *)
Definition neighbours_of_a_vertex : Prop :=
  forall p v, prime p -> det v <> 0 ->
  exists found, neighbours v p = Return found /\ Z.of_nat (length found) = p + 1 /\ NoDup found /\
                forall w, In w found <-> vertex_shape p w /\ adjacent p v w.

(** at(0), ..., at(steps) are vertices, each adjacent to the next. *)
Definition walk (p : Z) (at_step : nat -> Matrix) (steps : nat) : Prop :=
  (forall i, (i <= steps)%nat -> vertex_shape p (at_step i)) /\
  (forall i, (i < steps)%nat -> adjacent p (at_step i) (at_step (S i))).

Definition never_turns_back (at_step : nat -> Matrix) (steps : nat) : Prop :=
  forall i, (i + 2 <= steps)%nat -> at_step (S (S i)) <> at_step i.

Definition there_are_no_cycles : Prop :=
  forall p at_step steps, prime p -> walk p at_step (S steps) ->
  never_turns_back at_step (S steps) -> at_step (S steps) <> at_step O.

(** A walk leads from each vertex to v₀. *)
Definition the_tree_is_connected : Prop :=
  forall p v, prime p -> vertex_shape p v ->
  exists at_step steps, walk p at_step steps /\ at_step O = v /\ at_step steps = mkMatrix 1 0 0 1.

(** At p = 2, a walk of any length that never turns back. *)
Definition tree_example : Prop :=
  let ray i := mkMatrix 1 0 0 (2 ^ Z.of_nat i) in
  prime 2 /\ forall steps, walk 2 ray steps /\ never_turns_back ray steps.
