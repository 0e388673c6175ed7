(** Vectors of Z⁴: their spans, their primitive parts, and their lexicographic order. *)

From Coq Require Import Lia Sorted Permutation.
From Btq.Statements Require Import Arithmetic Homs.

Lemma coordinates_injective x y : coordinates x = coordinates y -> x = y.
Proof. destruct x, y. now intros [= -> -> -> ->]. Qed.

Lemma equal_coordinates x y :
  x_0 x = x_0 y -> x_1 x = x_1 y -> x_2 x = x_2 y -> x_3 x = x_3 y -> x = y.
Proof. destruct x, y. cbn. congruence. Qed.

Ltac coordinatewise := unfold before, sum, multiple in *; cbn [x_0 x_1 x_2 x_3] in *.
Ltac vector_identity := apply equal_coordinates; coordinatewise; lia.

Lemma multiple_multiple c d x : multiple c (multiple d x) = multiple (c * d) x.
Proof. vector_identity. Qed.

(** Spans *)

Lemma span_combination rows c x y :
  in_span rows x -> in_span rows y -> in_span rows (sum (multiple c x) y).
Proof.
  intros Hx Hy. induction Hx as [|d row x Hrow _ IH].
  - now replace (sum _ y) with y by vector_identity.
  - replace (sum _ y) with (sum (multiple (c * d) row) (sum (multiple c x) y)) by vector_identity.
    now constructor.
Qed.

Lemma span_row rows x : In x rows -> in_span rows x.
Proof.
  intros H. replace x with (sum (multiple 1 x) zero) by vector_identity. now repeat constructor.
Qed.

Lemma span_least rows (P : Element -> Prop) :
  P zero -> (forall c x y, P x -> P y -> P (sum (multiple c x) y)) ->
  Forall P rows -> forall x, in_span rows x -> P x.
Proof. rewrite Forall_forall. induction 4; auto. Qed.

Lemma span_inside rows others x :
  Forall (in_span others) rows -> in_span rows x -> in_span others x.
Proof. intros H. apply span_least; auto using span_zero, span_combination. Qed.

Lemma span_monotone rows others x : incl rows others -> in_span rows x -> in_span others x.
Proof. intros H. apply span_inside, Forall_forall. auto using span_row. Qed.

Definition scalar_rows (m : Z) : list Element :=
  [element m 0 0 0; element 0 m 0 0; element 0 0 m 0; element 0 0 0 m].

Lemma scalar_row_is_a_multiple m x : In x (scalar_rows m) -> exists y, x = multiple m y.
Proof.
  intros [<-|[<-|[<-|[<-|[]]]]]; [exists (element 1 0 0 0)|exists (element 0 1 0 0)
    |exists (element 0 0 1 0)|exists (element 0 0 0 1)]; vector_identity.
Qed.

Lemma span_of_four r0 r1 r2 r3 a b c d : in_span [r0; r1; r2; r3]
  (sum (multiple a r0) (sum (multiple b r1) (sum (multiple c r2) (sum (multiple d r3) zero)))).
Proof. repeat (apply span_step; [cbn; tauto|]). constructor. Qed.

Lemma span_scalar_rows m x : in_span (scalar_rows m) (multiple m x).
Proof.
  eapply eq_ind; [apply (span_of_four _ _ _ _ (x_0 x) (x_1 x) (x_2 x) (x_3 x))|vector_identity].
Qed.

(** Primitive parts, in any length *)

Lemma gcd_scaled c y : Py.gcd (map (Z.mul c) y) = Z.abs c * Py.gcd y.
Proof.
  unfold Py.gcd. induction y as [|a y IH]; cbn; [lia|].
  now rewrite IH, <- Z.gcd_abs_l, Z.abs_mul, Z.gcd_mul_mono_l_nonneg, Z.gcd_abs_l by lia.
Qed.

Lemma nonzero_scaled c y : c <> 0 -> Py.nonzero (map (Z.mul c) y) = map (Z.mul c) (Py.nonzero y).
Proof.
  intros Hc. unfold Py.nonzero. induction y as [|a y IH]; [reflexivity|]. cbn. rewrite IH.
  destruct (Z.eqb_spec (c * a) 0), (Z.eqb_spec a 0); try reflexivity; lia.
Qed.

Lemma gcd_nonnegative x : 0 <= Py.gcd x.
Proof. destruct x; [reflexivity|apply Z.gcd_nonneg]. Qed.

Lemma common_factor c x : (c | Py.gcd x) -> exists y, x = map (Z.mul c) y.
Proof.
  induction x as [|a x IH]; [now exists []|]. intros [[b ->] [y ->]%IH]%Z.gcd_divide_iff.
  exists (b :: y). cbn. f_equal. ring.
