(** The search ends with a fundamental domain.

    The inner loop completes the star of one vertex. The listed vertices are in distinct orbits, so
    the queue is never longer than the number of orbits, and the outer loop reaches its end. Then
    every star is complete, and so every orbit is listed. *)

From Coq Require Import List SetoidList Arith Lia.
From Btq.Statements Require Import Orbits Search Checker.
From Btq.Proofs.Orbits Require Import Lists Actions Stars.
From Btq.Proofs.Search Require Import Invariant.
Import ListNotations.

Lemma growth_reaches_every_place {X} root (D : Domain X) :
  all_attached (vertices D) (edges D) -> grows_from root D ->
  forall i, i < length (vertices D) -> reached D i.
Proof.
  intros ends [_ later] i. induction i as [[|i] IH] using lt_wf_ind; intros range; [constructor|].
  destruct (later (S i)) as (r & Hr & earlier & arrives & unpaired); [lia|].
  destruct (ends r Hr) as [_ far]. rewrite unpaired, move_vertex_identity in far.
  apply (reached_across D r (origin_index r)); auto. apply IH; lia.
Qed.

Section Loops.
  Context {X : Action} (H : Homs X) (exact : homs_are_exact H) (root : Vertex X).
  Context (graph_connected : connected X) (some : list (Vertex X)).
  Context (finite : meets_every_orbit some).

  Definition invariant s := sound s /\ grows_from root (result s).

  Lemma inner_loop here v todo : forall s,
    invariant s -> vertex_at (found_vertices s) here v -> (forall e, In e todo -> origin e = v) ->
    let t := fold_left (visit H here) todo s in
    invariant t /\ extends s t /\ forall e, In e todo -> met_at (found_edges t) here e.
  Proof.
    induction todo as [|e todo IH]; intros s [ok grows] at_here leave; simpl; [easy|].
    assert (step := visit_outcome H exact here e s ok).
    destruct (outcome_extends _ _ _ _ _ step) as [vertices_kept edges_kept].
    destruct (IH (visit H here s e)) as (still & [? ?] & met); auto with datatypes.
    - split; [|eauto using outcome_grows, vertex_at_in_range].
      apply (outcome_sound H exact _ _ _ _ step); trivial. rewrite leave; auto with datatypes.
    - split; trivial. split; [split; auto|]. intros f [<-|Hf]; eauto using outcome_meets.
  Qed.

  Lemma queue_is_bounded s : @sound X s -> length (found_vertices s) <= length some.
  Proof.
    intros ok. rewrite <- (map_length (fun u => vertex_orbit u []) some).
    apply (pigeonhole _ _ (vertices_apart s ok)). intros r _.
    destruct (finite (vertex r)) as (u & Hu & same).
    exists (vertex_orbit u []). split; [apply in_map_iff; eauto|exact same].
  Qed.

  Lemma complete_stars_give_a_domain s :
    invariant s -> (forall i, star_is_complete (found_vertices s) (found_edges s) i) ->
    is_fundamental_domain (result s).
  Proof.
    intros [[? ? ? ? ends _ _] grows] complete.
    assert (found_vertices s <> []).
    { destruct grows as [first%vertex_at_in_range _].
      intros E. simpl in first. now rewrite E in first. }
    split; [split|..]; trivial.
    - intros v. now apply (vertex_orbits_once _ _ ends).
    - intros e. now apply (edge_orbits_once _ _ ends).
    - now apply reached_places_are_joined, (growth_reaches_every_place root).
  Qed.

  (** Each place before here holds a vertex, and every edge that leaves it has been met. *)
  Definition explored here (s : @State X) := forall i, i < here ->
    exists v, vertex_at (found_vertices s) i v /\
              forall e, origin e = v -> met_at (found_edges s) i e.

  Lemma outer_loop fuel : forall here s,
    invariant s -> explored here s -> here <= length some < here + fuel ->
    exists D, explore H fuel here s = Some D /\ is_fundamental_domain D /\ grows_from root D.
  Proof.
    induction fuel as [|fuel IH]; intros here s ok past enough; [lia|]. simpl.
    destruct (nth_error (found_vertices s) here) as [r|] eqn:next.
    - assert (at_here : vertex_at (found_vertices s) here (vertex r)) by now exists r.
      destruct (inner_loop here (vertex r) (edges_from (vertex r)) s ok at_here)
        as (still & [? ?] & met); [now intros e ?%in_edges_from|].
      apply IH; trivial.
      + intros i [earlier| ->]%le_S_n%Nat.lt_eq_cases.
        * destruct (past i earlier) as (v & ? & ?). exists v. split; auto.
        * exists (vertex r). split; auto. intros e leaves%in_edges_from. auto.
      + apply nth_error_in_range in next. pose proof (queue_is_bounded s (proj1 ok)). lia.
    - exists (result s). split; trivial. split; [|apply ok].
      apply complete_stars_give_a_domain; trivial. intros i e at_i.
      destruct (past i) as (v & at_v & met); [|eauto using vertex_at_unique].
      apply nth_error_None in next. apply vertex_at_in_range in at_i. lia.
  Qed.

  Lemma invariant_at_the_start : invariant (add_vertex H root (state [] [] [])).
  Proof.
    split; [now apply add_vertex_sound; [|apply empty_state_sound|]|].
    split; simpl; [now eexists|lia].
  Qed.
End Loops.

Theorem search_ends_with_a_fundamental_domain_holds : search_ends_with_a_fundamental_domain.
Proof.
  intros X H some root fuel graph_connected exact finite enough.
  apply (outer_loop H exact root graph_connected some finite); [|easy|lia].
  now apply invariant_at_the_start.
Qed.
