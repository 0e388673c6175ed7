(** Finite sums, and lists and matrices that are given by a formula for their entries. *)

From Btq.Python Require Import Result Flint.
From Btq.Proofs.Common Require Import Python Rationals.

Lemma sigma_ext n f g : (forall k, (k < n)%nat -> f k = g k) -> sigma n f = sigma n g.
Proof. induction n as [|n IH]; intros H; cbn [sigma]; [|rewrite IH, H]; auto. Qed.

Lemma sigma_drop_zeros m n f :
  (m <= n)%nat -> (forall k, (m <= k < n)%nat -> f k = 0%Qc) -> sigma n f = sigma m f.
Proof.
  induction 1 as [|n Hn IH]; intros H; [reflexivity|].
  cbn [sigma]. rewrite IH, (H n); [ring|lia|]. intros. apply H. lia.
Qed.

Lemma sigma_zero n f : (forall k, (k < n)%nat -> f k = 0%Qc) -> sigma n f = 0%Qc.
Proof. intros H. apply (sigma_drop_zeros 0); [lia|]. intros. now apply H. Qed.

Lemma sigma_linear n x y f g :
  sigma n (fun k => x * f k + y * g k)%Qc = (x * sigma n f + y * sigma n g)%Qc.
Proof. induction n as [|n IH]; cbn [sigma]; [|rewrite IH]; ring. Qed.

Lemma sigma_scale n x f : sigma n (fun k => f k * x)%Qc = (sigma n f * x)%Qc.
Proof. induction n as [|n IH]; cbn [sigma]; [|rewrite IH]; ring. Qed.

Lemma sigma_sub n f g : (sigma n f - sigma n g)%Qc = sigma n (fun k => f k - g k)%Qc.
Proof. induction n as [|n IH]; cbn [sigma]; [|rewrite <- IH]; ring. Qed.

Lemma sigma_first n f : sigma (S n) f = (f O + sigma n (fun k => f (S k)))%Qc.
Proof. induction n as [|n IH]; cbn [sigma] in *; [|rewrite IH]; ring. Qed.

Lemma sigma_reverse n f : sigma n f = sigma n (fun k => f (n - S k)%nat).
Proof.
  induction n as [|n IH]; [reflexivity|]. symmetry. rewrite sigma_first. cbn [sigma Nat.sub].
  rewrite <- IH, Nat.sub_0_r. ring.
Qed.

Lemma tabulate_length {A} n (f : nat -> A) : length (tabulate n f) = n.
Proof. unfold tabulate. now rewrite map_length, seq_length. Qed.

Lemma tabulate_ext {A} n (f g : nat -> A) :
  (forall k, (k < n)%nat -> f k = g k) -> tabulate n f = tabulate n g.
Proof. intros H. apply map_ext_in. intros k Hk%in_seq. apply H. lia. Qed.

Lemma tabulate_last {A} n (f : nat -> A) : tabulate (S n) f = tabulate n f ++ [f n].
Proof. unfold tabulate. now rewrite seq_S, map_app. Qed.

Lemma map_tabulate {A B} (g : A -> B) n f : map g (tabulate n f) = tabulate n (fun k => g (f k)).
Proof. apply map_map. Qed.

Lemma nth_tabulate {A} n (f : nat -> A) k default :
  nth k (tabulate n f) default = if (k <? n)%nat then f k else default.
Proof.
  destruct (Nat.ltb_spec k n); [|apply nth_overflow; now rewrite tabulate_length].
  rewrite (nth_indep _ _ (f O)) by now rewrite tabulate_length.
  unfold tabulate. now rewrite map_nth, seq_nth.
Qed.

Lemma nth_inside {A} n (f : nat -> A) k default :
  (k < n)%nat -> nth k (tabulate n f) default = f k.
Proof. intros H%Nat.ltb_lt. now rewrite nth_tabulate, H. Qed.

Lemma range_from start stop :
  Py.range start stop = tabulate (Z.to_nat (stop - start)) (fun k => start + Z.of_nat k).
Proof. reflexivity. Qed.

Lemma range_tabulate n : Py.range 0 (Z.of_nat n) = tabulate n Z.of_nat.
Proof. now rewrite range_from, Z.sub_0_r, Nat2Z.id. Qed.

Lemma range_inclusive n : Py.range 0 (Z.of_nat n + 1) = tabulate (S n) Z.of_nat.
Proof. rewrite <- range_tabulate. f_equal. lia. Qed.

Lemma each_tabulate {A B} (g : nat -> B) (step : A -> result B) n f :
  (forall k, (k < n)%nat -> step (f k) = Return (g k)) ->
  Py.each step (tabulate n f) = Return (tabulate n g).
