(** The shipped constructors of balls, and the methods that read a ball. *)

From Btq.Shipped Require Import balls.
From Btq.Statements Require Import Arithmetic Balls.
From Btq.Proofs.Common Require Import Python Rationals Divisibility Valuation.
From Btq.Proofs.Balls Require Import Sets.

Section Prime.
Variable p : Z.
Hypothesis p_prime : prime p.

Lemma common_power a b : ~ (a = 0 /\ b = 0) ->
  exists s a' b', valuation (Py.gcd [a; b]) p = Return s /\ 0 <= s /\
                  a = p ^ s * a' /\ b = p ^ s * b' /\ ~ ((p | a') /\ (p | b')).
Proof.
  intros Hnonzero. cbn [Py.gcd fold_right]. rewrite Z.gcd_0_r, Z.gcd_abs_r.
  destruct (valuation_ok p p_prime (Z.gcd a b)) as (s & u & -> & Hs & E & Hu);
    [now rewrite Z.gcd_eq_0|].
  assert (Hdivides : (p ^ s | Z.gcd a b)) by (exists u; lia).
  apply Z.gcd_divide_iff in Hdivides as [[a' ->] [b' ->]].
  pose proof (power_positive p p_prime s Hs). exists s, a', b'. repeat split; try lia.
  rewrite Z.gcd_mul_mono_r_nonneg, Z.mul_comm, Z.mul_cancel_l in E by lia.
  now rewrite <- Z.gcd_divide_iff, E.
Qed.

Lemma scaled_ball_ok a b e k :
  returns_ball (scaled_ball p a b e k) p k (fun R => contains R (scaled_number p e a b)).
Proof.
  pose proof (prime_ge_2 p p_prime). set (n := Z.max (k - e) 0).
  assert (Hmodulus : 0 < p ^ n) by (apply power_positive; [assumption|lia]).
  unfold scaled_ball. match goal with |- context [bind ?step] =>
    replace step with (Return (p ^ n))
      by (destruct (Z.ltb_spec e k); run; unfold n;
          [rewrite Z.max_l by lia|rewrite Z.max_r by lia]; reflexivity)
  end. run.
  assert (Hclose : close p k (scaled_number p e a b)
                             (scaled_number p e (a mod p ^ n) (b mod p ^ n))).
  { split; apply (scaled_congruent p p_prime k e n); try lia; now apply Zmod_divide_minus. }
  pose proof (Z.mod_pos_bound a _ Hmodulus) as Ha. pose proof (Z.mod_pos_bound b _ Hmodulus) as Hb.
  set (x := a mod p ^ n) in *. set (y := b mod p ^ n) in *. clearbody x y.
  assert (unit_case : ~ (x mod p = 0 /\ y mod p = 0) ->
    returns_ball (Return (mkBall p x y e k)) p k (fun R => contains R (scaled_number p e a b))).
  { rewrite !Z.mod_divide by lia. intros Hunit. eexists. split; [reflexivity|]. split; [|now split].
    rewrite <- (Z.add_0_r e). apply shifted_well_formed; now rewrite ?Z.pow_0_r, ?Z.mul_1_l. }
  destruct (Z.eqb_spec (x mod p) 0) as [_|]; cbn [negb bind]; [|apply unit_case; tauto].
  destruct (Z.eqb_spec (y mod p) 0) as [_|]; cbn [negb bind]; [|apply unit_case; tauto].
  clear unit_case. match goal with |- context [if ?test then _ else _] =>
    assert (Htest : Bool.reflect (x = 0 /\ y = 0) test)
      by (destruct (Z.eqb_spec x y), (Z.eqb_spec y 0); constructor; lia)
  end.
  destruct Htest as [[-> ->]|Hnonzero].
  - eexists. split; [reflexivity|]. split; [cbn; tauto|]. split; [reflexivity|].
    unfold contains, centre, scaled_number in *. cbn [Ball_p Ball_a Ball_b Ball_precision].
    now rewrite rational_0, Qcmult_0_r in *.
  - destruct (common_power x y Hnonzero) as (s & x' & y' & -> & Hs & -> & -> & Hunit).
    pose proof (power_positive p p_prime s Hs). run.
    rewrite !(Z.mul_comm (p ^ s)), !Z.div_mul by lia.
    eexists. split; [reflexivity|]. split; [now apply shifted_well_formed|]. split; [reflexivity|].
    unfold scaled_number in Hclose. now rewrite !scaled_shift in Hclose.
