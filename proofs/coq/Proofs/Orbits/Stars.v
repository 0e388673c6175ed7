(** From local to global: the argument that the search and the checker share.

    Suppose that each edge that leaves a listed vertex is in the orbit of a half-edge entered there.
    Then a neighbour of a vertex of a listed orbit is again in a listed orbit, so on a connected
    graph every orbit is listed, of vertices and of edges. If moreover no orbit of vertices is
    listed twice, then whether an edge is new can be read off at its origin. *)

From Coq Require Import List SetoidList Relations Arith Lia.
From Btq.Statements Require Import Orbits Checker.
From Btq.Proofs.Orbits Require Import Lists Actions.
Import ListNotations.

Section Stars.
  Context {X : Action}.
  Implicit Types (vs : list (VertexOrbit X)) (es : list (EdgeOrbit X)) (r : EdgeOrbit X).

  Definition all_attached vs es := forall r, In r es -> attached vs r.

  (** The orbit of e has been met at place i. *)
  Definition met_at es i e := exists h, In h (half_edges es i) /\ same_edge_orbit e h.

  Definition star_is_complete vs es i :=
    forall e, vertex_at vs i (origin e) -> met_at es i e.

  Lemma vertex_at_unique vs i u v : vertex_at vs i u -> vertex_at vs i v -> u = v.
  Proof. intros (r & E & <-) (s & F & <-). congruence. Qed.

  Lemma vertex_at_in_range vs i v : vertex_at vs i v -> i < length vs.
  Proof. now intros (r & E%nth_error_in_range & _). Qed.

  Lemma same_orbit_same_place vs i j u v :
    NoDupA vertex_twins vs -> vertex_at vs i u -> vertex_at vs j v ->
    same_vertex_orbit u v -> i = j.
  Proof.
    intros apart (r & E & <-) (s & F & <-). exact (NoDupA_same_place _ apart _ _ _ _ E F).
  Qed.

  Lemma half_edges_app es fs i : half_edges (es ++ fs) i = half_edges es i ++ half_edges fs i.
  Proof. apply flat_map_app. Qed.

  Lemma in_half_edges es i h : In h (half_edges es i) <-> exists r, In r es /\
    (origin_index r = i /\ edge r = h \/
     target_index r = i /\ move_edge (pairing r) (opposite (edge r)) = h).
  Proof.
    unfold half_edges. rewrite in_flat_map.
    split; intros (r & Hr & E); exists r; revert E;
      destruct (Nat.eqb_spec (origin_index r) i), (Nat.eqb_spec (target_index r) i); simpl; tauto.
  Qed.

  Lemma half_edge_origin vs es i h :
    all_attached vs es -> In h (half_edges es i) -> vertex_at vs i (origin h).
  Proof.
    intros ends (r & [near far]%ends & [[<- <-]|[<- <-]])%in_half_edges; trivial.
    now rewrite origin_move.
  Qed.

  Lemma met_at_listed es i e :
    met_at es i e -> exists r, In r es /\ same_unordered_orbit e (edge r).
  Proof.
    intros (h & (r & Hr & [[_ <-]|[_ <-]])%in_half_edges & E); exists r; split; trivial.
    - now left.
    - right. rewrite E. symmetry. now exists (pairing r).
  Qed.

  (** The converse needs that no orbit of vertices is listed twice. *)
  Lemma listed_met_at vs es i e r :
    NoDupA vertex_twins vs -> all_attached vs es -> vertex_at vs i (origin e) ->
    In r es -> same_unordered_orbit e (edge r) -> met_at es i e.
  Proof.
    intros apart ends here Hr same.
    assert (exists j, met_at es j e) as (j & h & Hh & E).
    { destruct same as [E|E].
      - exists (origin_index r), (edge r). rewrite in_half_edges. eauto 6.
      - exists (target_index r), (move_edge (pairing r) (opposite (edge r))).
        rewrite in_half_edges, E. split; [eauto 6|now exists (pairing r)]. }
    replace i with j; [now exists h|]. symmetry.
    eapply same_orbit_same_place; eauto using half_edge_origin, same_orbit_origins.
  Qed.

  Section Complete.
    Context vs es (ends : all_attached vs es) (complete : forall i, star_is_complete vs es i).

    Definition orbit_is_listed v := exists s, In s vs /\ same_vertex_orbit v (vertex s).

    Lemma edge_at_listed_vertex e :
      orbit_is_listed (origin e) -> exists r, In r es /\ same_unordered_orbit e (edge r).
    Proof.
      intros (s & [i Es]%In_nth_error & g & moved).
      destruct (met_at_listed es i (move_edge g e)) as (r & Hr & E).
      - apply complete. exists s. now rewrite origin_move.
      - exists r. split; trivial. rewrite <- E. left. now exists g.
    Qed.

    Lemma neighbour_of_listed_vertex e : orbit_is_listed (origin e) -> orbit_is_listed (target e).
    Proof.
      intros (r & [(s & Es & near) (t & Et & far)]%ends & [E|E])%edge_at_listed_vertex.
      - exists t. split; [eauto using nth_error_In|]. rewrite far.
        transitivity (target (edge r)); [|now exists (pairing r)].
        now apply same_orbit_origins, same_orbit_opposites.
      - exists s. split; [eauto using nth_error_In|]. rewrite near.
        now apply same_orbit_origins, same_orbit_turn.
    Qed.

    Context (graph_connected : connected X) (nonempty : vs <> []).

    Lemma every_vertex_orbit_is_listed v : orbit_is_listed v.
    Proof.
      assert (exists s, In s vs) as [s Hs] by (destruct vs; simpl; [easy|eauto]).
      apply (along_paths (fun _ => True) orbit_is_listed) with (u := vertex s).
      - intros e _. split; [apply neighbour_of_listed_vertex|].
        intros back%neighbour_of_listed_vertex. unfold target in back.
        now rewrite opposite_twice in back.
      - apply graph_connected.
      - now exists s.
    Qed.

    Lemma vertex_orbits_once v :
      NoDupA vertex_twins vs -> exactly_one (fun s => same_vertex_orbit v (vertex s)) vs.
    Proof.
      intros apart. apply (exactly_one_of_NoDupA _ _ apart); [|apply every_vertex_orbit_is_listed].
      intros s t E F. red. now rewrite <- E.
    Qed.

    Lemma edge_orbits_once e :
      NoDupA edge_twins es -> exactly_one (fun r => same_unordered_orbit e (edge r)) es.
    Proof.
      intros apart. apply (exactly_one_of_NoDupA _ _ apart).
      - intros r s E F. red. now rewrite <- E.
      - apply edge_at_listed_vertex, every_vertex_orbit_is_listed.
    Qed.
  End Complete.

  (** If every place is reached from place 0, then inner edges join all the representatives. *)
  Lemma reached_places_are_joined (D : Domain X) :
    all_attached (vertices D) (edges D) -> (forall i, i < length (vertices D) -> reached D i) ->
    forall s t, In s (vertices D) -> In t (vertices D) ->
    joined_by (inner_edge D) (vertex s) (vertex t).
  Proof.
    intros ends all.
    assert (from_first : forall i, reached D i -> forall u v,
      vertex_at (vertices D) 0 u -> vertex_at (vertices D) i v -> joined_by (inner_edge D) u v).
    { induction 1 as [|r i j Hr far way _ IH]; intros u v Hu Hv.
      - rewrite (vertex_at_unique _ _ _ _ Hu Hv). apply rst_refl.
      - destruct (ends r Hr) as [near _].
        assert (across := joined_by_edge (inner_edge D) (edge r) ltac:(now exists r)).
        destruct way as [[= -> ->]|[= -> ->]].
        + rewrite (vertex_at_unique _ _ _ _ Hv far). eapply rst_trans; [apply IH|]; eauto.
        + rewrite (vertex_at_unique _ _ _ _ Hv near).
          eapply rst_trans; [apply IH|apply rst_sym]; eauto. }
    intros s t [i Es]%In_nth_error [j Et]%In_nth_error.
    assert (exists u, vertex_at (vertices D) 0 u) as [u Hu].
    { destruct (vertices D) as [|first rest]; [now destruct i|]. now exists (vertex first), first. }
    apply rst_trans with u; [apply rst_sym, (from_first i)|apply (from_first j)];
      unfold vertex_at; eauto using nth_error_in_range.
  Qed.
End Stars.
