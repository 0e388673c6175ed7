(** The hypotheses hold together for the Hurwitz order at p = 5.

    If z is a root of 2z² - 2z + 1 in Z_5, then s = 2z - 1 is a square root of -1. The splitting
    takes i to diag(s, -s), and j to a quarter turn. Short vectors are found by searching a box. *)

From Btq.Statements Require Import Arithmetic Homs.
From Btq.Proofs.Common Require Import Python Rationals Divisibility Cosets.
From Btq.Proofs.Homs Require Import Congruences Vectors Criterion Elimination.

Definition hurwitz_norm : Element -> Z :=
  fun '(element a b c d) => a * a + b * b + c * c + d * d + (a + b + c) * d.

Lemma sum_of_squares a b c d : 4 * hurwitz_norm (element a b c d) =
  (2 * a + d) * (2 * a + d) + (2 * b + d) * (2 * b + d) + (2 * c + d) * (2 * c + d) + d * d.
Proof. unfold hurwitz_norm. ring. Qed.

Lemma coordinates_bounded x : Forall (fun c => Z.abs c <= 4 * hurwitz_norm x) (coordinates x).
Proof.
  assert (small : forall n, Z.abs n <= n * n) by (intros n; nia). destruct x as [a b c d].
  rewrite sum_of_squares. pose proof (small d).
  generalize (small (2 * a + d)), (small (2 * b + d)), (small (2 * c + d)).
  repeat constructor; cbn [x_0 x_1 x_2 x_3]; lia.
Qed.

(** The splitting *)

Definition quadratic (z : Z) : Z := 2 * z * z - 2 * z + 1.

