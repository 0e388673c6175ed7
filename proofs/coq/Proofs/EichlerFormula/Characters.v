(** The twisted symmetric power V_n is a self-dual representation of PGL₂. By Cayley–Hamilton, an
    element of order 2 has tr = 0, and one of order 3 has tr² = det. The recurrence for the traces
    of the symmetric powers then gives the character. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Btq.Statements Require Import GraphOfGroups EichlerFormula.
From Btq.Proofs.GraphOfGroups Require Import Stars.
From Btq.Proofs.EichlerFormula Require Import SymmetricPowers.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Matrices.
Variable F : fieldType.
Implicit Types g h : 'M[F]_2.

Lemma action_of_product n g h : action_on_V n (g *m h) = action_on_V n g *m action_on_V n h.
Proof.
by rewrite !action_on_VE power_of_product det_mulmx exprMn invfM -scalemxAl -scalemxAr scalerA.
Qed.

Lemma action_of_scalar m (c : F) : c != 0 -> action_on_V m.*2 c%:M = 1%:M.
Proof.
move=> c0; rewrite action_on_VE power_of_scalar det_scalar -exprM mul2n doubleK.
by rewrite scale_scalar_mx mulVf // expf_neq0.
Qed.

Lemma action_keeps_form m g : \det g != 0 ->
  (action_on_V m.*2 g)^T *m form F m.*2 *m action_on_V m.*2 g = form F m.*2.
Proof.
move=> det0; rewrite action_on_VE [(_ *: _)^T]linearZ /= -scalemxAr -2!scalemxAl power_scales_form.
by rewrite !scalerA doubleK -invfM -exprD addnn mulVf ?scale1r // expf_neq0.
Qed.

Lemma cayley_hamilton g : g *m g = \tr g *: g - (\det g)%:M.
Proof.
have cases (i : 'I_2) : i = 0 \/ i = 1 by case: i => [[|[|]]] // ?; [left | right]; apply: val_inj.
apply/matrixP => i j; rewrite !mxE det_two /mxtrace !sum_of_two.
by case: (cases i) (cases j) => -> [] -> /=; ring.
Qed.

Lemma scalar_combination g a b : ~~ is_scalar_mx g -> is_scalar_mx (a *: g - b%:M) -> a = 0.
Proof.
move=> not_scalar /is_scalar_mxP[c /(canRL (subrK _))]; rewrite -raddfD /=.
by apply: contra_eq => a0; apply: contra not_scalar => /eqP/(canRL (scalerK a0))->;
  rewrite scale_scalar_mx scalar_mx_is_scalar.
Qed.

Lemma character_of_involution m g : \det g != 0 -> ~~ is_scalar_mx g -> is_scalar_mx (g ^+ 2) ->
  \tr (action_on_V m.*2 g) = (-1) ^+ m.
Proof.
move=> det0 not_scalar; rewrite expr2 -mulmxE cayley_hamilton.
move/(scalar_combination not_scalar) => trace.
rewrite action_on_VE mxtraceZ doubleK; apply: (canLR (mulKf (expf_neq0 m det0))).
elim: m => [|m IH]; first by rewrite trace_of_power0 mulr1.
by rewrite doubleS trace_recurrence IH trace !exprS; ring.
Qed.

Lemma character_of_rotation m g : \det g != 0 -> ~~ is_scalar_mx g -> is_scalar_mx (g ^+ 3) ->
  \tr (action_on_V m.*2 g) = 1 - (m %% 3)%:R.
Proof.
move=> det0 not_scalar.
have -> : g ^+ 3 = (\tr g * \tr g - \det g) *: g - (\tr g * \det g)%:M.
  rewrite exprS expr2 -!mulmxE cayley_hamilton mulmxBr -scalemxAr cayley_hamilton mul_mx_scalar.
  by rewrite scalerBr scalerA scale_scalar_mx scalerBl addrAC.
move/(scalar_combination not_scalar)/subr0_eq => trace.
rewrite action_on_VE mxtraceZ doubleK; apply: (canLR (mulKf (expf_neq0 m det0))).
have flip n : \tr (power n.+3 g) = - (\tr g * \det g) * \tr (power n g).
  by rewrite 2!trace_recurrence -trace; ring.
elim/ltn_ind: m => -[|[|[|m]]] IH; rewrite ?doubleS.
- by rewrite trace_of_power0 subr0 mulr1.
- by rewrite trace_recurrence trace_of_power0 trace_of_power1 trace subrr mulr1 subrr mulr0.
- by rewrite flip trace_of_power1 -trace modn_small //; ring.
by rewrite 2!flip IH ?(leqW (leqnSn _)) // -[in (m.+3 %% 3)%N]addn3 modnDr !exprS -trace; ring.
Qed.

End Matrices.

Section Embedding.
Variables (R : unitRingType) (X : graph_of_groups R) (F : fieldType) (iota : R -> 'M[F]_2).
Hypothesis embedding : embedding_in_PGL2 X iota.
Let invertible := images_are_invertible embedding.

Lemma image_of_product g h : Gamma X g -> Gamma X h ->
  exists2 c, c != 0 & iota (g * h) = c *: (iota g *m iota h).
Proof.
move=> Gg Gh; have [c product] := multiplicative_up_to_scalars embedding Gg Gh; exists c => //.
by apply: contra_neq (invertible (Gamma_product Gg Gh)) => c0; rewrite product c0 scale0r det0.
Qed.

Lemma image_of_torsion q g : Gamma X g -> of_order q.+1 g ->
  ~~ is_scalar_mx (iota g) /\ is_scalar_mx (iota g ^+ q.+1).
Proof.
move=> Gg /andP[not_one torsion]; rewrite (only_one_is_scalar embedding) //; split=> //.
have [Gpower [c ->]] : Gamma X (g ^+ q.+1) /\ exists c, iota g ^+ q.+1 = c *: iota (g ^+ q.+1).
  elim: q {torsion} => [|q [Gpower [c IH]]]; first by split=> //; exists 1; rewrite scale1r.
  rewrite !(exprS _ q.+1) IH; split; first exact: Gamma_product.
  have [b b0 ->] := image_of_product Gg Gpower.
  by exists (c / b); rewrite scalerA divfK // scalemxAr.
move: torsion; rewrite -(only_one_is_scalar embedding) // => /is_scalar_mxP[b ->].
by rewrite scale_scalar_mx scalar_mx_is_scalar.
Qed.

Lemma action_is_a_representation m : Gamma X 1 ->
  representation X (fun g => action_on_V m.*2 (iota g)).
Proof.
move=> G1; split=> [|g h Gg Gh].
  have /is_scalar_mxP[c scalar] : is_scalar_mx (iota 1) by rewrite (only_one_is_scalar embedding).
  by move: (invertible G1); rewrite scalar det_scalar expf_eq0; apply: action_of_scalar.
have [c c0 ->] := image_of_product Gg Gh.
by rewrite -mul_scalar_mx 2!action_of_product action_of_scalar // mul1mx.
Qed.

End Embedding.

Theorem V_n_has_the_form_and_the_character_holds : V_n_has_the_form_and_the_character.
Proof.
move=> R X F iota n char0 graph embedding /negPf even.
rewrite -(odd_double_half n) even add0n; move: n./2 => m {n even}.
have invertible := images_are_invertible embedding.
split; rewrite ?doubleK ?odd_double //.
- exact: action_is_a_representation (Gamma_one graph).
- exists (form F m.*2) => [|g /invertible]; first exact: form_is_nondegenerate.
  exact: action_keeps_form.
- move=> -> g _; rewrite action_on_VE invr1 scale1r [LHS]mx11_scalar.
  by rewrite -trace_mx11 trace_of_power0.
- move=> g [v /Gamma_vertex Gg] /(image_of_torsion embedding Gg)[].
  exact: character_of_involution (invertible g Gg).
move=> g [v /Gamma_vertex Gg] /(image_of_torsion embedding Gg)[].
exact: character_of_rotation (invertible g Gg).
Qed.
