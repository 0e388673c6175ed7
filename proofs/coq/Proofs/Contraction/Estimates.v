(** The coefficients of x^i|s for a term s of Ũ_p: they have valuation at least j − n/2, and they
    change by only p^k times that if s changes modulo p^(k + 1). *)

From Btq.Statements Require Import Arithmetic Actions Contraction.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Actions Require Import Series Valuations.

Lemma congruent_times_left m g s t : congruent_modulo m s t -> congruent_modulo m (g @ s) (g @ t).
Proof.
  intros (Ha & Hb & Hc & Hd). entrywise.
  assert (H : forall x y u u' v v',
    (m | u - u') -> (m | v - v') -> (m | x * u + y * v - (x * u' + y * v'))).
  { intros x y u u' v v' [q Hq] [r Hr]. exists (x * q + y * r). nia. }
  auto 6.
Qed.

Lemma congruent_det m s t : congruent_modulo m s t -> (m | det t - det s).
Proof.
  destruct s as [a b c d], t as [a' b' c' d']. entrywise. intros (Ha & Hb & Hc & Hd).
  replace (_ - _) with (c * (b - b') + b' * (c - c') - (d * (a - a') + a' * (d - d'))) by ring.
  apply Z.divide_sub_r; apply Z.divide_add_r; now apply Z.divide_mul_r.
Qed.

Lemma linear_difference a b a' b' f g :
  times_linear a b (fun j => f j - g j)%Qc
  == (fun j => times_linear a b f j - times_linear a' b' g j
               - times_linear (a - a') (b - b') g j)%Qc.
Proof. intros [|j]; unfold times_linear; rewrite !rational_sub; ring. Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.
Notation at_least := (valuation_at_least p).

(** In Σ₀(p), with p dividing a, and p dividing the determinant at most once. *)
Definition contracting (s : Matrix) : Prop :=
  in_sigma0 p s /\ (p | Matrix_a s) /\ at_least (-1) (/ rational (det s))%Qc.

Lemma term_contracting a tau : unit_of_level p p tau -> contracting (alpha p a @ tau).
Proof.
  intros Htau. pose proof (prime_ge_2 p p_prime).
  assert (Hdet : det (alpha p a) = p) by (unfold alpha; entrywise; ring). split; [|split].
  - apply sigma0_times; [assumption| |now apply gamma0_in_sigma0].
    repeat split; [apply Z.divide_0_r|now apply unit_one|lia].
  - apply Z.divide_add_r; [apply Z.divide_factor_l|apply Z.divide_mul_r, Htau].
  - rewrite det_times, Hdet, rational_mul, Qcinv_mult_distr.
    apply (at_least_mul p p_prime (-1) 0); [|now apply at_least_unit_inverse, Htau|lia].
    rewrite <- (Z.pow_1_r p) at 2. now apply (at_least_power p p_prime (-1)).
Qed.

Lemma contracting_unscaled n s i : contracting s -> above p 1 0 (unscaled_image n s i).
Proof.
  intros ((Hc & Hd & _) & Ha & _).
  apply (above_unscaled p p_prime 1 0); auto using at_least_multiple; lia.
Qed.

Lemma contracting_image n s i j :
  contracting s -> at_least (Z.of_nat j - Z.of_nat (n / 2)) (image n s i j).
Proof.
  intros Hs. rewrite image_as_product. eapply at_least_mul; [assumption|..].
  - now apply contracting_unscaled.
  - now apply at_least_natural_power, Hs.
  - lia.
Qed.

Section Close.
Variables (k : Z) (s t : Matrix).
Hypotheses (Hk : 0 <= k) (Hs : contracting s) (Ht : contracting t).
Hypothesis close : congruent_modulo (p ^ (k + 1)) s t.

Lemma above_small_linear a b f : (p ^ (k + 1) | a) -> (p ^ (k + 1) | b) ->
  above p 1 0 f -> above p 1 k (times_linear a b f).
