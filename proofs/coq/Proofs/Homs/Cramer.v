(** Cramer's rule for four 2×2 matrices, read as the rows of a 4×4 matrix: over Z, modulo p^k, and
    as FLINT computes it. *)

From Btq.Python Require Flint.
From Btq.Statements Require Import Arithmetic.
From Btq.Proofs.Common Require Import Rationals Divisibility Cosets.
From Btq.Proofs.Homs Require Import Congruences.

(** Laplace's expansion along the first two rows. *)
Definition det4 (g0 g1 g2 g3 : Matrix) : Z :=
  let upper f f' := f g0 * f' g1 - f' g0 * f g1 in
  let lower f f' := f g2 * f' g3 - f' g2 * f g3 in
  upper Matrix_a Matrix_b * lower Matrix_c Matrix_d
  - upper Matrix_a Matrix_c * lower Matrix_b Matrix_d
  + upper Matrix_a Matrix_d * lower Matrix_b Matrix_c
  + upper Matrix_b Matrix_c * lower Matrix_a Matrix_d
  - upper Matrix_b Matrix_d * lower Matrix_a Matrix_c
  + upper Matrix_c Matrix_d * lower Matrix_a Matrix_b.

Lemma det4_congruent m g0 g1 g2 g3 h0 h1 h2 h3 :
  congruent_modulo m g0 h0 -> congruent_modulo m g1 h1 ->
  congruent_modulo m g2 h2 -> congruent_modulo m g3 h3 ->
  (m | det4 g0 g1 g2 g3 - det4 h0 h1 h2 h3).
Proof.
  intros [e0 E0]%congruent_iff [e1 E1]%congruent_iff [e2 E2]%congruent_iff [e3 E3]%congruent_iff.
  exists (det4 e0 g1 g2 g3 + det4 h0 e1 g2 g3 + det4 h0 h1 e2 g3 + det4 h0 h1 h2 e3).
  subst. unfold det4, perturbed. entrywise. ring.
Qed.

Definition flat (g : Matrix) : list Z := [Matrix_a g; Matrix_b g; Matrix_c g; Matrix_d g].

Definition square (g0 g1 g2 g3 : Matrix) : Flint.matrix :=
  Flint.Build_matrix 4 4 (map (map rational) (map flat [g0; g1; g2; g3])).

Lemma square_of_rows g0 g1 g2 g3 rows : rows = map flat [g0; g1; g2; g3] ->
  Flint.of_rows (map (map rational) rows) = Return (square g0 g1 g2 g3).
Proof. now intros ->. Qed.

Ltac compute_shapes :=
  cbv - [Qcplus Qcmult Qcopp Qcinv Q2Qc rational det4 Matrix_a Matrix_b Matrix_c Matrix_d].

Lemma flint_determinant g0 g1 g2 g3 :
  Flint.determinant 4 (Flint.entry (square g0 g1 g2 g3)) = rational (det4 g0 g1 g2 g3).
Proof.
  unfold det4. repeat rewrite ?rational_add, ?rational_sub, ?rational_mul. compute_shapes. ring.
Qed.

Lemma first_related {A B} (R : A -> B -> Prop) x xs l :
  Forall2 R (x :: xs) l -> exists y ys, l = y :: ys /\ R x y /\ Forall2 R xs ys.
Proof. inversion_clear 1. eauto. Qed.

Section Rows.
Variables g0 g1 g2 g3 : Matrix.
Notation D := (det4 g0 g1 g2 g3).

Definition combination (a b c d : Z) : Matrix :=
  let entry f := a * f g0 + b * f g1 + c * f g2 + d * f g3 in
  mkMatrix (entry Matrix_a) (entry Matrix_b) (entry Matrix_c) (entry Matrix_d).

(** The coordinates of t in the basis g0, g1, g2, g3. *)
Definition solution (t : Matrix) : list Qc :=
  map (fun n => rational n / rational D)%Qc
      [det4 t g1 g2 g3; det4 g0 t g2 g3; det4 g0 g1 t g3; det4 g0 g1 g2 t].

Lemma flint_solves : D <> 0 -> exists inverse,
  Flint.inverse (square g0 g1 g2 g3) = Return inverse /\ forall t0 t1 t2 t3, exists product,
  Flint.product (square t0 t1 t2 t3) inverse = Return product /\
  Flint.fraction_rows product = map solution [t0; t1; t2; t3].
Proof.
  intros HD%rational_nonzero. unfold Flint.inverse, Flint.quotient.
  cbn [square Flint.height Flint.width Nat.eqb]. rewrite flint_determinant, divide_ok by assumption.
  cbn [bind]. set (inverse := Flint.scale _ _). exists inverse. split; [reflexivity|].
  assert (row : forall t, solution t = Flint.tabulate 4 (fun j =>
    Flint.sigma 4 (fun k => nth k (map rational (flat t)) 0 * Flint.entry inverse k j)%Qc)).
  { intros t. subst inverse. unfold solution. cbn [map]. generalize (rational D). intros q.
    rewrite <- !flint_determinant. compute_shapes. repeat (apply f_equal2; [ring|]). reflexivity. }
  intros t0 t1 t2 t3. eexists. split; [reflexivity|]. cbn [map]. rewrite !row.
  unfold Flint.fraction_rows. change (Flint.width inverse) with 4%nat.
  generalize (Flint.entry inverse). reflexivity.
Qed.

Variable p : Z.
Hypothesis p_prime : prime p.

(** A map that is onto modulo p has a unit determinant, as determinants multiply. *)
Lemma onto_determinant :
  (forall g, exists a b c d, congruent_modulo p (combination a b c d) g) -> ~ (p | D).
Proof.
  intros onto HD.
  destruct (onto (mkMatrix 1 0 0 0)) as (a0 & b0 & c0 & d0 & H0),
           (onto (mkMatrix 0 1 0 0)) as (a1 & b1 & c1 & d1 & H1),
           (onto (mkMatrix 0 0 1 0)) as (a2 & b2 & c2 & d2 & H2),
           (onto (mkMatrix 0 0 0 1)) as (a3 & b3 & c3 & d3 & H3).
  pose proof (det4_congruent p _ _ _ _ _ _ _ _ H0 H1 H2 H3) as H.
  replace (_ - _) with (D * det4 (mkMatrix a0 b0 c0 d0) (mkMatrix a1 b1 c1 d1)
                                 (mkMatrix a2 b2 c2 d2) (mkMatrix a3 b3 c3 d3) + - (1)) in H
    by (unfold det4, combination; entrywise; ring).
  apply (unit_one p p_prime), Z.divide_opp_r.
  revert H. now apply Z.divide_add_cancel_r, Z.divide_mul_l.
Qed.

Variable k : Z.
Hypothesis k_nonnegative : 0 <= k.
Hypothesis D_unit : ~ (p | D).

Lemma combination_injective a b c d : vanishes_modulo (p ^ k) (combination a b c d) ->
  (p ^ k | a) /\ (p ^ k | b) /\ (p ^ k | c) /\ (p ^ k | d).
Proof.
  intros [h E]%vanishes_iff.
  assert (cramer : let t := combination a b c d in
    D * a = det4 t g1 g2 g3 /\ D * b = det4 g0 t g2 g3 /\
    D * c = det4 g0 g1 t g3 /\ D * d = det4 g0 g1 g2 t)
    by (unfold det4, combination; entrywise; repeat split; ring).
  rewrite E in cramer. destruct cramer as (Ea & Eb & Ec & Ed).
  repeat split; apply (unit_cancel p p_prime D); try assumption;
    [rewrite Ea; exists (det4 h g1 g2 g3)|rewrite Eb; exists (det4 g0 h g2 g3)
    |rewrite Ec; exists (det4 g0 g1 h g3)|rewrite Ed; exists (det4 g0 g1 g2 h)];
    unfold det4; entrywise; ring.
Qed.

Lemma solution_integral t x : In x (solution t) -> valuation_at_least p 0 x.
Proof.
  intros (n & <- & _)%in_map_iff.
  apply (at_least_mul p p_prime 0 0); auto using at_least_integer, at_least_unit_inverse. lia.
Qed.

(** Integers that are close to the rational solution solve the system modulo p^k. *)
Lemma rounded_solution t rounded :
  Forall2 (fun x r => valuation_at_least p k (x - rational r)%Qc) (solution t) rounded ->
  exists a b c d, rounded = [a; b; c; d] /\ congruent_modulo (p ^ k) (combination a b c d) t.
Proof.
  assert (cleared : forall n r, valuation_at_least p k (rational n / rational D - rational r)%Qc ->
                                exists q, n = D * r - p ^ k * q).
  { intros n r H. assert (Hn : (p ^ k | n - D * r)); [|destruct Hn as [q Hq]; exists (- q); lia].
    apply at_least_divides; try assumption. rewrite rational_sub, rational_mul.
    replace (_ - _)%Qc with (rational D * (rational n / rational D - rational r))%Qc
      by (field; now apply rational_nonzero, (unit_nonzero p)).
    apply (at_least_mul p p_prime 0 k); auto using at_least_integer. lia. }
  intros (a & ? & -> & [qa Ea]%cleared & (b & ? & -> & [qb Eb]%cleared &
         (c & ? & -> & [qc Ec]%cleared & (d & ? & -> & [qd Ed]%cleared & rest
         )%first_related)%first_related)%first_related)%first_related.
  inversion_clear rest.
  exists a, b, c, d. split; [reflexivity|].
  assert (cramer : scaled D t =
    combination (det4 t g1 g2 g3) (det4 g0 t g2 g3) (det4 g0 g1 t g3) (det4 g0 g1 g2 t))
    by (unfold det4, combination; entrywise; f_equal; ring).
  rewrite Ea, Eb, Ec, Ed in cramer. apply (vanishes_cancel p p_prime D); try assumption.
  apply vanishes_iff. exists (combination qa qb qc qd). revert cramer. generalize D. clear.
  unfold combination. entrywise. intros D [=]. f_equal; lia.
Qed.

End Rows.