Proof.
  unfold tabulate. intros H. assert (Hin : forall k, In k (seq 0 n) -> step (f k) = Return (g k)).
  { intros k Hk%in_seq. apply H. lia. }
  induction (seq 0 n) as [|k rest IH]; [reflexivity|].
  cbn. now rewrite Hin, IH by auto with datatypes.
Qed.

(** A loop over a table keeps an invariant that may speak of the number of turns. *)
Lemma loop_invariant {A State} (P : nat -> State -> Prop) body n (f : nat -> A) start :
  P O start ->
  (forall k state, (k < n)%nat -> P k state ->
                   exists next, body state (f k) = Return next /\ P (S k) next) ->
  exists final, Py.for_loop (tabulate n f) body start = Return final /\ P n final.
Proof.
  intros Hstart Hturn. unfold tabulate.
  enough (H : forall left k state, (k + left = n)%nat -> P k state ->
    exists final, Py.for_loop (map f (seq k left)) body state = Return final /\ P n final) by auto.
  induction left as [|left IH]; intros k state Hk Hstate; cbn.
  - exists state. now replace n with k by lia.
  - destruct (Hturn k state) as (next & -> & Hnext); [lia|assumption|]. apply IH; [lia|assumption].
Qed.

Lemma entry_cases h w f i j :
  (i < h /\ j < w)%nat /\ entry (matrix_of h w f) i j = f i j \/
  (h <= i \/ w <= j)%nat /\ entry (matrix_of h w f) i j = 0%Qc.
Proof.
  unfold entry. cbn [rows matrix_of]. rewrite nth_tabulate.
  destruct (Nat.ltb_spec i h); [|destruct j; auto].
  rewrite nth_tabulate. destruct (Nat.ltb_spec j w); auto.
Qed.

Lemma entry_inside h w f i j : (i < h)%nat -> (j < w)%nat -> entry (matrix_of h w f) i j = f i j.
Proof. destruct (entry_cases h w f i j) as [[]|[]]; [auto|lia]. Qed.

Lemma matrix_of_ext h w f g :
  (forall i j, (i < h)%nat -> (j < w)%nat -> f i j = g i j) -> matrix_of h w f = matrix_of h w g.
Proof. intros H. unfold matrix_of. f_equal. auto using tabulate_ext. Qed.

(** A matrix with no rows cannot show its width. *)
Lemma of_rows_ok h w f : (h = 0 -> w = 0)%nat ->
  of_rows (tabulate h (fun i => tabulate w (f i))) = Return (matrix_of h w f).
Proof.
  intros Hw. unfold of_rows. replace (length (hd _ _)) with w
    by (destruct h; [auto|symmetry; apply tabulate_length]).
  rewrite (proj2 (forallb_forall _ _)), tabulate_length.
  - f_equal. apply matrix_of_ext. intros. now rewrite !nth_inside.
  - intros row (i & <- & _)%in_map_iff. now rewrite tabulate_length, Nat.eqb_refl.
Qed.

Lemma product_with_table h f m : product (matrix_of h (height m) f) m
  = Return (matrix_of h (width m) (fun i j => sigma (height m) (fun k => f i k * entry m k j)%Qc)).
Proof.
  unfold product. cbn [height width matrix_of]. rewrite Nat.eqb_refl. f_equal.
  apply matrix_of_ext. intros. apply sigma_ext. intros. now rewrite entry_inside.
Qed.

Lemma product_ok h m w f g : product (matrix_of h m f) (matrix_of m w g)
  = Return (matrix_of h w (fun i j => sigma m (fun k => f i k * g k j)%Qc)).
Proof.
  etransitivity; [apply (product_with_table h f (matrix_of m w g))|]. f_equal.
  apply matrix_of_ext. intros. apply sigma_ext. intros. now rewrite entry_inside.
Qed.

Lemma select_range_ok m first stop : (stop <= height m)%nat ->
  select_rows m (Py.range (Z.of_nat first) (Z.of_nat stop))
  = Return (matrix_of (stop - first) (width m) (fun i => entry m (first + i))).
Proof.
  intros Hstop. unfold select_rows. rewrite (proj2 (forallb_forall _ _)).
  - rewrite range_from, tabulate_length. replace (Z.to_nat _) with (stop - first)%nat by lia.
    f_equal. apply matrix_of_ext. intros. rewrite nth_inside by assumption. f_equal. lia.
  - intros i Hi%in_range. apply andb_true_intro. rewrite Z.leb_le, Z.ltb_lt. lia.
Qed.
