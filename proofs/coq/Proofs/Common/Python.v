(** When Python's own operations do not raise, and what they then return. *)

From Coq Require Import Lia Bool Znumtheory Permutation.
From Btq.Python Require Import Result.
From Btq.Python Require Py.

Lemma floordiv_ok a b : b <> 0 -> Py.floordiv a b = Return (a / b).
Proof. intros H. unfold Py.floordiv. now destruct (Z.eqb_spec b 0). Qed.

Lemma modulo_ok a b : b <> 0 -> Py.modulo a b = Return (a mod b).
Proof. intros H. unfold Py.modulo. now destruct (Z.eqb_spec b 0). Qed.

Lemma power_ok a e : 0 <= e -> Py.power a e = Return (a ^ e).
Proof. intros H. unfold Py.power. destruct (Z.ltb_spec e 0); [lia|reflexivity]. Qed.

(** Run the steps whose conditions follow by linear arithmetic. *)
Ltac run :=
  cbn [bind fst snd];
  repeat (first [rewrite floordiv_ok by lia | rewrite modulo_ok by lia | rewrite power_ok by lia];
          cbn [bind fst snd]).

Lemma bind_return {A} (step : result A) : (let* x := step in Return x) = step.
Proof. now destruct step. Qed.

Lemma each_ok {A B} (f : A -> result B) (g : A -> B) items :
  (forall x, In x items -> f x = Return (g x)) -> Py.each f items = Return (map g items).
Proof.
  induction items as [|x rest IH]; intros H; [reflexivity|].
  cbn. rewrite H, IH by auto with datatypes. reflexivity.
Qed.

(** The same, when the values are known only through a relation. *)
Lemma each_related {A B} (f : A -> result B) (R : A -> B -> Prop) items :
  (forall x, In x items -> exists y, f x = Return y /\ R x y) ->
  exists values, Py.each f items = Return values /\ Forall2 R items values.
Proof.
  induction items as [|x rest IH]; intros H; [now exists []|].
  destruct (H x) as (y & E & Hy); [now left|].
  destruct IH as (ys & Es & Hys); [auto with datatypes|].
  exists (y :: ys). cbn. rewrite E, Es. auto.
Qed.

Lemma in_range start stop i : In i (Py.range start stop) <-> start <= i < stop.
Proof.
  unfold Py.range. rewrite in_map_iff. split.
  - intros (k & <- & H%in_seq). lia.
  - intros H. exists (Z.to_nat (i - start)). rewrite in_seq. lia.
Qed.

Lemma range_length start stop : length (Py.range start stop) = Z.to_nat (stop - start).
Proof. unfold Py.range. now rewrite map_length, seq_length. Qed.

Lemma range_distinct start stop : NoDup (Py.range start stop).
Proof. apply FinFun.Injective_map_NoDup; [intros i j; lia|apply seq_NoDup]. Qed.

Lemma sorted_permutation {A} (at_most : A -> A -> bool) items :
  Permutation (Py.sorted at_most items) items.
Proof.
  induction items as [|x rest IH]; [constructor|]. cbn. fold (Py.sorted at_most rest).
  rewrite <- IH at 2. clear IH. induction (Py.sorted at_most rest) as [|y ys IH]; [reflexivity|].
  cbn. destruct (at_most x y); [reflexivity|]. rewrite IH. apply perm_swap.
Qed.

Lemma bezout_spec u m steps : forall a b x y,
  0 <= b < a -> a * b < 2 ^ Z.of_nat steps -> (m | u * x - a) -> (m | u * y - b) ->
  (m | u * Py.bezout steps a b x y - Z.gcd a b).
Proof.
  induction steps as [|steps IH]; intros a b x y Hb Hsmall Hx Hy; cbn [Py.bezout].
  - replace b with 0 by (cbn in Hsmall; nia). now rewrite Z.gcd_0_r, Z.abs_eq by lia.
  - destruct (Z.eqb_spec b 0) as [->|]; [now rewrite Z.gcd_0_r, Z.abs_eq by lia|].
    rewrite (Z.gcd_comm a), <- Z.gcd_mod, Z.gcd_comm by lia.
    pose proof (Z.mod_pos_bound a b ltac:(lia)). pose proof (Z.div_mod a b ltac:(lia)) as Ea.
    rewrite Nat2Z.inj_succ, Z.pow_succ_r in Hsmall by lia.
    assert (1 <= a / b) by (apply Z.div_le_lower_bound; lia).
    assert (2 * (a mod b) < a) by nia.
    apply IH; [lia|nia|assumption|].
    replace (u * (x - a / b * y) - a mod b) with (u * x - a - a / b * (u * y - b)) by lia.
    auto using Z.divide_sub_r, Z.divide_mul_r.
Qed.

Lemma inverse_modulo_ok a m : 0 < m -> Z.gcd a m = 1 ->
  exists x, Py.inverse_modulo a m = Return x /\ 0 <= x < m /\ (m | a * x - 1).
Proof.
  intros Hm Hcoprime. unfold Py.inverse_modulo. rewrite Hcoprime.
  destruct (Z.ltb_spec m 0), (Z.eqb_spec m 0); try lia. cbn [orb negb Z.eqb Pos.eqb].
  set (x := Py.bezout _ _ _ _ _). exists (x mod m). repeat split; try now apply Z.mod_pos_bound.
  assert (Hx : (m | a * x - Z.gcd m (a mod m))).
  { pose proof (Z.mod_pos_bound a m Hm). pose proof (Z.log2_nonneg m).
    apply bezout_spec; [lia| |exists (-1); lia|exists (a / m); rewrite Z.mod_eq; lia].
    replace (Z.of_nat _) with (Z.succ (Z.log2 m) + Z.succ (Z.log2 m)) by lia.
    rewrite Z.pow_add_r by lia. pose proof (Z.log2_spec m Hm). apply Z.mul_lt_mono_nonneg; lia. }
  rewrite Z.gcd_comm, Z.gcd_mod, Z.gcd_comm, Hcoprime in Hx by lia.
  destruct Hx as [k Hk]. exists (k - a * (x / m)). rewrite Z.mod_eq; lia.
Qed.
