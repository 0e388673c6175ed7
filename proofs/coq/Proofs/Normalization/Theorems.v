(** Lemma 2.2. Code.v reaches a matrix of the listed shape, and Shapes.v shows there is no other. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import normalization.
From Btq.Statements Require Import Arithmetic Normalization.
From Btq.Proofs.Common Require Import Rationals Cosets.
From Btq.Proofs.Normalization Require Import Shapes Code.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma vertex_shape_unique g h : vertex_shape p g -> vertex_shape p h -> same_vertex p g h -> g = h.
Proof.
  intros (Hg & m & n & r & ? & ? & ? & ->) (Hh & m' & n' & r' & ? & ? & ? & ->).
  now apply (triangular_unique p p_prime 0).
Qed.

Lemma antidiagonal_swapped g : primitive p g -> antidiagonal p g -> vertex_shape p (g @ swap).
Proof.
  intros Hg (m & n & r & ? & ? & ? & ->). rewrite swapped.
  split; [now apply primitive_swapped|]. exists m, n, r. repeat split; lia.
Qed.

Lemma edge_shape_unique g h : edge_shape p g -> edge_shape p h -> same_edge p g h -> g = h.
Proof.
  assert (forms_differ : forall g h,
             lower_triangular p p g -> antidiagonal p h -> ~ same_edge p g h).
  { intros ? ? (m & ? & ? & Hm & _ & _ & ->) (? & ? & ? & _ & _ & _ & ->).
    apply the_two_forms_differ. pose proof (power_positive p p_prime m Hm). lia. }
  intros [Hg [Fg|Fg]] [Hh [Fh|Fh]] H.
  - destruct Fg as (m & n & r & ? & ? & ? & ->), Fh as (m' & n' & r' & ? & ? & ? & ->).
    apply (triangular_unique p p_prime 1); now rewrite ?Z.pow_1_r.
  - now destruct (forms_differ g h).
  - destruct (forms_differ h g); auto. now apply coset_sym.
  - assert (E : g @ swap = h @ swap).
    { apply vertex_shape_unique; auto using antidiagonal_swapped.
      apply coset_trans with g; [|apply coset_sym|apply coset_trans with h];
        auto; now apply swap_keeps_the_vertex || apply edge_to_vertex. }
    destruct g, h. rewrite !swapped in E. congruence.
Qed.

(** What follows for vertices and for edges alike. *)
Section NormalForm.
Variables (level : Z) (shape : Matrix -> Prop) (normalize : Matrix -> Z -> result Matrix).
Hypothesis reached : forall g, det g <> 0 ->
  exists f, normalize g p = Return f /\ shape f /\ same_coset p level g f.
Hypothesis unique : forall g h, shape g -> shape h -> same_coset p level g h -> g = h.

Lemma only_normal_form g : det g <> 0 ->
  exists f, normalize g p = Return f /\ forall h, shape h /\ same_coset p level g h <-> h = f.
Proof.
  intros (f & E & Hf & Hgf)%reached. exists f. split; [assumption|]. split; [|now intros ->].
  intros [Hh Hgh]. apply unique; auto. apply coset_trans with g; auto using coset_sym.
Qed.

Lemma decides_cosets g h : det g <> 0 -> det h <> 0 ->
  normalize g p = normalize h p <-> same_coset p level g h.
Proof.
  intros (f & -> & Hf)%only_normal_form (f' & -> & Hshape & Hhf')%reached. split.
  - intros [= <-]. apply coset_trans with f; [|now apply Hf|apply coset_sym]; assumption.
  - intros H. f_equal. symmetry. apply Hf. eauto using coset_trans.
Qed.

End NormalForm.
End Prime.

Theorem normal_form_of_a_vertex_holds : normal_form_of_a_vertex.
Proof.
  intros p g Hp. apply only_normal_form; eauto using normalize_vertex_ok, vertex_shape_unique.
Qed.

Theorem normal_form_of_an_edge_holds : normal_form_of_an_edge.
Proof.
  intros p g Hp. apply only_normal_form; eauto using normalize_edge_ok, edge_shape_unique.
Qed.

Theorem normal_forms_decide_cosets_holds : normal_forms_decide_cosets.
Proof.
  intros p g h Hp Hg Hh. split.
  - apply decides_cosets with (vertex_shape p);
      eauto using normalize_vertex_ok, vertex_shape_unique.
  - apply decides_cosets with (edge_shape p); eauto using normalize_edge_ok, edge_shape_unique.
Qed.

Theorem singular_matrices_are_refused_holds : singular_matrices_are_refused.
Proof.
  intros p g H. unfold normalize_vertex, normalize_edge, _primitive. now rewrite shipped_det, H.
Qed.

Theorem witness_is_a_witness_holds : witness_is_a_witness.
Proof.
  intros p level g h Hp Hlevel Hg Hcoset.
  destruct (witness_ok p Hp level g h Hlevel Hg Hcoset) as (content & t & E & Ht & Eproduct).
  do 2 eexists. split; [exact E|]. split; [assumption|].
  assert (entry : forall x y, content * x = det g * y ->
                              (rational content / rational (det g) * rational x)%Qc = rational y).
  { intros x y Exy. transitivity (rational (content * x) / rational (det g))%Qc;
      [|rewrite Exy]; rewrite rational_mul; field; now apply rational_nonzero. }
  unfold entries. cbn [map]. repeat (apply f_equal2; [apply entry|]); try reflexivity;
    now injection Eproduct.
Qed.

Theorem normalization_example_holds : normalization_example.
Proof.
  destruct (normal_forms_decide_cosets_holds 3 (mkMatrix 6 45 21 9) (mkMatrix 1 0 8 9) prime_3)
    as [Hvertex Hedge]; try discriminate.
  split; [apply prime_3|]. rewrite <- Hvertex, <- Hedge. now vm_compute.
Qed.
