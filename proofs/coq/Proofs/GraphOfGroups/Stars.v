(** The sum over a star is a linear map from ⊕ V^Γe to ⊕ V^Γv, whose kernel is the cocycles. Up to
    nonzero scalars it is the matrix of blocks [boundary]. A family of functionals on the V^Γv kills
    its image exactly if it agrees along each edge, so that it is one Γ-invariant functional. The
    dimension formula is then rank and nullity, for this matrix and for its transpose. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Btq.Statements Require Import GraphOfGroups.
From Btq.Proofs.GraphOfGroups Require Import Dimensions Averages.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Group.
Variables (R : unitRingType) (X : graph_of_groups R).
Hypothesis graph : connected_graph_of_finite_groups X.

Lemma Gamma_one : Gamma X 1.
Proof.
have [root _] := trivial_pairings_connect graph.
by have [_ /Gamma_vertex] := vertex_groups_are_finite graph root.
Qed.

Lemma Gamma_edge (e : 'I_(edges X)) g : g \in edge_group e -> Gamma X g.
Proof. by move/(edge_groups_fix_origins graph)/Gamma_vertex. Qed.

Lemma Gamma_unit g : Gamma X g -> g \is a GRing.unit.
Proof.
elim=> {g} [v g|e|g h _ ? _ ?|g _]; rewrite ?unitrV ?(pairings_are_invertible graph) //.
  by have [_ _ units _] := vertex_groups_are_finite graph v; apply: units.
by rewrite unitrMl.
Qed.

End Group.

Section Stars.
Variables (R : unitRingType) (X : graph_of_groups R) (F : fieldType) (d : nat).
Variable rho : R -> 'M[F]_d.
Hypotheses (char0 : characteristic_zero F) (graph : connected_graph_of_finite_groups X).
Hypothesis rep : representation X rho.
Implicit Types (u v : 'I_(vertices X)) (e : 'I_(edges X)).

Local Notation P v := (average rho (vertex_group v)).
Local Notation Q e := (average rho (edge_group e)).
Local Notation order G := ((size G)%:R : F).
Let vertex_finite := vertex_groups_are_finite graph.
Let edge_finite := edge_groups_are_finite graph.
Let P_fixes v := average_fixes_rows char0 rep (vertex_finite v) (@Gamma_vertex _ X v).
Let Q_fixes e := average_fixes_columns char0 rep (edge_finite e) (Gamma_edge graph (e := e)).
Let PP v := average_is_idempotent char0 rep (vertex_finite v) (@Gamma_vertex _ X v).
Let QQ e := average_is_idempotent char0 rep (edge_finite e) (Gamma_edge graph (e := e)).

Lemma rho_inverse g : Gamma X g -> rho g *m rho g^-1 = 1%:M.
Proof.
by move=> Gg; rewrite -rep.2 ?mulrV ?rep.1 ?(Gamma_unit graph) //; apply: Gamma_inverse.
Qed.

(** Averaging over Γe and then summing over the cosets in Γv·t is summing over all of Γv·t. *)
Lemma sum_over_cosets list v e t : Gamma X t ->
    coset_representatives list [seq g * t | g <- vertex_group v] (edge_group e) ->
  (order (vertex_group v))^-1 *: (\sum_(s <- list) rho s) *m Q e
  = (order (edge_group e))^-1 *: (P v *m rho t).
Proof.
move=> Gt cosets; rewrite -scalemxAr -!scalemxAl; congr (_ *: (_ *: _)).
have Gs s : s \in list -> Gamma X s.
  have [_ one _ _] := edge_finite e; move/(allpairs_f *%R)/(_ one).
  by rewrite mulr1 (perm_mem cosets) => /mapP[g /Gamma_vertex ? ->]; apply: Gamma_product.
transitivity (\sum_(g <- [seq s * h | s <- list, h <- edge_group e]) rho g).
  rewrite big_allpairs_dep mulmx_suml; apply: eq_big_seq => s /Gs ?; rewrite mulmx_sumr.
  by apply: eq_big_seq => h /(Gamma_edge graph) ?; rewrite rep.2.
rewrite (perm_big _ cosets) big_map mulmx_suml.
by apply: eq_big_seq => g /Gamma_vertex ?; rewrite rep.2.
Qed.

(** What the edge e adds to the sum over the star of v. *)
Definition star v e : 'M_d :=
  (if origin e == v then \sum_(g <- at_origin e) rho g else 0)
  - (if target e == v then \sum_(g <- at_target e) rho g else 0).

Definition boundary v e : 'M_d := (order (vertex_group v))^-1 *: star v e *m Q e.

Lemma boundaryE v e : boundary v e = (order (edge_group e))^-1 *:
  ((if origin e == v then P v else 0) - (if target e == v then P v *m rho (pairing e) else 0)).
Proof.
rewrite /boundary /star !scalerBr mulmxBl; congr (_ - _); case: eqP => [<-|_];
  rewrite ?scaler0 ?mul0mx //.
  rewrite (sum_over_cosets (Gamma_one graph)) ?rep.1 ?mulmx1 //.
  by rewrite (eq_map (@mulr1 _)) map_id; apply: cosets_at_origins.
exact: sum_over_cosets (Gamma_pairing e) (cosets_at_targets graph e).
Qed.

Lemma boundary_of_cochain (c : {ffun 'I_(edges X) -> 'cV_d}) v : (forall e, Q e *m c e = c e) ->
  \sum_e boundary v e *m c e = (order (vertex_group v))^-1 *:
    (\sum_(e | origin e == v) \sum_(g <- at_origin e) rho g *m c e
     - \sum_(e | target e == v) \sum_(g <- at_target e) rho g *m c e).
Proof.
move=> fixed; rewrite !(big_mkcond (fun e => _ e == v)) -sumrB scaler_sumr; apply: eq_bigr => e _.
rewrite -mulmxA fixed -scalemxAl mulmxBl; congr (_ *: (_ - _));
  by case: ifP; rewrite ?mul0mx // mulmx_suml.
Qed.

Lemma cocycles_are_the_kernel c : harmonic_cocycle rho c <->
  (forall e, Q e *m c e = c e) /\ forall v, \sum_e boundary v e *m c e = 0.
Proof.
split=> -[fixed zero].
  have {}fixed e : Q e *m c e = c e by apply/Q_fixes/fixed.
  by split=> // v; rewrite boundary_of_cochain // zero scaler0.
split=> [e|v]; first exact/Q_fixes.
move/eqP: (zero v); rewrite boundary_of_cochain // scaler_eq0 invr_eq0.
by rewrite (negPf (size_of_group_neq0 char0 (vertex_finite v))) => /eqP.
Qed.

Lemma kills_boundary (y : 'I_(vertices X) -> 'rV_d) e : (forall v, y v *m P v = y v) ->
  \sum_v y v *m boundary v e = 0 <-> y (origin e) = y (target e) *m rho (pairing e).
Proof.
move=> fixed.
have -> : \sum_v y v *m boundary v e
          = (order (edge_group e))^-1 *: (y (origin e) - y (target e) *m rho (pairing e)).
  under eq_bigr do rewrite boundaryE -scalemxAr mulmxBr !(fun_if (mulmx _)) mulmx0 mulmxA fixed.
  by rewrite -scaler_sumr sumrB -!big_mkcond !(big_pred1 _ (eq_sym _)).
split=> [/eqP|->]; last by rewrite subrr scaler0.
by rewrite scaler_eq0 invr_eq0 (negPf (size_of_group_neq0 char0 (edge_finite e))) subr_eq0 => /eqP.
Qed.

(** This is where the graph must be connected. *)
Lemma agreeing_family_is_constant (y : 'I_(vertices X) -> 'rV_d) :
  (forall e, y (origin e) = y (target e) *m rho (pairing e)) -> forall u v, y u = y v.
Proof.
move=> agree; have [root reach] := trivial_pairings_connect graph.
suff from_root v : y v = y root by move=> u v; rewrite !from_root.
have stable : closed (@joined _ X) [pred u | y u == y root].
  move=> u w /existsP[e /andP[/eqP one]]; have := agree e; rewrite one rep.1 mulmx1 !inE => same.
  by case/orP=> /eqP[<- <-]; rewrite same.
by have := closed_connect stable (reach v); rewrite !inE eqxx => /esym/eqP.
Qed.

Lemma invariant_under_generators (y : 'rV_d) :
    (forall v, y *m P v = y) -> (forall e, y *m rho (pairing e) = y) ->
  invariant_functional X rho y.
Proof.
move=> by_vertices by_pairings g; elim=> {g} [v|//|g h Gg yg Gh yh|g Gg yg].
- exact/P_fixes.
- by rewrite rep.2 // mulmxA yg.
- by rewrite -{1}yg -mulmxA rho_inverse ?mulmx1.
Qed.

Let rank := \rank (\mxblock_(v, e) boundary v e).

Lemma dimension_of_kernel : exists2 dim, has_dimension (harmonic_cocycle (X := X) rho) dim
                                       & (rank + dim = \sum_(e < edges X) \rank (Q e))%N.
Proof.
have [e|e v|dim kernel] := @block_rank_and_nullity _ _ _ _ (fun e => (Q e)^T)
                                                           (fun e v => (boundary v e)^T).
- by rewrite -trmx_mul QQ.
- by rewrite -trmx_mul -mulmxA QQ.
rewrite -tr_mxblock mxrank_tr (eq_bigr _ (fun e _ => mxrank_tr (Q e))); exists dim => //.
move: kernel; apply: (dimension_transport (f := fun y : {ffun _ -> 'rV_d} => [ffun e => (y e)^T])
                                          (g := fun c => [ffun e => (c e)^T])).
- by move=> a y z; apply/ffunP => e; rewrite !ffunE linearP.
- move=> y [fixed zero]; split; last by apply/ffunP => e; rewrite !ffunE trmxK.
  apply/cocycles_are_the_kernel; split=> [e|v]; apply: trmx_inj.
    by rewrite ffunE trmx_mul trmxK.
  by rewrite trmx0 raddf_sum -[RHS](zero v); apply: eq_bigr => e _; rewrite /= ffunE trmx_mul trmxK.
move=> c /cocycles_are_the_kernel[fixed zero].
split; last by apply/ffunP => e; rewrite !ffunE trmxK.
split=> [e|v]; first by rewrite ffunE -trmx_mul fixed.
by under eq_bigr do rewrite ffunE -trmx_mul; rewrite -raddf_sum /= zero trmx0.
Qed.

Lemma dimension_of_cokernel : exists2 last, has_dimension (invariant_functional X rho) last
                                          & (rank + last = \sum_(v < vertices X) \rank (P v))%N.
Proof.
have [v e|last cokernel] := @block_rank_and_nullity _ _ _ _ _ boundary PP.
  by rewrite boundaryE -scalemxAr mulmxBr !(fun_if (mulmx _)) mulmx0 mulmxA PP.
exists last => //; have [root _] := trivial_pairings_connect graph.
move: cokernel; apply: (dimension_transport (f := fun y : {ffun _ -> 'rV_d} => y root)
                                            (g := fun y => [ffun=> y])).
- by move=> a y z; rewrite !ffunE.
- move=> y [fixed zero]; have agree e := (kills_boundary e fixed).1 (zero e).
  have same := agreeing_family_is_constant agree.
  split; last by apply/ffunP => v; rewrite ffunE.
  apply: invariant_under_generators => [v|e]; first by rewrite (same root v).
  by rewrite {1}(same root (target e)) -agree.
move=> y invariant; split; last by rewrite ffunE.
have fixed v : [ffun=> y] v *m P v = [ffun=> y] v.
  by rewrite ffunE; apply/P_fixes => g /Gamma_vertex/invariant.
by split=> // e; apply/kills_boundary; rewrite // !ffunE invariant //; apply: Gamma_pairing.
Qed.

(** The formula, with each dim V^G as the rank of an average. *)
Lemma dimension_by_ranks : exists dim last,
  [/\ has_dimension (harmonic_cocycle (X := X) rho) dim,
      has_dimension (invariant_functional X rho) last
    & dim + \sum_(v < vertices X) \rank (P v) = \sum_(e < edges X) \rank (Q e) + last]%N.
Proof.
have [dim ? <-] := dimension_of_kernel; have [last ? <-] := dimension_of_cokernel.
by exists dim, last; rewrite addnCA addnA.
Qed.

(** An invariant form B takes the invariant vector x to the invariant functional xᵀB. *)
Lemma invariants_of_self_dual n : self_dual X rho ->
  has_dimension (invariant_functional X rho) n -> has_dimension (invariant_vector X rho) n.
Proof.
case=> B B_unit form.
apply: (dimension_transport (f := fun y => (y *m invmx B)^T) (g := fun x => x^T *m B)).
- by move=> a y z; rewrite mulmxDl -scalemxAl linearP.
- move=> y invariant; rewrite trmxK mulmxKV //; split=> // g Gg.
  have adjoint : (rho g)^T *m B = B *m rho g^-1.
    by rewrite -{2}(form g Gg) -(mulmxA _ (rho g)) rho_inverse ?mulmx1.
  apply: trmx_inj; apply: (can_inj (mulmxK B_unit)).
  by rewrite trmx_mul trmxK -mulmxA adjoint mulmxA mulmxKV // invariant //; apply: Gamma_inverse.
move=> x invariant; rewrite mulmxK // trmxK; split=> // g Gg.
by rewrite -{2}(form g Gg) !mulmxA -trmx_mul invariant.
Qed.

End Stars.
