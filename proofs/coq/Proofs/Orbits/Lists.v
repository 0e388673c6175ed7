(** Lists in which no two entries are equivalent (NoDupA), and how they give "exactly one". *)

From Coq Require Import List SetoidList SetoidPermutation Permutation Lia.
From Btq.Statements Require Import Orbits.
Import ListNotations.

Lemma nth_error_in_range {A} (l : list A) i a : nth_error l i = Some a -> i < length l.
Proof. intros E. apply nth_error_Some. congruence. Qed.

Lemma in_snoc {A} (l : list A) a b : In b (l ++ [a]) <-> In b l \/ a = b.
Proof. rewrite in_app_iff. simpl. tauto. Qed.

Lemma exactly_one_exists {A} (P : A -> Prop) l : exactly_one P l -> exists a, In a l /\ P a.
Proof. intros (i & (a & E & Pa) & _). eauto using nth_error_In. Qed.

Section Inequivalent.
  Context {A : Type} {R : A -> A -> Prop} {equivalence : Equivalence R}.

  Lemma NoDupA_cons_iff a l : NoDupA R (a :: l) <-> (forall b, In b l -> ~ R a b) /\ NoDupA R l.
  Proof.
    split.
    - inversion 1 as [|? ? new]; subst. rewrite InA_alt in new. split; eauto.
    - intros [new rest]. constructor; trivial. rewrite InA_alt. firstorder.
  Qed.

  Lemma NoDupA_insert a l m :
    (forall b, In b (l ++ m) -> ~ R a b) -> NoDupA R (l ++ m) -> NoDupA R (l ++ a :: m).
  Proof.
    intros new rest. apply (PermutationA_preserves_NoDupA equivalence (l₁ := a :: l ++ m)).
    - apply Permutation_PermutationA, Permutation_middle. exact equivalence.
    - now apply NoDupA_cons_iff.
  Qed.

  Lemma NoDupA_snoc a l : (forall b, In b l -> ~ R a b) -> NoDupA R l -> NoDupA R (l ++ [a]).
  Proof. intros. apply NoDupA_insert; now rewrite app_nil_r. Qed.

  Lemma NoDupA_same_place l : NoDupA R l -> forall i j a b,
    nth_error l i = Some a -> nth_error l j = Some b -> R a b -> i = j.
  Proof.
    induction l as [|c l IH]; [now intros _ [|i]|].
    intros [new rest]%NoDupA_cons_iff [|i] [|j] a b Ea Eb Rab; simpl in *; trivial.
    - injection Ea as ->. now apply nth_error_In, new in Eb.
    - injection Eb as ->. apply nth_error_In, new in Ea. now symmetry in Rab.
    - f_equal. eauto.
  Qed.

  Lemma exactly_one_of_NoDupA (P : A -> Prop) l :
    NoDupA R l -> (forall a b, P a -> P b -> R a b) -> (exists a, In a l /\ P a) -> exactly_one P l.
  Proof.
    intros apart related (a & [i Ea]%In_nth_error & Pa). exists i. split; [eauto|].
    intros j (b & Eb & Pb). eapply NoDupA_same_place; eauto.
  Qed.

  Lemma NoDupA_of_exactly_one l : (forall a, exactly_one (R a) l) -> NoDupA R l.
  Proof.
    intros once.
    assert (same : forall i j a b, nth_error l i = Some a -> nth_error l j = Some b ->
                                   R a b -> i = j).
    { intros i j a b Ea Eb Rab. destruct (once a) as (k & _ & only).
      rewrite <- (only i), <- (only j); [|exists b|exists a]; easy. }
    clear once. induction l as [|a l IH]; [constructor|]. apply NoDupA_cons_iff. split.
    - intros b [j Eb]%In_nth_error Rab. discriminate (same 0 (S j) a b eq_refl Eb Rab).
    - apply IH. intros i j b c Eb Ec Rbc. now injection (same (S i) (S j) b c Eb Ec Rbc).
  Qed.

  (** Pair the first of some inequivalent things with an equivalent entry of m. The others still
      have equivalents in what is left of m. *)
  Lemma pair_off_first a l m :
    NoDupA R (a :: l) -> (forall x, In x (a :: l) -> exists y, In y m /\ R x y) ->
    exists m1 b m2, m = m1 ++ b :: m2 /\ R a b /\
                    forall x, In x l -> exists y, In y (m1 ++ m2) /\ R x y.
  Proof.
    intros [new _]%NoDupA_cons_iff met.
    destruct (met a) as (b & (m1 & m2 & ->)%in_split & Rab); [now left|].
    exists m1, b, m2. repeat split; trivial. intros x Hx.
    destruct (met x) as (y & [->|Hy]%in_elt_inv & Rxy); [now right| |eauto].
    destruct (new x Hx). now transitivity b.
  Qed.

  Lemma pigeonhole l : forall m,
    NoDupA R l -> (forall x, In x l -> exists y, In y m /\ R x y) -> length l <= length m.
  Proof.
    induction l as [|a l IH]; intros m apart met; simpl; [lia|].
    destruct (pair_off_first a l m apart met) as (m1 & b & m2 & -> & _ & rest).
    apply IH in rest; [|now inversion apart]. rewrite app_length in *. simpl. lia.
  Qed.
End Inequivalent.