Qed.

Lemma zero_or_leading x : Forall (eq 0) x \/ Py.gcd x <> 0 /\ hd 0 (Py.nonzero x) <> 0.
Proof.
  induction x as [|a x IH]; [now left|]. cbn. rewrite Z.gcd_eq_0.
  destruct (Z.eqb_spec a 0) as [->|]; cbn; [|tauto]. destruct IH; [left; auto|tauto].
Qed.

Lemma primitive_part x :
  Forall (eq 0) x \/ exists c y, c <> 0 /\ normalized y /\ x = map (Z.mul c) y.
Proof.
  destruct (zero_or_leading x) as [|[Hgcd Hlead]]; [now left|right].
  pose proof (gcd_nonnegative x). set (c := Z.sgn (hd 0 (Py.nonzero x)) * Py.gcd x).
  assert (Hc : Z.abs c = Py.gcd x /\ 0 < c * hd 0 (Py.nonzero x)).
  { subst c. destruct (Z.sgn_spec (hd 0 (Py.nonzero x))) as [[? ->]|[[? ->]|[? ->]]]; nia. }
  clearbody c. destruct Hc as [Habs Hsign].
  destruct (common_factor c x) as [y ->]; [now rewrite <- Habs, Z.divide_abs_r|].
  exists c, y. rewrite gcd_scaled in Habs. rewrite nonzero_scaled in Hsign by lia.
  split; [lia|]. split; [|reflexivity]. change (Py.gcd y = 1 /\ 0 < hd 0 (Py.nonzero y)).
  split; [apply (Z.mul_reg_l _ _ (Z.abs c)); rewrite ?gcd_scaled in Hgcd; lia|].
  destruct (Py.nonzero y); cbn in *; nia.
Qed.

Lemma element_primitive_part y :
  y <> zero -> exists c x, c <> 0 /\ normalized (coordinates x) /\ y = multiple c x.
Proof.
  intros Hy. destruct (primitive_part (coordinates y)) as [H|(c & x & Hc & Hx & E)].
  - destruct Hy. rewrite Forall_forall in H.
    apply equal_coordinates; symmetry; apply H; cbn; tauto.
  - destruct x as [|a0 [|a1 [|a2 [|a3 [|]]]]]; try discriminate.
    exists c, (element a0 a1 a2 a3). auto using coordinates_injective.
Qed.

(** Sorting *)

Lemma lexicographic_before x y : x <> y ->
  if Py.lexicographic (coordinates x) (coordinates y) then before x y else before y x.
Proof.
  intros H. unfold before. cbn.
  repeat match goal with |- context [?a <? ?b] =>
    destruct (Z.ltb_spec a b); [cbn; lia|destruct (Z.eqb_spec a b); cbn; [|lia]] end.
  now destruct H; apply equal_coordinates.
Qed.

Lemma before_transitive x y z : before x y -> before y z -> before x z.
Proof. unfold before. lia. Qed.

Lemma insert_ascending x items : ~ In x items -> StronglySorted before items -> exists found,
  Py.insert Py.lexicographic (coordinates x) (map coordinates items) = map coordinates found /\
  StronglySorted before found /\ Permutation (x :: items) found.
Proof.
  intros Hx. induction 1 as [|y items Hsorted IH Hy]; [exists [x]; repeat constructor|].
  apply not_in_cons in Hx as [Hxy%lexicographic_before Hx]. cbn [map Py.insert].
  destruct (Py.lexicographic _ _).
  - exists (x :: y :: items). split; [reflexivity|]. split; [|reflexivity].
    constructor; constructor; try assumption. revert Hy. apply Forall_impl.
    intros z. now apply before_transitive.
  - destruct (IH Hx) as (found & -> & Hfound & Hsame). exists (y :: found).
    split; [reflexivity|]. split; [|rewrite <- Hsame; apply perm_swap].
    constructor; [assumption|]. rewrite <- Hsame. now constructor.
Qed.

Lemma sorted_ascending items : NoDup items -> exists found,
  Py.sorted Py.lexicographic (map coordinates items) = map coordinates found /\
  StronglySorted before found /\ Permutation items found.
Proof.
  unfold Py.sorted. induction 1 as [|x items Hx _ (rest & E & Hrest & Hsame)].
  - exists []. repeat constructor.
  - cbn [map fold_right]. rewrite E. rewrite Hsame in Hx. setoid_rewrite Hsame.
    now apply insert_ascending.
Qed.
