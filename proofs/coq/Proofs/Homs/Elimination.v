(** Integer row reduction, which shows that the contracts of span and up_to_norm can be met: any
    rows span the same lattice as four rows, and membership in a span is decidable. *)

From Coq Require Import Lia Wf_nat.
From Btq.Statements Require Import Arithmetic Homs.
From Btq.Proofs.Homs Require Import Vectors.

Definition same_span (rows others : list Element) : Prop :=
  forall x, in_span rows x <-> in_span others x.

Definition linear_form (f : Element -> Z) : Prop :=
  forall c x y, f (sum (multiple c x) y) = c * f x + f y.

Lemma span_cons row rows x :
  in_span (row :: rows) x <-> exists c y, in_span rows y /\ x = sum (multiple c row) y.
Proof.
  split.
  - induction 1 as [|c r x [<-|Hr] _ (d & y & Hy & ->)].
    + exists 0, zero. split; [constructor|vector_identity].
    + exists (c + d), y. split; [assumption|vector_identity].
    + exists d, (sum (multiple c r) y). split; [now constructor|vector_identity].
  - intros (c & y & Hy & ->). constructor; [now left|]. revert Hy.
    apply span_monotone, incl_tl, incl_refl.
Qed.

Lemma same_span_cons row rows others :
  same_span rows others -> same_span (row :: rows) (row :: others).
Proof. intros H x. rewrite !span_cons. now setoid_rewrite (H _). Qed.

(** One step of Euclid's algorithm. *)
Lemma row_operation q x y rows : same_span (y :: sum (multiple q y) x :: rows) (x :: y :: rows).
Proof.
  intros z. rewrite !span_cons. setoid_rewrite span_cons.
  split; intros (a & ? & (b & r & Hr & ->) & ->).
  - exists b, (sum (multiple (a + b * q) y) r). split; [eauto|vector_identity].
  - exists (b - a * q), (sum (multiple a (sum (multiple q y) x)) r). split; [eauto|vector_identity].
Qed.

Section Form.
Variable f : Element -> Z.
Hypothesis f_linear : linear_form f.

Lemma form_at_zero : f zero = 0.
Proof. pose proof (f_linear 1 zero zero) as H. change (sum _ _) with zero in H. lia. Qed.

Lemma euclid_on_rows y : forall x,
  {pivot & {z | f z = 0 /\ forall rows, same_span (pivot :: z :: rows) (x :: y :: rows)}}.
Proof.
  induction y as [y IH] using (induction_ltof1 _ (fun y => Z.abs_nat (f y))). intros x.
  destruct (Z.eq_dec (f y) 0) as [|Hy]; [now exists x, y|].
  destruct (IH (sum (multiple (- (f x / f y)) y) x)) with (x := y) as (pivot & z & Hz & Hsame).
  - unfold ltof. rewrite f_linear. pose proof (Z.mod_bound_abs (f x) (f y) Hy) as H.
    rewrite Z.mod_eq in H; lia.
  - exists pivot, z. split; [assumption|]. intros rows t. rewrite (Hsame _ _). apply row_operation.
Qed.

Lemma eliminate rows :
  {pivot & {rest | same_span (pivot :: rest) rows /\ forall x, in_span rest x -> f x = 0}}.
Proof.
  induction rows as [|row rows (first & rest & Hsame & Hrest)].
  - exists zero, []. split; [|now induction 1; [apply form_at_zero|]].
    intros x. split; apply span_inside; repeat constructor.
  - destruct (euclid_on_rows first row) as (pivot & z & Hz & Hpair).
    exists pivot, (z :: rest). split.
    + intros x. rewrite (Hpair _ _). now apply same_span_cons.
    + intros x (c & y & Hy%Hrest & ->)%span_cons. rewrite f_linear, Hz. lia.
Qed.

End Form.

(** These forms, in turn, are the columns that remain to be cleared. *)
Definition detected_by (forms : list (Element -> Z)) (rows : list Element) : Prop :=
  forall x, in_span rows x -> Forall (fun f => f x = 0) forms -> x = zero.

Lemma element_eq_dec (x y : Element) : {x = y} + {x <> y}.
Proof. decide equality; apply Z.eq_dec. Qed.

Lemma detected_by_the_rest f forms rows pivot rest :
  detected_by (f :: forms) rows -> same_span (pivot :: rest) rows ->
  (forall x, in_span rest x -> f x = 0) -> detected_by forms rest.
Proof.
  intros H Hsame Hrest x Hx Hforms. apply H; [|auto]. apply Hsame. revert Hx.
  apply span_monotone, incl_tl, incl_refl.
Qed.

Lemma echelon forms : Forall linear_form forms -> forall rows, detected_by forms rows ->
  {basis | length basis = length forms /\ same_span basis rows}.
Proof.
  induction forms as [|f forms IH]; intros Hlinear rows H.
  - exists []. split; [reflexivity|]. intros x. split; [now apply span_monotone|].
    intros Hx. rewrite (H x Hx); constructor.
  - apply Forall_cons_iff in Hlinear as [Hf Hforms].
    destruct (eliminate f Hf rows) as (pivot & rest & Hsame & Hrest).
    destruct (IH Hforms rest) as (basis & Hlength & Hbasis); [eauto using detected_by_the_rest|].
    exists (pivot :: basis). split; [cbn; congruence|]. intros x. rewrite <- (Hsame x).
    now apply same_span_cons.
Qed.

Lemma membership forms : Forall linear_form forms -> forall rows, detected_by forms rows ->
  forall x, {in_span rows x} + {~ in_span rows x}.
Proof.
  induction forms as [|f forms IH]; intros Hlinear rows H x.
  { destruct (element_eq_dec x zero) as [->|]; [left; constructor|right; auto]. }
  apply Forall_cons_iff in Hlinear as [Hf Hforms].
  destruct (eliminate f Hf rows) as (pivot & rest & Hsame & Hrest).
  assert (value : forall c y, in_span rest y -> f (sum (multiple c pivot) y) = c * f pivot).
  { intros c y Hy%Hrest. rewrite Hf. lia. }
  destruct (Z.eq_dec (f pivot) 0) as [Hzero|Hpivot].
  { apply (IH Hforms). intros y Hy Hothers. apply H; [|constructor]; try assumption.
    apply Hsame, span_cons in Hy as (c & z & Hz & ->). rewrite value, Hzero by assumption. ring. }
  (* Only one multiple of the pivot can clear this column. *)
  set (q := f x / f pivot).
  destruct (IH Hforms rest) with (x := sum (multiple (- q) pivot) x) as [Hin|Hout];
    [eauto using detected_by_the_rest|left|right].
  - apply Hsame, span_cons. exists q. eexists. split; [exact Hin|vector_identity].
  - intros (c & y & Hy & ->)%Hsame%span_cons. apply Hout. subst q.
    rewrite value, Z.div_mul by assumption. now replace (sum _ _) with y by vector_identity.
Qed.

Lemma coordinates_linear : Forall linear_form [x_0; x_1; x_2; x_3].
Proof. repeat constructor. Qed.

Lemma coordinates_detect rows : detected_by [x_0; x_1; x_2; x_3] rows.
Proof. intros x _ H. rewrite !Forall_cons_iff in H. now apply equal_coordinates. Qed.

Definition four_rows rows := echelon _ coordinates_linear rows (coordinates_detect rows).
Definition in_span_dec rows := membership _ coordinates_linear rows (coordinates_detect rows).
