(** The shipped functions meet the criterion: the generators of hom_lattice span Λ(u, v), and the
    short vectors of Λ(u, v), up to sign, correspond one to one to the elements of Hom_Γ(u, v). *)

From Coq Require Import Permutation.
From Btq.Shipped Require Import homs.
From Btq.Statements Require Import Arithmetic Homs.
From Btq.Proofs.Common Require Import Python Rationals Divisibility Cosets.
From Btq.Proofs.Homs Require Import Congruences Local Vectors Criterion Code.

Section Lattice.
Context {p : Z} {nrd : Element -> Z} {ι : Z -> Element -> Matrix} (setting : split_order p nrd ι).
Context {level : Z} (level_1_or_p : level = 1 \/ level = p) {u v : Matrix} {e : Z}.
Hypothesis determinants : has_valuation p (det u * det v) e.

Notation Λ := (in_lattice p level ι u v).
Notation m := (p ^ (e + 1)).
Notation preimage x t := (congruent_modulo m (ι (e + 1) x) (v @ t @ adjugate u)).

Lemma preimage_zero : preimage zero (mkMatrix 0 0 0 0).
Proof. rewrite (image_zero setting). apply eq_subrelation; [exact _|matrix_ring]. Qed.

Lemma preimage_combination c x y s t :
  preimage x s -> preimage y t -> preimage (sum (multiple c x) y) (perturbed t c s).
Proof.
  intros Hx Hy. rewrite (image_combination setting), (congruent_perturbed _ c _ _ _ _ Hy Hx).
  apply eq_subrelation; [exact _|matrix_ring].
Qed.

Lemma lattice_of_preimages x : Λ x <-> exists t, (level | Matrix_c t) /\ preimage x t.
Proof.
  pose proof determinants as (He & w & E & Hw). split; [intros H; apply H; lia|].
  intros (t & Ht & Hx). apply (lattice_at_precision setting level_1_or_p determinants _ (e + 1));
    [lia|]. eapply (fits_congruent p level), fits_product; try eassumption. lia.
Qed.

Lemma generators_span_the_lattice r0 r1 r2 r3 :
  preimage r0 (mkMatrix 1 0 0 0) -> preimage r1 (mkMatrix 0 1 0 0) ->
  preimage r2 (mkMatrix 0 0 level 0) -> preimage r3 (mkMatrix 0 0 0 1) ->
  forall x, in_span ([r0; r1; r2; r3] ++ scalar_rows m) x <-> Λ x.
