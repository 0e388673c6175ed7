(** The contracts hold at p = 2 and p = 7, and some balls there contain some numbers. Each fact is
    a finite computation. *)

From Btq.Statements Require Import Arithmetic Balls.
From Btq.Proofs.Common Require Import Python Rationals.
From Btq.Proofs.Balls Require Import Sets.

Lemma prime_7 : prime 7.
Proof.
  apply prime_intro; [lia|]. intros n Hn%in_range. apply Zgcd_1_rel_prime.
  repeat destruct Hn as [<-|Hn]; easy.
Qed.

(** It is enough to try each residue as a root. *)
Lemma no_root p t d : 0 < p ->
  forallb (fun w => negb ((w * w - t * w - d) mod p =? 0)) (Py.range 0 p) = true ->
  forall w, ~ (p | w * w - t * w - d).
Proof.
  rewrite forallb_forall. intros Hp Htried w Hroot.
  specialize (Htried (w mod p)). rewrite in_range, Bool.negb_true_iff, Z.eqb_neq in Htried.
  apply Htried; [now apply Z.mod_pos_bound|]. apply Zdivide_mod. destruct Hroot as [q Hq].
  exists (q - w / p * (2 * w - p * (w / p) - t)). rewrite Z.mod_eq; lia.
Qed.

(** The number is p^k·a/b. *)
Ltac witnesses a b :=
  exists a, b; split; [intros [? ?]; cbn [Ball_p] in *; lia|now apply Qc_is_canon].

Theorem balls_example_holds : balls_example.
Proof.
  exists (fun p => Return (if p =? 2 then (-1, -1) else (0, 3))), (fun _ C => Return C).
  split; [|split]; [split; [exact prime_2|]|split; [exact prime_7|]|].
  1, 2: repeat split; now apply no_root.
  intros B C D.
  assert (HB : well_formed 2 B) by (split; [|left]; repeat split; try easy; intros [[] _]; lia).
  assert (HC : well_formed 7 C) by (split; [|left]; repeat split; try easy; intros [[] _]; lia).
  assert (HD : well_formed 7 D) by (cbn; tauto).
  rewrite (contains_zero_iff 2 prime_2 B HB), (contains_zero_iff 7 prime_7 C HC),
    (contains_zero_iff 7 prime_7 D HD).
  split; [|split]; (split; [assumption|]); [| |reflexivity]; (split; [|discriminate]); subst B C.
  - split; [witnesses (-1) 3|witnesses (-1) 1].
  - split; [witnesses 1 1|witnesses 0 1].
Qed.
