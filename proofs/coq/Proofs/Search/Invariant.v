(** What stays true throughout the search, and what one visit to an edge achieves.

    Nothing is listed twice, each record is right, and known_edges holds just the half-edges of the
    listed edges. So an edge that matches none of those known at its origin is in a new orbit. *)

From Coq Require Import List SetoidList Arith Lia.
From Btq.Statements Require Import Orbits Search Checker.
From Btq.Proofs.Orbits Require Import Lists Actions Stars.
Import ListNotations.

Lemma append_at_length {A} i (a : A) rows : length (append_at i a rows) = length rows.
Proof. revert i. induction rows; intros [|i]; simpl; auto. Qed.

Lemma nth_append_at {A} (a : A) rows : forall i j, i < length rows ->
  nth j (append_at i a rows) [] = nth j rows [] ++ (if i =? j then [a] else []).
Proof.
  induction rows as [|row rows IH]; intros [|i] [|j] range; simpl in *;
    rewrite ?app_nil_r; auto with arith; lia.
Qed.

Lemma nth_snoc_default {A} (d : A) l : forall i, nth i (l ++ [d]) d = nth i l d.
Proof. induction l; intros [|i]; simpl; trivial. now destruct i. Qed.

Section Invariant.
  Context {X : Action} (H : Homs X) (exact : homs_are_exact H).
  Implicit Types (s t : @State X) (vs : list (VertexOrbit X)).

  Lemma vertex_at_app vs more i v : vertex_at vs i v -> vertex_at (vs ++ more) i v.
  Proof. intros (r & E & <-). exists r. rewrite nth_error_app1; eauto using nth_error_in_range. Qed.

  Lemma vertex_at_last vs r : vertex_at (vs ++ [r]) (length vs) (vertex r).
  Proof. exists r. now rewrite nth_error_app2, Nat.sub_diag. Qed.

  Record sound s : Prop := {
    vertices_apart : NoDupA vertex_twins (found_vertices s);
    edges_apart : NoDupA edge_twins (found_edges s);
    vertex_stabilizers_right : forall r, In r (found_vertices s) ->
      lists (fun g => move_vertex g (vertex r) = vertex r) (vertex_stabilizer r);
    edge_stabilizers_right : forall r, In r (found_edges s) ->
      lists (fun g => move_edge g (edge r) = edge r) (edge_stabilizer r);
    ends_right : all_attached (found_vertices s) (found_edges s);
    one_row_a_vertex : length (known_edges s) = length (found_vertices s);
    rows_right : forall i, nth i (known_edges s) [] = half_edges (found_edges s) i }.

  Lemma empty_state_sound : sound (state [] [] []).
  Proof. split; simpl; try easy. now intros [|i]. Qed.

  (** The two ways in which the state changes. *)
  Definition add_vertex w s :=
    state (found_vertices s ++ [vertex_orbit w (vertex_homs H w w)])
          (found_edges s) (known_edges s ++ [[]]).

  Definition add_edge e here there gamma s :=
    state (found_vertices s) (found_edges s ++ [edge_orbit e here there (edge_homs H e e) gamma])
          (append_at there (move_edge gamma (opposite e)) (append_at here e (known_edges s))).

  Definition is_new w vs := forall r, In r vs -> ~ same_vertex_orbit w (vertex r).

  Lemma add_vertex_sound w s : sound s -> is_new w (found_vertices s) -> sound (add_vertex w s).
  Proof.
    intros [? ? ? ? ends rows ?] new. split; simpl; trivial.
    - now apply NoDupA_snoc.
    - intros r [old| <-]%in_snoc; [auto|apply exact].
    - intros r [near far]%ends. split; now apply vertex_at_app.
    - now rewrite !app_length, rows.
    - intros i. now rewrite nth_snoc_default.
  Qed.

  Lemma add_edge_sound e here there gamma s :
    sound s -> ~ met_at (found_edges s) here e -> vertex_at (found_vertices s) here (origin e) ->
    vertex_at (found_vertices s) there (move_vertex gamma (target e)) ->
    sound (add_edge e here there gamma s).
  Proof.
    intros [? ? ? ? ? count rows] new near far. split; simpl; trivial.
    - apply NoDupA_snoc; trivial. intros r Hr twins. eapply new, listed_met_at; eauto.
    - intros r [old| <-]%in_snoc; [auto|apply exact].
    - intros r [old| <-]%in_snoc; [auto|now split].
    - now rewrite !append_at_length.
    - intros i. apply vertex_at_in_range in near, far.
      rewrite !nth_append_at by now rewrite ?append_at_length, count.
      rewrite rows, half_edges_app. simpl. now rewrite app_nil_r, app_assoc.
  Qed.

  Lemma first_match_spec w vs : forall start,
    match first_match H w vs start with
    | Some (index, gamma) => exists i, index = start + i /\ vertex_at vs i (move_vertex gamma w)
    | None => is_new w vs
    end.
  Proof.
    induction vs as [|v vs IH]; intros start; simpl; [easy|].
    destruct (vertex_homs_exact H exact w (vertex v)) as [_ homs].
    destruct (vertex_homs H w (vertex v)) as [|gamma others].
    - specialize (IH (S start)). destruct (first_match H w vs (S start)) as [[index gamma]|].
      + destruct IH as (i & -> & found). exists (S i). split; [lia|exact found].
      + intros r [<-|Hr]; [|auto]. now intros [g moved%homs].
    - exists 0. split; trivial. exists v. split; trivial. symmetry. apply homs. now left.
  Qed.

  Lemma known_test_spec e known :
    existsb (fun h => match edge_homs H e h with [] => false | _ => true end) known = true <->
    exists h, In h known /\ same_edge_orbit e h.
  Proof.
    rewrite existsb_exists.
    split; intros (h & Hh & E); exists h; (split; [exact Hh|]);
      destruct (edge_homs_exact H exact e h) as [_ homs], (edge_homs H e h) as [|g others];
      try easy.
    - exists g. apply homs. now left.
    - now destruct E as [g moved%homs].
  Qed.

  (** A visit skips an edge that has been met, or lists it, with a new vertex if need be. *)
  Inductive outcome here e s : State -> Prop :=
  | skipped : met_at (found_edges s) here e -> outcome here e s s
  | paired there gamma :
      ~ met_at (found_edges s) here e ->
      vertex_at (found_vertices s) there (move_vertex gamma (target e)) ->
      outcome here e s (add_edge e here there gamma s)
  | grown :
      ~ met_at (found_edges s) here e -> is_new (target e) (found_vertices s) ->
      outcome here e s
        (add_edge e here (length (found_vertices s)) identity (add_vertex (target e) s)).

  Lemma visit_outcome here e s : sound s -> outcome here e s (visit H here s e).
  Proof.
    intros ok. unfold visit, locate. rewrite (rows_right s ok).
    destruct (existsb _ _) eqn:test; [now apply skipped, known_test_spec|].
    assert (new : ~ met_at (found_edges s) here e) by (intros met%known_test_spec; congruence).
    assert (found := first_match_spec (target e) (found_vertices s) 0).
    destruct (first_match _ _ _ _) as [[there gamma]|]; [|now apply grown].
    destruct found as (i & -> & found). now apply paired.
  Qed.

  Lemma outcome_sound here e s t :
    outcome here e s t -> vertex_at (found_vertices s) here (origin e) -> sound s -> sound t.
  Proof.
    intros [] near ok; auto using add_edge_sound.
    apply add_edge_sound; simpl; auto using add_vertex_sound, vertex_at_app.
    rewrite move_vertex_identity. apply (vertex_at_last _ (vertex_orbit _ _)).
  Qed.

  Lemma outcome_meets here e s t : outcome here e s t -> met_at (found_edges t) here e.
  Proof.
    intros []; trivial; exists e; (split; [|reflexivity]); apply in_half_edges;
      eexists; (split; [apply in_snoc; now right|now left]).
  Qed.

  Definition result s := domain (found_vertices s) (found_edges s).

  Lemma outcome_grows root here e s t :
    outcome here e s t -> here < length (found_vertices s) ->
    grows_from root (result s) -> grows_from root (result t).
  Proof.
    intros [] range [first later]; split; simpl in *; auto using vertex_at_app; intros i Hi.
    - destruct (later i Hi) as (r & Hr). exists r. rewrite in_snoc. tauto.
    - rewrite app_length in Hi. simpl in Hi.
      destruct (Nat.eq_dec i (length (found_vertices s))) as [->|older].
      + eexists. split; [apply in_snoc; now right|easy].
      + destruct (later i) as (r & Hr); [lia|]. exists r. rewrite in_snoc. tauto.
  Qed.

  (** Nothing that has been found is lost. *)
  Definition extends s t :=
    (forall i v, vertex_at (found_vertices s) i v -> vertex_at (found_vertices t) i v) /\
    (forall i e, met_at (found_edges s) i e -> met_at (found_edges t) i e).

  Lemma outcome_extends here e s t : outcome here e s t -> extends s t.
  Proof.
    intros []; split; simpl; auto using vertex_at_app;
      intros i f (h & Hh & E); exists h; rewrite half_edges_app; auto using in_or_app.
  Qed.
End Invariant.
