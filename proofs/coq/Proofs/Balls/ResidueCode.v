(** The residue of a rational number modulo p^k, for any integer k, as a ball gives it: the
    representative in Z[1/p] that lies in [0, p^k). *)

From Coq Require Import QArith Qcanon.
From Btq.Shipped Require Import balls.
From Btq.Statements Require Import Arithmetic Balls.
From Btq.Proofs.Common Require Import Rationals.
From Btq.Proofs.Balls Require Import Sets Code.
Open Scope Z_scope.

Lemma rational_less a b : a < b -> (rational a < rational b)%Qc.
Proof. unfold Qclt. now rewrite !rational_value, <- Zlt_Qlt. Qed.

Lemma p_power_above_zero p k : prime p -> (0 < p_power p k)%Qc.
Proof.
  intros Hp. unfold p_power. destruct (Z.ltb_spec k 0).
  - unfold Qclt, Qcinv. cbn [this Q2Qc]. rewrite (Qred_correct (/ _)).
    apply Qinv_lt_0_compat, (rational_less 0), power_positive; [assumption|lia].
  - now apply (rational_less 0), power_positive.
Qed.

Lemma scaled_less p e a b :
  prime p -> a < b -> (p_power p e * rational a < p_power p e * rational b)%Qc.
Proof.
  intros Hp H. rewrite !(Qcmult_comm (p_power p e)).
  apply Qcmult_lt_compat_r; auto using p_power_above_zero, rational_less.
Qed.

Lemma rational_ball_residue p x k : prime p -> exists ball r,
  rational_ball p x (rational 0) k = Return ball /\ Ball_residue ball = Return r /\
  valuation_at_least p k (x - r)%Qc /\ (0 <= r)%Qc /\ (r < p_power p k)%Qc /\
  exists e a, r = (p_power p e * rational a)%Qc.
Proof.
  intros Hp. destruct (rational_ball_ok p Hp x (rational 0) k) as (B & E & HB & <- & Hx).
  assert (Eb : Ball_b B = 0) by (apply (meets_rationals_iff p); eauto).
  destruct (well_formed_reduced p B HB) as (Hv & [Hlow Hhigh] & _).
  exists B, (fst (centre B)). rewrite (ball_residue_ok p), Eb by auto using well_formed_prime.
  apply (contains_close p) in Hx as [Hx _]; [|assumption].
  rewrite (centre_scaled p) in * by assumption. cbn [scaled_number fst] in *.
  repeat split; eauto.
  - rewrite <- (Qcmult_0_r (p_power p (Ball_valuation B))).
    apply Z.le_lteq in Hlow as [Hlow| <-]; [now apply Qclt_le_weak, (scaled_less p _ 0)|].
    apply Qcle_refl.
  - rewrite <- (Zplus_minus (Ball_valuation B) (Ball_precision B)), p_power_add by assumption.
    rewrite (p_power_nonnegative p (_ - _)) by lia. now apply scaled_less.
Qed.
