(** The field Q(i), for the example. The pair (a, b) stands for a + bi. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Btq.Statements Require Import GraphOfGroups.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition gaussian := (rat * rat)%type.
Canonical gaussian_eqType := [eqType of gaussian].
Canonical gaussian_choiceType := [choiceType of gaussian].
Canonical gaussian_zmodType := [zmodType of gaussian].

Definition gaussian_mul (s t : gaussian) : gaussian :=
  (s.1 * t.1 - s.2 * t.2, s.1 * t.2 + s.2 * t.1).
Definition gaussian_inv (s : gaussian) : gaussian :=
  (s.1 / (s.1 ^+ 2 + s.2 ^+ 2), - s.2 / (s.1 ^+ 2 + s.2 ^+ 2)).

Lemma gaussian_ext (s t : gaussian) : s.1 = t.1 -> s.2 = t.2 -> s = t.
Proof. by case: s t => [a b] [c d] /= -> ->. Qed.

Lemma gaussian_mulA : associative gaussian_mul.
Proof. by move=> [a b] [c d] [e f]; apply: gaussian_ext => /=; ring. Qed.

Lemma gaussian_mulC : commutative gaussian_mul.
Proof. by move=> [a b] [c d]; apply: gaussian_ext => /=; ring. Qed.

Lemma gaussian_mul1 : left_id (1, 0) gaussian_mul.
Proof. by move=> [a b]; apply: gaussian_ext => /=; ring. Qed.

Lemma gaussian_mulD : left_distributive gaussian_mul +%R.
Proof. by move=> [a b] [c d] [e f]; apply: gaussian_ext => /=; ring. Qed.

Canonical gaussian_ringType :=
  RingType gaussian (ComRingMixin gaussian_mulA gaussian_mulC gaussian_mul1 gaussian_mulD isT).
Canonical gaussian_comRingType := ComRingType gaussian gaussian_mulC.

Lemma gaussian_mulV (s : gaussian) : s != 0 -> gaussian_inv s * s = 1.
Proof.
case: s => a b nonzero.
have norm : a ^+ 2 + b ^+ 2 != 0 by rewrite paddr_eq0 ?sqr_ge0 // !sqrf_eq0.
by apply: gaussian_ext => /=; field.
Qed.

Lemma gaussian_inv0 : gaussian_inv 0 = 0.
Proof. exact/eqP. Qed.

Canonical gaussian_unitRingType :=
  UnitRingType gaussian (FieldUnitMixin gaussian_mulV gaussian_inv0).
Canonical gaussian_comUnitRingType := [comUnitRingType of gaussian].

Lemma gaussian_is_a_field : GRing.Field.mixin_of gaussian_unitRingType.
Proof. by []. Qed.

Canonical gaussian_idomainType := IdomainType gaussian (FieldIdomainMixin gaussian_is_a_field).
Canonical gaussian_fieldType := FieldType gaussian gaussian_is_a_field.

Definition real (a : rat) : gaussian := (a, 0).

Lemma real_eq0 a : (real a == 0) = (a == 0).
Proof. exact: andbT. Qed.

Lemma gaussian_characteristic : characteristic_zero gaussian_fieldType.
Proof.
have naturals n : n%:R = real n%:R.
  by elim: n => // n IH; rewrite !mulrS IH; apply: gaussian_ext; rewrite /= ?addr0.
by move=> n; rewrite naturals real_eq0 pnatr_eq0.
Qed.