Proof.
  intros Ha Hb Hf. apply (above_times_linear p p_prime (k + 1) (k + 1) 0);
    try apply at_least_divides; auto; lia.
Qed.

Lemma linear_close a b a' b' f g : (p | a) -> (p ^ (k + 1) | a - a') -> (p ^ (k + 1) | b - b') ->
  above p 1 0 g -> above p 1 k (fun j => f j - g j)%Qc ->
  above p 1 k (fun j => times_linear a b f j - times_linear a' b' g j)%Qc.
Proof.
  intros Hpa Ha Hb Hg Hfg j. replace (_ - _)%Qc
    with (times_linear a b (fun j => f j - g j) j + times_linear (a - a') (b - b') g j)%Qc
    by (rewrite (linear_difference a b a' b'); ring).
  apply at_least_add; [assumption| |now apply above_small_linear].
  apply above_linear; auto using at_least_multiple.
Qed.

Lemma unscaled_close n i :
  above p 1 k (fun j => unscaled_image n s i j - unscaled_image n t i j)%Qc.
Proof.
  destruct Hs as ((Hc & Hd & _) & Ha & _), close as (Ea & Eb & Ec & Ed).
  pose proof Ht as ((Hc' & Hd' & _) & _). induction i as [|i IH].
  - intros j. rewrite !unscaled_first. revert j. induction n as [|n IH].
    + intros j. unfold Qcminus. rewrite Qcplus_opp_r. now apply at_least_zero.
    + apply linear_close; try assumption.
      exact (above_lower p p_prime 1 t n (at_least_multiple p p_prime _ Hc')).
  - apply (above_cancel p p_prime _ _ (Matrix_c s) (Matrix_d s)); auto using at_least_multiple.
    rewrite (linear_difference _ _ (Matrix_c t) (Matrix_d t)). intros j.
    rewrite !unscaled_step by (right; now apply (unit_nonzero p)).
    apply at_least_sub; [assumption|apply linear_close|apply above_small_linear];
      auto using contracting_unscaled.
Qed.

(** x·y − x'·y' = (x − x')·y + x'·(y − y') *)
Lemma product_close u v w x x' y y' : at_least u x' -> at_least v y ->
  at_least (k + u) (x - x')%Qc -> at_least (k + v) (y - y')%Qc -> w <= k + u + v ->
  at_least w (x * y - x' * y')%Qc.
Proof.
  intros. replace (_ - _)%Qc with ((x - x') * y + x' * (y - y'))%Qc by ring.
  apply at_least_add; [assumption|..]; eapply at_least_mul; eauto; lia.
Qed.

Lemma scalings_close e :
  at_least (k + -1 * Z.of_nat e) ((/ rational (det s)) ^ e - (/ rational (det t)) ^ e)%Qc.
Proof.
  destruct Hs as ((_ & _ & Hs0) & _ & Hs1), Ht as ((_ & _ & Ht0) & _ & Ht1).
  induction e as [|e IH]; cbn [Qcpower]; [now apply at_least_zero|].
  eapply product_close; [exact Ht1|now apply at_least_natural_power, Hs1| |exact IH|lia].
  replace (_ - _)%Qc with (/ rational (det s) * / rational (det t) * rational (det t - det s))%Qc
    by (rewrite rational_sub; field; auto using rational_nonzero).
  apply (at_least_mul p p_prime (-2) (k + 1)); [eapply at_least_mul; eauto; lia| |lia].
  apply at_least_divides; [assumption|lia|now apply congruent_det].
Qed.

Lemma image_close n i j :
  at_least (k + Z.of_nat j - Z.of_nat (n / 2)) (image n s i j - image n t i j)%Qc.
Proof.
  rewrite !image_as_product. eapply product_close.
  - now apply contracting_unscaled.
  - now apply at_least_natural_power, Hs.
  - apply unscaled_close.
  - apply scalings_close.
  - lia.
Qed.

End Close.
End Prime.
