(** The group of the example embeds in PGL₂(Q(i)). Each of its elements is the conjugation by some
    quaternion q, which its matrix determines up to a scalar, and Q(i) splits the algebra. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify ring.
From Btq.Statements Require Import GraphOfGroups EichlerFormula.
From Btq.Proofs.GraphOfGroups Require Import Tables Square.
From Btq.Proofs.EichlerFormula Require Import SymmetricPowers Example Gaussian.
Import GRing.Theory.
Local Open Scope ring_scope.

(** w + xi + yj + zk, where i² = −1 and j² = −11. *)
Variant quaternion := Quaternion (w x y z : rat).

Definition norm '(Quaternion w x y z) := w * w + x * x + 11 * (y * y + z * z).
Definition scale c '(Quaternion w x y z) := Quaternion (c * w) (c * x) (c * y) (c * z).
Definition product '(Quaternion w x y z) '(Quaternion w' x' y' z') := Quaternion
  (w * w' - x * x' - 11 * (y * y' + z * z')) (w * x' + x * w' + 11 * (y * z' - z * y'))
  (w * y' + y * w' + z * x' - x * z') (w * z' + z * w' + x * y' - y * x').

Lemma quaternion_ext w x y z w' x' y' z' :
  w = w' -> x = x' -> y = y' -> z = z' -> Quaternion w x y z = Quaternion w' x' y' z'.
Proof. by move=> -> -> -> ->. Qed.

Lemma norm_of_product p q : norm (product p q) = norm p * norm q.
Proof. by case: p q => [w x y z] [w' x' y' z'] /=; ring. Qed.

(** The matrix of conjugation by q, on the basis i, j, k. *)
Definition numerators '(Quaternion w x y z) : triple (triple rat) :=
  ((w * w + x * x - 11 * (y * y + z * z), 22 * (x * y - w * z), 22 * (x * z + w * y)),
   (2 * (x * y + w * z), w * w - x * x + 11 * (y * y - z * z), 22 * y * z - 2 * w * x),
   (2 * (x * z - w * y), 22 * y * z + 2 * w * x, w * w - x * x - 11 * (y * y - z * z))).
Definition rotation q : 'M[rat]_3 :=
  (norm q)^-1 *: \matrix_(i, j) pick3 (pick3 (numerators q) i) j.

Ltac each_entry := apply/matrixP => -[[|[|[|?]]] ?] // [[|[|[|?]]] ?] //; rewrite !mxE.

Lemma rotation_of_product p q : rotation (product p q) = rotation p * rotation q.
Proof.
rewrite /rotation norm_of_product invfM -scalerAl -scalerAr scalerA; congr (_ *: _).
by case: p q => [w x y z] [w' x' y' z']; each_entry; rewrite 2!big_ord_recl big_ord1 !mxE /=; ring.
Qed.

Lemma rotation_of_real w : w != 0 -> rotation (Quaternion w 0 0 0) = 1.
Proof. by move=> nonzero; each_entry; rewrite /= !(mulr0, addr0); field. Qed.

Definition is_rotation g := exists2 q, norm q != 0 & g = rotation q.

Lemma one_is_rotation : is_rotation 1.
Proof. by exists (Quaternion 1 0 0 0); rewrite ?rotation_of_real. Qed.

Lemma product_is_rotation g h : is_rotation g -> is_rotation h -> is_rotation (g * h).
Proof.
case=> p ? -> [q ? ->]; exists (product p q); last by rewrite rotation_of_product.
by rewrite norm_of_product mulf_neq0.
Qed.

Lemma inverse_is_rotation g : is_rotation g -> is_rotation g^-1.
Proof.
case=> -[w x y z] nonzero ->; set q := Quaternion w x y z in nonzero *.
pose p := Quaternion w (- x) (- y) (- z); exists p; first by rewrite /= !mulrNN.
have inverse : rotation p * rotation q = 1.
  rewrite -rotation_of_product -[RHS](rotation_of_real _ nonzero); apply: congr1.
  by apply: quaternion_ext => /=; ring.
by rewrite -[LHS]mul1r -inverse mulrK //; case/mulmx1_unit: inverse.
Qed.

Lemma conjugation_is_rotation w x y z :
  Z.ltb 0 (w * w + x * x + 11 * (y * y + z * z)) -> is_rotation (mx (conjugation w x y z)).
Proof.
move/Z.ltb_lt=> positive; pose q := Quaternion (of_Z w) (of_Z x) (of_Z y) (of_Z z).
have of_Z_sub a b : of_Z (Z.sub a b) = of_Z a - of_Z b by rewrite -rmorphB; congr (_%:~R); lia.
have norm_q : of_Z (Zpos (Z.to_pos (w * w + x * x + 11 * (y * y + z * z)))) = norm q.
  by rewrite Z2Pos.id // !(of_Z_add, of_Z_mul).
exists q; first by rewrite -norm_q denominator_neq0.
apply/matrixP => i j; rewrite !mxE entry_tabulate value_reduced /value norm_q mulrC; congr (_ * _).
by case: i j => -[|[|i]] ? [[|[|j]] ?]; cbn [QArith_base.Qnum pick3 fst snd nat_of_ord];
  rewrite !(of_Z_add, of_Z_sub, of_Z_mul).
Qed.

Lemma Gamma_consists_of_rotations g : Gamma square g -> is_rotation g.
Proof.
have powers q t s : is_rotation (mx t) -> s \in cyclic q t -> is_rotation (mx s).
  move=> rotates /trajectP[m _ ->]; elim: m => [|m IH].
    by rewrite mx_one; apply: one_is_rotation.
  by rewrite iterS mx_times; apply: product_is_rotation.
elim=> {g} [v g|e|g h _ ? _ ?|g _].
- case/mapP=> s + ->; case: v => -[|[|[|[|v]]]] ?; last discriminate;
    by apply: powers; apply: conjugation_is_rotation.
- rewrite [pairing e]/= /carry; case: ifP => _; first exact: conjugation_is_rotation.
  by rewrite mx_one; apply: one_is_rotation.
- exact: product_is_rotation.
exact: inverse_is_rotation.
Qed.

(** For g = rotation q, these are q times 4w, 4x, 4y and 4z, over the norm. One is not zero. *)
Definition candidates (g : 'M[rat]_3) :=
  let wx := g 2 1 - g 1 2 in let wy := g 0 2 / 11 - g 2 0 in let wz := g 1 0 - g 0 1 / 11 in
  let xy := g 1 0 + g 0 1 / 11 in let xz := g 2 0 + g 0 2 / 11 in let yz := (g 1 2 + g 2 1) / 11 in
  [:: Quaternion (1 + g 0 0 + g 1 1 + g 2 2) wx wy wz;
      Quaternion wx (1 + g 0 0 - g 1 1 - g 2 2) xy xz;
      Quaternion wy xy ((1 - g 0 0 + g 1 1 - g 2 2) / 11) yz;
      Quaternion wz xz yz ((1 - g 0 0 - g 1 1 + g 2 2) / 11)].
Definition recover g := head (Quaternion 0 0 0 0) [seq q <- candidates g | norm q != 0].

Lemma recover_rotation q : norm q != 0 -> exists2 c, c != 0 & recover (rotation q) = scale c q.
Proof.
have norm_of_scale c : norm (scale c q) = c * c * norm q by case: q => w x y z /=; ring.
case E: q => [w x y z] nonzero; rewrite /recover.
have -> : candidates (rotation (Quaternion w x y z))
          = [seq scale (4 * a / norm q) q | a <- [:: w; x; y; z]].
  rewrite E /candidates !mxE /=.
  by do 4!(apply: f_equal2; first by apply: quaternion_ext; field).
rewrite -E in nonzero *; have factor a : (4 * a / norm q == 0) = (a == 0).
  by rewrite 2!mulf_eq0 invr_eq0 (negPf nonzero) orbF.
rewrite filter_map (@eq_filter _ _ (fun a => a != 0)) => [|a]; last first.
  by rewrite /= norm_of_scale 2!mulf_eq0 (negPf nonzero) orbF orbb factor.
have : has (fun a => a != 0) [:: w; x; y; z].
  by apply: contraNT nonzero; rewrite E /= !negb_or !negbK => /and5P[/eqP-> /eqP-> /eqP-> /eqP->].
rewrite has_filter; case: filter (filter_all (fun a : rat => a != 0) [:: w; x; y; z]) => // a rest.
by case/andP=> a0 _ _; exists (4 * a / norm q); rewrite ?factor.
Qed.

(** The algebra embeds in the 2 × 2 matrices over Q(i). *)
Definition splitting '(Quaternion w x y z) : 'M[gaussian]_2 := \matrix_(i, j)
  if i == 0 then (if j == 0 then (w, x) else (- 11 * y, - 11 * z))
  else (if j == 0 then (y, - z) else (w, - x)).

Lemma splitting_of_product p q : splitting (product p q) = splitting p *m splitting q.
Proof.
case: p q => [w x y z] [w' x' y' z']; each_entry; rewrite sum_of_two !mxE;
  by apply: gaussian_ext => /=; ring.
Qed.

Lemma splitting_of_scale c q : splitting (scale c q) = real c *: splitting q.
Proof. by case: q => w x y z; each_entry; apply: gaussian_ext => /=; ring. Qed.

Lemma det_of_splitting q : \det (splitting q) = real (norm q).
Proof. by case: q => w x y z; rewrite det_two !mxE; apply: gaussian_ext => /=; ring. Qed.

Lemma splitting_is_scalar q c : splitting q = c%:M -> exists w, q = Quaternion w 0 0 0.
Proof.
case: q => w x y z /matrixP entries; exists w.
move: (entries 0 0) (entries 1 1) (entries 1 0); rewrite !mxE /= mulr1n mulr0n => <-.
move=> /(congr1 snd)/eqP + /[dup] /(congr1 fst) + /(congr1 snd)/eqP => /=.
by rewrite Num.Theory.eqNr oppr_eq0 => /eqP-> -> /eqP->.
Qed.

Definition embed g := splitting (recover g).

Lemma embed_rotation q : norm q != 0 -> exists2 c, c != 0 & embed (rotation q) = c *: splitting q.
Proof.
rewrite /embed => /recover_rotation[c c0 ->].
by exists (real c); rewrite ?real_eq0 ?splitting_of_scale.
Qed.

Lemma square_embeds : embedding_in_PGL2 square embed.
Proof.
split=> [g|g h|g] /Gamma_consists_of_rotations[p p0 ->]; have [a a0 embed_p] := embed_rotation p p0.
- by rewrite embed_p detZ det_of_splitting mulf_neq0 ?expf_neq0 ?real_eq0.
- case/Gamma_consists_of_rotations=> q q0 ->; have [b b0 ->] := embed_rotation q q0.
  rewrite -rotation_of_product embed_p.
  have [|c _ ->] := embed_rotation (product p q); first by rewrite norm_of_product mulf_neq0.
  exists (c / (a * b)).
  by rewrite -scalemxAl -scalemxAr !scalerA -mulrA divfK ?mulf_neq0 // splitting_of_product.
apply/is_scalar_mxP/eqP => [[c]|->].
  rewrite embed_p => /(canRL (scalerK a0)); rewrite scale_scalar_mx.
  case/splitting_is_scalar=> w real_p.
  by rewrite real_p rotation_of_real //; apply: contra_neq p0 => w0; rewrite real_p w0; apply/eqP.
rewrite -(rotation_of_real 1) //; have [|c _ ->] := embed_rotation (Quaternion 1 0 0 0) => //.
exists c; rewrite -scalemx1; congr (_ *: _).
by each_entry; apply/eqP.
Qed.

Theorem embedding_in_PGL2_example_holds : embedding_in_PGL2_example.
Proof.
exists square, gaussian_fieldType, embed; split.
- exact: gaussian_characteristic.
- exact: square_is_a_graph_of_groups.
- exact: square_has_eichlers_counts.
exact: square_embeds.
Qed.
