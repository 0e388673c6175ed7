(** The n-th symmetric power of a 2 × 2 matrix, before the twist by the determinant. It is
    multiplicative, it multiplies a nondegenerate form by detⁿ, and its traces satisfy
    t(n + 2) = tr·t(n + 1) − det·t(n). Each is an identity between polynomials. *)

From mathcomp Require Import all_ssreflect perm all_algebra ring.
From Btq.Statements Require Import GraphOfGroups EichlerFormula.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section SymmetricPowers.
Variable F : fieldType.
Implicit Types (g h : 'M[F]_2) (p x y : {poly F}).

Lemma sum_of_two (W : zmodType) (f : 'I_2 -> W) : \sum_i f i = f 0 + f 1.
Proof. by rewrite big_ord_recl big_ord1; congr (f _ + f _); apply: val_inj. Qed.

Lemma det_two g : \det g = g 0 0 * g 1 1 - g 0 1 * g 1 0.
Proof.
rewrite (expand_det_row _ 0) sum_of_two /cofactor !det_mx11 !mxE /= expr0 expr1 mul1r mulN1r mulrN.
by congr (_ * g _ _ - _ * g _ _); apply: val_inj.
Qed.

(** Row 0 gives ax + b, and row 1 gives cx + d. *)
Definition line g r : {poly F} := g r 0 *: 'X + (g r 1)%:P.
Definition monomial g i j := line g 0 ^+ i * line g 1 ^+ j.
Definition power n g : 'M_n.+1 := \matrix_(i, j) (monomial g i (n - i))`_j.

Lemma action_on_VE n g : action_on_V n g = \det g ^- n./2 *: power n g.
Proof. by []. Qed.

Lemma coef_times_line p g r j :
  (p * line g r)`_j = g r 0 * (if j is i.+1 then p`_i else 0) + g r 1 * p`_j.
Proof. by rewrite mulrDr -scalerAr coefD coefZ coefMX coefMC (mulrC p`_j); case: j. Qed.

(** The form of degree n with the coefficients of p, at (x, y). *)
Definition homogeneous n p x y := \sum_(j < n.+1) p`_j *: (x ^+ j * y ^+ (n - j)).

Lemma homogeneous_times_line n p g r x y : p`_n.+1 = 0 ->
  homogeneous n.+1 (p * line g r) x y = homogeneous n p x y * (g r 0 *: x + g r 1 *: y).
Proof.
move=> top; rewrite /homogeneous; under eq_bigr do rewrite coef_times_line scalerDl.
rewrite big_split /= [X in X + _]big_ord_recl [X in _ + X]big_ord_recr /=.
rewrite top !mulr0 !scale0r add0r addr0 -big_split mulr_suml; apply: eq_bigr => j _ /=.
by rewrite subSS (subSn (leq_ord j)) !exprS -!mul_polyC !polyCM; ring.
Qed.

Lemma monomial_step_left g i j : monomial g i.+1 j = monomial g i j * line g 0.
Proof. by rewrite /monomial exprSr mulrAC. Qed.

Lemma monomial_step_right g i j : monomial g i j.+1 = monomial g i j * line g 1.
Proof. by rewrite /monomial exprSr mulrA. Qed.

Lemma monomial_ind g (P : nat -> nat -> {poly F} -> Prop) : P 0%N 0%N 1 ->
    (forall i j, P i j (monomial g i j) -> P i.+1 j (monomial g i j * line g 0)) ->
    (forall i j, P i j (monomial g i j) -> P i j.+1 (monomial g i j * line g 1)) ->
  forall i j, P i j (monomial g i j).
Proof.
move=> base left right; elim=> [|i IH j]; last by rewrite monomial_step_left; apply: left.
by elim=> [|j /right]; rewrite ?monomial_step_right // /monomial mulr1.
Qed.

