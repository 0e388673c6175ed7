(** The criterion for the true splitting. Each statement about all precisions comes down to one
    about a single matrix ι k x, to which the local results apply. *)

From Coq Require Import Zpow_facts.
From Btq.Statements Require Import Arithmetic Homs.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Homs Require Import Congruences Local Cramer Vectors.

Section Splitting.
Context {p : Z} {nrd : Element -> Z} {ι : Z -> Element -> Matrix} (setting : split_order p nrd ι).

Let p_prime := split_prime _ _ _ setting.
Let quadratic := norm_quadratic _ _ _ setting.
Let linear := splitting_linear _ _ _ setting.
Let compatible := splitting_compatible _ _ _ setting.

Lemma image_multiple k c x : ι k (multiple c x) = scaled c (ι k x).
Proof.
  destruct (linear k) as (g0 & g1 & g2 & g3 & E). rewrite !E. unfold linear_map. coordinatewise.
  matrix_ring.
Qed.

Lemma image_combination k c x y : ι k (sum (multiple c x) y) = perturbed (ι k y) c (ι k x).
Proof.
  destruct (linear k) as (g0 & g1 & g2 & g3 & E). rewrite !E. unfold linear_map. coordinatewise.
  matrix_ring.
Qed.

Lemma image_zero k : ι k zero = mkMatrix 0 0 0 0.
Proof. exact (image_multiple k 0 zero). Qed.

Lemma approximation_invertible k g0 g1 g2 g3 : 0 < k ->
  (forall x, congruent_modulo (p ^ k) (linear_map g0 g1 g2 g3 x) (ι k x)) ->
  ~ (p | det4 g0 g1 g2 g3).
Proof.
  intros Hk agrees. apply (onto_determinant _ _ _ _ p p_prime). intros g.
  destruct (splitting_onto _ _ _ setting g) as [x Hx]. exists (x_0 x), (x_1 x), (x_2 x), (x_3 x).
  transitivity (ι k x); [apply (congruent_weaken _ (p ^ k)), agrees; now apply divides_power|].
  rewrite <- Hx. rewrite <- (Z.pow_1_r p). apply compatible. lia.
Qed.

Lemma splitting_injective j k x : 0 < j <= k ->
  vanishes_modulo (p ^ j) (ι k x) -> exists y, x = multiple (p ^ j) y.
Proof.
  intros Hj. destruct (linear k) as (g0 & g1 & g2 & g3 & E). rewrite E.
  intros ([a Ha] & [b Hb] & [c Hc] & [d Hd])%(combination_injective g0 g1 g2 g3 p p_prime).
  - exists (element a b c d). vector_identity.
  - lia.
  - apply (approximation_invertible k); [lia|]. intros y. now rewrite E.
Qed.

(** Coprime coordinates give a matrix that does not vanish modulo p. *)
Lemma image_primitive k x : 0 < k -> normalized (coordinates x) -> primitive p (ι k x).
Proof.
  intros Hk [Hgcd _] H. rewrite <- (Z.pow_1_r p) in H.
  apply splitting_injective in H as [y ->]; [|lia]. apply (unit_one p p_prime). rewrite <- Hgcd.
  change (p | Py.gcd (map (Z.mul (p ^ 1)) (coordinates y))).
  rewrite gcd_scaled, Z.pow_1_r. now apply Z.divide_mul_l, Z.divide_abs_r.
Qed.

Lemma image_determinant k x n : 0 <= n < k -> nrd x = p ^ n ->
  exists w, det (ι k x) = p ^ n * w /\ ~ (p | w).
Proof.
  intros Hn E. apply (close_valuation p n k 1); auto using unit_one.
  rewrite Z.mul_1_r, <- E. apply (splitting_det _ _ _ setting). lia.
Qed.

(** If c²·nrd x is an even power of p, then so is c², and so is nrd x. *)
Lemma norm_of_a_factor c x m : 0 <= m -> nrd (multiple c x) = p ^ (2 * m) ->
  c <> 0 /\ exists n, 0 <= n /\ nrd x = p ^ (2 * n).
Proof.
  rewrite quadratic. intros Hm E. pose proof (power_positive p p_prime (2 * m)).
  assert (Hc : c <> 0) by lia. split; [assumption|].
  destruct (Zdivide_power_2 (c * c) p (2 * m)) as [j Ej]; [lia|nia|assumption|exists (nrd x); lia|].
  destruct (power_times_unit p p_prime c Hc) as (i & a & Hi & Ec & Ha).
  assert (0 <= j) by (apply Z.nlt_ge; intros ?; rewrite Z.pow_neg_r in Ej; lia).
  assert (j = i + i) as ->.
  { apply (exponent_unique p p_prime _ _ 1 (a * a)); auto using unit_one, unit_mul; [lia|].
    rewrite <- Ej, Ec, Z.pow_add_r; lia. }
  assert (i + i <= 2 * m).
  { apply (power_divides_at_most p p_prime _ _ 1); auto using unit_one; [lia|].
    exists (nrd x). lia. }
  exists (m - i). split; [lia|]. apply (Z.mul_reg_l _ _ (c * c)); [lia|].
  rewrite E, Ej, <- Z.pow_add_r by lia. f_equal. lia.
Qed.

