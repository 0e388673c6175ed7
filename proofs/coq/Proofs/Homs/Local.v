(** The criterion at p, for one integer matrix g in the place of ι(x).

    Let p^e exactly divide det u·det v. Then g is in v·O·u* exactly if v*·g·u is in p^e·O, and g
    takes u to v exactly if v*·g·u is a power of p times a unit of O. Determinants do the rest. *)

From Btq.Statements Require Import Arithmetic.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Homs Require Import Congruences.

Section Level.
Variables p level : Z.
Hypothesis p_prime : prime p.
Hypothesis level_1_or_p : level = 1 \/ level = p.

Notation positive := (power_positive p p_prime).

Lemma level_divides_p : (level | p).
Proof. destruct level_1_or_p as [-> | ->]; auto using Z.divide_1_l, Z.divide_refl. Qed.

Lemma coset_of_quotient g v c t : c <> 0 -> det v <> 0 -> unit_of_level p level t ->
  adjugate v @ g = scaled c t -> same_coset p level g v.
Proof.
  intros Hc Hv Ht E. apply coset_sym. exists c, (det v), t. repeat (split; [assumption|]).
  rewrite <- times_scaled, <- E. clear. matrix_ring.
Qed.

Lemma quotient_of_coset g v : det v <> 0 -> same_coset p level g v ->
  exists e t, 0 <= e /\ unit_of_level p level t /\ adjugate v @ g = scaled (p ^ e) t.
Proof.
  intros Hv (k & l & t & Hk & Hl & [Ht Hc] & E)%coset_sym.
  assert (Eh : scaled l (adjugate v @ g) = scaled (k * det v) t).
  { rewrite <- times_scaled, <- E. clear. matrix_ring. }
  revert Eh. generalize (adjugate v @ g). intros h.
  destruct (power_times_unit p p_prime l Hl) as (i & a & Hi & -> & Ha).
  destruct (power_times_unit p p_prime (k * det v)) as (j & b & Hj & -> & Hb); [lia|].
  clear E. intros E. destruct (Z.lt_ge_cases j i) as [Hlt|Hle].
  { (* p would divide the unit b·t. *)
    destruct (power_splits p j i) as [c Ec]; [lia|].
    rewrite Ec, <- Z.mul_assoc, <- !(scaled_scaled (p ^ j)) in E.
    apply scaled_injective in E; [|pose proof (positive j); lia].
    destruct (primitive_scaled p p_prime b t Hb (unit_primitive p t Ht)). rewrite <- E.
    apply vanishes_scaled. left. exists (c * a). ring. }
  replace j with (i + (j - i)) in E by lia.
  rewrite Z.pow_add_r, <- Z.mul_assoc, <- !(scaled_scaled (p ^ i)) in E by lia.
  apply scaled_injective in E; [|pose proof (positive i); lia].
  assert (Hh : vanishes_modulo (p ^ (j - i)) h).
  { apply (vanishes_cancel p p_prime a); [assumption|lia|]. rewrite E.
    auto using vanishes_scaled, Z.divide_factor_l. }
  apply vanishes_iff in Hh as [s ->]. exists (j - i), s. split; [lia|]. split; [|reflexivity].
  rewrite scaled_scaled, (Z.mul_comm a), <- !scaled_scaled in E.
  apply scaled_injective in E; [|pose proof (positive (j - i)); lia]. split.
  - intros Hs. apply (unit_mul p p_prime (b * b) (det t)); auto using unit_mul.
    rewrite <- det_scaled, <- E, det_scaled. now apply Z.divide_mul_r.
  - destruct level_1_or_p as [-> | ->]; [apply Z.divide_1_l|].
    apply (f_equal Matrix_c) in E. cbn in E.
    destruct (prime_mult p p_prime a (Matrix_c s)); [|contradiction|assumption].
    rewrite E. now apply Z.divide_mul_r.
Qed.

(** An error beyond the valuation of the determinant does not change the coset. *)
Lemma close_cosets g h e w k : 0 <= e < k -> det h = p ^ e * w -> ~ (p | w) ->
  congruent_modulo (p ^ k) g h -> same_coset p level g h.
