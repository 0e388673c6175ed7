(** The shipped functions carry out the column operations of Shapes.v. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import normalization.
From Btq.Statements Require Import Arithmetic Normalization.
From Btq.Proofs.Common Require Import Python Rationals Divisibility Valuation Cosets.
From Btq.Proofs.Normalization Require Import Shapes.

Lemma shipped_det g : Matrix_det g = det g.
Proof. reflexivity. Qed.

Lemma shipped_product g h : Matrix_matmul g h = g @ h.
Proof. reflexivity. Qed.

Lemma shipped_adjugate g : Matrix_adjugate g = adjugate g.
Proof. reflexivity. Qed.

Lemma divided_by_ok k g : k <> 0 -> Matrix_divided_by (scaled k g) k = Return g.
Proof.
  intros Hk. destruct g. unfold Matrix_divided_by. run. entrywise.
  now rewrite !(Z.mul_comm k), !Z.div_mul.
Qed.

Lemma divides_gcd m g :
  (m | Py.gcd [Matrix_a g; Matrix_b g; Matrix_c g; Matrix_d g]) <-> vanishes_modulo m g.
Proof.
  unfold vanishes_modulo. cbn [Py.gcd fold_right]. rewrite !Z.gcd_divide_iff.
  pose proof (Z.divide_0_r m). tauto.
Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma content_ok g : det g <> 0 ->
  exists k h, Matrix_content g p = Return k /\ k <> 0 /\ g = scaled k h /\ primitive p h.
Proof.
  intros Hg. unfold Matrix_content. pose proof (fun m => divides_gcd m g) as Hgcd.
  set (n := Py.gcd _) in *.
  destruct (valuation_ok p p_prime n) as (e & u & -> & He & En & Hu).
  { intros E. destruct (proj1 (vanishes_iff 0 g)) as [h ->]; [now rewrite <- Hgcd, E|auto]. }
  pose proof (power_positive p p_prime e He). run.
  destruct (proj1 (vanishes_iff (p ^ e) g)) as [h Eg]; [rewrite <- Hgcd, En;
    apply Z.divide_factor_l|].
  exists (p ^ e), h. repeat split; [lia|assumption|]. intros [f ->]%vanishes_iff.
  apply Hu, (Z.mul_divide_cancel_l _ _ (p ^ e)); [lia|].
  rewrite <- En, Hgcd, vanishes_iff. exists f. now rewrite <- scaled_scaled.
Qed.

Lemma primitive_ok g : det g <> 0 ->
  exists h, _primitive g p = Return h /\ det h <> 0 /\ primitive p h /\
            forall level, same_coset p level g h.
Proof.
  intros Hg. unfold _primitive, Matrix_primitive. rewrite shipped_det.
  destruct (Z.eqb_spec (det g) 0); [contradiction|].
  destruct (content_ok g Hg) as (k & h & -> & Hk & -> & Hh). cbn [bind].
  rewrite divided_by_ok by assumption. rewrite det_scaled in Hg.
  exists h. repeat split; [lia|assumption|]. intros. now apply coset_scaled.
Qed.

(** x is p^m times a unit, and y is p^m times a multiple of the given factor. *)
Definition leads (x y factor : Z) : Prop :=
  exists m u z, 0 <= m /\ ~ (p | u) /\ x = p ^ m * u /\ y = p ^ m * z /\ (factor | z).

Lemma leads_zero x factor : x <> 0 -> leads x 0 factor.
Proof.
  intros Hx. destruct (valuation_ok p p_prime x Hx) as (m & u & _ & Hm & E & Hu).
  exists m, u, 0. repeat split; auto using Z.divide_0_r with zarith.
Qed.

Lemma first_column_leads_ok a b c d : det (mkMatrix a b c d) <> 0 ->
  exists first, first_column_leads (mkMatrix a b c d) p = Return first /\
                if first then leads a b 1 else leads b a p.
Proof.
  intros Hdet. unfold first_column_leads. entrywise.
  destruct (Z.eqb_spec b 0) as [->|Hb]; [exists true; split; [easy|apply leads_zero; lia]|].
  destruct (Z.eqb_spec a 0) as [->|Ha]; [exists false; split; [easy|now apply leads_zero]|].
  destruct (valuation_ok p p_prime a Ha) as (m & u & -> & Hm & -> & Hu).
  destruct (valuation_ok p p_prime b Hb) as (n & v & -> & Hn & -> & Hv).
  exists (m <=? n). split; [reflexivity|]. destruct (Z.leb_spec m n).
  - exists m, u, (p ^ (n - m) * v). repeat split; auto using Z.divide_1_l.
    rewrite Z.mul_assoc, <- Z.pow_add_r by lia. do 2 f_equal. lia.
  - exists n, v, (p ^ (m - n) * u). repeat split; auto.
    + rewrite Z.mul_assoc, <- Z.pow_add_r by lia. do 2 f_equal. lia.
    + apply Z.divide_mul_l, divides_power. lia.
Qed.

Lemma pivot_values m n s u unit y : 0 <= m -> 0 <= n -> 0 <= s -> ~ (p | u) -> ~ (p | unit) ->
  exists r, _pivot (p ^ m * u) y (p ^ (m + n) * unit) p (p ^ s) = Return (p ^ m, p ^ n, r) /\
            0 <= r < p ^ s * p ^ n /\ (p ^ s * p ^ n | u * r - y).
Proof.
  intros Hm Hn Hs Hu Hunit. unfold _pivot. rewrite !valuation_of by (auto; lia).
  pose proof (power_positive p p_prime m Hm). pose proof (power_positive p p_prime (s + n)). run.
  rewrite (Z.pow_add_r p m n), !(Z.mul_comm (p ^ m)), !Z.div_mul, <- Z.pow_add_r by lia.
  destruct (inverse_modulo_ok u (p ^ (s + n))) as (x & -> & _ & [k Hk]);
    [lia|apply unit_coprime; auto; lia|].
  run. eexists. split; [reflexivity|]. split; [apply Z.mod_pos_bound; lia|].
  exists (y * k - u * (y * x / p ^ (s + n))). rewrite Z.mod_eq by lia.
  apply (f_equal (Z.mul y)) in Hk. lia.
Qed.

(** _pivot is handed the determinant of g, or its negative if the columns were exchanged. *)
Lemma pivot_ok a b c d determinant s factor :
  let g := mkMatrix a b c d in
  determinant = det g \/ determinant = - det g -> determinant <> 0 -> 0 <= s ->
  primitive p g -> leads a b factor ->
  exists top bottom r t k, let h := mkMatrix top 0 r bottom in
    _pivot a c determinant p (p ^ s) = Return (top, bottom, r) /\
    primitive p h /\ lower_triangular p (p ^ s) h /\
    unit_of_level p (p ^ s) t /\ (factor | Matrix_b t) /\ k <> 0 /\ g @ t = scaled k h.
Proof.
  intros g Hsign Hnonzero Hs Hg (m & u & z & Hm & Hu & -> & -> & Hz).
  assert (Edet : det g = p ^ m * (u * d - z * c)) by (subst g; entrywise; ring).
  destruct (valuation_ok p p_prime (u * d - z * c)) as (n & unit & _ & Hn & E & Hunit).
  { intros E. rewrite Edet, E in Hsign. lia. }
  assert (exists signed, ~ (p | signed) /\ determinant = p ^ (m + n) * signed)
    as (signed & Hsigned & ->).
  { rewrite Z.pow_add_r by assumption. rewrite Edet, E in Hsign.
    destruct Hsign; [exists unit|exists (- unit); rewrite Z.divide_opp_r]; split; auto; lia. }
  destruct (pivot_values m n s u signed c) as (r & Epivot & Hr & Hcongruent); auto.
  destruct (column_operations p p_prime (p ^ m) (p ^ n) (p ^ s) u z c d unit r)
    as (t & k & Ht & Htc & Htb & Hk & Et); auto.
  exists (p ^ m), (p ^ n), r, t, k. repeat split; eauto using Z.divide_trans, unit_nonzero.
  - intros H. apply (primitive_times_unit p p_prime g t Hg Ht). subst g. rewrite Et.
    auto using vanishes_scaled.
  - now exists m, n, r.
Qed.

Lemma primitive_swapped a b c d : primitive p (mkMatrix a b c d) -> primitive p (mkMatrix b a d c).
Proof. unfold primitive. entrywise. tauto. Qed.

Lemma normalize_vertex_ok g : det g <> 0 ->
  exists v, normalize_vertex g p = Return v /\ vertex_shape p v /\ same_vertex p g v.
Proof.
  intros Hg. unfold normalize_vertex.
  destruct (primitive_ok g Hg) as ([a b c d] & -> & Hdet & Hprimitive & Hcoset). cbn [bind].
  destruct (first_column_leads_ok a b c d Hdet) as ([|] & -> & Hleads);
    rewrite shipped_det; cbn [bind fst snd Matrix_a Matrix_b Matrix_c Matrix_d].
  - destruct (pivot_ok a b c d (det (mkMatrix a b c d)) 0 1)
      as (top & bottom & r & t & k & E & Hv & Hshape & Ht & _ & Hk & Et); auto with zarith.
    change (p ^ 0) with 1 in *. rewrite E. eexists. repeat split; auto.
    eapply coset_trans; eauto using coset_intro.
  - destruct (pivot_ok b a d c (det (mkMatrix a b c d)) 0 p)
      as (top & bottom & r & t & k & E & Hv & Hshape & Ht & _ & Hk & Et);
      auto using primitive_swapped with zarith; [entrywise; lia|].
    change (p ^ 0) with 1 in *. rewrite E. eexists. repeat split; auto.
    eapply coset_trans, coset_trans; [easy|apply Hcoset|easy|now apply swap_keeps_the_vertex|].
    rewrite swapped. eauto using coset_intro.
Qed.

Lemma normalize_edge_ok g : det g <> 0 ->
  exists e, normalize_edge g p = Return e /\ edge_shape p e /\ same_edge p g e.
Proof.
  intros Hg. unfold normalize_edge.
  destruct (primitive_ok g Hg) as ([a b c d] & -> & Hdet & Hprimitive & Hcoset). cbn [bind].
  destruct (first_column_leads_ok a b c d Hdet) as ([|] & -> & Hleads);
    rewrite shipped_det; cbn [bind Matrix_a Matrix_b Matrix_c Matrix_d].
  - destruct (pivot_ok a b c d (det (mkMatrix a b c d)) 1 1)
      as (top & bottom & r & t & k & E & Hv & Hshape & Ht & _ & Hk & Et); auto with zarith.
    rewrite Z.pow_1_r in *. rewrite E. eexists. repeat split; auto.
    eapply coset_trans; eauto using coset_intro.
  - destruct (pivot_ok b a d c (det (mkMatrix a b c d)) 0 p)
      as (top & bottom & r & [ta tb tc td] & k & E & Hv & Hshape & [Ht _] & Htb & Hk & Et);
      auto using primitive_swapped with zarith; [entrywise; lia|].
    change (p ^ 0) with 1 in *. rewrite E. eexists. repeat split.
    + now apply primitive_swapped.
    + right. destruct Hshape as (m & n & r' & Hm & Hn & Hr & [= -> -> ->]).
      exists m, n, r'. repeat split; lia.
    + (* Exchanging the columns back brings the multiple of p in t to the lower left. *)
      eapply coset_trans, (coset_intro _ _ _ (mkMatrix td tc tb ta) k); auto; entrywise.
      * split; [|assumption]. now rewrite (Z.mul_comm td), (Z.mul_comm tc).
      * injection Et as. f_equal; lia.
Qed.

Lemma witness_ok level g h : level = 1 \/ level = p -> det g <> 0 -> same_coset p level g h ->
  exists content t, witness g h p = Return (mkWitness (rational content / rational (det g)) t) /\
                    unit_of_level p level t /\ scaled content (g @ t) = scaled (det g) h.
Proof.
  intros Hlevel Hg Hcoset. pose proof (coset_nonsingular p _ _ _ Hcoset Hg) as Hh.
  unfold witness. rewrite shipped_product, shipped_adjugate, shipped_det.
  destruct (content_ok (adjugate g @ h)) as (content & t & -> & Hcontent & Equotient & Ht).
  { rewrite det_times, det_adjugate. lia. }
  cbn [bind]. rewrite divide_ok, Equotient, divided_by_ok by auto using rational_nonzero.
  exists content, t. split; [reflexivity|]. split.
  - destruct Hcoset as (k & l & s & Hk & Hl & [Hs Hsc] & E).
    destruct (proportional_by_units p p_prime t s) with (l * content) (k * det g)
      as (u & v & Hu & Hv & Eunits); auto using unit_primitive; [lia| |split].
    + now rewrite <- !scaled_scaled, <- Equotient, <- times_scaled, <- E, times_scaled, cancel_left.
    + intros Hp. apply (unit_mul p p_prime (v * v) (det s)); auto using unit_mul.
      rewrite <- det_scaled, <- Eunits, det_scaled. now apply Z.divide_mul_r.
    + destruct Hlevel as [->| ->]; [apply Z.divide_1_l|]. injection Eunits as _ _ Ec _.
      destruct (prime_mult p p_prime u (Matrix_c t)); try easy. rewrite Ec.
      now apply Z.divide_mul_r.
  - rewrite <- times_scaled, <- Equotient. clear. matrix_ring.
Qed.

End Prime.
