(** The checker's local conditions, with the mass formula, imply a fundamental domain.

    This is an abstract model, not translated code. It mirrors check_domain in
    oracle/checker/domain.py. It takes for granted the arithmetic beneath: that Setting.element
    gives each element of Γ/{±1} one form, that Setting.frame decides whether an element takes one
    vertex to another, and that _direction numbers the p + 1 edges that leave a vertex.

    Nothing asks that a listed stabiliser be complete, be closed under products, or contain 1.
    The checks that the proof does not need are left out: the genus, the stated orders of the
    stabilisers, their bound of 12, and that the stabiliser of an edge is not empty. *)

From Coq Require Import List QArith.
From Btq.Statements Require Import Orbits.
Import ListNotations.
Local Open Scope nat_scope.

(** Σ 1/#stabiliser, for the stabilisers as they are listed. *)
Definition mass {X} (vs : list (VertexOrbit X)) : Q :=
  fold_right (fun r sum => / inject_Z (Z.of_nat (length (vertex_stabilizer r))) + sum)%Q 0%Q vs.

(** The mass formula: over some true system of representatives of the orbits of vertices, with their
    true stabilisers, the mass is m. For Γ/{±1}, Eichler's formula gives m = 2·φ(N⁻)·ψ(N⁺)/12. *)
Definition mass_formula X (m : Q) :=
  exists vs : list (VertexOrbit X), represents_vertices vs /\ (mass vs == m)%Q.

(** The half-edges that attach enters at vertex i, in order: each edge e at its origin, and γ·ē at
    its target, where γ is its pairing and ē its opposite. *)
Definition half_edges {X} (es : list (EdgeOrbit X)) (i : nat) : list (Edge X) :=
  flat_map (fun r =>
    (if origin_index r =? i then [edge r] else []) ++
    (if target_index r =? i then [move_edge (pairing r) (opposite (edge r))] else [])) es.

(** Some listed element of the stabiliser of v takes the half-edge h to the edge e. *)
Definition image_of {X} (v : VertexOrbit X) (h e : Edge X) :=
  exists s, In s (vertex_stabilizer v) /\ move_edge s h = e.

(** The places that the checker reaches from place 0. It crosses an edge, in either direction, if
    its other end is the representative of its target, whatever its pairing. *)
Inductive reached {X} (D : Domain X) : nat -> Prop :=
| reached_first : reached D 0
| reached_across r i j :
    In r (edges D) -> vertex_at (vertices D) (target_index r) (target (edge r)) ->
    (i, j) = (origin_index r, target_index r) \/ (j, i) = (origin_index r, target_index r) ->
    reached D i -> reached D j.

(** What the checker checks, when it expects the mass m. *)
Record passes_the_checks {X} (m : Q) (D : Domain X) : Prop := {
  (** At each vertex some elements are listed, none twice, and each fixes the vertex. *)
  check_vertices : forall v, In v (vertices D) ->
    vertex_stabilizer v <> [] /\ NoDup (vertex_stabilizer v) /\
    forall s, In s (vertex_stabilizer v) -> move_vertex s (vertex v) = vertex v;
  (** Each edge starts at its origin, and its pairing takes its end to its target. *)
  check_ends : forall r, In r (edges D) -> attached (vertices D) r;
  (** An edge lists those of the elements listed at its origin that fix it. *)
  check_edge_stabilizers : forall r v, In r (edges D) ->
    nth_error (vertices D) (origin_index r) = Some v ->
    lists (fun s => In s (vertex_stabilizer v) /\ move_edge s (edge r) = edge r)
          (edge_stabilizer r);
  (** No half-edge at a vertex has an image in common with an earlier one. *)
  check_disjoint : forall i v, nth_error (vertices D) i = Some v ->
    ForallOrdPairs (fun h k => forall e, image_of v h e -> ~ image_of v k e)
                   (half_edges (edges D) i);
  (** The distinct images at a vertex, its star, are as many as the edges that leave it. *)
  check_stars : forall i v, nth_error (vertices D) i = Some v ->
    exists star, lists (fun e => exists h, In h (half_edges (edges D) i) /\ image_of v h e) star /\
                 length star = length (edges_from (vertex v));
  (** The listed mass is the expected one. *)
  check_mass : (mass (vertices D) == m)%Q;
  (** There is a place 0, and every place is reached from it. *)
  check_reached : vertices D <> [] /\ forall i, i < length (vertices D) -> reached D i }.

(** On a connected graph, whatever passes the checks against the true mass is a fundamental domain.
    It need not contain any particular root. *)
Definition checks_imply_a_fundamental_domain : Prop :=
  forall X (m : Q) (D : Domain X),
    connected X -> mass_formula X m -> passes_the_checks m D -> is_fundamental_domain D.

(** Conversely, these checks refuse no fundamental domain of an action without inversion. *)
Definition fundamental_domains_pass_the_checks : Prop :=
  forall X (m : Q) (D : Domain X),
    inhabited (Vertex X) -> without_inversion X -> mass_formula X m ->
    is_fundamental_domain D -> passes_the_checks m D.

(** The hypotheses of both hold for an action on the infinite 3-regular tree with the quotient of
    level (2, 7, 1), and with Eichler's mass for that level, 2·φ(7)/12. *)
Definition checker_example : Prop :=
  exists X (D : Domain X), let m := (2 * (6 # 12))%Q in
    connected X /\ mass_formula X m /\ passes_the_checks m D /\
    inhabited (Vertex X) /\ without_inversion X /\ is_fundamental_domain D /\
    regular_tree X 3 /\ has_the_shape_of_level_2_7_1 D.
