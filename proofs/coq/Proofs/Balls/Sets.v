(** Balls as sets. Any point of a ball is a centre, and the valuation of a well-formed ball is
    that of its points, as far as the precision shows. So one point and the precision determine
    the ball. *)

From Btq.Statements Require Import Arithmetic Balls.
From Btq.Proofs.Common Require Import Rationals Divisibility.

(** z = O(p^k). *)
Definition small (p k : Z) (z : number) : Prop :=
  valuation_at_least p k (fst z) /\ valuation_at_least p k (snd z).

(** Prove that the valuation of the goal's number is at least k through an equal expression. *)
Ltac as_expression y :=
  match goal with |- valuation_at_least _ _ ?x => replace x with y by ring end.

Lemma well_formed_prime p B : well_formed p B -> Ball_p B = p.
Proof. destruct B. now intros []. Qed.

Lemma well_formed_reduced p B : well_formed p B ->
  Ball_valuation B <= Ball_precision B /\
  0 <= Ball_a B < p ^ (Ball_precision B - Ball_valuation B) /\
  0 <= Ball_b B < p ^ (Ball_precision B - Ball_valuation B).
Proof. destruct B. cbn. intros [_ [H|(-> & -> & ->)]]; [|rewrite Z.sub_diag]; lia. Qed.

Lemma well_formed_unit p B : well_formed p B -> Ball_valuation B <> Ball_precision B ->
  ~ ((p | Ball_a B) /\ (p | Ball_b B)).
Proof. destruct B. cbn. tauto. Qed.

Lemma returns_ball_weaken call p k (P Q : Ball -> Prop) : returns_ball call p k P ->
  (forall R, well_formed p R -> Ball_precision R = k -> P R -> Q R) -> returns_ball call p k Q.
Proof. intros (R & E & HR & Hk & HP) H. exists R. auto. Qed.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.
Notation at_least := (valuation_at_least p).

Lemma at_least_scaled k e a : k <= e -> at_least k (p_power p e * rational a)%Qc.
Proof.
  intros. apply (at_least_mul p p_prime e 0); auto using at_least_power, at_least_integer. lia.
Qed.

Lemma at_least_scaled_divides k e a :
  e <= k -> at_least k (p_power p e * rational a)%Qc -> (p ^ (k - e) | a).
Proof.
  intros He H. apply (at_least_divides p p_prime); [lia|].
  rewrite <- (Qcmult_1_l (rational a)), <- (p_power_cancel p p_prime e).
  as_expression (p_power p e * rational a * p_power p (- e))%Qc.
  apply (at_least_mul p p_prime k (- e)); auto using at_least_power. lia.
Qed.

Lemma scaled_shift e s a : 0 <= s ->
  (p_power p e * rational (p ^ s * a) = p_power p (e + s) * rational a)%Qc.
Proof.
  intros. rewrite p_power_add, rational_mul, (p_power_nonnegative p s) by assumption. ring.
Qed.

Lemma scaled_congruent k e n a a' : 0 <= n -> k <= e + n -> (p ^ n | a - a') ->
  at_least k (p_power p e * rational a - p_power p e * rational a')%Qc.
Proof.
  intros Hn Hk [q Hq]. as_expression (p_power p e * (rational a - rational a'))%Qc.
  rewrite <- rational_sub, Hq, Z.mul_comm, scaled_shift by assumption. now apply at_least_scaled.
Qed.

Lemma reduced_unique m v a a' : v <= m -> 0 <= a < p ^ (m - v) -> 0 <= a' < p ^ (m - v) ->
  at_least m (p_power p v * rational a - p_power p v * rational a')%Qc -> a = a'.
Proof.
  intros Hv Ha Ha' H. destruct (at_least_scaled_divides m v (a - a') Hv) as [q Hq].
  - rewrite rational_sub.
    now as_expression (p_power p v * rational a - p_power p v * rational a')%Qc.
  - assert (q = 0) by nia. lia.
Qed.

Lemma close_refl k z : close p k z z.
Proof. split; as_expression 0%Qc; now apply at_least_zero. Qed.

Lemma close_sym k z z' : close p k z z' -> close p k z' z.
Proof.
  intros []. split; [as_expression (- (fst z - fst z'))%Qc|as_expression (- (snd z - snd z'))%Qc];
    now apply at_least_opp.
Qed.

Lemma close_trans k x y z : close p k x y -> close p k y z -> close p k x z.
Proof.
  intros [] []. split; [as_expression (fst x - fst y + (fst y - fst z))%Qc
                       |as_expression (snd x - snd y + (snd y - snd z))%Qc]; now apply at_least_add.
Qed.

Lemma close_weaken k l z z' : close p l z z' -> k <= l -> close p k z z'.
Proof. intros [] ?. split; now apply (at_least_weaken p p_prime k l). Qed.

Lemma small_close k z : small p k z <-> close p k z (0, 0)%Qc.
Proof.
  unfold close, Qcminus. cbn [fst snd]. change (- 0)%Qc with 0%Qc. now rewrite !Qcplus_0_r.
Qed.

Lemma small_of_close k l z z' : close p l z z' -> k <= l -> small p k z' -> small p k z.
Proof. rewrite !small_close. eauto using close_trans, close_weaken. Qed.

Lemma small_scaled e a b : small p e (scaled_number p e a b).
Proof. split; now apply at_least_scaled. Qed.

Lemma contains_centre B : well_formed p B -> contains B (centre B).
Proof. unfold contains. intros ->%well_formed_prime. apply close_refl. Qed.

Lemma contains_close B z :
  well_formed p B -> contains B z <-> close p (Ball_precision B) z (centre B).
Proof. unfold contains. now intros ->%well_formed_prime. Qed.

(** Any point of a ball is a centre. *)
Lemma contains_nearby B c z :
  well_formed p B -> contains B c -> contains B z <-> close p (Ball_precision B) z c.
Proof.
  intros HB. rewrite !contains_close by assumption.
  split; eauto using close_trans, close_sym.
Qed.

Lemma centre_scaled B :
  well_formed p B -> centre B = scaled_number p (Ball_valuation B) (Ball_a B) (Ball_b B).
Proof. unfold centre. now intros ->%well_formed_prime. Qed.

Lemma contains_small B z : well_formed p B -> contains B z -> small p (Ball_valuation B) z.
Proof.
  intros HB Hz%contains_close; [|assumption].
  apply (small_of_close _ _ _ _ Hz); [now apply (well_formed_reduced p)|].
  rewrite centre_scaled by assumption. apply small_scaled.
Qed.

Lemma valuation_greatest B z k :
  well_formed p B -> contains B z -> small p k z -> k <= Ball_precision B -> k <= Ball_valuation B.
Proof.
  intros HB Hz%contains_close%close_sym Hsmall Hk; [|assumption]. apply Z.nlt_ge. intros Hv.
  apply (small_of_close _ _ _ _ Hz Hk) in Hsmall. rewrite centre_scaled in Hsmall by assumption.
  destruct Hsmall as [Ha Hb]. apply (well_formed_unit p B HB); [lia|].
  split; (transitivity (p ^ (k - Ball_valuation B)); [apply divides_power; lia|]);
    (apply at_least_scaled_divides; [lia|assumption]).
Qed.

Lemma contains_zero_iff B :
  well_formed p B -> contains B (0, 0)%Qc <-> Ball_valuation B = Ball_precision B.
Proof.
  intros HB. split.
  - intros H. apply Z.le_antisymm; [now apply (well_formed_reduced p)|].
    apply (valuation_greatest B _ _ HB H); [apply small_close, close_refl|lia].
  - intros E. apply contains_close, close_sym, small_close; [assumption|].
    rewrite <- E, centre_scaled by assumption. apply small_scaled.
Qed.

Lemma meets_rationals_iff B : well_formed p B -> (exists x, contains B (x, 0%Qc)) <-> Ball_b B = 0.
Proof.
  intros HB. destruct (well_formed_reduced p B HB) as (Hv & _ & Hb). split.
  - intros [x [_ H]%contains_close]; [|assumption]. rewrite centre_scaled in H by assumption.
    symmetry. apply (reduced_unique _ _ _ _ Hv); [lia|assumption|].
    now rewrite rational_0, Qcmult_0_r.
  - intros E. exists (fst (centre B)). rewrite contains_close, centre_scaled, E by assumption.
    unfold scaled_number. rewrite rational_0, Qcmult_0_r. apply close_refl.
Qed.

Lemma common_point_equal B C z : well_formed p B -> well_formed p C ->
  Ball_precision B = Ball_precision C -> contains B z -> contains C z -> B = C.
Proof.
  intros HB HC Em HzB HzC.
  destruct (well_formed_reduced p B HB) as (HvB & HaB & HbB).
  destruct (well_formed_reduced p C HC) as (HvC & HaC & HbC).
  assert (Ev : Ball_valuation B = Ball_valuation C).
  { apply Z.le_antisymm; apply (valuation_greatest _ z); auto using contains_small; lia. }
  assert (H : close p (Ball_precision C) (centre B) (centre C)).
  { apply (close_trans _ _ z); [rewrite <- Em; apply close_sym|]; now apply contains_close. }
  rewrite !centre_scaled in H by assumption. rewrite Em, Ev in *.
  destruct H as [Ea%reduced_unique Eb%reduced_unique]; try assumption.
  apply well_formed_prime in HB, HC. destruct B, C. cbn in *. congruence.
Qed.

(** A ball of precision m holds two points that differ by p^m. *)
Lemma subset_precision B C : well_formed p B -> well_formed p C ->
  (forall z, contains B z -> contains C z) -> Ball_precision C <= Ball_precision B.
Proof.
  intros HB HC Hsubset. set (m := Ball_precision B).
  set (z := (fst (centre B) + p_power p m * rational 1, snd (centre B))%Qc).
  assert (Ez : (fst z - fst (centre B) = p_power p m * rational 1)%Qc) by (cbn [z fst]; ring).
  assert (Hz : contains B z).
  { apply contains_close; [assumption|].
    split; [rewrite Ez; now apply at_least_scaled|apply (close_refl m (centre B))]. }
  apply Hsubset, (contains_nearby C (centre B)) in Hz as [H _];
    auto using contains_centre.
  apply Z.nlt_ge. intros Hm. rewrite Ez in H. apply at_least_scaled_divides in H; [|lia].
  apply (unit_one p p_prime). rewrite <- H. apply divides_power. lia.
Qed.

(** What is left of a residue modulo p^(k − e) when the greatest power p^s has been taken out. *)
Lemma shifted_well_formed a b e s k : 0 <= s -> ~ ((p | a) /\ (p | b)) ->
  0 <= p ^ s * a < p ^ Z.max (k - e) 0 -> 0 <= p ^ s * b < p ^ Z.max (k - e) 0 ->
  well_formed p (mkBall p a b (e + s) k).
Proof.
  intros Hs Hunit Ha Hb. pose proof (power_positive p p_prime s Hs) as Hpower.
  assert (Hk : s < Z.max (k - e) 0).
  { apply Z.nle_gt. intros H%(Z.pow_le_mono_r p); [|apply prime_ge_2 in p_prime; lia].
    assert (a = 0) as -> by nia. assert (b = 0) as -> by nia. auto using Z.divide_0_r. }
  replace (Z.max (k - e) 0) with (s + (k - (e + s))) in Ha, Hb by lia.
  rewrite Z.pow_add_r, Z.mul_nonneg_cancel_l, <- Z.mul_lt_mono_pos_l in Ha, Hb by lia.
  split; [reflexivity|left]. split; [lia|auto].
Qed.

End Prime.
