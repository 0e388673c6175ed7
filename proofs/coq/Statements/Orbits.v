(** A group that acts on a graph, and its fundamental domains.

    This is an abstract model, not translated code. It stands for Γ/{±1} on the Bruhat-Tits tree
    (quotient/group.py and tree/adjacency.py), and for the records of quotient/domain.py. *)

From Coq Require Import List Relations.

(** The list l holds exactly the things with the property P, each once. *)
Definition lists {A} (P : A -> Prop) (l : list A) := NoDup l /\ forall a, In a l <-> P a.

(** Exactly one place in the list l holds a thing with the property P. *)
Definition exactly_one {A} (P : A -> Prop) (l : list A) :=
  exists! i, exists a, nth_error l i = Some a /\ P a.

(** A group acts on a locally finite graph. Edges are ordered, and each has an opposite. *)
Record Action := {
  Element : Type; identity : Element;
  product : Element -> Element -> Element; inverse : Element -> Element;
  product_assoc : forall g h k, product g (product h k) = product (product g h) k;
  product_identity : forall g, product identity g = g;
  product_inverse : forall g, product (inverse g) g = identity;

  Vertex : Type; Edge : Type;
  origin : Edge -> Vertex; opposite : Edge -> Edge; edges_from : Vertex -> list Edge;
  opposite_twice : forall e, opposite (opposite e) = e;
  edges_from_lists : forall v, lists (fun e => origin e = v) (edges_from v);

  move_vertex : Element -> Vertex -> Vertex; move_edge : Element -> Edge -> Edge;
  move_vertex_identity : forall v, move_vertex identity v = v;
  move_vertex_product : forall g h v, move_vertex (product g h) v = move_vertex g (move_vertex h v);
  move_edge_identity : forall e, move_edge identity e = e;
  move_edge_product : forall g h e, move_edge (product g h) e = move_edge g (move_edge h e);
  origin_move : forall g e, origin (move_edge g e) = move_vertex g (origin e);
  opposite_move : forall g e, opposite (move_edge g e) = move_edge g (opposite e) }.
Arguments identity {_}. Arguments product {_}. Arguments inverse {_}. Arguments origin {_}.
Arguments opposite {_}. Arguments edges_from {_}.
Arguments move_vertex {_}. Arguments move_edge {_}.

(** The other end of an edge. *)
Definition target {X} (e : Edge X) := origin (opposite e).

(** Lying in one orbit: of vertices, of ordered edges, and of unordered edges. *)
Definition same_vertex_orbit {X} (u v : Vertex X) := exists g, move_vertex g u = v.
Definition same_edge_orbit {X} (e f : Edge X) := exists g, move_edge g e = f.
Definition same_unordered_orbit {X} (e f : Edge X) :=
  same_edge_orbit e f \/ same_edge_orbit e (opposite f).

(** Two vertices are joined by a path of allowed edges, each taken in either direction. *)
Definition joined_by {X} (allowed : Edge X -> Prop) :=
  clos_refl_sym_trans _ (fun u v => exists e, allowed e /\ origin e = u /\ target e = v).

(** Any two vertices are joined. *)
Definition connected X := forall u v : Vertex X, joined_by (fun _ => True) u v.

(** No element turns an edge round. *)
Definition without_inversion X := forall e : Edge X, ~ same_edge_orbit e (opposite e).

(** The graph is a tree with n edges at each vertex: a path that never turns back never closes. *)
Definition regular_tree X (n : nat) :=
  let onward (e f : Edge X) := origin f = target e /\ f <> opposite e in
  connected X /\ (forall v : Vertex X, length (edges_from v) = n) /\
  forall e f, clos_refl_trans _ onward e f -> target f <> origin e.

(** The data of a domain. An edge names its two ends by their places in the list of vertices. *)
Record VertexOrbit X := vertex_orbit { vertex : Vertex X; vertex_stabilizer : list (Element X) }.
Record EdgeOrbit X := edge_orbit {
  edge : Edge X; origin_index : nat; target_index : nat;
  edge_stabilizer : list (Element X); pairing : Element X }.
Record Domain X := domain { vertices : list (VertexOrbit X); edges : list (EdgeOrbit X) }.
Arguments vertex_orbit {_}. Arguments vertex {_}. Arguments vertex_stabilizer {_}.
Arguments edge_orbit {_}. Arguments edge {_}. Arguments origin_index {_}.
Arguments target_index {_}. Arguments edge_stabilizer {_}. Arguments pairing {_}.
Arguments domain {_}. Arguments vertices {_}. Arguments edges {_}.

(** The representative in place i of the list is v. *)
Definition vertex_at {X} (vs : list (VertexOrbit X)) (i : nat) (v : Vertex X) :=
  exists r, nth_error vs i = Some r /\ vertex r = v.

(** The edge leaves the representative of its origin, and its pairing takes its other end to the
    representative of its target. *)
Definition attached {X} (vs : list (VertexOrbit X)) (r : EdgeOrbit X) :=
  vertex_at vs (origin_index r) (origin (edge r)) /\
  vertex_at vs (target_index r) (move_vertex (pairing r) (target (edge r))).

(** A listed edge whose other end is itself the representative of its target. *)
Definition inner_edge {X} (D : Domain X) (e : Edge X) :=
  exists r, In r (edges D) /\ edge r = e /\ vertex_at (vertices D) (target_index r) (target e).

(** Each orbit of vertices is listed exactly once, with the whole of its stabiliser. *)
Record represents_vertices {X} (vs : list (VertexOrbit X)) : Prop := {
  each_vertex_orbit_once : forall v, exactly_one (fun r => same_vertex_orbit v (vertex r)) vs;
  whole_vertex_stabilizers : forall r, In r vs ->
    lists (fun g => move_vertex g (vertex r) = vertex r) (vertex_stabilizer r) }.

(** A fundamental domain has the same for unordered edges too. Its edges are attached to its
    vertices, and its inner edges join all its vertices. *)
Record is_fundamental_domain {X} (D : Domain X) : Prop := {
  vertices_represented : represents_vertices (vertices D);
  each_edge_orbit_once : forall e, exactly_one (fun r => same_unordered_orbit e (edge r)) (edges D);
  whole_edge_stabilizers : forall r, In r (edges D) ->
    lists (fun g => move_edge g (edge r) = edge r) (edge_stabilizer r);
  edges_attached : forall r, In r (edges D) -> attached (vertices D) r;
  representatives_joined : forall r s, In r (vertices D) -> In s (vertices D) ->
    joined_by (inner_edge D) (vertex r) (vertex s) }.

(** The quotient of level (p, N⁻, N⁺) = (2, 7, 1): two vertices with stabilisers of order 2, and
    between them two edges, with stabilisers of orders 1 and 2. These orders leave only one graph
    of groups. So, by Bass-Serre theory (which is not proved here), an action on a tree with this
    quotient is that of Γ/{±1} ≅ ℤ/2 ∗ ℤ on the tree of PGL₂(ℚ₂). *)
Definition has_the_shape_of_level_2_7_1 {X} (D : Domain X) :=
  map (fun r => length (vertex_stabilizer r)) (vertices D) = 2 :: 2 :: nil /\
  map (fun r => (origin_index r, target_index r, length (edge_stabilizer r))) (edges D)
    = (0, 1, 1) :: (0, 1, 2) :: nil.