Proof.
  intros H0 H1 H2 H3 x. rewrite lattice_of_preimages. destruct determinants as [He _]. split.
  - assert (negligible : forall y z, z = multiple m y -> preimage z (mkMatrix 0 0 0 0)).
    { intros y z ->. rewrite (image_multiple setting). apply congruent_iff.
      exists (ι (e + 1) y). matrix_ring. }
    revert x. apply span_least.
    + exists (mkMatrix 0 0 0 0). split; [apply Z.divide_0_r|apply preimage_zero].
    + intros c x y (s & Hs & Hx) (t & Ht & Hy). exists (perturbed t c s).
      split; [now apply Z.divide_add_r, Z.divide_mul_r|now apply preimage_combination].
    + apply Forall_app. split.
      * repeat apply Forall_cons; try apply Forall_nil; eexists;
          (split; [|eassumption]); cbn; auto using Z.divide_0_r, Z.divide_refl.
      * apply Forall_forall. intros z [y Ey]%scalar_row_is_a_multiple. exists (mkMatrix 0 0 0 0).
        split; [apply Z.divide_0_r|now apply (negligible y)].
  - (* x differs from a combination y of the four preimages by a multiple of m. *)
    intros ([a b c' d] & [c Ec] & Hx). cbn in Ec. subst c'.
    pose proof (span_of_four r0 r1 r2 r3 a b c d) as Hspan.
    set (y := sum _ _) in Hspan. eassert (Hy : preimage y _).
    { repeat (apply preimage_combination; [eassumption|]). apply preimage_zero. }
    clearbody y. replace (perturbed _ _ _) with (mkMatrix a b (c * level) d) in Hy
      by (cbv [perturbed Matrix_a Matrix_b Matrix_c Matrix_d]; f_equal; ring).
    destruct (splitting_injective setting (e + 1) (e + 1) (sum (multiple (-1) y) x)) as [z Ez];
      [lia| |].
    { apply (congruent_vanishes _ _ _ (preimage_combination (-1) _ _ _ _ Hy Hx)), vanishes_iff.
      exists (mkMatrix 0 0 0 0). matrix_ring. }
    replace x with (sum (multiple 1 y) (multiple m z)) by (rewrite <- Ez; vector_identity).
    apply span_combination; eapply span_monotone; [|exact Hspan| |apply span_scalar_rows];
      auto using incl_appl, incl_appr, incl_refl.
Qed.

Lemma short_vectors_are_shortest y : Λ y -> y <> zero -> nrd y <= p ^ e -> nrd y = p ^ e.
Proof.
  intros Hy%(lattice_norms setting level_1_or_p determinants) Hpos%(norm_definite _ _ _ setting) ?.
  apply Z.divide_pos_le in Hy; lia.
Qed.

End Lattice.

Theorem hom_lattice_is_the_lattice_holds : hom_lattice_is_the_lattice.
Proof.
  intros ? ? group nrd ι level u v e p setting modulo spans Hlevel He.
  pose proof (split_prime _ _ _ setting) as p_prime. pose proof He as [? _].
  destruct (modulo (e + 1)) as (g0 & g1 & g2 & g3 & E & agrees); [lia|].
  destruct (hom_lattice_ok group u v e p_prime He level g0 g1 g2 g3 E)
    as (r0 & r1 & r2 & r3 & -> & preimages).
  { apply (approximation_invertible setting (e + 1)); [lia|assumption]. }
  rewrite !agrees in preimages. set (rows := _ ++ _).
  assert (Hrows : forall x, in_span rows x <-> in_lattice p level ι u v x)
    by now apply (generators_span_the_lattice setting).
  assert (Hfull : full_rank rows).
  { exists (p ^ (e + 1)). split; [apply power_positive; [assumption|lia]|]. intros x.
    eapply span_monotone, span_scalar_rows. apply incl_appr, incl_refl. }
  destruct (spans rows Hfull) as (basis & -> & Hlength & Hbasis). exists basis.
  unfold full_rank. setoid_rewrite Hbasis. repeat (split; [easy|]).
  intros x Hx%Hrows. now apply (lattice_norms setting Hlevel He) in Hx.
Qed.

(** y is a multiple of x, which is therefore what projective returns. *)
Definition has_part (y x : Element) : Prop :=
  exists c, c <> 0 /\ normalized (coordinates x) /\ y = multiple c x.

Lemma projective_part y x : has_part y x -> projective (coordinates y) = Return (coordinates x).
Proof. intros (c & Hc & Hx & ->). now apply (projective_ok c (coordinates x)). Qed.

Lemma part_unique y x x' : has_part y x -> has_part y x' -> x = x'.
Proof. intros H%projective_part H'%projective_part. apply coordinates_injective. congruence. Qed.

Lemma projective_parts vectors : ~ In zero vectors -> NoDup vectors ->
  (forall y y' x, In y vectors -> In y' vectors -> has_part y x -> has_part y' x -> y = y') ->
  exists parts, Py.each projective (map coordinates vectors) = Return (map coordinates parts) /\
                NoDup parts /\ forall x, In x parts <-> exists y, In y vectors /\ has_part y x.
Proof.
  intros Hnonzero Hdistinct. induction Hdistinct as [|y rest Hy _ IH]; intros apart.
  { exists []. repeat split; [constructor|easy|now intros [? [[] _]]]. }
  apply not_in_cons in Hnonzero as [Hy0 Hrest].
  destruct (IH Hrest) as (parts & E & Hdistinct & Hparts); [eauto with datatypes|].
  destruct (element_primitive_part y) as (c & x & Hc); [congruence|].
  assert (Hx : has_part y x) by now exists c. exists (x :: parts). split; [|split].
  - cbn [map Py.each]. now rewrite (projective_part y x Hx), E.
  - constructor; [|assumption]. intros (y' & Hy' & Hx')%Hparts.
    rewrite (apart y y' x) in Hy; auto with datatypes.
  - intros z. cbn [In]. rewrite Hparts. split.
    + intros [<-|(y' & ? & ?)]; eauto.
    + intros (y' & [<-|?] & ?); eauto using part_unique.
Qed.

Lemma homs_listed `{Has_Splitting_modulo} `{Has_span} `{Has_Order_up_to_norm}
  group nrd ι level u v : let p := Group_p group in
  split_order p nrd ι -> modulo_contract group ι -> span_contract ->
  up_to_norm_contract group nrd -> level = 1 \/ level = p -> det u * det v <> 0 ->
  lists_exactly (_homs group u v (local_order level) tt)
                (fun x => in_gamma p nrd x /\ takes p level ι x u v).
Proof.
  intros p setting modulo spans enumerates Hlevel Hdet.
  pose proof (split_prime _ _ _ setting) as p_prime.
  pose proof (norm_quadratic _ _ _ setting) as quadratic.
  destruct (power_times_unit p p_prime _ Hdet) as (e & w & Hnonnegative & Hw).
  assert (He : has_valuation p (det u * det v) e) by (split; [|exists w]; assumption).
  pose proof (power_positive p p_prime e Hnonnegative) as Hbound.
  unfold lists_exactly. rewrite (homs_ok group u v e p_prime He).
  setoid_rewrite (homs_are_the_shortest_vectors_holds p nrd ι level u v e _ setting Hlevel He).
  setoid_rewrite <- Z.even_spec. destruct (Z.even e); [|exists []; now repeat constructor].
  destruct (hom_lattice_is_the_lattice_holds _ _ group nrd ι level u v e)
    as (basis & -> & Hlength & Hfull & Hbasis & _); try assumption. cbn [bind].
  destruct (enumerates basis (p ^ e) Hlength Hfull Hbound)
    as (short & E & Hdistinct & sound & complete). fold p. rewrite E. cbn [bind].
  assert (shortest : forall y, In y short -> in_lattice p level ι u v y /\ nrd y = p ^ e).
  { intros y [(Hy%Hbasis & ? & ?) _]%sound.
    eauto using (short_vectors_are_shortest setting Hlevel He). }
  destruct (projective_parts short) as (parts & -> & Hparts & parts_iff);
    [now intros [(_ & ? & _) _]%sound|assumption| |cbn [bind]].
  { (* Multiples of x that have the same norm differ at most by a sign. *)
    intros y y' x Hy Hy' (c & _ & _ & ->) (c' & _ & _ & ->).
    destruct (shortest _ Hy) as [_ En], (shortest _ Hy') as [_ En']. rewrite quadratic in En, En'.
    assert (Hsign : (c' - c) * (c' + c) * nrd x = 0) by lia. rewrite !Z.mul_eq_0 in Hsign.
    destruct Hsign as [[?|?]|Hzero]; [f_equal; lia| |rewrite Hzero in En; lia].
    destruct (sound _ Hy) as [_ []]. rewrite multiple_multiple.
    now replace (-1 * c) with c' by lia. }
  destruct (sorted_ascending parts Hparts) as (found & -> & Hsorted & Hsame). exists found.
  split; [reflexivity|]. split; [now rewrite <- Hsame|]. split; [assumption|].
  intros x. rewrite <- Hsame, parts_iff. split.
  - intros (y & Hy%shortest & c & _ & Hx & ->). eauto.
  - intros (_ & Hx & c & Hlattice%Hbasis & En).
    assert (Hc : c <> 0) by (rewrite quadratic in En; lia).
    destruct (complete (multiple c x)) as [Hin|Hin]; [|rewrite ?multiple_multiple in Hin..].
    + repeat split; [assumption| |lia]. intros E0. rewrite E0 in En.
      change zero with (multiple 0 zero) in En. rewrite quadratic in En. lia.
    + eexists. split; [exact Hin|now exists c].
    + eexists. split; [exact Hin|]. exists (-1 * c). split; [lia|easy].
Qed.

Theorem homs_are_listed_exactly_holds : homs_are_listed_exactly.
Proof.
  intros ? ? ? group nrd ι u v p setting modulo spans enumerates Hu Hv.
  rewrite vertex_homs_ok, edge_homs_ok. split; apply homs_listed; auto; lia.
Qed.
