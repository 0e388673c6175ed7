(** The search at level (2, 7, 1). The elements between two vertices are given by a formula, there
    is one orbit of vertices for each parity, and Coq runs the search. *)

From Coq Require Import List Bool.
From Btq.Statements Require Import Orbits Search.
From Btq.Proofs.Orbits Require Import Words Tree.
Import ListNotations.

Definition carriers (u v : word) :=
  match bool_dec (odd u) (odd v) with
  | left same => [carrier u v same false; carrier u v same true]
  | right _ => []
  end.

Lemma carriers_exact u v : lists (fun g => act g u = v) (carriers u v).
Proof.
  unfold carriers. destruct (bool_dec _ _) as [same|different]; split.
  - apply (NoDup_map_inv sign). repeat constructor; simpl; intuition discriminate.
  - intros g. split; [intros [<-|[<-|[]]]; apply act_carrier|].
    intros E%(carrier_unique u v same). destruct (sign g); simpl; auto.
  - constructor.
  - intros g. split; [easy|]. intros <-. now rewrite odd_act in different.
Qed.

Definition tree_homs : Homs tree :=
  Build_Homs tree carriers (fun e f =>
    filter (fun g => letter_beq (swap (sign g) (snd e)) (snd f)) (carriers (fst e) (fst f))).

Lemma tree_homs_are_exact : homs_are_exact tree_homs.
Proof.
  split; [exact carriers_exact|]. intros [u x] [v y].
  destruct (carriers_exact u v) as [distinct all]. split; [now apply NoDup_filter|].
  intros g. simpl. rewrite filter_In, all, pair_equal_spec.
  intuition auto using internal_letter_dec_bl, internal_letter_dec_lb.
Qed.

Lemma two_orbits : @meets_every_orbit tree [empty; step A empty].
Proof.
  intros v. set (u := if odd v then step A empty else empty).
  assert (odd v = odd u /\ In u [empty; step A empty]) as [same listed].
  { unfold u. destruct (odd v); simpl; auto. }
  exists u. split; trivial. exists (carrier v u same false). apply act_carrier.
Qed.

Lemma search_on_the_tree :
  exists D, search tree_homs empty 3 = Some D /\ has_the_shape_of_level_2_7_1 D.
Proof.
  assert (run : match search tree_homs empty 3 with
                | Some D => has_the_shape_of_level_2_7_1 D
                | None => False
                end) by now vm_compute.
  destruct (search tree_homs empty 3); [eauto|easy].
Qed.

Theorem search_example_holds : search_example.
Proof.
  destruct search_on_the_tree as (D & found & shape).
  exists tree, tree_homs, [empty; step A empty], empty, D.
  auto 10 using tree_connected, tree_homs_are_exact, two_orbits, tree_is_a_regular_tree,
    tree_without_inversion.
Qed.
