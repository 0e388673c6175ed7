(** The algebra of power series: multiplication by linear factors, Cauchy products, and the
    recurrence (cx + d)·(x^(i+1)|g) = (ax + b)·(x^i|g), from which all else is proved. *)

From Coq Require Export Setoid Morphisms.
From Btq.Python Require Import Flint.
From Btq.Statements Require Import Arithmetic Actions.
From Btq.Proofs.Common Require Import Rationals.
From Btq.Proofs.Actions Require Import Tables.

(** Equality of all coefficients. *)
Definition same_series (f g : series) : Prop := forall j, f j = g j.
Infix "==" := same_series (at level 70).

#[export] Instance same_series_equivalence : Equivalence same_series.
Proof. split; unfold same_series; congruence. Qed.

#[export] Instance times_linear_proper a b :
  Proper (same_series ==> same_series) (times_linear a b).
Proof. intros f g H [|j]; unfold times_linear; now rewrite !H. Qed.

#[export] Instance upper_proper g e : Proper (same_series ==> same_series) (upper g e).
Proof. intros f f' H. induction e; [assumption|now apply times_linear_proper]. Qed.

#[export] Instance lower_proper g e : Proper (same_series ==> same_series) (lower g e).
Proof. intros f f' H. induction e; [assumption|now apply times_linear_proper]. Qed.

Notation times_upper g := (times_linear (Matrix_a g) (Matrix_b g)).
Notation times_lower g := (times_linear (Matrix_c g) (Matrix_d g)).

Lemma upper_succ g e f : upper g (S e) f = times_upper g (upper g e f).
Proof. reflexivity. Qed.

Lemma lower_succ g e f : lower g (S e) f = times_lower g (lower g e f).
Proof. reflexivity. Qed.

Lemma linear_commute a b c d f :
  times_linear a b (times_linear c d f) == times_linear c d (times_linear a b f).
Proof. intros [|[|j]]; unfold times_linear; ring. Qed.

Lemma upper_commute a b g e f : times_linear a b (upper g e f) == upper g e (times_linear a b f).
Proof. induction e as [|e IH]; [reflexivity|]. now rewrite !upper_succ, linear_commute, IH. Qed.

Lemma lower_commute a b g e f : times_linear a b (lower g e f) == lower g e (times_linear a b f).
Proof. induction e as [|e IH]; [reflexivity|]. now rewrite !lower_succ, linear_commute, IH. Qed.

Lemma linear_scale a b f x j :
  times_linear a b (fun k => f k / x)%Qc j = (times_linear a b f j / x)%Qc.
Proof. destruct j; unfold times_linear, Qcdiv; ring. Qed.

Lemma lower_scale g e f x : lower g e (fun k => f k / x)%Qc == (fun j => lower g e f j / x)%Qc.
Proof.
  induction e as [|e IH]; [reflexivity|]. rewrite !lower_succ, IH. intros j. apply linear_scale.
Qed.

Lemma times_over_linear c d f : d <> 0 -> times_linear c d (over_linear c d f) == f.
Proof.
  intros Hd%rational_nonzero [|j]; unfold times_linear; cbn [over_linear]; now field.
Qed.

(** Long division finds each coefficient from the one before. *)
Lemma long_division c d f j : d <> 0 ->
  f j = ((times_linear c d f j - rational c * match j with O => 0 | S k => f k end)
         / rational d)%Qc.
Proof. intros Hd%rational_nonzero. unfold times_linear. now field. Qed.

Lemma linear_cancel c d f g : d <> 0 -> times_linear c d f == times_linear c d g -> f == g.
Proof.
  intros Hd H j. induction j as [|j IH];
    rewrite (long_division c d f), (long_division c d g), H, ?IH by assumption; reflexivity.
Qed.

(** The images of the monomials *)

Lemma unscaled_polynomial n g i :
  (i <= n)%nat -> unscaled_image n g i = upper g i (lower g (n - i) (monomial 0)).
Proof. intros H. unfold unscaled_image. now replace (i - n)%nat with O by lia. Qed.

Lemma unscaled_first n g : unscaled_image n g 0 = lower g n (monomial 0).
Proof. now rewrite unscaled_polynomial, Nat.sub_0_r by lia. Qed.

Lemma unscaled_step n g i : (i < n)%nat \/ Matrix_d g <> 0 ->
  times_lower g (unscaled_image n g (S i)) == times_upper g (unscaled_image n g i).
Proof.
  intros H. unfold unscaled_image. rewrite upper_succ, linear_commute, (upper_commute (Matrix_c g)).
  apply times_linear_proper, upper_proper. destruct (Nat.lt_ge_cases i n).
  - replace (n - i)%nat with (S (n - S i)) by lia.
    now replace (S i - n)%nat with (i - n)%nat by lia.
  - replace (n - i)%nat with O by lia. replace (n - S i)%nat with O by lia.
    replace (S i - n)%nat with (S (i - n)) by lia. apply times_over_linear. lia.
Qed.

Lemma image_step n g i : Matrix_d g <> 0 ->
  times_lower g (image n g (S i)) == times_upper g (image n g i).
Proof. intros H j. unfold image. now rewrite !linear_scale, unscaled_step by auto. Qed.

Lemma unscaled_cleared n g i : (i <= n)%nat \/ Matrix_d g <> 0 ->
  lower g i (unscaled_image n g i) == upper g i (lower g n (monomial 0)).
Proof.
  induction i as [|i IH]; intros H; [now rewrite unscaled_first|].
  now rewrite lower_succ, lower_commute, unscaled_step, <- lower_commute, IH by lia.
Qed.