Lemma monomial_degree g i j : forall k, (i + j < k)%N -> (monomial g i j)`_k = 0.
Proof.
elim/(@monomial_ind g): i j / (monomial g i j) => [|i j IH|i j IH] [|k] //; first by rewrite coef1.
all: by rewrite ?addnS => high; rewrite coef_times_line !IH ?mulr0 ?addr0 // ltnW.
Qed.

Lemma line_of_product g h r : line (g *m h) r = g r 0 *: line h 0 + g r 1 *: line h 1.
Proof.
by rewrite /line !mxE !sum_of_two scalerDl polyCD addrACA !scalerDr !scalerA !polyCM !mul_polyC.
Qed.

Lemma monomial_of_product g h i j :
  monomial (g *m h) i j = homogeneous (i + j) (monomial g i j) (line h 0) (line h 1).
Proof.
elim/(@monomial_ind g): i j / (monomial g i j) => [|i j IH|i j IH].
- by rewrite /homogeneous big_ord1 coef1 scale1r.
- by rewrite homogeneous_times_line ?monomial_degree // -IH -line_of_product monomial_step_left.
by rewrite addnS homogeneous_times_line ?monomial_degree // -IH -line_of_product
           monomial_step_right.
Qed.

Lemma power_of_product n g h : power n (g *m h) = power n g *m power n h.
Proof.
apply/matrixP => i k; rewrite !mxE monomial_of_product subnKC -1?ltnS // coef_sum.
by apply: eq_bigr => j _; rewrite coefZ !mxE.
Qed.

Lemma power_of_scalar n c : power n c%:M = (c ^+ n)%:M.
Proof.
apply/matrixP => i j; rewrite !mxE /monomial /line !mxE /= mulr1n !mulr0n addr0 scale0r add0r.
rewrite exprZn -rmorphX coefMC coefZ coefXn mulrAC -exprD subnKC -1?ltnS //.
by rewrite mulr_natr eq_sym.
Qed.

(** The form pairs x^(n − i) with x^i, with the weight (−1)^i·C(n, i). *)
Definition form n : 'M[F]_n.+1 :=
  (perm_mx (perm (@rev_ord_inj n.+1)))^T *m diag_mx (\row_i ((-1) ^+ i *+ 'C(n, i))).

Lemma form_is_nondegenerate n : characteristic_zero F -> form n \in unitmx.
Proof.
move=> char0; rewrite unitmx_mul unitmx_tr unitmx_perm unitmxE det_diag unitfE.
apply/prodf_neq0 => i _; rewrite mxE -mulr_natr mulf_neq0 ?signr_eq0 //.
by rewrite -['C(n, i)]prednK ?char0 // bin_gt0 -ltnS.
Qed.

(** (ax + b)(cy + d) − (cx + d)(ay + b), a polynomial in y over F[x]. *)
Definition cross g : {poly {poly F}} :=
  (line g 0)%:P * (line g 1)^:P - (line g 1)%:P * (line g 0)^:P.

Lemma cross_is_det g : cross g = (\det g)%:P%:P * cross 1%:M.
Proof.
rewrite /cross /line !mxE det_two /= -!mul_polyC.
rewrite !(rmorphD (map_poly_rmorphism _), rmorphM (map_poly_rmorphism _)) /=.
by rewrite !map_polyC map_polyX /=; ring.
Qed.

Lemma form_by_cross n g j k : ((power n g)^T *m form n *m power n g) j k = (cross g ^+ n)`_k`_j.
Proof.
rewrite mulmxA -trmx_mul -row_permE mul_mx_diag mxE exprBn !coef_sum; apply: eq_bigr => i _.
rewrite !mxE permE /= subSS subKn -1?ltnS // !coefMn mulrnAr mulrnAl; congr (_ *+ _).
have -> : (-1) ^+ i * ((line g 0)%:P * (line g 1)^:P) ^+ (n - i)
                    * ((line g 1)%:P * (line g 0)^:P) ^+ i
          = (monomial g (n - i) i * ((-1) ^+ i)%:P)%:P * (monomial g i (n - i))^:P.
  rewrite !rmorphM !rmorphX !rmorphN1 !exprMn /=.
  by rewrite -[LHS]mulrA [X in _ * X = _]mulrACA (mulrC (_^:P ^+ _)) [LHS]mulrCA [LHS]mulrA.
by rewrite coefCM coef_map !coefMC.
Qed.

Lemma power_scales_form n g : (power n g)^T *m form n *m power n g = \det g ^+ n *: form n.
Proof.
apply/matrixP => j k; rewrite form_by_cross cross_is_det exprMn -!rmorphX !coefCM -form_by_cross.
by rewrite power_of_scalar expr1n trmx1 mulmx1 mul1mx [RHS]mxE.
Qed.

Section Traces.
Variable g : 'M[F]_2.
Let diagonal i j := (monomial g i j)`_i.

Lemma diagonal_recurrence i j :
  diagonal i.+1 j.+1 = g 0 0 * diagonal i j.+1 + g 1 1 * diagonal i.+1 j - \det g * diagonal i j.
Proof.
rewrite /diagonal !monomial_step_left !monomial_step_right !coef_times_line det_two.
by case: i => [|i]; ring.
Qed.

Lemma diagonal_first j : diagonal 0 j.+1 = g 1 1 * diagonal 0 j.
Proof. by rewrite /diagonal monomial_step_right coef_times_line mulr0 add0r. Qed.

Lemma diagonal_last i : diagonal i.+1 0 = g 0 0 * diagonal i 0.
Proof.
rewrite /diagonal monomial_step_left coef_times_line.
by rewrite (@monomial_degree g i 0 i.+1) ?addn0 // mulr0 addr0.
Qed.

Lemma trace_of_power n : \tr (power n g) = \sum_(0 <= i < n.+1) diagonal i (n - i).
Proof. by rewrite big_mkord; apply: eq_bigr => i _; rewrite mxE. Qed.

Lemma trace_of_power0 : \tr (power 0 g) = 1.
Proof. by rewrite trace_of_power big_nat1 /diagonal /monomial mulr1 coef1. Qed.

Lemma trace_of_power1 : \tr (power 1 g) = \tr g.
Proof.
rewrite trace_of_power big_nat_recl // big_nat1 diagonal_first diagonal_last.
by rewrite /diagonal /monomial mulr1 coef1 !mulr1 addrC [RHS]sum_of_two.
Qed.

Lemma trace_recurrence n :
  \tr (power n.+2 g) = \tr g * \tr (power n.+1 g) - \det g * \tr (power n g).
Proof.
rewrite [\tr g]sum_of_two mulrDl !trace_of_power big_nat_recl // big_nat_recr //.
rewrite [in g 0 0 * _]big_nat_recr // [in g 1 1 * _]big_nat_recl //= !subnn !subn0.
rewrite diagonal_first diagonal_last (eq_big_nat _ _ (F2 := fun i =>
  g 0 0 * diagonal i (n.+1 - i) + g 1 1 * diagonal i.+1 (n.+1 - i.+1)
  - \det g * diagonal i (n - i))) => [|i /= small]; last first.
  by rewrite !subSS subSn // diagonal_recurrence.
by rewrite sumrB big_split -!mulr_sumr /=; ring.
Qed.

End Traces.
End SymmetricPowers.
