(** What the shipped functions return, in terms of the three that are assumed. *)

From Btq.Shipped Require Import homs.
From Btq.Statements Require Import Arithmetic Homs.
From Btq.Proofs.Common Require Import Python Rationals Divisibility Cosets Valuation.
From Btq.Proofs.Homs Require Import Cramer Vectors.

Theorem multiples_is_a_scalar_matrix_holds : multiples_is_a_scalar_matrix.
Proof.
  intros n rank. apply map_ext. intros i. apply map_ext. intros j. destruct (i =? j); cbn; lia.
Qed.

Lemma projective_of_zero x : Forall (eq 0) x -> projective x = Raise StopIteration.
Proof.
  intros H. unfold projective. replace (Py.nonzero x) with (@nil Z); [reflexivity|].
  induction H as [|a x <- _ IH]; [reflexivity|exact IH].
Qed.

Lemma projective_ok c y : c <> 0 -> normalized y -> projective (map (Z.mul c) y) = Return y.
Proof.
  intros Hc H. change (Py.gcd y = 1 /\ 0 < hd 0 (Py.nonzero y)) in H. destruct H as [Hgcd Hlead].
  unfold projective. rewrite gcd_scaled, nonzero_scaled, Hgcd by assumption.
  destruct (Py.nonzero y) as [|a rest]; cbn in Hlead; [lia|]. cbn [map Py.next bind].
  assert (divided : map (fun n => n / c) (map (Z.mul c) y) = y).
  { rewrite map_map, <- map_id. apply map_ext. intros n. now rewrite Z.mul_comm, Z.div_mul. }
  destruct (Z.ltb_spec (c * a) 0); rewrite (each_ok _ (fun n => n / c)), divided; try reflexivity;
    intros n _; run; do 2 f_equal; nia.
Qed.

Theorem projective_is_the_primitive_part_holds : projective_is_the_primitive_part.
Proof. exact (conj primitive_part (conj projective_of_zero projective_ok)). Qed.

Theorem singular_matrices_have_no_homs_holds : singular_matrices_have_no_homs.
Proof.
  intros ? ? ? group u v local singular. unfold vertex_homs, edge_homs, _homs, hom_lattice.
  change Matrix_det with det. replace (det u * det v) with 0 by lia. now repeat split.
Qed.

Section Code.
Context `{Has_Splitting_modulo} `{Has_span}.
Variables (group : Group) (u v : Matrix) (e : Z).
Notation p := (Group_p group).
Hypothesis p_prime : prime p.
Hypothesis determinants : has_valuation p (det u * det v) e.

Lemma valuation_of_determinants : valuation (Matrix_det u * Matrix_det v) p = Return e.
Proof.
  destruct determinants as (He & w & E & Hw). change Matrix_det with det. rewrite E.
  now apply valuation_of.
Qed.

(** The generators are preimages of a basis of v·O·u* modulo p^(e+1), and a basis of p^(e+1)·R. *)
Lemma hom_lattice_ok level g0 g1 g2 g3 : let m := p ^ (e + 1) in
  Splitting_modulo (Group_splitting group) (e + 1) = Return (mkApproximation m [g0; g1; g2; g3]) ->
  ~ (p | det4 g0 g1 g2 g3) ->
  let preimage x t := congruent_modulo m (linear_map g0 g1 g2 g3 x) (v @ t @ adjugate u) in
  exists r0 r1 r2 r3,
  hom_lattice group u v (local_order level)
    = span (map coordinates ([r0; r1; r2; r3] ++ scalar_rows m)) /\
  preimage r0 (mkMatrix 1 0 0 0) /\ preimage r1 (mkMatrix 0 1 0 0) /\
  preimage r2 (mkMatrix 0 0 level 0) /\ preimage r3 (mkMatrix 0 0 0 1).
Proof.
  intros m Emodulo Hunit preimage. assert (Hk : 0 <= e + 1) by (destruct determinants; lia).
  set (target t := v @ t @ adjugate u).
  assert (rounding : forall t, exists r, preimage r t /\
    Py.each (fun c => let* r := residue c m in Return r) (solution g0 g1 g2 g3 (target t))
    = Return (coordinates r)).
  { intros t. edestruct (@each_related Qc Z) as (rounded & -> & Hrounded); cycle 1.
    - apply (rounded_solution _ _ _ _ p p_prime _ Hk Hunit) in Hrounded
        as (a & b & c & d & -> & Hr).
      now exists (element a b c d).
    - intros x Hx%(solution_integral _ _ _ _ p); try assumption. cbv beta. rewrite bind_return.
      destruct (residue_ok p p_prime x (e + 1) Hx Hk) as (r & Er & _ & Hr). now exists r. }
  destruct (rounding (mkMatrix 1 0 0 0)) as (r0 & Hr0 & E0),
           (rounding (mkMatrix 0 1 0 0)) as (r1 & Hr1 & E1),
           (rounding (mkMatrix 0 0 level 0)) as (r2 & Hr2 & E2),
           (rounding (mkMatrix 0 0 0 1)) as (r3 & Hr3 & E3).
  exists r0, r1, r2, r3. split; [|tauto].
  unfold hom_lattice, lattice_precision. rewrite valuation_of_determinants. cbn [bind].
  rewrite Emodulo. cbn [bind Approximation_images Approximation_modulus].
  rewrite (square_of_rows (target (mkMatrix 1 0 0 0)) (target (mkMatrix 0 1 0 0))
                          (target (mkMatrix 0 0 level 0)) (target (mkMatrix 0 0 0 1)))
    by reflexivity.
  rewrite (square_of_rows g0 g1 g2 g3) by reflexivity. cbn [bind].
  destruct (flint_solves g0 g1 g2 g3 (unit_nonzero p _ Hunit)) as (inverse & -> & solves).
  cbn [bind]. edestruct solves as (product & -> & Erows). cbn [bind]. rewrite Erows.
  cbn [map Py.each]. rewrite E0, E1, E2, E3, multiples_is_a_scalar_matrix_holds.
  apply bind_return.
Qed.

Context `{Has_Order_up_to_norm}.

Lemma homs_ok local : _homs group u v local tt =
  if Z.even e then
    let* basis := hom_lattice group u v local in
    let* shortest := Order_up_to_norm (Group_order group) basis (p ^ e) tt in
    let* found := Py.each projective shortest in
    Return (Py.sorted Py.lexicographic found)
  else Return [].
Proof.
  unfold _homs. rewrite valuation_of_determinants. cbn [bind]. rewrite Zmod_even.
  destruct (Z.even e), determinants as [He _]; [cbn [Z.eqb negb]|reflexivity].
  destruct (hom_lattice group u v local); [run|reflexivity].
  destruct (Order_up_to_norm _ _ _ _) as [shortest|]; [cbn [bind]|reflexivity]. f_equal.
  induction shortest as [|x rest IH]; [reflexivity|]. cbn [Py.each]. now rewrite IH, bind_return.
Qed.

Lemma vertex_homs_ok : vertex_homs group u v tt = _homs group u v (local_order 1) tt.
Proof. apply bind_return. Qed.

Lemma edge_homs_ok : edge_homs group u v tt = _homs group u v (local_order p) tt.
Proof. apply bind_return. Qed.

End Code.
