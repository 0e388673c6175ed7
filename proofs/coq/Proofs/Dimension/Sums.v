(** Finite sums of integers. *)

From Coq Require Import Lia Permutation.
From Btq.Python Require Import Result.
From Btq.Python Require Py.

Definition sum_over (items : list Z) (term : Z -> Z) : Z := Py.sum (map term items).

Lemma sum_nil term : sum_over [] term = 0.
Proof. reflexivity. Qed.

Lemma sum_cons x items term : sum_over (x :: items) term = term x + sum_over items term.
Proof. reflexivity. Qed.

Lemma sum_app xs ys term : sum_over (xs ++ ys) term = sum_over xs term + sum_over ys term.
Proof. induction xs; cbn [app]; rewrite ?sum_cons, ?sum_nil; lia. Qed.

Lemma sum_permutation xs ys term : Permutation xs ys -> sum_over xs term = sum_over ys term.
Proof. induction 1; rewrite ?sum_cons; lia. Qed.

Lemma sum_map items g term : sum_over (map g items) term = sum_over items (fun x => term (g x)).
Proof. unfold sum_over. now rewrite map_map. Qed.

Lemma sum_flat_map items g term :
  sum_over (flat_map g items) term = sum_over items (fun x => sum_over (g x) term).
Proof. induction items; cbn [flat_map]; rewrite ?sum_app, ?sum_cons, ?sum_nil; lia. Qed.

Lemma sum_proportional c items s t :
  (forall x, In x items -> s x = c * t x) -> sum_over items s = c * sum_over items t.
Proof.
  induction items as [|x rest IH]; intros H; [rewrite !sum_nil; ring|].
  rewrite !sum_cons, H, IH by auto with datatypes. ring.
Qed.

Lemma sum_ones items : sum_over items (fun _ => 1) = Py.len items.
Proof. unfold Py.len. induction items; rewrite ?sum_cons, ?sum_nil; cbn [length]; lia. Qed.

Lemma sum_telescopes partial n term :
  0 <= n -> (forall i, 0 <= i < n -> term i = partial (i + 1) - partial i) ->
  sum_over (Py.range 0 n) term = partial n - partial 0.
Proof.
  intros Hn. unfold Py.range. rewrite Z.sub_0_r.
  rewrite <- (Z2Nat.id n Hn), Nat2Z.id.
  induction (Z.to_nat n) as [|m IH]; intros H; [symmetry; apply Z.sub_diag|].
  rewrite seq_S, map_app, sum_app, IH by (intros; apply H; lia).
  cbn [map Nat.add Z.add]. rewrite sum_cons, sum_nil, H, Nat2Z.inj_succ by lia.
  unfold Z.succ. ring.
Qed.