Context {level : Z} (level_1_or_p : level = 1 \/ level = p) {u v : Matrix} {e : Z}.

Lemma takes_at_precision x k : has_valuation p (nrd x * det u) e -> e < k ->
  takes p level ι x u v <-> same_coset p level (ι k x @ u) v.
Proof.
  intros (He & w & E & Hw) Hk.
  destruct (close_valuation p e k w (det (ι k x @ u))) as (w' & E' & Hw'); [lia|assumption| |].
  { rewrite <- E, det_times, <- Z.mul_sub_distr_r.
    apply Z.divide_mul_l, (splitting_det _ _ _ setting). lia. }
  assert (stable : forall l, k <= l -> same_coset p level (ι l x @ u) (ι k x @ u)).
  { intros l Hl. apply (close_cosets p level p_prime level_1_or_p _ _ e w' k); auto.
    apply congruent_times, compatible. lia. }
  split.
  - intros [large H]. apply (coset_trans p p_prime _ _ (ι (Z.max k large) x @ u));
      [apply coset_sym, stable|apply H]; lia.
  - intros H. exists k. intros l Hl%stable. revert Hl H. now apply coset_trans.
Qed.

Hypothesis determinants : has_valuation p (det u * det v) e.
Notation Λ := (in_lattice p level ι u v).

Lemma lattice_at_precision x k : e < k -> Λ x <-> fits p level u v e (ι k x).
Proof.
  destruct determinants as (He & w & E & Hw). intros Hk. split.
  - intros H. destruct (H k) as (t & Ht & Hx); [lia|].
    eapply fits_congruent, fits_product; eassumption.
  - intros H j Hj. assert (Hfits : fits p level u v e (ι (Z.max j k) x)).
    { eapply fits_congruent; try eassumption. apply compatible. lia. }
    apply (fits_is_a_product p level p_prime) with (w := w) (k := j) in Hfits as (t & Ht & Hx);
      try assumption; [|lia].
    exists t. split; [assumption|]. etransitivity; [symmetry|exact Hx]. apply compatible. lia.
Qed.

Lemma lattice_norms x : Λ x -> (p ^ e | nrd x).
Proof.
  intros H%(lattice_at_precision x (e + 1)); [|lia]. destruct determinants as (He & w & E & Hw).
  replace (nrd x) with (det (ι (e + 1) x) - (det (ι (e + 1) x) - nrd x)) by ring.
  apply Z.divide_sub_r; [eapply fits_determinant; eassumption|].
  transitivity (p ^ (e + 1)); [apply power_divides|apply (splitting_det _ _ _ setting)]; lia.
Qed.

Lemma homs_give_shortest_vectors x : in_gamma p nrd x -> takes p level ι x u v ->
  Z.Even e /\ exists c, Λ (multiple c x) /\ nrd (multiple c x) = p ^ e.
Proof.
  intros (Hx & n & Hn & En) [large Htakes]. destruct determinants as (He & w & E & Hw).
  set (k := Z.max large (e + 2 * n + 1)).
  destruct (image_determinant k x (2 * n)) as (w' & E' & Hw'); [lia|assumption|].
  destruct (taking_matrix_fits p level p_prime level_1_or_p u v e w He E Hw (ι k x) n w')
    as (i & Hi & Ei & Hfits); try assumption;
    [apply image_primitive; [lia|easy]|apply Htakes; lia|].
  split; [now exists (i + n)|]. exists (p ^ i). split.
  - apply (lattice_at_precision _ k); [lia|]. now rewrite image_multiple.
  - rewrite quadratic, En, <- !Z.pow_add_r by lia. f_equal. lia.
Qed.

Lemma shortest_vectors_give_homs c x : Z.Even e -> normalized (coordinates x) ->
  Λ (multiple c x) -> nrd (multiple c x) = p ^ e -> in_gamma p nrd x /\ takes p level ι x u v.
Proof.
  intros [m Em] Hx Hlattice Enorm. destruct determinants as (He & w & E & Hw).
  destruct (norm_of_a_factor c x m) as [Hc Hnorm]; [lia|now rewrite <- Em|]. split; [now split|].
  exists (e + 1). intros k Hk. apply (lattice_at_precision _ k) in Hlattice; [|lia].
  destruct (image_determinant k (multiple c x) e) as (w' & E' & Hw'); [lia|assumption|].
  apply (coset_trans p p_prime _ _ (ι k (multiple c x) @ u)).
  - rewrite image_multiple, scaled_times. now apply coset_sym, coset_scaled.
  - now apply fitting_matrix_takes with e w w'.
Qed.

End Splitting.

Theorem action_is_independent_of_precision_holds : action_is_independent_of_precision.
Proof. intros p nrd ι level x u v e k setting Hlevel. now apply takes_at_precision. Qed.

Theorem homs_are_the_shortest_vectors_holds : homs_are_the_shortest_vectors.
Proof.
  intros p nrd ι level u v e x setting Hlevel He. split.
  - intros [Hx Htakes]. pose proof (homs_give_shortest_vectors setting Hlevel He x Hx Htakes).
    destruct Hx. tauto.
  - intros (Heven & Hx & c & Hc & Enorm).
    now apply (shortest_vectors_give_homs setting Hlevel He c).
Qed.
