(** The free product of three groups of order 2, as reduced words in the letters A, B and C, and its
    automorphism that swaps A and B. Its Cayley graph will be the 3-regular tree. *)

From Coq Require Import List Bool Eqdep_dec.
Import ListNotations.

Inductive letter := A | B | C.
Scheme Equality for letter.

(** A word is stored with its last letter first. It is reduced if no letter follows itself. *)
Fixpoint reduced (w : list letter) :=
  match w with
  | x :: (y :: _) as rest => negb (letter_beq x y) && reduced rest
  | _ => true
  end.

Lemma reduced_tail x w : reduced (x :: w) = true -> reduced w = true.
Proof. destruct w; trivial. now intros [_ rest]%andb_true_iff. Qed.

Definition push x (w : list letter) :=
  match w with
  | y :: rest => if letter_beq x y then rest else x :: w
  | [] => [x]
  end.

Lemma push_reduced x w : reduced w = true -> reduced (push x w) = true.
Proof. destruct w as [|y w]; trivial. destruct x, y; trivial; apply reduced_tail. Qed.

Lemma push_without_cancelling x w : reduced (x :: w) = true -> push x w = x :: w.
Proof. destruct w as [|y w]; trivial. now destruct x, y. Qed.

Record word := { letters : list letter; letters_reduced : reduced letters = true }.

Lemma word_eq u v : letters u = letters v -> u = v.
Proof. destruct u, v. simpl. intros ->. f_equal. apply UIP_dec, bool_dec. Qed.

Definition empty := Build_word [] eq_refl.

(** The word w·x. *)
Definition step x w := Build_word (push x (letters w)) (push_reduced x _ (letters_reduced w)).

Lemma step_twice x w : step x (step x w) = w.
Proof.
  apply word_eq. destruct w as [[|y w] ok]; [now destruct x|].
  destruct x, y; trivial; exact (push_without_cancelling _ _ ok).
Qed.

Definition times u v := fold_right step u (letters v).

Lemma times_empty v : times empty v = v.
Proof.
  apply word_eq. destruct v as [w ok]. unfold times. simpl.
  induction w as [|x w IH]; trivial. simpl.
  rewrite (IH (reduced_tail _ _ ok)). now apply push_without_cancelling.
Qed.

Lemma word_induction (P : word -> Prop) :
  P empty -> (forall x w, P w -> P (step x w)) -> forall w, P w.
Proof.
  intros base next w. rewrite <- times_empty. unfold times. induction (letters w); simpl; auto.
Qed.

(** To define a map on words, it is enough to give an involution for each letter. *)
Lemma fold_step {T} (f : letter -> T -> T) start x w : (forall x t, f x (f x t) = t) ->
  fold_right f start (letters (step x w)) = f x (fold_right f start (letters w)).
Proof.
  intros twice. simpl. destruct (letters w) as [|y rest]; trivial.
  destruct x, y; simpl; now rewrite ?twice.
Qed.

Lemma times_step u x v : times u (step x v) = step x (times u v).
Proof. apply fold_step, step_twice. Qed.

Lemma times_assoc u v w : times u (times v w) = times (times u v) w.
Proof. induction w using word_induction; trivial. rewrite !times_step. congruence. Qed.

Definition reverse w := fold_right step empty (rev (letters w)).

Lemma reverse_times w : times (reverse w) w = empty.
Proof.
  unfold times, reverse. generalize empty. induction (letters w) as [|x l IH]; intros u; trivial.
  simpl. now rewrite fold_right_app, IH; apply step_twice.
Qed.

Lemma times_reverse w : times w (reverse w) = empty.
Proof.
  rewrite <- (times_empty (times w _)), <- (reverse_times (reverse w)) at 1.
  now rewrite <- times_assoc, (times_assoc (reverse w)), reverse_times, times_empty, reverse_times.
Qed.

Definition odd w := fold_right (fun _ => negb) false (letters w).

Lemma odd_step x w : odd (step x w) = negb (odd w).
Proof. apply (fold_step (fun _ => negb)). intros _. apply negb_involutive. Qed.

Lemma odd_times u v : odd (times u v) = xorb (odd u) (odd v).
Proof.
  induction v as [|x v IH] using word_induction; [symmetry; apply xorb_false_r|].
  rewrite times_step, !odd_step, IH. apply negb_xorb_r.
Qed.

Lemma odd_reverse w : odd (reverse w) = odd w.
Proof. apply xorb_eq. now rewrite <- odd_times, reverse_times. Qed.

(** Swap A and B if s is true: in a letter, and throughout a word. *)
Definition swap (s : bool) x := if s then match x with A => B | B => A | C => C end else x.
Definition twist s w := fold_right (fun x => step (swap s x)) empty (letters w).

Lemma swap_swap s t x : swap s (swap t x) = swap (xorb s t) x.
Proof. now destruct s, t, x. Qed.

Lemma twist_step s x w : twist s (step x w) = step (swap s x) (twist s w).
Proof. apply (fold_step (fun x => step (swap s x))). intros y. apply step_twice. Qed.

Lemma twist_false w : twist false w = w.
Proof. apply times_empty. Qed.

Lemma twist_twist s t w : twist s (twist t w) = twist (xorb s t) w.
Proof. induction w using word_induction; trivial. rewrite !twist_step, swap_swap. congruence. Qed.

Lemma twist_times s u v : twist s (times u v) = times (twist s u) (twist s v).
Proof.
  induction v using word_induction; trivial.
  rewrite times_step, !twist_step, times_step. congruence.
Qed.

Lemma odd_twist s w : odd (twist s w) = odd w.
Proof. induction w using word_induction; trivial. rewrite twist_step, !odd_step. congruence. Qed.
