(** The law (x^i|s)|t = x^i|st, by finite sums. Acting by t turns a factor ax + b into the linear
    factor that belongs to the row (a, b)·t, except for one boundary term. For polynomials that term
    is zero, and for power series it is p-adically small. *)

From Btq.Python Require Import Flint.
From Btq.Statements Require Import Arithmetic Actions.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Actions Require Import Tables Series Valuations.

(** The first terms of f, with each x^k replaced by the series rows k. *)
Definition substituted (size : nat) (rows : nat -> series) (f : series) : series :=
  fun j => sigma size (fun k => f k * rows k j)%Qc.

Lemma substituted_linear t a b size rows rows' f j :
  (forall k, (k < size)%nat ->
             rows' k == times_lower t (rows k) /\ rows' (S k) == times_upper t (rows k)) ->
  substituted (S size) rows' (times_linear a b f) j
  = (times_linear (a * Matrix_a t + b * Matrix_c t) (a * Matrix_b t + b * Matrix_d t)
       (substituted size rows f) j + rational b * f size * rows' size j)%Qc.
Proof.
  unfold substituted. induction size as [|size IH]; intros H.
  - unfold times_linear. destruct j; cbn [sigma]; ring.
  - destruct (H size) as [Hlower Hupper]; [lia|]. remember (S size) as next eqn:E.
    cbn [sigma]. subst next. rewrite IH, Hlower, Hupper by auto.
    unfold times_linear. autorewrite with rational. destruct j; cbn [sigma]; ring.
Qed.

(** Polynomials *)

Lemma substituted_polynomial t a b n f : f (S n) = 0%Qc ->
  substituted (S (S n)) (unscaled_image (S n) t) (times_linear a b f)
  == times_linear (a * Matrix_a t + b * Matrix_c t) (a * Matrix_b t + b * Matrix_d t)
       (substituted (S n) (unscaled_image n t) f).
Proof.
  intros Hf j. rewrite (substituted_linear t a b (S n) (unscaled_image n t)), Hf; [ring|].
  intros k Hk. rewrite !unscaled_polynomial by lia. split; [|reflexivity].
  now rewrite Nat.sub_succ_l, upper_commute by lia.
Qed.

Lemma product_composes s t i m :
  substituted (S (i + m)) (unscaled_image (i + m) t) (upper s i (lower s m (monomial 0)))
  == upper (s @ t) i (lower (s @ t) m (monomial 0)).
Proof.
  induction i as [|i IH]; [induction m as [|m IH]|]; cbn [Nat.add] in *.
  - intros j. change (0 + 1 * monomial 0 j = monomial 0 j)%Qc. ring.
  - etransitivity; [apply (substituted_polynomial t), (product_degree s 0 m); lia|].
    exact (times_linear_proper _ _ _ _ IH).
  - etransitivity; [apply (substituted_polynomial t), (product_degree s i m); lia|].
    exact (times_linear_proper _ _ _ _ IH).
Qed.

Lemma polynomial_composes n s t i : (i <= n)%nat ->
  substituted (S n) (unscaled_image n t) (unscaled_image n s i) == unscaled_image n (s @ t) i.
Proof.
  intros Hi. rewrite !unscaled_polynomial, <- (product_composes s t i) by assumption.
  now replace (i + (n - i))%nat with n by lia.
Qed.

Lemma scaled_composition n s t size i j :
  sigma size (fun k => image n s i k * image n t k j)%Qc
  = (substituted size (unscaled_image n t) (unscaled_image n s i) j
     / rational (det (s @ t)) ^ (n / 2))%Qc.
Proof.
  unfold substituted, image, Qcdiv.
  rewrite det_times, rational_mul, power_of_product, Qcinv_mult_distr, <- sigma_scale.
  apply sigma_ext. intros. ring.
Qed.

(** Power series *)

Lemma subtract_equations (x y u v : Qc) :
  x = y -> u = v -> forall l r, (l = r + (x - y) - (u - v))%Qc -> l = r.
Proof. intros -> -> l r ->. ring. Qed.

Section Prime.
Variables (p : Z) (n : nat) (s t : Matrix).
Hypotheses (p_prime : prime p) (Hs : in_sigma0 p s) (Ht : in_sigma0 p t).

Definition truncation_error (size i : nat) : series := fun j =>
  (substituted size (unscaled_image n t) (unscaled_image n s i) j
   - unscaled_image n (s @ t) i j)%Qc.

Lemma sigma0_step g i : in_sigma0 p g ->
  times_lower g (unscaled_image n g (S i)) == times_upper g (unscaled_image n g i).
Proof. intros (_ & Hd%unit_nonzero & _). apply unscaled_step. auto. Qed.

Lemma truncation_error_step size i :
  times_lower (s @ t) (truncation_error size (S i))
  == fun j => (times_upper (s @ t) (truncation_error size i) j
               + (rational (Matrix_b s) * unscaled_image n s i size
                  - rational (Matrix_d s) * unscaled_image n s (S i) size)
                 * times_lower t (unscaled_image n t size) j)%Qc.
Proof.
  intros j. set (rows := fun k => times_lower t (unscaled_image n t k)).
  assert (E : substituted (S size) rows (times_lower s (unscaled_image n s (S i))) j
              = substituted (S size) rows (times_upper s (unscaled_image n s i)) j).
  { apply sigma_ext. intros. now rewrite sigma0_step. }
  rewrite !(substituted_linear t _ _ size (unscaled_image n t)) in E
    by (split; [reflexivity|now apply sigma0_step]).
  pose proof (sigma0_step (s @ t) i (sigma0_times p p_prime s t Hs Ht) j) as E'.
  apply (subtract_equations _ _ _ _ E E'). unfold truncation_error, rows, times_linear. entrywise.
  destruct j; ring.
Qed.

Lemma first_truncation_error size : above p 0 (Z.of_nat size) (truncation_error size 0).
Proof.
  intros j. unfold truncation_error. rewrite <- polynomial_composes by lia. unfold substituted.
  set (term := fun k => (unscaled_image n s 0 k * unscaled_image n t k j)%Qc).
  rewrite <- (sigma_drop_zeros (S n) (S n + size)); [|lia|].
  2: { intros k Hk. unfold term. rewrite unscaled_polynomial, product_degree by lia. ring. }
  induction (S n) as [|extra IH]; cbn [Nat.add sigma].
  - unfold Qcminus. rewrite Qcplus_opp_r. now apply at_least_zero.
  - replace (_ - _)%Qc
      with (sigma size term - sigma (extra + size) term - term (extra + size)%nat)%Qc by ring.
    apply at_least_sub; [assumption..|].
    eapply at_least_mul; [assumption|now apply unscaled_decays|now apply unscaled_integral|lia].
Qed.

Lemma truncation_error_small size i :
  above p 0 (Z.of_nat size - Z.of_nat i) (truncation_error size i).
Proof.
  pose proof (at_least_integer p p_prime) as Hinteger.
  induction i as [|i IH]; [rewrite Z.sub_0_r; apply first_truncation_error|].
  apply (above_cancel p p_prime _ _ (Matrix_c (s @ t)) (Matrix_d (s @ t)));
    [apply Hinteger|now apply sigma0_times|].
  rewrite truncation_error_step. apply above_add; [assumption| |].
  - eapply (above_times_linear p p_prime 0 0); eauto; lia.
  - intros j. eapply (at_least_mul p p_prime (Z.of_nat size - Z.of_nat (S i))).
    + apply at_least_sub; [assumption|..];
        (eapply at_least_mul; [assumption|apply Hinteger|now apply unscaled_decays|lia]).
    + now apply above_linear, unscaled_integral.
    + lia.
Qed.

End Prime.