Qed.

(** The ball also contains all that is close to the number. *)
Lemma scaled_ball_around a b e k : returns_ball (scaled_ball p a b e k) p k
  (fun R => forall z, close p k z (scaled_number p e a b) -> contains R z).
Proof.
  apply (returns_ball_weaken _ _ _ _ _ (scaled_ball_ok a b e k)). intros R HR <- Hcentre z.
  now apply contains_nearby.
Qed.

Lemma denominator_valuation x :
  exists e, valuation (Py.denominator x) p = Return e /\ 0 <= e /\ valuation_at_least p (- e) x.
Proof.
  destruct (valuation_ok p p_prime (Py.denominator x)) as (e & u & Ee & He & E & Hu); [easy|].
  exists e. repeat split; try assumption. exists (Py.numerator x), u. split; [assumption|].
  rewrite <- times_denominator, E, rational_mul, <- p_power_nonnegative by assumption.
  transitivity (x * rational u * (p_power p e * p_power p (- e)))%Qc;
    [rewrite p_power_cancel by assumption|]; ring.
Qed.

Lemma scaled_residue x e s k : valuation_at_least p (- e) x -> 0 <= e <= s ->
  exists a, residue (x * rational (p ^ s))%Qc (p ^ Z.max (k + s) 0) = Return a /\
            valuation_at_least p k (x - p_power p (- s) * rational a)%Qc.
Proof.
  intros Hx Hs. rewrite <- p_power_nonnegative by lia.
  destruct (residue_ok p p_prime (x * p_power p s)%Qc (Z.max (k + s) 0)) as (a & E & _ & Ha);
    [apply (at_least_mul p p_prime (- e) s); auto using at_least_power; lia|lia|].
  exists a. split; [assumption|]. rewrite <- (Qcmult_1_r x), <- (p_power_cancel p p_prime s).
  as_expression ((x * p_power p s - rational a) * p_power p (- s))%Qc.
  apply (at_least_mul p p_prime _ (- s) _ _ _ Ha); [now apply at_least_power|lia].
Qed.

Lemma rational_ball_ok x y k :
  returns_ball (rational_ball p x y k) p k (fun R => contains R (x, y)).
Proof.
  unfold rational_ball.
  destruct (denominator_valuation x) as (e & -> & He & Hx).
  destruct (denominator_valuation y) as (f & -> & Hf & Hy). run.
  destruct (scaled_residue x e (Z.max e f) k Hx) as (a & -> & Ha); [lia|].
  destruct (scaled_residue y f (Z.max e f) k Hy) as (b & -> & Hb); [lia|]. run.
  rewrite bind_return. apply (returns_ball_weaken _ _ _ _ _ (scaled_ball_around _ _ _ _)).
  intros R _ _ H. apply H. now split.
Qed.

Lemma coordinates_ok B : Ball_p B = p -> Ball_coordinates B = Return (centre B).
Proof.
  unfold Ball_coordinates, centre, scaled_number. intros ->.
  rewrite rational_power_of_p by assumption. run. do 2 f_equal; ring.
Qed.

Lemma ball_residue_ok B : Ball_p B = p ->
  Ball_residue B = if Ball_b B =? 0 then Return (fst (centre B)) else Raise BadInput.
Proof.
  intros E. unfold Ball_residue. rewrite coordinates_ok by assumption. now destruct (Ball_b B =? 0).
Qed.

End Prime.
