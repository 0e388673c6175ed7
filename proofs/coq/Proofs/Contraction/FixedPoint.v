(** Ũ_p takes Fil^N to moments of valuation at least N − n/2. So beyond x^n it gains n/2 + 1 steps
    of the filtration, and the usual argument for a contraction finds its one fixed point. *)

From Btq.Python Require Import Flint.
From Btq.Statements Require Import Arithmetic Actions Contraction.
From Btq.Proofs.Common Require Import Rationals Divisibility.
From Btq.Proofs.Actions Require Import Tables Series.
From Btq.Proofs.Contraction Require Import Estimates.

Section Setting.
Variable D : Setting.
Notation p := (p_of D).
Notation n := (n_of D).
Notation half := (Z.of_nat (n_of D / 2)).
Notation at_least := (valuation_at_least (p_of D)).
Hypothesis p_prime : prime p.

Lemma twice_half : 2 * half <= Z.of_nat n.
Proof. pose proof (Nat.mul_div_le n 2). lia. Qed.

Lemma in_fil_weaken M N Phi : in_fil D M Phi -> N <= M -> in_fil D N Phi.
Proof. intros H HN j Hj i. apply (at_least_weaken p p_prime _ _ _ (H j Hj i)). lia. Qed.

Lemma agree_sym N Phi Psi : agree D N Phi Psi -> agree D N Psi Phi.
Proof.
  intros H j Hj i. replace (_ - _)%Qc with (- (Phi j i - Psi j i))%Qc by ring.
  now apply at_least_opp, H.
Qed.

Lemma agree_trans L M N Phi Chi Psi :
  agree D L Phi Chi -> agree D M Chi Psi -> N <= Z.min L M -> agree D N Phi Psi.
