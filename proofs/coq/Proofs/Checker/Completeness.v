(** A fundamental domain of an action without inversion passes the checks.

    Half-edges of different edges are in different orbits; and so are the two halves of one edge,
    since nothing turns it round. Each edge at a representative is in the orbit of a half-edge
    there, and an element that shows it fixes the vertex, so is listed. *)

From Coq Require Import List SetoidList QArith.
From Btq.Statements Require Import Orbits Checker.
From Btq.Proofs.Orbits Require Import Lists Actions Stars.
From Btq.Proofs.Checker Require Import Mass Soundness.
Import ListNotations.
Local Open Scope nat_scope.

Lemma distinct_orbits_give_disjoint_images {X} (es : list (EdgeOrbit X)) i v :
  without_inversion X -> NoDupA edge_twins es ->
  ForallOrdPairs (disjoint_images v) (half_edges es i).
Proof.
  intros no_inversion. induction es as [|r es IH]; [constructor|].
  intros [new apart]%NoDupA_cons_iff. change (r :: es) with ([r] ++ es).
  rewrite half_edges_app. apply ForallOrdPairs_app. repeat split; auto.
  - simpl. destruct (origin_index r =? i), (target_index r =? i); repeat constructor.
    intros e near%image_in_orbit far%image_in_orbit. apply (no_inversion (edge r)).
    transitivity e; [easy|]. rewrite far. symmetry. now exists (pairing r).
  - intros h k Hh Hk e Eh%image_in_orbit Ek%image_in_orbit.
    destruct (met_at_listed [r] i e) as (? & [<-|[]] & Er); [now exists h|].
    destruct (met_at_listed es i e) as (s & Hs & Es); [now exists k|].
    apply (new s Hs). red. now rewrite <- Er.
Qed.

Section Completeness.
  Context {X : Action} (D : Domain X) (fundamental : is_fundamental_domain D).

  Let system := vertices_represented D fundamental.
  Let apart := representatives_apart _ system.
  Let whole := whole_vertex_stabilizers _ system.
  Let ends := edges_attached D fundamental.

  Lemma stars_are_full i v : nth_error (vertices D) i = Some v ->
    lists (fun e => exists h, In h (half_edges (edges D) i) /\ image_of v h e)
          (edges_from (vertex v)).
  Proof.
    intros Ev. assert (Hv := whole v (nth_error_In _ _ Ev)).
    assert (halves_leave := fun h => half_edge_leaves _ _ i v h ends Ev).
    split; [apply edges_from_lists|]. intros e. rewrite in_edges_from. split.
    - intros leaves.
      destruct (exactly_one_exists _ _ (each_edge_orbit_once D fundamental e)) as (r & Hr & same).
      destruct (listed_met_at _ _ i e r apart ends) as (h & Hh & E); trivial; [now exists v|].
      exists h. split; trivial. apply orbit_in_images; auto. now symmetry.
    - intros (h & Hh & image). apply (image_leaves v h); auto using whole_is_partial.
  Qed.

  Lemma joined_places_are_reached i : i < length (vertices D) -> reached D i.
  Proof.
    intros range.
    set (P v := forall j, vertex_at (vertices D) j v -> reached D j).
    assert (P_iff : forall j v, vertex_at (vertices D) j v -> (P v <-> reached D j)).
    { intros j v at_j. split; [auto|]. intros Hj k at_k.
      now rewrite (same_orbit_same_place _ k j v v apart). }
    assert (occupied : forall j, j <= i ->
      exists r, In r (vertices D) /\ vertex_at (vertices D) j (vertex r)).
    { intros j Hj. destruct (nth_error (vertices D) j) as [r|] eqn:E.
      - exists r. split; [eauto using nth_error_In|now exists r].
      - apply nth_error_Some in E; [easy|eauto with arith]. }
    destruct (occupied 0) as (s & Hs & first), (occupied i) as (t & Ht & at_i); auto with arith.
    rewrite <- (P_iff i _ at_i), <- (along_paths (inner_edge D) P) with (u := vertex s).
    - rewrite (P_iff 0 _ first). constructor.
    - intros e (r & Hr & <- & far). destruct (ends r Hr) as [near _].
      rewrite (P_iff _ _ near), (P_iff _ _ far). split; apply (reached_across D r); auto.
    - now apply fundamental.
  Qed.
End Completeness.

Theorem fundamental_domains_pass_the_checks_holds : fundamental_domains_pass_the_checks.
Proof.
  intros X m D [root] no_inversion (ts & system & true_mass) fundamental.
  pose proof fundamental as [[vertices_once whole] edges_once stabilizers ends _].
  split; trivial.
  - intros v Hv. now apply whole_is_partial, whole.
  - intros r v Hr Ev. destruct (ends r Hr) as [(w & Ew & leaves) _].
    apply edge_stabilizer_inside; [eapply whole, nth_error_In, Ev|congruence|auto].
  - intros i v _. apply distinct_orbits_give_disjoint_images; trivial.
    apply NoDupA_of_exactly_one. intros r. apply edges_once.
  - intros i v Ev. eauto using stars_are_full.
  - rewrite <- true_mass. now apply true_mass_is_unique.
  - split; [|now apply joined_places_are_reached].
    destruct (exactly_one_exists _ _ (vertices_once root)) as (r & Hr & _).
    intros E. now rewrite E in Hr.
Qed.
