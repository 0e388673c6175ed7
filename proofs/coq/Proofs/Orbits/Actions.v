(** First facts about an action: elements cancel, and lying in one orbit is an equivalence. *)

From Coq Require Import List Relations RelationClasses.
From Btq.Statements Require Import Orbits.

Section Actions.
  Context {X : Action}.
  Implicit Types (g h k : Element X) (u v : Vertex X) (e f : Edge X).

  Lemma product_cancel_left g h k : product g h = product g k -> h = k.
  Proof.
    intros E%(f_equal (product (inverse g))).
    now rewrite !product_assoc, product_inverse, !product_identity in E.
  Qed.

  Lemma product_cancel_right g h k : product h g = product k g -> h = k.
  Proof.
    assert (right_identity : forall x : Element X, product x identity = x).
    { intros x. apply (product_cancel_left (inverse x)).
      now rewrite product_assoc, product_inverse, product_identity. }
    assert (right_inverse : product g (inverse g) = identity).
    { apply (product_cancel_left (inverse g)).
      now rewrite product_assoc, product_inverse, product_identity, right_identity. }
    intros E%(f_equal (fun x => product x (inverse g))).
    now rewrite <- !product_assoc, right_inverse, !right_identity in E.
  Qed.

  Lemma move_vertex_back g v : move_vertex (inverse g) (move_vertex g v) = v.
  Proof. now rewrite <- move_vertex_product, product_inverse, move_vertex_identity. Qed.

  Lemma move_edge_back g e : move_edge (inverse g) (move_edge g e) = e.
  Proof. now rewrite <- move_edge_product, product_inverse, move_edge_identity. Qed.

  Lemma in_edges_from e v : In e (edges_from v) <-> origin e = v.
  Proof. apply edges_from_lists. Qed.

  Lemma orbit_equivalence {A} (move : Element X -> A -> A) :
    (forall a, move identity a = a) -> (forall g h a, move (product g h) a = move g (move h a)) ->
    Equivalence (fun a b => exists g, move g a = b).
  Proof.
    intros move_identity move_product. split.
    - exists identity. apply move_identity.
    - intros a b [g <-]. exists (inverse g). now rewrite <- move_product, product_inverse.
    - intros a b c [g <-] [h <-]. exists (product h g). apply move_product.
  Qed.

  Global Instance vertex_orbit_equivalence : Equivalence (@same_vertex_orbit X).
  Proof. apply orbit_equivalence; [apply move_vertex_identity|apply move_vertex_product]. Qed.

  Global Instance edge_orbit_equivalence : Equivalence (@same_edge_orbit X).
  Proof. apply orbit_equivalence; [apply move_edge_identity|apply move_edge_product]. Qed.

  Lemma same_orbit_origins e f : same_edge_orbit e f -> same_vertex_orbit (origin e) (origin f).
  Proof. intros [g <-]. exists g. now rewrite origin_move. Qed.

  Lemma same_orbit_opposites e f : same_edge_orbit e f -> same_edge_orbit (opposite e) (opposite f).
  Proof. intros [g <-]. exists g. now rewrite opposite_move. Qed.

  Lemma same_orbit_turn e f : same_edge_orbit e (opposite f) -> same_edge_orbit (opposite e) f.
  Proof. intros E%same_orbit_opposites. now rewrite opposite_twice in E. Qed.

  Global Instance unordered_orbit_equivalence : Equivalence (@same_unordered_orbit X).
  Proof.
    split.
    - now left.
    - intros e f [E|E%same_orbit_turn]; [left|right]; now symmetry.
    - intros e f d [E|E] [F|F]; [left|right|right|left]; (etransitivity; [exact E|]);
        auto using same_orbit_opposites, same_orbit_turn.
  Qed.

  (** Two records stand for the same orbit. *)
  Definition vertex_twins (r s : VertexOrbit X) := same_vertex_orbit (vertex r) (vertex s).
  Definition edge_twins (r s : EdgeOrbit X) := same_unordered_orbit (edge r) (edge s).

  Global Instance vertex_twins_equivalence : Equivalence vertex_twins.
  Proof. unfold vertex_twins. split; red; [easy..|]. intros. etransitivity; eassumption. Qed.

  Global Instance edge_twins_equivalence : Equivalence edge_twins.
  Proof. unfold edge_twins. split; red; [easy..|]. intros. etransitivity; eassumption. Qed.

  (** What passes both ways along each allowed edge passes along each path. *)
  Lemma along_paths (allowed : Edge X -> Prop) (P : Vertex X -> Prop) :
    (forall e, allowed e -> (P (origin e) <-> P (target e))) ->
    forall u v, joined_by allowed u v -> (P u <-> P v).
  Proof. intros step u v. induction 1 as [u v (e & ok & <- & <-)| | |]; auto; tauto. Qed.

  Lemma joined_by_edge (allowed : Edge X -> Prop) e :
    allowed e -> joined_by allowed (origin e) (target e).
  Proof. intros. apply rst_step. eauto. Qed.
End Actions.
