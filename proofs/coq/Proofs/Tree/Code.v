(** The shipped functions list the normal forms of the p + 1 turns and steps. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import adjacency.
From Btq.Statements Require Import Arithmetic Normalization Tree.
From Btq.Proofs.Common Require Import Python Cosets.
From Btq.Proofs.Normalization Require Import Shapes Code Theorems.
From Btq.Proofs.Tree Require Import Directions.

(** A list that answers each item of another with its one partner. *)
Lemma partners {A B} (R : A -> B -> Prop) items found :
  Forall2 (fun x y => forall z, R x z <-> z = y) items found ->
  NoDup items -> (forall x x' y, In x items -> In x' items -> R x y -> R x' y -> x = x') ->
  length found = length items /\ NoDup found /\
  forall y, In y found <-> exists x, In x items /\ R x y.
Proof.
  induction 1 as [|x y items found Hxy _ IH]; intros Hitems Hinjective.
  - repeat split; [constructor|easy|now intros (? & [] & _)].
  - apply NoDup_cons_iff in Hitems as [Hnew Hitems].
    destruct IH as (Hlength & Hfound & Hin); [assumption|eauto 6 with datatypes|].
    split; [cbn; congruence|]. split.
    + constructor; [|assumption]. intros (x' & Hx' & HR)%Hin.
      rewrite (Hinjective x x' y) in Hnew; auto with datatypes. now apply Hxy.
    + intros z. cbn. rewrite Hin. split.
      * intros [<-|(x' & ? & ?)]; [exists x; rewrite Hxy|exists x']; auto.
      * intros (x' & [<-|?] & HR); [left; symmetry; now apply Hxy|eauto].
Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma shipped_target e : target e p = normalize_vertex (far_end p e) p.
Proof. apply bind_return. Qed.

Lemma shipped_origin e : origin e p = normalize_vertex e p.
Proof. apply bind_return. Qed.

Lemma shipped_opposite e : opposite e p = normalize_edge (reversed p e) p.
Proof. apply bind_return. Qed.

Lemma turned_nonsingular v k : det v <> 0 -> det (v @ turn p k) <> 0.
Proof. now apply (coset_nonsingular p 1), turn_keeps_the_vertex. Qed.

Lemma edges_from_ok v : det v <> 0 ->
  exists edges, edges_from v p = Return edges /\
    Forall2 (fun k e => forall h, edge_shape p h /\ same_edge p (v @ turn p k) h <-> h = e)
            (Py.range 0 (p + 1)) edges.
Proof.
  intros Hv. unfold edges_from, edge_from. rewrite bind_return. apply each_related. intros k _.
  rewrite !bind_return.
  now apply (normal_form_of_an_edge_holds p (v @ turn p k)), turned_nonsingular.
Qed.

Lemma target_ok g e : det g <> 0 -> same_edge p g e ->
  exists w, target e p = Return w /\
            forall h, vertex_shape p h /\ same_vertex p (far_end p g) h <-> h = w.
Proof.
  intros Hg%(far_end_nonsingular p p_prime) H%far_ends_agree. rewrite shipped_target.
  replace (normalize_vertex (far_end p e) p) with (normalize_vertex (far_end p g) p).
  - now apply normal_form_of_a_vertex_holds.
  - apply normal_forms_decide_cosets_holds; eauto using coset_nonsingular.
Qed.

Lemma neighbours_ok v : det v <> 0 ->
  exists found, neighbours v p = Return found /\
    Forall2 (fun k w => forall h, vertex_shape p h /\ same_vertex p (v @ step p k) h <-> h = w)
            (Py.range 0 (p + 1)) found.
Proof.
  intros Hv. unfold neighbours. destruct (edges_from_ok v Hv) as (edges & -> & H).
  cbn [bind]. rewrite bind_return. induction H as [|k e ks edges He _ (found & E & IH)].
  - now exists [].
  - destruct (target_ok (v @ turn p k) e) as (w & Ew & Hw);
      [now apply turned_nonsingular|now apply He|].
    exists (w :: found). cbn [Py.each]. rewrite Ew, E. rewrite far_end_times in Hw. auto.
Qed.

Lemma same_direction v k l w : det v <> 0 -> In k (Py.range 0 (p + 1)) ->
  In l (Py.range 0 (p + 1)) ->
  same_vertex p (v @ step p k) w -> same_vertex p (v @ step p l) w -> k = l.
Proof.
  intros Hv Hk%in_range Hl%in_range H H'. apply (steps_differ p p_prime); [lia|lia|].
  apply (coset_translate p 1 v); [assumption|]. apply coset_trans with w; auto using coset_sym.
Qed.

End Prime.

Theorem ends_of_an_edge_holds : ends_of_an_edge.
Proof.
  intros p e Hp He. destruct (reversed_ends p Hp e) as [Hstart Hend].
  pose proof (far_end_nonsingular p Hp e He) as Hfar.
  pose proof (coset_nonsingular p _ _ _ Hstart Hfar) as Hreversed.
  destruct (normalize_vertex_ok p Hp e He) as (v & Ev & Hv & Hev).
  destruct (normalize_vertex_ok p Hp _ Hfar) as (w & Ew & Hw & Hew).
  destruct (normalize_edge_ok p Hp _ Hreversed) as (back & Eback & Hback & Hsame).
  pose proof (coset_nonsingular p _ _ _ Hsame Hreversed) as Hdet.
  exists v, w, back. rewrite !shipped_origin, !shipped_target, shipped_opposite.
  repeat (split; [assumption|]). rewrite <- Ev, <- Ew.
  split; apply normal_forms_decide_cosets_holds; auto using far_end_nonsingular.
  - apply coset_sym, coset_trans with (reversed p e); auto. now apply edge_to_vertex.
  - eapply coset_trans, Hend; [|apply coset_sym, far_ends_agree]; assumption.
Qed.

Theorem edges_at_a_vertex_holds : edges_at_a_vertex.
Proof.
  intros p v Hp Hv. pose proof (prime_ge_2 p Hp).
  destruct (edges_from_ok p Hp v Hv) as (edges & E & Hedges). exists edges.
  apply partners in Hedges as (-> & Hdistinct & Hin); [|apply range_distinct|].
  - rewrite range_length. repeat (split; [easy || lia|]). intros e. rewrite Hin. split.
    + intros (k & _ & He & Hsame%edge_to_vertex). split; [assumption|].
      eapply coset_sym, coset_trans, Hsame; [|apply turn_keeps_the_vertex]; assumption.
    + intros [He (k & Hk & Hsame)%edge_has_a_direction]; auto.
      exists k. rewrite in_range. split; [lia|auto].
  - intros k l e Hk Hl [_ H1%far_ends_agree] [_ H2%far_ends_agree]. rewrite far_end_times in *.
    now apply (same_direction p Hp v k l (far_end p e)).
Qed.

Theorem neighbours_of_a_vertex_holds : neighbours_of_a_vertex.
Proof.
  intros p v Hp Hv. pose proof (prime_ge_2 p Hp).
  destruct (neighbours_ok p Hp v Hv) as (found & E & Hfound). exists found.
  apply partners in Hfound as (-> & Hdistinct & Hin); [|apply range_distinct|].
  - rewrite range_length. repeat (split; [easy || lia|]). intros w.
    rewrite Hin, adjacent_iff by assumption. setoid_rewrite in_range. split.
    + intros (k & Hk & Hw & Hsame). split; [|exists k; split]; auto; lia.
    + intros (Hw & k & Hk & Hsame). exists k. split; [lia|auto].
  - intros k l w Hk Hl [_ H1] [_ H2]. now apply (same_direction p Hp v k l w).
Qed.