Lemma product_degree g i m j : (i + m < j)%nat -> upper g i (lower g m (monomial 0)) j = 0%Qc.
Proof.
  revert j. induction i as [|i IH]; [induction m as [|m IH]|]; intros [|j] H; try lia; [easy|..].
  - change (times_lower g (upper g 0 (lower g m (monomial 0))) (S j) = 0%Qc).
    unfold times_linear. rewrite !IH by lia. ring.
  - rewrite upper_succ. unfold times_linear. rewrite !IH by lia. ring.
Qed.

Lemma image_degree n g i j : (i <= n < j)%nat -> image n g i j = 0%Qc.
Proof.
  intros H. unfold image. rewrite unscaled_polynomial, product_degree by lia. apply Qcmult_0_l.
Qed.

Lemma unscaled_scalar n k i : k <> 0 ->
  unscaled_image n (mkMatrix k 0 0 k) i == (fun j => rational k ^ n * monomial i j)%Qc.
Proof.
  intros Hk. induction i as [|i IH].
  - rewrite unscaled_first. induction n as [|n IH]; [intros j; symmetry; apply Qcmult_1_l|].
    rewrite lower_succ, IH. intros j. unfold times_linear. cbn [Matrix_c Matrix_d Qcpower].
    rewrite rational_0. ring.
  - apply (linear_cancel 0 k); [assumption|].
    rewrite (unscaled_step n (mkMatrix k 0 0 k)), IH by auto.
    intros [|j]; unfold times_linear, monomial; cbn [Matrix_a Matrix_b Nat.eqb];
      rewrite rational_0; ring.
Qed.

Lemma power_nonzero x e : x <> 0%Qc -> (x ^ e <> 0)%Qc.
Proof. intros Hx. induction e; [easy|]. now intros [|]%Qcmult_integral. Qed.

Lemma power_of_product x y e : ((x * y) ^ e = x ^ e * y ^ e)%Qc.
Proof. induction e as [|e IH]; cbn [Qcpower]; [|rewrite IH]; ring. Qed.

Lemma image_scalar n k i : k <> 0 -> Nat.Even n -> image n (mkMatrix k 0 0 k) i == monomial i.
Proof.
  intros Hk [m ->] j. unfold image, det. rewrite unscaled_scalar by assumption.
  cbn [Matrix_a Matrix_b Matrix_c Matrix_d].
  rewrite Z.sub_0_r, rational_mul, (Nat.mul_comm 2), Nat.div_mul by easy.
  replace (rational k ^ (m * 2))%Qc with ((rational k * rational k) ^ m)%Qc.
  - field. rewrite <- rational_mul. apply power_nonzero, rational_nonzero. lia.
  - induction m as [|m IH]; cbn [Nat.mul Nat.add Qcpower]; [|rewrite IH]; ring.
Qed.

(** Cauchy products *)

Definition cauchy (f g : series) : series :=
  fun j => sigma (S j) (fun k => f k * g (j - k)%nat)%Qc.

Lemma cauchy_local f f' g g' j :
  (forall k, (k <= j)%nat -> f k = f' k) -> (forall k, (k <= j)%nat -> g k = g' k) ->
  cauchy f g j = cauchy f' g' j.
Proof. intros Hf Hg. apply sigma_ext. intros. now rewrite Hf, Hg by lia. Qed.

#[export] Instance cauchy_proper : Proper (same_series ==> same_series ==> same_series) cauchy.
Proof. intros f f' Hf g g' Hg j. now apply cauchy_local. Qed.

Lemma cauchy_commute f g : cauchy f g == cauchy g f.
Proof.
  intros j. unfold cauchy. rewrite sigma_reverse. apply sigma_ext. intros k Hk.
  rewrite Qcmult_comm. do 2 f_equal. lia.
Qed.

Lemma cauchy_one f : cauchy (monomial 0) f == f.
Proof.
  intros j. unfold cauchy. rewrite sigma_first, sigma_zero, Nat.sub_0_r.
  - change (monomial 0 0%nat) with 1%Qc. ring.
  - intros. apply Qcmult_0_l.
Qed.

Lemma cauchy_linear a b f g : cauchy (times_linear a b f) g == times_linear a b (cauchy f g).
Proof.
  intros j. transitivity (rational b * cauchy f g j
    + rational a * cauchy (fun k => match k with O => 0 | S l => f l end) g j)%Qc.
  - unfold cauchy. rewrite <- sigma_linear. apply sigma_ext. intros. unfold times_linear. ring.
  - unfold times_linear. do 2 f_equal. unfold cauchy.
    rewrite sigma_first, Qcmult_0_l, Qcplus_0_l. now destruct j.
Qed.

Lemma cauchy_upper g e f : cauchy (upper g e (monomial 0)) f == upper g e f.
Proof. induction e as [|e IH]; [apply cauchy_one|]. now rewrite !upper_succ, cauchy_linear, IH. Qed.

(** 1/(cx + d) *)
Definition geometric (c d : Z) : series :=
  fun j => ((rational (- c) / rational d) ^ j / rational d)%Qc.

Lemma geometric_inverts c d : d <> 0 -> times_linear c d (geometric c d) == monomial 0.
Proof.
  intros Hd%rational_nonzero [|j]; unfold times_linear, geometric, monomial;
    cbn [Qcpower Nat.eqb]; rewrite ?rational_opp; now field.
Qed.

Lemma image_by_geometric n g i : Matrix_d g <> 0 ->
  cauchy (image n g i) (times_upper g (geometric (Matrix_c g) (Matrix_d g))) == image n g (S i).
Proof.
  intros Hd. apply (linear_cancel (Matrix_c g) (Matrix_d g)); [assumption|].
  now rewrite image_step, cauchy_commute, <- cauchy_linear, linear_commute, geometric_inverts,
    cauchy_linear, cauchy_one.
Qed.
