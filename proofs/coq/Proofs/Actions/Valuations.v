(** Lower bounds for the valuations of the coefficients of x^i|s. Each follows by induction on i
    from the recurrence of the images, since dividing by cx + d loses nothing if d is a unit. *)

From Btq.Python Require Import Flint.
From Btq.Statements Require Import Arithmetic Actions.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Actions Require Import Tables Series.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.
Notation at_least := (valuation_at_least p).

Lemma at_least_multiple m : (p | m) -> at_least 1 (rational m).
Proof. intros H. apply at_least_divides; [assumption|lia|now rewrite Z.pow_1_r]. Qed.

Lemma at_least_natural_power k x e : at_least k x -> at_least (k * Z.of_nat e) (x ^ e)%Qc.
Proof.
  intros Hx. induction e as [|e IH]; [rewrite Z.mul_0_r; now apply (at_least_integer p p_prime 1)|].
  apply (at_least_mul p p_prime _ _ _ _ _ Hx IH). lia.
Qed.

Lemma at_least_entry k h w f i j : at_least k (f i j) -> at_least k (entry (matrix_of h w f) i j).
Proof. destruct (entry_cases h w f i j) as [[_ ->]|[_ ->]]; auto using at_least_zero. Qed.

(** The Newton polygon of f lies above the line with that slope and that value at 0. *)
Definition above (slope start : Z) (f : series) : Prop :=
  forall j, at_least (start + slope * Z.of_nat j) (f j).

#[export] Instance above_proper slope start : Proper (same_series ==> iff) (above slope start).
Proof. intros f g E. split; intros H j; [rewrite <- E|rewrite E]; apply H. Qed.

Lemma above_add slope start f g :
  above slope start f -> above slope start g -> above slope start (fun j => f j + g j)%Qc.
Proof. intros Hf Hg j. now apply at_least_add. Qed.

Lemma above_times_linear u v start slope start' a b f :
  at_least u (rational a) -> at_least v (rational b) -> above slope start f ->
  start' <= start + u - slope -> start' <= start + v -> above slope start' (times_linear a b f).
Proof.
  intros Ha Hb Hf Hu Hv j. apply at_least_add; [assumption| |destruct j as [|j]].
  - apply (at_least_mul p p_prime _ _ _ _ _ Hb (Hf j)). lia.
  - rewrite Qcmult_0_r. now apply at_least_zero.
  - apply (at_least_mul p p_prime _ _ _ _ _ Ha (Hf j)). lia.
Qed.

Lemma above_linear slope start a b f :
  at_least slope (rational a) -> above slope start f -> above slope start (times_linear a b f).
Proof.
  intros Ha Hf. apply (above_times_linear slope 0 start); auto using at_least_integer; lia.
Qed.

Lemma above_cancel slope start c d f : at_least slope (rational c) -> ~ (p | d) ->
  above slope start (times_linear c d f) -> above slope start f.
Proof.
  intros Hc Hd H j. induction j as [|j IH].
  all: rewrite (long_division c d f) by now apply (unit_nonzero p).
  all: eapply (at_least_mul p p_prime _ 0);
    [apply at_least_sub; [assumption|apply H|]|now apply at_least_unit_inverse|lia].
  - rewrite Qcmult_0_r. now apply at_least_zero.
  - apply (at_least_mul p p_prime _ _ _ _ _ Hc IH). lia.
Qed.

Lemma above_lower slope s e :
  at_least slope (rational (Matrix_c s)) -> above slope 0 (lower s e (monomial 0)).
Proof.
  intros Hc. induction e as [|e IH]; [|now apply above_linear].
  intros [|j]; [|now apply at_least_zero].
  rewrite Z.mul_0_r. apply (at_least_integer p p_prime 1).
Qed.

(** Each factor ax + b lowers the line by the amount by which a falls short of the slope. *)
Lemma above_unscaled slope loss n s i : 0 <= loss ->
  at_least (slope - loss) (rational (Matrix_a s)) -> at_least slope (rational (Matrix_c s)) ->
  ~ (p | Matrix_d s) -> above slope (- loss * Z.of_nat i) (unscaled_image n s i).
Proof.
  intros Hloss Ha Hc Hd. induction i as [|i IH].
  - rewrite unscaled_first, Z.mul_0_r. now apply above_lower.
  - apply (above_cancel _ _ _ _ _ Hc Hd).
    rewrite unscaled_step by (right; now apply (unit_nonzero p)).
    apply (above_times_linear _ _ _ _ _ _ _ _ Ha (at_least_integer p p_prime _) IH); lia.
Qed.

Lemma unscaled_integral n s i : in_sigma0 p s -> above 0 0 (unscaled_image n s i).
Proof. intros (_ & Hd & _). apply (above_unscaled 0 0); auto using at_least_integer; lia. Qed.

Lemma unscaled_decays n s i j :
  in_sigma0 p s -> at_least (Z.of_nat j - Z.of_nat i) (unscaled_image n s i j).
Proof.
  intros (Hc%at_least_multiple & Hd & _). eapply at_least_weaken; [assumption|..].
  - apply (above_unscaled 1 1); auto using at_least_integer; lia.
  - lia.
Qed.

Lemma image_as_product n s i j :
  image n s i j = (unscaled_image n s i j * (/ rational (det s)) ^ (n / 2))%Qc.
Proof.
  unfold image, Qcdiv. f_equal. induction (n / 2)%nat as [|e IH]; [now apply Qc_is_canon|].
  cbn [Qcpower]. now rewrite Qcinv_mult_distr, IH.
Qed.

Lemma gamma0_in_sigma0 t : unit_of_level p p t -> in_sigma0 p t.
Proof.
  intros [Ht Hc]. repeat split; [assumption| |now apply (unit_nonzero p)].
  intros Hd. apply Ht, Z.divide_sub_r; now apply Z.divide_mul_r.
Qed.

Lemma sigma0_times s t : in_sigma0 p s -> in_sigma0 p t -> in_sigma0 p (s @ t).
Proof.
  intros (Hc & Hd & Hs) (Hc' & Hd' & Ht). repeat split; [| |rewrite det_times; lia].
  - apply Z.divide_add_r; [now apply Z.divide_mul_l|now apply Z.divide_mul_r].
  - intros H%Z.divide_add_cancel_r; [|now apply Z.divide_mul_l]. now apply unit_mul in H.
Qed.

Lemma gamma0_image_decays n t i j :
  unit_of_level p p t -> at_least (Z.of_nat j - Z.of_nat i) (image n t i j).
Proof.
  intros Ht. rewrite image_as_product. eapply at_least_mul; [assumption|..].
  - now apply unscaled_decays, gamma0_in_sigma0.
  - apply at_least_natural_power, at_least_unit_inverse, Ht; assumption.
  - lia.
Qed.

End Prime.