Proof.
  intros He Eh Hw [error ->]%congruent_iff. pose proof (positive e).
  destruct (power_splits p e k He) as [c ->]. pose proof (unit_nonzero p w Hw).
  apply coset_of_quotient with (p ^ e) (perturbed (scaled w one) p (scaled c (adjugate h @ error)));
    [lia|lia| |].
  - generalize (scaled c (adjugate h @ error)). intros [a b c' d]. unfold perturbed, one. entrywise.
    split; [|rewrite Z.mul_0_r; apply Z.divide_mul_l, level_divides_p].
    replace (_ - _) with (w * w + p * (w * (a + d) + p * (a * d - b * c'))) by ring.
    auto using unit_plus_multiple, unit_mul.
  - transitivity (perturbed (scaled (det h) one) (p ^ e * (p * c)) (adjugate h @ error));
      [|rewrite Eh]; clear; matrix_ring.
Qed.

Variables (u v : Matrix) (e w : Z).
Hypothesis e_nonnegative : 0 <= e.
Hypothesis determinants : det u * det v = p ^ e * w.
Hypothesis w_unit : ~ (p | w).

(** v*·g·u is in p^e·O. *)
Definition fits (g : Matrix) : Prop :=
  exists t, (level | Matrix_c t) /\ adjugate v @ (g @ u) = scaled (p ^ e) t.

Lemma v_nonsingular : det v <> 0.
Proof. pose proof (positive e). pose proof (unit_nonzero p w w_unit). lia. Qed.

Lemma solved_for g c t :
  adjugate v @ (g @ u) = scaled c t -> scaled (p ^ e * w) g = scaled c (v @ t @ adjugate u).
Proof.
  intros E. rewrite <- determinants, <- scaled_times, <- times_scaled, <- E. clear. matrix_ring.
Qed.

Lemma determinant_of_quotient g c t :
  adjugate v @ (g @ u) = scaled c t -> p ^ e * w * det g = c * c * det t.
Proof. intros E. rewrite <- det_scaled, <- E, <- determinants, !det_times, det_adjugate. ring. Qed.

Lemma fits_product t : (level | Matrix_c t) -> fits (v @ t @ adjugate u).
Proof.
  intros Ht. exists (scaled w t). split; [now apply Z.divide_mul_r|].
  rewrite scaled_scaled, <- determinants. clear. matrix_ring.
Qed.

(** This is why e + 1 digits suffice: an error of p^(e+1) in g is an error of p in t. *)
Lemma fits_congruent k g h : e < k -> congruent_modulo (p ^ k) g h -> fits h -> fits g.
Proof.
  intros Hk [error ->]%congruent_iff (t & Ht & E). destruct (power_splits p e k) as [c ->]; [lia|].
  exists (perturbed t p (scaled c (adjugate v @ (error @ u)))). split.
  - apply Z.divide_add_r; [assumption|apply Z.divide_mul_l, level_divides_p].
  - transitivity (perturbed (adjugate v @ (h @ u)) (p ^ e * (p * c)) (adjugate v @ (error @ u)));
      [|rewrite E]; clear; matrix_ring.
Qed.

Lemma fits_is_a_product k g : 0 <= k -> fits g ->
  exists t, (level | Matrix_c t) /\ congruent_modulo (p ^ k) g (v @ t @ adjugate u).
Proof.
  intros Hk (t & Ht & E%solved_for). rewrite <- scaled_scaled in E.
  apply scaled_injective in E; [|pose proof (positive e); lia].
  destruct (Z.gcd_bezout _ _ _ (unit_coprime p p_prime w k w_unit Hk)) as (a & b & Eab).
  exists (scaled a t). split; [now apply Z.divide_mul_r|]. apply congruent_iff. exists (scaled b g).
  rewrite times_scaled, scaled_times, <- E. rewrite <- (scaled_one g) at 1. rewrite <- Eab.
  clear. matrix_ring.
Qed.

Lemma fits_determinant g : fits g -> (p ^ e | det g).
Proof.
  intros (t & _ & E%determinant_of_quotient). apply (unit_cancel p p_prime w); auto.
  exists (det t). apply (Z.mul_reg_l _ _ (p ^ e)); pose proof (positive e); lia.
Qed.

(** If the determinant is no more divisible than it must be, then t is a unit. *)
Lemma fitting_matrix_takes g w' :
  fits g -> det g = p ^ e * w' -> ~ (p | w') -> same_coset p level (g @ u) v.
Proof.
  intros (t & Ht & E) Eg Hw'. pose proof (positive e).
  apply (coset_of_quotient _ _ (p ^ e) t); [lia|apply v_nonsingular|split|]; try assumption.
  apply determinant_of_quotient in E. rewrite Eg in E.
  replace (det t) with (w * w'); [now apply unit_mul|].
  apply (Z.mul_reg_l _ _ (p ^ e * p ^ e)); lia.
Qed.

(** Conversely, a primitive matrix that takes u to v fits, once it is scaled to that determinant. *)
Lemma taking_matrix_fits g n w' : primitive p g -> 0 <= n -> det g = p ^ (2 * n) * w' ->
  ~ (p | w') -> same_coset p level (g @ u) v ->
  exists i, 0 <= i /\ e = 2 * (i + n) /\ fits (scaled (p ^ i) g).
Proof.
  intros Hg Hn Eg Hw' (f & t & Hf & [Ht Hc] & E)%quotient_of_coset; [|apply v_nonsingular].
  assert (Ef : e + 2 * n = f + f).
  { apply (exponent_unique p p_prime _ _ (w * w') (det t)); auto using unit_mul; try lia.
    apply determinant_of_quotient in E. rewrite Eg in E. rewrite !Z.pow_add_r; lia. }
  assert (f <= e).
  { apply Z.nlt_ge. intros Hlt. destruct (power_splits p e f) as [c Ec]; [lia|].
    apply solved_for in E. rewrite Ec, <- !(scaled_scaled (p ^ e)) in E.
    apply scaled_injective in E; [|pose proof (positive e); lia].
    apply (primitive_scaled p p_prime w g w_unit Hg). rewrite E.
    auto using vanishes_scaled, Z.divide_factor_l. }
  exists (e - f). do 2 (split; [lia|]). exists t. split; [assumption|].
  rewrite scaled_times, times_scaled, E, scaled_scaled, <- Z.pow_add_r by lia. do 2 f_equal. lia.
Qed.

End Level.
