(** Whatever passes the checks is a fundamental domain.

    Full stars show that every orbit is listed. The mass then shows that no orbit of vertices is
    listed twice, and that their stabilisers are whole. Only now are the images of a half-edge known
    to fill its orbit at that vertex; they are disjoint, so no orbit of edges is listed twice. *)

From Coq Require Import List SetoidList QArith.
From Btq.Statements Require Import Orbits Checker.
From Btq.Proofs.Orbits Require Import Lists Actions Stars.
From Btq.Proofs.Checker Require Import Mass.
Import ListNotations.

Section Images.
  Context {X : Action}.
  Implicit Types (v : VertexOrbit X) (h k e : Edge X).

  Definition disjoint_images v h k := forall e, image_of v h e -> ~ image_of v k e.

  Lemma image_in_orbit v h e : image_of v h e -> same_edge_orbit e h.
  Proof. intros (s & _ & E). symmetry. now exists s. Qed.

  Lemma image_leaves v h e :
    partial_stabilizer v -> origin h = vertex v -> image_of v h e -> origin e = vertex v.
  Proof. intros (_ & _ & fixes) leaves (s & Hs & <-). rewrite origin_move, leaves. auto. Qed.

  Lemma orbit_in_images v h e : whole_stabilizer v ->
    origin h = vertex v -> origin e = vertex v -> same_edge_orbit h e -> image_of v h e.
  Proof.
    intros [_ all] Hh He [g <-]. exists g. split; trivial. apply all.
    now rewrite origin_move, Hh in He.
  Qed.

  Lemma edge_stabilizer_inside v e l : whole_stabilizer v -> vertex v = origin e ->
    lists (fun g => In g (vertex_stabilizer v) /\ move_edge g e = e) l <->
    lists (fun g => move_edge g e = e) l.
  Proof.
    intros [_ all] leaves.
    assert (forall g, move_edge g e = e -> In g (vertex_stabilizer v)).
    { intros g fixed. apply all. now rewrite leaves, <- origin_move, fixed. }
    clear all. unfold lists. firstorder.
  Qed.

  Lemma half_edge_leaves vs es i v h : all_attached vs es -> nth_error vs i = Some v ->
    In h (half_edges es i) -> origin h = vertex v.
  Proof. intros ends Ev (w & Ew & leaves)%(half_edge_origin vs); trivial. congruence. Qed.
End Images.

Lemma ForallOrdPairs_app {A} (R : A -> A -> Prop) l m :
  ForallOrdPairs R (l ++ m) <->
  ForallOrdPairs R l /\ ForallOrdPairs R m /\ forall a b, In a l -> In b m -> R a b.
Proof.
  assert (cons_iff : forall a l,
    ForallOrdPairs R (a :: l) <-> (forall b, In b l -> R a b) /\ ForallOrdPairs R l).
  { intros. rewrite <- Forall_forall. split; [now inversion 1|now constructor]. }
  induction l as [|a l IH]; simpl; [intuition constructor|].
  rewrite !cons_iff, IH. setoid_rewrite in_app_iff. intuition (subst; auto).
Qed.

Lemma disjoint_images_give_distinct_orbits {X} (vs : list (VertexOrbit X)) es :
  NoDupA vertex_twins vs -> (forall v, In v vs -> whole_stabilizer v) -> all_attached vs es ->
  (forall i v, nth_error vs i = Some v -> ForallOrdPairs (disjoint_images v) (half_edges es i)) ->
  NoDupA edge_twins es.
Proof.
  intros apart whole. induction es as [|r es IH]; intros ends disjoint; [constructor|].
  assert (rest_ends : all_attached vs es) by (intros s Hs; apply ends; now right).
  change (r :: es) with ([r] ++ es) in disjoint.
  setoid_rewrite half_edges_app in disjoint. setoid_rewrite ForallOrdPairs_app in disjoint.
  apply NoDupA_cons_iff. split; [|apply IH; trivial; now apply disjoint].
  intros s Hs twins. destruct (ends r) as [near _]; [now left|].
  destruct (listed_met_at vs es _ _ s apart rest_ends near Hs twins) as (h & Hh & same).
  destruct near as (v & Ev & leaves). assert (Hv := whole v (nth_error_In _ _ Ev)).
  assert (h_leaves := half_edge_leaves vs es _ v h rest_ends Ev Hh).
  destruct (disjoint _ v Ev) as (_ & _ & across).
  apply (across (edge r) h) with (e := h); [|exact Hh|now apply orbit_in_images..].
  apply in_half_edges. exists r. simpl. auto.
Qed.

(** A star inside the edges that leave a vertex, and as large, is all of them. *)
Lemma checked_stars_are_complete {X} m (D : Domain X) i :
  passes_the_checks m D -> star_is_complete (vertices D) (edges D) i.
Proof.
  intros checks e (v & Ev & leaves).
  destruct (check_stars m D checks i v Ev) as (star & [distinct images] & count).
  assert (full : incl (edges_from (vertex v)) star).
  { apply (NoDup_length_incl distinct); [now rewrite count|].
    intros f (h & Hh & image)%images. apply in_edges_from, (image_leaves v h); trivial.
    - apply checks. eauto using nth_error_In.
    - exact (half_edge_leaves _ _ i v h (check_ends m D checks) Ev Hh). }
  symmetry in leaves. apply in_edges_from, full, images in leaves as (h & Hh & image).
  exists h. eauto using image_in_orbit.
Qed.

Theorem checks_imply_a_fundamental_domain_holds : checks_imply_a_fundamental_domain.
Proof.
  intros X m D graph_connected (ts & system & true_mass) checks.
  assert (complete := fun i => checked_stars_are_complete m D i checks).
  destruct checks as [partial ends stabilizers disjoint _ listed_mass [nonempty all_reached]].
  destruct (true_mass_is_least ts (vertices D) system partial) as [_ [apart whole]].
  { now apply (every_vertex_orbit_is_listed _ _ ends). }
  { now rewrite true_mass. }
  split; [split|..]; trivial.
  - intros v. now apply (vertex_orbits_once _ _ ends).
  - intros e. apply (edge_orbits_once _ _ ends); trivial.
    now apply (disjoint_images_give_distinct_orbits (vertices D)).
  - intros r Hr. destruct (ends r Hr) as [(v & Ev & leaves) _].
    apply (edge_stabilizer_inside v); eauto using nth_error_In.
  - now apply reached_places_are_joined.
Qed.
