(** The mass argument. A list of vertices that meets every orbit, with part of each stabiliser, has
    at least the true mass; and more, if an orbit is listed twice or a stabiliser is cut.

    Pair each true representative with a listed vertex of its orbit. Conjugation carries the listed
    stabiliser into the true one, so the listed vertex weighs at least as much. *)

From Coq Require Import List SetoidList FinFun QArith Lia Lqa.
From Btq.Statements Require Import Orbits Checker.
From Btq.Proofs.Orbits Require Import Lists Actions.
Import ListNotations.

Section Mass.
  Context {X : Action}.
  Implicit Types (r t : VertexOrbit X) (vs ts : list (VertexOrbit X)).

  Definition partial_stabilizer r :=
    vertex_stabilizer r <> [] /\ NoDup (vertex_stabilizer r) /\
    forall s, In s (vertex_stabilizer r) -> move_vertex s (vertex r) = vertex r.

  Definition whole_stabilizer r :=
    lists (fun g => move_vertex g (vertex r) = vertex r) (vertex_stabilizer r).

  Definition size r := length (vertex_stabilizer r).
  Definition weight r := / inject_Z (Z.of_nat (size r)).

  Lemma whole_is_partial r : whole_stabilizer r -> partial_stabilizer r.
  Proof.
    intros [distinct all]. split; [|split; [exact distinct|apply all]].
    intros E. rewrite E in all. apply (all identity), move_vertex_identity.
  Qed.

  Lemma size_positive r : partial_stabilizer r -> 0 < inject_Z (Z.of_nat (size r)).
  Proof. intros [nonempty _]. unfold size. now destruct (vertex_stabilizer r). Qed.

  Lemma weight_positive r : partial_stabilizer r -> 0 < weight r.
  Proof. intros ok. now apply Qinv_lt_0_compat, size_positive. Qed.

  Lemma smaller_weighs_more r t : partial_stabilizer r -> partial_stabilizer t ->
    (size r < size t)%nat -> weight t < weight r.
  Proof.
    intros Hr%size_positive Ht%size_positive less. apply (Qinv_lt_contravar _ _ Hr Ht).
    rewrite <- Zlt_Qlt. lia.
  Qed.

  Lemma stabilizers_compared r t :
    vertex_twins t r -> whole_stabilizer t -> partial_stabilizer r ->
    (size r <= size t)%nat /\ (size r = size t -> whole_stabilizer r).
  Proof.
    intros [g moved] [_ all] (_ & distinct & fixes).
    set (conjugate s := product (inverse g) (product s g)).
    assert (injective : Injective conjugate).
    { now intros a b E%product_cancel_left%product_cancel_right. }
    assert (lands : forall s, move_vertex s (vertex r) = vertex r ->
                              In (conjugate s) (vertex_stabilizer t)).
    { intros s fixed. apply all. unfold conjugate.
      now rewrite !move_vertex_product, moved, fixed, <- moved, move_vertex_back. }
    assert (inside : incl (map conjugate (vertex_stabilizer r)) (vertex_stabilizer t)).
    { intros ? (s & <- & Hs)%in_map_iff. auto. }
    assert (images_distinct := Injective_map_NoDup injective distinct).
    unfold size. rewrite <- (map_length conjugate (vertex_stabilizer r)).
    split; [now apply NoDup_incl_length|]. intros equal. split; trivial. split; [apply fixes|].
    intros Ha%lands. apply (NoDup_length_incl images_distinct) in Ha; [|lia|exact inside].
    now apply in_map_iff in Ha as (s & ->%injective & Hs).
  Qed.

  Lemma weights_compared r t :
    vertex_twins t r -> whole_stabilizer t -> partial_stabilizer r ->
    weight t <= weight r /\ (weight r <= weight t -> whole_stabilizer r).
  Proof.
    intros twins whole partial.
    destruct (stabilizers_compared r t twins whole partial) as [[less|equal]%Nat.lt_eq_cases full].
    - apply smaller_weighs_more in less; auto using whole_is_partial. split; [|intro; exfalso]; lra.
    - unfold weight. rewrite equal. split; [lra|auto].
  Qed.

  Lemma mass_cons r vs : mass (r :: vs) = weight r + mass vs.
  Proof. reflexivity. Qed.

  Lemma mass_insert us r vs : mass (us ++ r :: vs) == weight r + mass (us ++ vs).
  Proof. induction us; simpl app; rewrite !mass_cons; lra. Qed.

  Lemma mass_positive vs : Forall partial_stabilizer vs -> vs = [] \/ 0 < mass vs.
  Proof.
    induction 1 as [|r vs Hr%weight_positive _ [->|IH]]; [now left|right..];
      rewrite mass_cons; simpl mass; lra.
  Qed.

  (** The last conclusion, that nothing is listed outside the orbits of ts, feeds the induction. *)
  Lemma masses_compared ts : forall vs,
    NoDupA vertex_twins ts -> Forall whole_stabilizer ts -> Forall partial_stabilizer vs ->
    (forall t, In t ts -> exists r, In r vs /\ vertex_twins t r) ->
    mass ts <= mass vs /\
    (mass vs <= mass ts -> NoDupA vertex_twins vs /\
       forall r, In r vs -> whole_stabilizer r /\ exists t, In t ts /\ vertex_twins t r).
  Proof.
    induction ts as [|t ts IH]; intros vs apart whole partial met.
    - destruct (mass_positive vs partial) as [->|positive]; [easy|].
      simpl mass. split; [|intro; exfalso]; lra.
    - destruct (pair_off_first t ts vs apart met) as (before & r & after & -> & twins & rest_met).
      apply NoDupA_cons_iff in apart as [new apart]. apply Forall_cons_iff in whole as [Ht whole].
      apply Forall_app in partial as [Hbefore [Hr Hafter]%Forall_cons_iff].
      destruct (IH (before ++ after)) as [rest_heavier rest_tight]; trivial;
        [now apply Forall_app|].
      destruct (weights_compared r t twins Ht Hr) as [heavier tight].
      rewrite mass_insert, mass_cons. split; [lra|]. intros equal.
      destruct rest_tight as [rest_apart rest_right]; [lra|]. split.
      + apply NoDupA_insert; trivial. intros s (_ & u & Hu & Eu)%rest_right E.
        apply (new u Hu). now rewrite twins, E.
      + intros s [->|(? & u & ? & ?)%rest_right]%in_elt_inv; split; eauto with datatypes.
        apply tight. lra.
  Qed.

  Lemma representatives_apart ts : represents_vertices ts -> NoDupA vertex_twins ts.
  Proof. intros [once _]. apply NoDupA_of_exactly_one. intros r. apply once. Qed.

  Theorem true_mass_is_least ts vs :
    represents_vertices ts -> (forall r, In r vs -> partial_stabilizer r) ->
    (forall v, exists r, In r vs /\ same_vertex_orbit v (vertex r)) ->
    mass ts <= mass vs /\
    (mass vs == mass ts -> NoDupA vertex_twins vs /\ forall r, In r vs -> whole_stabilizer r).
  Proof.
    intros system partial met. destruct (masses_compared ts vs) as [least tight].
    - now apply representatives_apart.
    - apply Forall_forall, system.
    - now apply Forall_forall.
    - intros t _. apply met.
    - split; trivial. intros equal. destruct tight as [apart right]; [lra|].
      split; [exact apart|apply right].
  Qed.

  Corollary true_mass_is_unique ts vs :
    represents_vertices ts -> represents_vertices vs -> mass ts == mass vs.
  Proof.
    assert (least : forall ts vs,
      represents_vertices ts -> represents_vertices vs -> mass ts <= mass vs).
    { intros us ws system [once whole]. apply true_mass_is_least; trivial.
      - intros r Hr. now apply whole_is_partial, whole.
      - intros v. apply exactly_one_exists, once. }
    intros. apply Qle_antisym; auto.
  Qed.
End Mass.
