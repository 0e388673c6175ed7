(** Algorithm 1, mended, ends with a fundamental domain.

    This is an abstract model, not translated code. It mirrors fundamental_domain in
    quotient/algorithm.py step for step, leaving out only the reports of progress and the final
    comparison with the formulas of Ogg and Eichler. *)

From Coq Require Import List.
From Btq.Statements Require Import Orbits.
Import ListNotations.

(** The two questions that the search asks. *)
Record Homs X := {
  vertex_homs : Vertex X -> Vertex X -> list (Element X);
  edge_homs : Edge X -> Edge X -> list (Element X) }.
Arguments vertex_homs {_}. Arguments edge_homs {_}.

(** Each answer lists, in any order, exactly the elements that take the first to the second. *)
Record homs_are_exact {X} (H : Homs X) : Prop := {
  vertex_homs_exact : forall u v, lists (fun g => move_vertex g u = v) (vertex_homs H u v);
  edge_homs_exact : forall e f, lists (fun g => move_edge g e = f) (edge_homs H e f) }.

(** The quotient is finite: this list meets every orbit of vertices. *)
Definition meets_every_orbit {X} (some : list (Vertex X)) :=
  forall v, exists u, In u some /\ same_vertex_orbit v u.

(** Python's rows[i].append(a). *)
Fixpoint append_at {A} (i : nat) (a : A) (rows : list (list A)) :=
  match rows, i with
  | [], _ => []
  | row :: rest, 0 => (row ++ [a]) :: rest
  | row :: rest, S j => row :: append_at j a rest
  end.

Section Search.
  Context {X : Action} (H : Homs X).

  (** The three lists that grow: vertices, edges and known_edges. *)
  Record State := state {
    found_vertices : list (VertexOrbit X);
    found_edges : list (EdgeOrbit X);
    known_edges : list (list (Edge X)) }.

  (** The loop in locate: the first vertex in the orbit of w, and the first γ that takes w there. *)
  Fixpoint first_match (w : Vertex X) (vs : list (VertexOrbit X)) (index : nat) :=
    match vs with
    | [] => None
    | v :: rest =>
        match vertex_homs H w (vertex v) with
        | gamma :: _ => Some (index, gamma)
        | [] => first_match w rest (S index)
        end
    end.

  (** A vertex in no orbit seen so far becomes the representative of its own. *)
  Definition locate (w : Vertex X) (s : State) : nat * Element X * State :=
    match first_match w (found_vertices s) 0 with
    | Some (index, gamma) => (index, gamma, s)
    | None =>
        (length (found_vertices s), identity,
         state (found_vertices s ++ [vertex_orbit w (vertex_homs H w w)])
               (found_edges s) (known_edges s ++ [[]]))
    end.

  (** The body of the inner loop. An edge of a new orbit is listed, and recorded at both ends. *)
  Definition visit (here : nat) (s : State) (e : Edge X) : State :=
    if existsb (fun known => match edge_homs H e known with [] => false | _ => true end)
               (nth here (known_edges s) [])
    then s
    else let '(there, gamma, s) := locate (target e) s in
         state (found_vertices s)
               (found_edges s ++ [edge_orbit e here there (edge_homs H e e) gamma])
               (append_at there (move_edge gamma (opposite e)) (append_at here e (known_edges s))).

  (** The outer loop, whose queue is the list of vertices. None means that the fuel ran out. *)
  Fixpoint explore (fuel here : nat) (s : State) : option (Domain X) :=
    match fuel, nth_error (found_vertices s) here with
    | 0, _ => None
    | S _, None => Some (domain (found_vertices s) (found_edges s))
    | S less, Some v => explore less (S here) (fold_left (visit here) (edges_from (vertex v)) s)
    end.

  (** The whole search. *)
  Definition search (root : Vertex X) (fuel : nat) :=
    explore fuel 0 (snd (locate root (state [] [] []))).
End Search.

(** The first representative is the root. Each later one is the end of a listed edge that comes
    from an earlier one and has pairing 1. *)
Definition grows_from {X} (root : Vertex X) (D : Domain X) :=
  vertex_at (vertices D) 0 root /\
  forall i, 0 < i < length (vertices D) ->
    exists r, In r (edges D) /\ origin_index r < i /\ target_index r = i /\ pairing r = identity.

(** On a connected graph with at most n orbits of vertices, the outer loop runs at most n times, and
    the result is a fundamental domain that grows from the root. The graph need not be a tree, and
    the group may even turn edges round. *)
Definition search_ends_with_a_fundamental_domain : Prop :=
  forall X (H : Homs X) (some : list (Vertex X)) root fuel,
    connected X -> homs_are_exact H -> meets_every_orbit some -> length some < fuel ->
    exists D, search H root fuel = Some D /\ is_fundamental_domain D /\ grows_from root D.

(** The hypotheses hold for an action on the infinite 3-regular tree, where the search finds the
    quotient of level (2, 7, 1). *)
Definition search_example : Prop :=
  exists X (H : Homs X) (some : list (Vertex X)) root D,
    connected X /\ homs_are_exact H /\ meets_every_orbit some /\ length some < 3 /\
    regular_tree X 3 /\ without_inversion X /\
    search H root 3 = Some D /\ has_the_shape_of_level_2_7_1 D.
