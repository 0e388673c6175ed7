(** The shipped [modulo_filtration], [up_terms], [iterates] and the counts return their formulas. *)

From Btq.Python Require Import Flint.
From Btq.Shipped Require Import contraction.
From Btq.Statements Require Import Arithmetic Actions Contraction.
From Btq.Proofs.Common Require Import Python Rationals.
From Btq.Proofs.Balls Require Import ResidueCode.
From Btq.Proofs.Actions Require Import Tables Code.

Lemma gain_ok n : gain (Z.of_nat n) = Z.of_nat (n / 2) + 1.
Proof. now rewrite <- half_of_nat. Qed.

Lemma moment_count_ok n digits : Nat.Even n ->
  moment_count (Z.of_nat n) digits = Z.max (Z.of_nat n + 1) (digits + Z.of_nat (n / 2)).
Proof.
  intros [m ->]. unfold moment_count. rewrite half_of_nat, Nat.mul_comm, Nat.div_mul by easy.
  destruct (Z.ltb_spec (Z.of_nat m) digits); lia.
Qed.

Lemma iteration_count_ok n digits :
  iteration_count (Z.of_nat n) digits = Return ((digits - 1) / (Z.of_nat (n / 2) + 1)).
Proof. unfold iteration_count. rewrite gain_ok. now run. Qed.

(** The residue that the code gives to x modulo p^k. *)
Definition reduced (p k : Z) (x : Qc) : Qc :=
  match (let* ball := rational_ball p x (rational 0) k in Ball_residue ball) with
  | Return r => r
  | Raise _ => 0%Qc
  end.

Lemma reduced_is_least p k x : prime p -> least_residue p k x (reduced p k x).
Proof.
  intros Hp. unfold reduced. destruct (rational_ball_residue p x k Hp) as (ball & r & -> & E & H).
  cbn [bind]. now rewrite E.
Qed.

Lemma combine_tabulate {A B} n (f : nat -> A) (g : nat -> B) :
  combine (tabulate n f) (tabulate n g) = tabulate n (fun k => (f k, g k)).
Proof. unfold tabulate. induction (seq 0 n); cbn; congruence. Qed.

Lemma item_tabulate {A} n (f : nat -> A) i :
  0 <= i < Z.of_nat n -> Py.item (tabulate n f) i = Return (f (Z.to_nat i)).