(** Newton's iteration from 2, where the derivative is 1 modulo 5. *)
Fixpoint root (n : nat) : Z := match n with O => 2 | S m => root m - quadratic (root m) end.

Lemma root_is_a_root n : (5 | root n - 2) /\ (5 ^ Z.succ (Z.of_nat n) | quadratic (root n)).
Proof.
  induction n as [|n [[a Ha] Hroot]]; [split; [now exists 0|now exists 1]|].
  assert ((5 | quadratic (root n))) as [b Hb] by (rewrite <- Hroot; apply divides_power; lia).
  cbn [root]. split; [exists (a - b); lia|].
  replace (quadratic (_ - _)) with ((3 - 4 * root n + 2 * quadratic (root n)) * quadratic (root n))
    by (unfold quadratic; ring).
  replace (3 - _ + _) with (5 * (2 * b - 4 * a - 1)) by lia.
  rewrite Nat2Z.inj_succ, Z.pow_succ_r, <- Z.mul_assoc by lia.
  now apply Z.mul_divide_mono_l, Z.divide_mul_r.
Qed.

Lemma root_to_precision k n : 0 <= k <= Z.of_nat n -> (5 ^ k | quadratic (root n)).
Proof. intros H. etransitivity; [|apply root_is_a_root]. apply power_divides. lia. Qed.

Lemma roots_agree m n : (m <= n)%nat -> (5 ^ Z.of_nat m | root n - root m).
Proof.
  induction 1 as [|n Hn IH]; [exists 0; ring|]. cbn [root].
  replace (_ - _) with (root n - root m - quadratic (root n)) by ring.
  apply Z.divide_sub_r, root_to_precision; [assumption|lia].
Qed.

Definition image_of_i (z : Z) : Matrix := mkMatrix (2 * z - 1) 0 0 (1 - 2 * z).
Definition image_of_j : Matrix := mkMatrix 0 1 (-1) 0.
Definition image_of_half_sum (z : Z) : Matrix := mkMatrix z z (z - 1) (1 - z).
Definition splitting_at (z : Z) := linear_map one (image_of_i z) image_of_j (image_of_half_sum z).
Definition splitting (k : Z) : Element -> Matrix := splitting_at (root (Z.to_nat k)).

Ltac unfold_splitting :=
  unfold splitting_at, linear_map, one, image_of_i, image_of_j, image_of_half_sum; coordinatewise.

Lemma five_is_prime : prime 5.
Proof.
  apply prime_intro; [lia|]. intros n Hn. apply Zgcd_1_rel_prime.
  assert (n = 1 \/ n = 2 \/ n = 3 \/ n = 4) as [->|[->|[->| ->]]] by lia; reflexivity.
Qed.

Lemma hurwitz_splits : split_order 5 hurwitz_norm splitting.
Proof.
  split.
  - exact five_is_prime.
  - intros k [a b c d]. unfold hurwitz_norm. coordinatewise. ring.
  - intros x Hx. apply Z.nle_gt. intros Hnorm. pose proof (coordinates_bounded x) as H.
    unfold coordinates in H. rewrite !Forall_cons_iff in H. apply Hx. vector_identity.
  - intros k. now repeat eexists.
  - intros j k [a b c d] Hj. destruct (roots_agree (Z.to_nat j) (Z.to_nat k)) as [q Hq]; [lia|].
    rewrite Z2Nat.id, Z.sub_move_r in Hq by lia. unfold splitting. rewrite Hq. apply congruent_iff.
    exists (scaled q (mkMatrix (2 * b + d) d d (- 2 * b - d))). unfold_splitting. matrix_ring.
  - intros k [a b c d] Hk. rewrite (root_to_precision k (Z.to_nat k)) by lia.
    exists (- 2 * b * b - 2 * b * d - d * d). unfold splitting, quadratic, hurwitz_norm.
    unfold_splitting. entrywise. ring.
  - intros [a b c d].
    exists (element (3 * (a + d) - b - c) (a - d - b - c) (2 * b + c) (2 * (b + c))).
    unfold splitting. change (root (Z.to_nat 1)) with (-3). unfold_splitting. entrywise.
    rewrite <- !Z.mod_divide by easy. repeat split; Z.div_mod_to_equations; lia.
Qed.

(** The three assumed functions *)

Definition elements (rows : list (list Z)) : list Element :=
  map (fun x => element (nth 0 x 0) (nth 1 x 0) (nth 2 x 0) (nth 3 x 0)) rows.

Lemma elements_coordinates rows : elements (map coordinates rows) = rows.
Proof. unfold elements. rewrite map_map, <- map_id. apply map_ext. now intros []. Qed.

#[local] Instance by_newton : Has_Splitting_modulo := fun _ k =>
  let z := root (Z.to_nat k) in
  Return (mkApproximation (5 ^ k) [one; image_of_i z; image_of_j; image_of_half_sum z]).

#[local] Instance by_elimination : Has_span := fun rows =>
  Return (map coordinates (proj1_sig (four_rows (elements rows)))).

Definition box (size : Z) : list Element :=
  let side := Py.range (- size) (size + 1) in
  map (fun '(a, b, (c, d)) => element a b c d)
      (list_prod (list_prod side side) (list_prod side side)).

Lemma in_box bound x : hurwitz_norm x <= bound -> In x (box (4 * bound)).
Proof.
  intros Hx. pose proof (coordinates_bounded x) as H. unfold coordinates in H.
  rewrite !Forall_cons_iff in H. apply in_map_iff. exists (x_0 x, x_1 x, (x_2 x, x_3 x)).
  split; [now destruct x|]. rewrite !in_prod_iff, !in_range. lia.
Qed.

Definition short_vectors (rows : list Element) (bound : Z) : list Element :=
  let wanted x := if in_span_dec rows x then (hurwitz_norm x <=? bound) else false in
  let positive x := if element_eq_dec zero x then false
                    else Py.lexicographic (coordinates zero) (coordinates x) in
  nodup element_eq_dec (filter positive (filter wanted (box (4 * bound)))).

Lemma in_short_vectors rows bound x :
  In x (short_vectors rows bound) <-> in_span rows x /\ hurwitz_norm x <= bound /\ before zero x.
Proof.
  unfold short_vectors. rewrite nodup_In, !filter_In. pose proof (in_box bound x).
  destruct (in_span_dec rows x); [rewrite Z.leb_le|easy].
  destruct (element_eq_dec zero x) as [<-|Hx%lexicographic_before];
    [|destruct (Py.lexicographic _ _); [tauto|]]; (split; [easy|coordinatewise; lia]).
Qed.

#[local] Instance by_search : Has_Order_up_to_norm := fun _ rows bound _ =>
  Return (map coordinates (short_vectors (elements rows) bound)).

Lemma search_meets_the_contract group : up_to_norm_contract group hurwitz_norm.
Proof.
  intros basis bound _ _ _ short. subst short. exists (short_vectors basis bound).
  split; [unfold Order_up_to_norm, by_search; now rewrite elements_coordinates|].
  split; [apply NoDup_nodup|]. split; intros x; rewrite !in_short_vectors.
  - intros (Hspan & Hnorm & Hx). repeat split; [assumption|intros ->|assumption|intros (_ & _ & ?)];
      coordinatewise; lia.
  - intros (Hspan & Hx%lexicographic_before & Hnorm).
    destruct (Py.lexicographic _ _); [right|tauto].
    rewrite (norm_quadratic _ _ _ hurwitz_splits). repeat split; [|lia|coordinatewise; lia].
    replace (multiple (-1) x) with (sum (multiple (-1) x) zero) by vector_identity.
    apply span_combination; [assumption|constructor].
Qed.

Theorem homs_example_holds : homs_example.
Proof.
  exists by_newton, by_elimination, by_search, (mkGroup 5 mkOrder mkSplitting), splitting.
  split; [reflexivity|]. split; [exact hurwitz_splits|]. split; [|split; [|split; [|split]]].
  - intros k _. do 4 eexists. split; reflexivity.
  - intros rows _. unfold span, by_elimination. rewrite elements_coordinates.
    destruct (four_rows rows) as [basis H]. now exists basis.
  - apply search_meets_the_contract.
  - split; [now split|now exists 1].
  - assert (unit : ~ (5 | 1)) by apply unit_one, five_is_prime.
    apply (takes_at_precision hurwitz_splits (or_introl eq_refl) (e := 2) _ 3); [|easy|].
    + split; [easy|now exists 1].
    + apply coset_sym, (coset_intro _ _ _ (mkMatrix (-529) 0 0 13231) 1); try easy.
      split; [now rewrite <- Z.mod_divide|apply Z.divide_1_l].
Qed.
