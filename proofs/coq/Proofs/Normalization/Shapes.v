(** The mathematics of Lemma 2.2: column operations reach the listed shapes, and no two matrices
    of those shapes are in one coset. The slack is 1 for vertices and p for edges: we write p^s. *)

From Coq Require Import Lia.
From Btq.Statements Require Import Arithmetic.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.

Definition swap : Matrix := mkMatrix 0 1 1 0.

Lemma swapped a b c d : mkMatrix a b c d @ swap = mkMatrix b a d c.
Proof. unfold swap. matrix_ring. Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma swap_is_a_unit : unit_of_level p 1 swap.
Proof.
  split; [|apply Z.divide_1_l]. intros H%Z.divide_opp_r. now apply (unit_one p p_prime).
Qed.

Lemma swap_keeps_the_vertex g : same_vertex p g (g @ swap).
Proof. apply (coset_intro _ _ _ swap 1); [apply swap_is_a_unit|lia|now rewrite scaled_one]. Qed.

(** The first column (top·u, y) clears the top of the second, (top·z, w). *)
Lemma column_operations top bottom slack u z y w unit r :
  ~ (p | u) -> ~ (p | unit) -> u * w - z * y = bottom * unit -> (slack * bottom | u * r - y) ->
  exists t k, ~ (p | det t) /\ (slack | Matrix_c t) /\ (z | Matrix_b t) /\ ~ (p | k) /\
              mkMatrix (top * u) (top * z) y w @ t = scaled k (mkMatrix top 0 r bottom).
Proof.
  intros Hu Hunit Edet [c Hc]. assert (y = u * r - c * slack * bottom) by lia. subst y.
  exists (mkMatrix (unit - z * slack * c) (- u * z) (u * slack * c) (u * u)), (u * unit).
  entrywise. repeat split.
  - replace (_ - _) with (u * u * unit) by ring. auto using unit_mul.
  - exists (u * c). ring.
  - apply Z.divide_factor_r.
  - now apply unit_mul.
  - pose proof (f_equal (Z.mul u) Edet). pose proof (f_equal (Z.mul (slack * c)) Edet).
    f_equal; lia.
Qed.

Lemma triangular_unique s m n r m' n' r' :
  0 <= s -> 0 <= m -> 0 <= n -> 0 <= m' -> 0 <= n' ->
  0 <= r < p ^ s * p ^ n -> 0 <= r' < p ^ s * p ^ n' ->
  let g := mkMatrix (p ^ m) 0 r (p ^ n) in let h := mkMatrix (p ^ m') 0 r' (p ^ n') in
  primitive p g -> primitive p h -> same_coset p (p ^ s) g h -> g = h.
Proof.
  intros Hs Hm Hn Hm' Hn' Hr Hr' g h Hg Hh H.
  destruct (primitive_coset p p_prime _ g h Hg Hh H)
    as (u & v & [a b c d] & Hu & Hv & [Hdet [k Hk]] & E).
  subst g h. clear Hg Hh H. entrywise. injection E as Ea Eb Ec Ed.
  pose proof (power_positive p p_prime m Hm). pose proof (unit_nonzero p u Hu).
  assert (b = 0) by (rewrite Z.mul_0_r, Z.add_0_r, !Z.mul_eq_0 in Eb; lia). subst b c.
  rewrite Z.mul_0_l, Z.sub_0_r in Hdet.
  assert (~ (p | a) /\ ~ (p | d)) as [Ha Hd] by auto 6 using Z.divide_mul_l, Z.divide_mul_r.
  assert (m = m') by (apply (exponent_unique p p_prime m m' (u * a) v); auto using unit_mul; lia).
  assert (n = n') by (apply (exponent_unique p p_prime n n' (u * d) v); auto using unit_mul; lia).
  subst m' n'. assert (v = u * a) by (apply (Z.mul_reg_l _ _ (p ^ m)); lia).
  destruct (unit_cancel p p_prime v (s + n) (r' - r)) as [q Hq]; [assumption|lia| |];
    rewrite Z.pow_add_r in * by assumption.
  - exists (u * k). subst v. lia.
  - f_equal. assert (q = 0) by (clear - Hq Hr Hr'; nia). lia.
Qed.

(** An element of Γ₀(pZ_p) has a unit at its top left, so it cannot empty that corner. *)
Lemma the_two_forms_differ top r bottom b c d :
  top <> 0 -> ~ same_edge p (mkMatrix top 0 r bottom) (mkMatrix 0 b c d).
Proof.
  intros Htop (k & l & [ta tb tc td] & Hk & _ & [Hdet Hc] & E). entrywise. injection E as Ea _ _ _.
  assert (ta = 0) by (rewrite Z.mul_0_r, Z.add_0_r, !Z.mul_eq_0 in Ea; lia). subst ta.
  apply Hdet, Z.divide_sub_r; [apply Z.divide_0_r|now apply Z.divide_mul_r].
Qed.

End Prime.
