(** Each shipped operation on balls is a call of scaled_ball, on the centre of the result. *)

From Btq.Shipped Require Import balls.
From Btq.Statements Require Import Arithmetic Balls.
From Btq.Proofs.Common Require Import Python Rationals Divisibility.
From Btq.Proofs.Balls Require Import Sets Operations.

Lemma contains_zero_code B : Ball_contains_zero B = true <-> Ball_valuation B = Ball_precision B.
Proof. apply Z.eqb_eq. Qed.

Lemma recentred_code B k : Ball_recentred B k =
  if 10 ^ 7 <? Z.abs k then Raise LimitExceeded
  else scaled_ball (Ball_p B) (Ball_a B) (Ball_b B) (Ball_valuation B) k.
Proof.
  unfold Ball_recentred, as_exponent. destruct (10 ^ 7 <? Z.abs k); [reflexivity|apply bind_return].
Qed.

Lemma rounded_code B k : Ball_rounded B k =
  if Ball_precision B <? k then Raise InsufficientPrecision else Ball_recentred B k.
Proof. unfold Ball_rounded. now rewrite bind_return. Qed.

(** The call is scaled_ball, on that number and that precision. *)
Definition calls_scaled_ball (call : result Ball) (p k : Z) (c : number) : Prop :=
  exists a b e, call = scaled_ball p a b e k /\ c = scaled_number p e a b.

Lemma neg_code B :
  calls_scaled_ball (Ball_neg B) (Ball_p B) (Ball_precision B) (number_negative (centre B)).
Proof. do 3 eexists. split; [apply bind_return|]. unfold centre. by_coordinates. Qed.

Lemma add_code `{Has_Ball_term} p B other C :
  prime p -> Ball_p B = p -> Ball_p C = p -> Ball_term B other = Return C ->
  calls_scaled_ball (Ball_add B other) p (Z.min (Ball_precision B) (Ball_precision C))
    (number_sum (centre B) (centre C)).
Proof.
  unfold Ball_add, centre. intros Hp -> -> ->. run.
  destruct (Z.leb_spec (Ball_valuation B) (Ball_valuation C)); run; do 3 eexists;
    (split; [apply bind_return|]); rewrite <- scaled_sum by (assumption || lia); by_coordinates.
Qed.

(** Ball._factor is called just when the other ball has another prime. *)
Lemma mul_code `{Has_Ball_factor} `{Has_generator} p t d B other C :
  prime p -> generator p = Return (t, d) -> Ball_p B = p -> Ball_p C = p ->
  (if Ball_p other =? p then Return other else Ball_factor B other) = Return C ->
  calls_scaled_ball (Ball_mul B other) p
    (Z.min (Ball_valuation B + Ball_precision C) (Ball_valuation C + Ball_precision B))
    (number_product t d (centre B) (centre C)).
Proof.
  unfold Ball_mul, centre. rewrite bind_return. intros Hp Egenerator -> -> ->.
  rewrite Egenerator. do 3 eexists. split; [apply bind_return|now apply scaled_product].
Qed.

Lemma inverse_of_zero_code `{Has_generator} B :
  Ball_valuation B = Ball_precision B -> Ball_inverse B = Raise InsufficientPrecision.
Proof. unfold Ball_inverse. now intros ->%contains_zero_code. Qed.

Lemma inverse_code `{Has_generator} p t d a b v m :
  prime p -> generator p = Return (t, d) -> v < m -> ~ (p | norm t d a b) ->
  exists s, (p ^ (m - v) | norm t d a b * s - 1) /\
    calls_scaled_ball (Ball_inverse (mkBall p a b v m)) p (m - 2 * v)
      (scaled_number p (- v) ((a + t * b) * s) (- b * s)).
Proof.
  intros Hp Egenerator Hv Hnorm. unfold Ball_inverse, Ball_contains_zero.
  cbn [Ball_p Ball_a Ball_b Ball_valuation Ball_precision].
  destruct (Z.eqb_spec v m); [lia|]. rewrite Egenerator. run. fold (norm t d a b).
  destruct (inverse_modulo_ok (norm t d a b) (p ^ (m - v))) as (s & -> & _ & Hs);
    [apply power_positive|apply unit_coprime|]; try (assumption || lia).
  exists s. split; [assumption|]. do 3 eexists. split; [apply bind_return|reflexivity].
Qed.