Proof.
  intros H H' HN j Hj i.
  replace (_ - _)%Qc with (Phi j i - Chi j i + (Chi j i - Psi j i))%Qc by ring.
  apply at_least_add;
    [assumption|apply (in_fil_weaken _ N _ H)|apply (in_fil_weaken _ N _ H')]; lia.
Qed.

Lemma agree_in_fil M N Phi Psi : agree D M Phi Psi -> in_fil D N Psi -> N <= M -> in_fil D N Phi.
Proof.
  intros H H' HN j Hj i. replace (Phi j i) with (Phi j i - Psi j i + Psi j i)%Qc by ring.
  apply at_least_add; [assumption|now apply (in_fil_weaken _ N _ H)|now apply H'].
Qed.

Lemma at_least_same k x : at_least k (x - x)%Qc.
Proof. unfold Qcminus. rewrite Qcplus_opp_r. now apply at_least_zero. Qed.

Lemma up_difference T cutoff Phi Psi j i :
  (up D T cutoff Phi j i - up D T cutoff Psi j i)%Qc
  = up D T cutoff (fun j i => Phi j i - Psi j i)%Qc j i.
Proof. unfold up. do 2 (rewrite sigma_sub; apply sigma_ext; intros). ring. Qed.

Lemma up_truncated T size cutoff Phi j i :
  (size <= cutoff)%nat -> up D T cutoff (truncated size Phi) j i = up D T size Phi j i.
Proof.
  intros Hsize. apply sigma_ext. intros a _. unfold truncated.
  rewrite (sigma_drop_zeros size); [apply sigma_ext|assumption|];
    intros l Hl; destruct (Nat.ltb_spec l size); try lia; ring.
Qed.

Lemma up_beyond_by_zeros T cutoff classical Phi j i :
  up_beyond D T cutoff (truncated (S n) classical) Phi j i = up_beyond D T cutoff classical Phi j i.
Proof.
  unfold up_beyond, truncated. change (i <? S n)%nat with (i <=? n)%nat. now destruct (i <=? n)%nat.
Qed.

Section Table.
Variable T : table.
Hypothesis T_well_formed : well_formed D T.

Lemma up_valuation cutoff N Phi j i :
  in_fil D N Phi -> (j < count D)%nat -> at_least (N - half) (up D T cutoff Phi j i).
Proof.
  intros HPhi Hj. apply at_least_sigma; [assumption|]. intros a Ha.
  destruct (T_well_formed j a Hj Ha) as [Hindex Htau].
  apply at_least_sigma; [assumption|]. intros l _. eapply at_least_mul; [assumption|..].
  - now apply contracting_image, term_contracting.
  - apply HPhi. cbn [term Translate_at]. lia.
  - lia.
Qed.

Lemma up_gains cutoff N Phi j i : in_fil D N Phi -> (j < count D)%nat -> (n < i)%nat ->
  at_least (N + (half + 1) - Z.of_nat i) (up D T cutoff Phi j i).
Proof.
  intros HPhi Hj Hi. pose proof twice_half.
  apply (at_least_weaken p p_prime _ (N - half)); [now apply up_valuation|lia].
Qed.

Lemma up_specializes_to_zero cutoff Phi :
  specializes_to_zero D Phi -> specializes_to_zero D (up D T cutoff Phi).
Proof.
  intros HPhi j i Hj Hi. apply sigma_zero. intros a Ha. apply sigma_zero. intros l _.
  destruct (T_well_formed j a Hj Ha) as [Hindex _]. cbn [term Translate_at].
  destruct (Nat.le_gt_cases l n); [rewrite HPhi by lia|rewrite image_degree by lia]; ring.
Qed.

Variables (cutoff : nat) (classical : form).
Notation step := (up_beyond D T cutoff classical).
Notation by_zeros := (truncated (S (n_of D)) classical).

Lemma step_contracts N Phi Psi :
  agree D N Phi Psi -> agree D (N + (half + 1)) (step Phi) (step Psi).
Proof.
  intros H j Hj i. unfold up_beyond. destruct (Nat.leb_spec i n); [apply at_least_same|].
  rewrite up_difference. now apply up_gains.
Qed.

(** So the lift by zeros has its error in Fil^(floor + gain). *)
Lemma step_near_zeros floor Phi :
  in_fil D floor Phi -> agree D (floor + (half + 1)) (step Phi) by_zeros.
Proof.
  intros H j Hj i. unfold up_beyond, truncated.
  destruct (Nat.leb_spec i n), (Nat.ltb_spec i (S n)); try lia; [apply at_least_same|].
  unfold Qcminus. rewrite Qcplus_0_r. now apply up_gains.
Qed.

Lemma lift_unique floor N Phi Psi :
  is_lift D T cutoff floor N classical Phi -> is_lift D T cutoff floor N classical Psi ->
  agree D N Phi Psi.
Proof.
  intros [HPhi EPhi] [HPsi EPsi%agree_sym].
  assert (H : forall k, agree D (Z.min N (floor + Z.of_nat k)) Phi Psi).
  { induction k as [|k IH%step_contracts].
    - apply (in_fil_weaken floor); [|lia]. intros j Hj i.
      apply at_least_sub; [assumption|now apply HPhi|now apply HPsi].
    - apply (agree_trans _ _ _ _ _ _ EPhi (agree_trans _ _ _ _ _ _ IH EPsi (Z.le_refl _))). lia. }
  apply (in_fil_weaken _ _ _ (H (Z.to_nat (N - floor)))). lia.
Qed.

(** Any sequence that follows the step modulo Fil^N, from the lift by zeros. *)
Section Sequence.
Variables (floor N : Z) (forms : nat -> form).
Hypotheses (floor_below : floor <= N) (bounded : in_fil D floor by_zeros).
Hypothesis starts : forms O = by_zeros.
Hypothesis follows : forall k, agree D N (forms (S k)) (step (forms k)).

Lemma sequence_bounded k : in_fil D floor (forms k).
Proof.
  induction k as [|k IH%step_near_zeros]; [now rewrite starts|].
  apply (agree_in_fil _ _ _ _ (follows k)); [|assumption].
  apply (agree_in_fil _ _ _ _ IH bounded). lia.
Qed.

Lemma sequence_nearly_fixed k :
  agree D (Z.min N (floor + (half + 1) * (Z.of_nat k + 1))) (step (forms k)) (forms k).
Proof.
  induction k as [|k IH].
  - rewrite starts. apply (in_fil_weaken _ _ _ (step_near_zeros _ _ bounded)). lia.
  - pose proof (step_contracts _ _ _ (agree_trans _ _ _ _ _ _ (follows k) IH (Z.le_refl _))) as H.
    apply (agree_trans _ _ _ _ _ _ H (agree_sym _ _ _ (follows k))). lia.
Qed.

Lemma sequence_reaches_a_lift k : N <= floor + (half + 1) * (Z.of_nat k + 1) ->
  is_lift D T cutoff floor N classical (forms k).
Proof.
  intros Hk. split; [apply sequence_bounded|].
  apply agree_sym, (in_fil_weaken _ _ _ (sequence_nearly_fixed k)). lia.
Qed.

End Sequence.

(** The moments of a lift from N − floor + n/2 on vanish modulo Fil^N, and may be left out. *)
Lemma lift_truncated larger floor N Phi :
  (n < cutoff <= larger)%nat -> N - floor + half <= Z.of_nat cutoff ->
  is_lift D T cutoff floor N classical Phi ->
  is_lift D T larger floor N classical (truncated cutoff Phi).
Proof.
  intros Hcutoff Henough [HPhi EPhi]. split; intros j Hj i.
  - unfold truncated. destruct (i <? cutoff)%nat; [now apply HPhi|now apply at_least_zero].
  - specialize (EPhi j Hj i). unfold up_beyond in *. rewrite up_truncated by lia. unfold truncated.
    destruct (Nat.ltb_spec i cutoff); [assumption|]. destruct (Nat.leb_spec i n); [lia|].
    apply at_least_sub; [assumption|now apply at_least_zero|].
    apply (at_least_weaken p p_prime _ (floor - half)); [now apply up_valuation|lia].
Qed.

End Table.

(** N − floor + 1 digits of each τ are enough. *)
Lemma lift_for_close_table T T' cutoff floor N classical Phi :
  floor <= N -> well_formed D T -> well_formed D T' ->
  congruent_tables D (p ^ (N - floor + 1)) T T' ->
  is_lift D T cutoff floor N classical Phi -> is_lift D T' cutoff floor N classical Phi.
Proof.
  intros Hfloor HT HT' Hclose [HPhi EPhi]. split; [assumption|].
  apply (agree_trans _ N _ _ _ _ EPhi); [|lia]. intros j Hj i. unfold up_beyond, up.
  destruct (Nat.leb_spec i n); [apply at_least_same|].
  rewrite sigma_sub. apply at_least_sigma; [assumption|]. intros a Ha.
  rewrite sigma_sub. apply at_least_sigma; [assumption|]. intros l _.
  destruct (HT j a Hj Ha) as [Hindex Htau], (HT' j a Hj Ha) as [_ Htau'].
  destruct (Hclose j a Hj Ha) as [Eindex Etau]. cbn [term Translate_at Translate_matrix].
  assert (distribute : forall x y z, (x * z - y * z = (x - y) * z)%Qc) by (intros; ring).
  rewrite <- Eindex, distribute. eapply at_least_mul; [assumption|..].
  - apply (image_close p p_prime (N - floor)); auto using term_contracting, congruent_times_left.
    lia.
  - apply HPhi. lia.
  - pose proof twice_half. lia.
Qed.

End Setting.
