(** The group of level (2, 7, 1) on its tree, presented combinatorially.

    The vertices are the reduced words, and the edge (v, x) goes from v to v·x. An element is a word
    w of even length with a sign s: it swaps A and B if s is true, and then multiplies by w on the
    left. So each vertex has a stabiliser of order 2, which fixes one of its three edges. *)

From Coq Require Import List Bool Relations Eqdep_dec.
From Btq.Statements Require Import Orbits.
From Btq.Proofs.Orbits Require Import Words Actions.
Import ListNotations.

Record symmetry := { shift : word; sign : bool; shift_even : odd shift = false }.

Lemma symmetry_eq g h : shift g = shift h -> sign g = sign h -> g = h.
Proof. destruct g, h. simpl. intros -> ->. f_equal. apply UIP_dec, bool_dec. Qed.

Definition act g v := times (shift g) (twist (sign g) v).

Lemma odd_act g v : odd (act g v) = odd v.
Proof. unfold act. now rewrite odd_times, shift_even, odd_twist, xorb_false_l. Qed.

Lemma act_step g x v : act g (step x v) = step (swap (sign g) x) (act g v).
Proof. unfold act. now rewrite twist_step, times_step. Qed.

Definition one := Build_symmetry empty false eq_refl.

Definition compose g h :=
  Build_symmetry (act g (shift h)) (xorb (sign g) (sign h)) (eq_trans (odd_act g _) (shift_even h)).

Lemma act_one v : act one v = v.
Proof. unfold act. simpl. now rewrite twist_false, times_empty. Qed.

Lemma act_compose g h v : act (compose g h) v = act g (act h v).
Proof. unfold act. simpl. now rewrite twist_times, twist_twist, times_assoc. Qed.

(** Between two vertices of one parity there is exactly one element of each sign. *)
Lemma carrier_even u v s : odd u = odd v -> odd (times v (reverse (twist s u))) = false.
Proof. intros same. now rewrite odd_times, odd_reverse, odd_twist, same, xorb_nilpotent. Qed.

Definition carrier u v (same : odd u = odd v) s := Build_symmetry _ s (carrier_even u v s same).

Lemma act_carrier u v same s : act (carrier u v same s) u = v.
Proof. unfold act. simpl. now rewrite <- times_assoc, reverse_times. Qed.

Lemma carrier_unique u v same g : act g u = v -> carrier u v same (sign g) = g.
Proof.
  intros <-. apply symmetry_eq; trivial. simpl. unfold act.
  now rewrite <- times_assoc, times_reverse.
Qed.

Definition tree : Action.
Proof.
  refine {|
    Element := symmetry; identity := one; product := compose;
    inverse g := carrier (shift g) empty (shift_even g) (sign g);
    Vertex := word; Edge := word * letter;
    origin := fst; opposite e := (step (snd e) (fst e), snd e);
    edges_from v := [(v, A); (v, B); (v, C)];
    move_vertex := act; move_edge g e := (act g (fst e), swap (sign g) (snd e));
    move_vertex_identity := act_one; move_vertex_product := act_compose |}.
  - abstract (intros; apply symmetry_eq; simpl; now rewrite ?act_compose, ?xorb_assoc).
  - abstract (intros; apply symmetry_eq; [apply act_one|apply xorb_false_l]).
  - abstract (intros; apply symmetry_eq; [apply act_carrier|apply xorb_nilpotent]).
  - abstract (intros [v x]; simpl; now rewrite step_twice).
  - abstract (intros v; split;
      [repeat constructor|intros [u []]]; simpl; intuition (subst; auto; congruence)).
  - abstract (intros [v x]; simpl; now rewrite act_one).
  - abstract (intros; cbn [fst snd]; now rewrite act_compose, swap_swap).
  - reflexivity.
  - abstract (intros; simpl; now rewrite act_step).
Defined.

Lemma tree_connected : connected tree.
Proof.
  assert (from_root : forall v, @joined_by tree (fun _ => True) empty v).
  { induction v as [|x v IH] using word_induction; [apply rst_refl|].
    exact (rst_trans _ _ _ _ _ IH (@joined_by_edge tree _ (v, x) I)). }
  intros u v. apply rst_trans with empty; [apply rst_sym|]; apply from_root.
Qed.

Lemma tree_without_inversion : without_inversion tree.
Proof.
  intros [v x] [g E%(f_equal (fun e => odd (fst e)))]. simpl in E.
  rewrite odd_act, odd_step in E. now destruct (odd v).
Qed.

(** A path that never turns back spells a reduced word, which is not the empty one. *)
Lemma tree_is_a_regular_tree : regular_tree tree 3.
Proof.
  split; [exact tree_connected|]. split; [reflexivity|]. intros e f path%clos_rt_rtn1 closed.
  assert (exists w rest, letters w = snd f :: rest /\ target f = times (origin e) w)
    as (w & rest & spelt & arrives).
  { clear closed. induction path as [|[u x] [v y] [leaves onward] _ (w & rest & spelt & arrives)].
    - now exists (step (snd e) empty), [].
    - exists (step y w), (letters w). simpl in leaves. subst v. split.
      + simpl. rewrite spelt. destruct x, y; trivial; now contradiction onward.
      + now rewrite times_step, <- arrives. }
  rewrite closed in arrives. apply (f_equal (times (reverse (origin e)))) in arrives.
  rewrite times_assoc, reverse_times, times_empty in arrives. now subst w.
Qed.
