(** The hypotheses hold at level (2, 3, 1) in weight 4, by computation. *)

From Btq.Python Require Import Flint.
From Btq.Shipped Require Import contraction.
From Btq.Statements Require Import Arithmetic Actions Contraction.
From Btq.Proofs.Common Require Import Rationals Divisibility.

(** The lower left entry of b_j·α_a tells j, and the sum of its last column tells a. *)
Definition look_up (T : table) : Has_locate := fun _ g _ =>
  Return (T (Z.to_nat (Matrix_c g / 4)) (if Matrix_b g + Matrix_d g =? 1 then O else 1%nat)).

Lemma four_terms D (P : nat -> nat -> Prop) : count D = 2%nat -> p_of D = 2 ->
  (P 0 0 -> P 0 1 -> P 1 0 -> P 1 1 -> at_each_term D P)%nat.
Proof. unfold at_each_term. intros -> -> ? ? ? ? [|[|j]] [|[|a]] Hj Ha; assumption || lia. Qed.

Ltac by_remainders := repeat split; rewrite <- ?Z.mod_divide by discriminate; easy.

Theorem contraction_example_holds : contraction_example.
Proof.
  unfold contraction_example.
  match goal with |- context [locates ?data 6 ?found] => set (D := data); set (T := found) end.
  exists (look_up T), (fun _ => Return (representatives D)).
  assert (Hlocates : @locates (look_up T) D 6 T) by now apply four_terms.
  split; [assumption|]. split; [split; [|split; [|split; [|split]]]|].
  - split; [exact prime_2|]. split; [easy|now exists 1%nat].
  - split; [reflexivity|cbn; lia].
  - exists T. split; [assumption|]. split; [|split]; apply four_terms; by_remainders.
  - lia.
  - intros c _ j _ i. unfold truncated. destruct (i <? _)%nat; [|apply at_least_zero, prime_2].
    apply (at_least_weaken 2 prime_2 _ 0); [apply at_least_integer, prime_2|lia].
  - do 2 (split; [reflexivity|]). vm_compute. reflexivity.
Qed.