Proof.
  intros Hi. unfold Py.item. assert (E : (i <? 0) = false) by (apply Z.ltb_ge; lia).
  now rewrite !E, (nth_error_nth' _ (f O)), nth_inside by (rewrite ?tabulate_length; lia).
Qed.

Lemma tabulate_nth {A} (default : A) items :
  items = tabulate (length items) (fun k => nth k items default).
Proof.
  apply (nth_ext _ _ default default); [now rewrite tabulate_length|].
  intros. now rewrite nth_inside.
Qed.

Lemma modulo_filtration_ok p m level : prime p -> (0 < height m)%nat ->
  modulo_filtration m p level
  = Return (matrix_of (height m) (width m)
              (fun i c => reduced p (level - Z.of_nat i) (entry m i c))).
Proof.
  intros Hp Hm. unfold modulo_filtration, fraction_rows, Py.enumerate, Py.len. cbn [rows matrix_of].
  rewrite tabulate_length, range_tabulate, combine_tabulate. erewrite each_tabulate.
  - cbn [bind]. rewrite bind_return. apply of_rows_ok. lia.
  - intros i _. rewrite bind_return. apply each_tabulate. intros c _. unfold reduced.
    edestruct rational_ball_residue as (ball & r & -> & E & _); [assumption|].
    cbn [bind]. now rewrite E.
Qed.

Lemma sum_of_tables h w n (f : nat -> nat -> nat -> Qc) g :
  Py.for_loop (tabulate n (fun a => matrix_of h w (f a))) add (scale (matrix_of h w g) (rational 0))
  = Return (matrix_of h w (fun i c => sigma n (fun a => f a i c))).
Proof.
  edestruct (loop_invariant (fun k m => m = matrix_of h w (fun i c => sigma k (fun a => f a i c)))
                            add)
    as (final & -> & ->); [| |reflexivity].
  - apply matrix_of_ext. intros. apply Qcmult_0_r.
  - intros k m _ ->. unfold add. cbn [height width matrix_of]. rewrite !Nat.eqb_refl.
    eexists. split; [reflexivity|]. apply matrix_of_ext. intros. now rewrite !entry_inside.
Qed.

Lemma stack_ok h h' w f g : stack [matrix_of h w f; matrix_of h' w g]
  = Return (matrix_of (h + h') w (fun i c => if (i <? h)%nat then f i c else g (i - h)%nat c)).
Proof.
  unfold stack. cbn [height width matrix_of]. rewrite Nat.eqb_refl. f_equal. apply matrix_of_ext.
  intros i c Hi Hc. destruct (Nat.ltb_spec i h); apply entry_inside; lia.
Qed.

Lemma weight_as_nat D : admissible D -> CocycleSpace_n (space_of D) = Z.of_nat (n_of D).
Proof. intros (_ & Hn & _). unfold n_of. lia. Qed.

Fixpoint iterate (D : Setting) (T : table) (size : nat) (precision : Z) (start : form)
    (place : nat) : form :=
  match place with
  | O => start
  | S before => fun j i =>
      reduced (p_of D) (precision - Z.of_nat i)
        (up_beyond D T size start (iterate D T size precision start before) j i)
  end.

Section Assumed.
Context `{Has_locate} `{Has_oriented_representatives}.
Variables (D : Setting) (T : table).
Hypothesis has_representatives : oriented_representatives_contract D.

Lemma up_terms_ok k : locates D k T ->
  up_terms (space_of D) k
  = Return (tabulate (count D) (fun j => tabulate (Z.to_nat (p_of D)) (term D T j))).
Proof.
  intros Hlocates. unfold up_terms. destruct has_representatives as [-> _]. cbn [bind].
  fold (p_of D). rewrite bind_return, (tabulate_nth (mkMatrix 0 0 0 0) (representatives D)).
  apply each_tabulate. intros j Hj. rewrite bind_return, range_from, Z.sub_0_r, map_tabulate.
  apply each_tabulate. intros a Ha. unfold _up_term. change Matrix_matmul with times.
  change (mkMatrix (p_of D) (0 + Z.of_nat a) 0 1) with (alpha (p_of D) a).
  now rewrite (Hlocates j a Hj Ha).
Qed.

Lemma iterates_ok floor precision size columns start place :
  admissible D -> locates D (precision - floor) T -> (n_of D < size)%nat ->
  at_each_term D (fun j a => 0 <= Translate_at (term D T j a) < Z.of_nat (count D) /\
                             in_sigma0 (p_of D) (Translate_matrix (term D T j a))) ->
  iterates (space_of D) (stored D size columns start) floor precision place
  = Return (stored D size columns (fun c => iterate D T size precision (start c) place)).
Proof.
  intros HD Hlocates Hsize Hterms. pose proof (proj2 has_representatives). pose proof (proj1 HD).
  unfold iterates, stored. rewrite item_tabulate, up_terms_ok, weight_as_nat by (assumption || lia).
  fold (p_of D). cbn [bind height matrix_of].
  rewrite (each_tabulate (fun j => tabulate (Z.to_nat (p_of D)) (fun a =>
    (Translate_at (term D T j a),
     matrix_of size size (image (n_of D) (Translate_matrix (term D T j a))))))).
  2: { intros j Hj. rewrite bind_return. apply each_tabulate. intros a Ha.
       now rewrite tate_action_ok by (assumption || now apply Hterms). }
  cbn [bind]. rewrite bind_return. induction place as [|place IH]; [reflexivity|].
  cbn [Py.resumed]. rewrite IH. clear IH. cbn [bind].
  rewrite (each_tabulate (fun j => matrix_of size columns (fun i c =>
    up D T size (iterate D T size precision (start c) place) j i))).
  2: { intros j Hj. erewrite each_tabulate.
       2: { intros a Ha. rewrite item_tabulate by now apply Hterms. cbn [bind].
            rewrite bind_return. apply product_ok. }
       cbn [bind]. now rewrite sum_of_tables. }
  cbn [bind]. unfold Py.zip, Py.len. rewrite !tabulate_length, Z.eqb_refl, combine_tabulate.
  cbn [bind]. rewrite bind_return. apply each_tabulate. intros j Hj.
  replace (Z.of_nat (n_of D) + 1) with (Z.of_nat (S (n_of D))) by lia.
  rewrite specialize_ok, select_range_ok by easy. cbn [bind width matrix_of].
  rewrite stack_ok. replace (S (n_of D) + (size - S (n_of D)))%nat with size by lia. cbn [bind].
  rewrite modulo_filtration_ok by (assumption || cbn [height matrix_of]; lia).
  cbn [bind height width matrix_of]. f_equal. apply matrix_of_ext. intros i c Hi Hc.
  cbn [iterate]. f_equal. unfold up_beyond. rewrite entry_inside by assumption.
  destruct (Nat.ltb_spec i (S (n_of D))), (Nat.leb_spec i (n_of D)); try lia;
    rewrite entry_inside by lia; f_equal; lia.
Qed.

End Assumed.
