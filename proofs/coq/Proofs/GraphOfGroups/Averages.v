(** The average of a representation over a finite subgroup G of Γ is the projection on V^G. So
    dim V^G is its rank, which is the average of the character. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Btq.Statements Require Import GraphOfGroups.
From Btq.Proofs.GraphOfGroups Require Import Dimensions.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma rationals_have_characteristic_zero : characteristic_zero [fieldType of rat].
Proof. by move=> n; rewrite Num.Theory.pnatr_eq0. Qed.

Lemma size_of_group_neq0 (F : fieldType) (R : unitRingType) (G : seq R) :
  characteristic_zero F -> finite_group G -> (size G)%:R != 0 :> F.
Proof. by move=> char0 [_ + _ _]; case: G => // g G _; apply: char0. Qed.

Lemma sum_reindex (T : eqType) (W : zmodType) (s : seq T) (f : T -> T) (w : T -> W) :
  uniq s -> injective f -> {homo f : x / x \in s} -> \sum_(x <- s) w (f x) = \sum_(x <- s) w x.
Proof.
move=> s_uniq f_inj stable; rewrite -(big_map f xpredT); apply: perm_big.
have image_uniq : uniq (map f s) by rewrite map_inj_uniq.
apply: uniq_perm => //; apply: (uniq_min_size image_uniq _ _).2; last by rewrite size_map.
by move=> _ /mapP[x /stable ? ->].
Qed.

Section Average.
Variables (R : unitRingType) (X : graph_of_groups R) (F : fieldType) (d : nat).
Variables (rho : R -> 'M[F]_d) (G : seq R).
Hypotheses (char0 : characteristic_zero F) (rep : representation X rho).
Hypotheses (group : finite_group G) (subgroup : forall g, g \in G -> Gamma X g).

Definition average : 'M_d := (size G)%:R^-1 *: \sum_(g <- G) rho g.

Lemma sum_over_group : \sum_(g <- G) rho g = (size G)%:R *: average.
Proof. by rewrite scalerKV // size_of_group_neq0. Qed.

Lemma average_of_constant m n (f : R -> 'M[F]_(m, n)) A :
  (forall g, g \in G -> f g = A) -> (size G)%:R^-1 *: (\sum_(g <- G) f g) = A.
Proof.
move/(eq_big_seq _)->; rewrite big_const_seq count_predT iter_addr_0 -scaler_nat.
by rewrite scalerK // size_of_group_neq0.
Qed.

Lemma average_absorbs_left g : g \in G -> rho g *m average = average.
Proof.
case: group => G_uniq _ units closed Gg; rewrite -scalemxAr mulmx_sumr; congr (_ *: _).
rewrite -[RHS](sum_reindex _ G_uniq (mulrI (units g Gg))) => [|h]; last exact: closed.
by apply: eq_big_seq => h Gh; rewrite rep.2 //; apply: subgroup.
Qed.

Lemma average_absorbs_right g : g \in G -> average *m rho g = average.
Proof.
case: group => G_uniq _ units closed Gg; rewrite -scalemxAl mulmx_suml; congr (_ *: _).
rewrite -[RHS](sum_reindex _ G_uniq (mulIr (units g Gg))) => [|h Gh]; last exact: closed.
by apply: eq_big_seq => h Gh; rewrite rep.2 //; apply: subgroup.
Qed.

Lemma average_fixes_columns n (A : 'M_(d, n)) :
  average *m A = A <-> forall g, g \in G -> rho g *m A = A.
Proof.
split=> [<- g Gg|fixed]; first by rewrite mulmxA average_absorbs_left.
by rewrite -scalemxAl mulmx_suml; apply: average_of_constant.
Qed.

Lemma average_fixes_rows m (A : 'M_(m, d)) :
  A *m average = A <-> forall g, g \in G -> A *m rho g = A.
Proof.
split=> [<- g Gg|fixed]; first by rewrite -mulmxA average_absorbs_right.
by rewrite -scalemxAr mulmx_sumr; apply: average_of_constant.
Qed.

Lemma average_is_idempotent : average *m average = average.
Proof. exact/average_fixes_columns/average_absorbs_left. Qed.

Lemma dimension_of_fixed_vectors : has_dimension (fixed_by rho G) (\rank average).
Proof.
rewrite -mxrank_tr; move: (dimension_of_row_space average^T).
apply: (dimension_transport (f := trmx) (g := trmx)) => [|y|x]; first exact: linearP.
  case/submxP=> z ->; rewrite trmxK; split=> // g Gg.
  by rewrite trmx_mul trmxK mulmxA average_absorbs_left.
by move/average_fixes_columns=> fixed; rewrite trmxK -{1}fixed trmx_mul submxMl.
Qed.

Lemma sum_of_character : \sum_(g <- G) \tr (rho g) = (size G * \rank average)%:R.
Proof.
by rewrite -raddf_sum /= sum_over_group mxtraceZ (trace_of_idempotent average_is_idempotent) natrM.
Qed.

End Average.
