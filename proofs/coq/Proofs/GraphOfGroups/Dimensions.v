(** Tools for dimensions: they are unique, they pass along linear bijections, and for the rows that
    an idempotent fixes they are ranks and traces. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Btq.Statements Require Import GraphOfGroups.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Theorem dimension_is_well_defined_holds : dimension_is_well_defined.
Proof.
move=> F W S m n.
have as_subspace k : has_dimension S k ->
    exists2 U : {vspace W}, \dim U = k & forall w, S w <-> w \in U.
  case=> f [f_inj image]; exists (limg (linfun f)) => [|w].
    rewrite limg_dim_eq ?dimvf; first exact: mul1n.
    by rewrite capfv; apply/eqP/lker0P => a b; rewrite !lfunE; apply: f_inj.
  split=> [/image[a ->]|/memv_imgP[a _ ->]]; last by apply/image; exists a; rewrite lfunE.
  by rewrite -lfunE memv_img ?memvf.
case/as_subspace=> U <- SU /as_subspace[U' <- SU']; congr (\dim _).
by apply/vspaceP => w; apply/idP/idP => [/SU/SU'|/SU'/SU].
Qed.

Section Dimensions.
Variable F : fieldType.

(** f is a linear bijection from S to T, with inverse g. *)
Lemma dimension_transport (W W' : vectType F) (S : W -> Prop) (T : W' -> Prop) f g n :
    linear f -> (forall x, S x -> T (f x) /\ g (f x) = x) ->
    (forall y, T y -> S (g y) /\ f (g y) = y) ->
  has_dimension S n -> has_dimension T n.
Proof.
move=> f_linear forth back [h [h_inj image]].
have Sh a : S (h a) by apply/image; exists a.
exists [linear of Linear f_linear \o h]; split=> [a b /= /(congr1 g)|y /=].
  by rewrite !(forth _ (Sh _)).2; apply: h_inj.
split=> [/back[/image[a ->] <-]|[a ->]]; first by exists a.
exact: (forth _ (Sh a)).1.
Qed.

Lemma dimension_ext (W : vectType F) (S T : W -> Prop) n :
  (forall x, S x <-> T x) -> has_dimension S n -> has_dimension T n.
Proof. by move=> ST; apply: (@dimension_transport _ _ _ _ id id) => // x /ST. Qed.

Lemma dimension_of_row_space m n (A : 'M[F]_(m, n)) :
  has_dimension (fun y : 'rV_n => (y <= A)%MS) (\rank A).
Proof.
exists (mulmxr_linear 1 (row_base A)); split; first exact: row_free_inj (row_base_free A).
by move=> y; rewrite -(eq_row_base A); split=> /submxP.
Qed.

Lemma dimension_of_zero (W : vectType F) (S : W -> Prop) n :
  has_dimension S n -> (forall x, S x -> x = 0) -> n = 0%N.
Proof.
case: n => // n [f [f_inj image]] zero.
have /f_inj/rowP/(_ 0)/eqP : f (const_mx 1) = f 0.
  by rewrite linear0; apply/zero/image; exists (const_mx 1).
by rewrite !mxE oner_eq0.
Qed.

Lemma dimension_of_everything n (S : 'rV[F]_n -> Prop) : (forall y, S y) -> has_dimension S n.
Proof. by move=> all; exists [linear of idfun]; split=> // y; split=> // _; exists y. Qed.

Section Idempotent.
Variables (n : nat) (P : 'M[F]_n).
Hypothesis idempotent : P *m P = P.

Lemma in_image_of_idempotent (y : 'rV_n) : (y <= P)%MS <-> y *m P = y.
Proof. by split=> [/submxP[z ->]|<-]; rewrite ?submxMl // -mulmxA idempotent. Qed.

(** Write P = C·B with B onto and C one-to-one. Then B·C is the identity of size rank P. *)
Lemma trace_of_idempotent : \tr P = (\rank P)%:R.
Proof.
rewrite -{1}(mulmx_base P) mxtrace_mulC -mxtrace1; congr (\tr _).
apply: (row_free_inj (row_base_free P)); apply: (row_full_inj (col_base_full P)).
by rewrite mul1mx -(mulmxA (row_base P)) (mulmxA (col_base P)) !mulmx_base.
Qed.

(** Rank and nullity, for D on the image of P. *)
Lemma rank_and_nullity m (D : 'M_(n, m)) : P *m D = D ->
  exists2 k, has_dimension (fun y : 'rV_n => y *m P = y /\ y *m D = 0) k
           & (\rank D + k = \rank P)%N.
Proof.
move=> PD; exists (\rank (P :&: kermx D)); last by rewrite -{1}PD mxrank_mul_ker.
apply: dimension_ext (dimension_of_row_space _) => y; rewrite sub_capmx.
split=> [/andP[/in_image_of_idempotent ? /sub_kermxP]|[/in_image_of_idempotent -> /sub_kermxP]] //.
Qed.

End Idempotent.

(** Rank and nullity for a matrix of blocks D i j, on the families of rows y i that the
    idempotents P i fix. *)
Lemma block_rank_and_nullity d m n (P : 'I_m -> 'M[F]_d) (D : 'I_m -> 'I_n -> 'M[F]_d) :
    (forall i, P i *m P i = P i) -> (forall i j, P i *m D i j = D i j) ->
  exists2 k, has_dimension (fun y : {ffun 'I_m -> 'rV_d} =>
               (forall i, y i *m P i = y i) /\ forall j, \sum_i y i *m D i j = 0) k
           & (\rank (\mxblock_(i, j) D i j) + k = \sum_i \rank (P i))%N.
Proof.
move=> PP PD; rewrite -rank_mxdiag.
have [||k dim_k <-] := @rank_and_nullity _ (\mxdiag_i P i) _ _ (\mxblock_(i, j) D i j).
- rewrite {2 3}/mxdiag mul_mxdiag_mxblock; apply: eq_mxblock => i j.
  by case: eqP; rewrite ?mulmx0 // conform_mx_id.
- by rewrite mul_mxdiag_mxblock; apply: eq_mxblock.
exists k => //; move: dim_k.
apply: (dimension_transport (f := fun z => [ffun i => submxrow z i] : {ffun _ -> 'rV_d})
                            (g := fun y => \mxrow_i y i)).
- by move=> a z z'; apply/ffunP => i; rewrite !ffunE; apply/rowP => j; rewrite !mxE.
- move=> z; rewrite -{1 2 3}(submxrowK z) mul_mxrow_mxdiag mul_mxrow_mxblock -mxrow0.
  case=> /eq_mxrowP fixed /eq_mxrowP killed; split; first split=> i.
  + by rewrite ffunE.
  + by under eq_bigr do rewrite ffunE.
  + by rewrite -[RHS]submxrowK; apply: eq_mxrow => i; rewrite ffunE.
move=> y [fixed killed]; rewrite mul_mxrow_mxdiag mul_mxrow_mxblock -mxrow0.
by split; [split; apply: eq_mxrow | apply/ffunP => i; rewrite ffunE mxrowK].
Qed.

End Dimensions.
