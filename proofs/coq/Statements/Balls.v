(** Ball arithmetic contains the exact result, in the unramified quadratic extension Q_p(w), where
    w² = t·w + d. An exact number is x + y·w with x and y rational: such numbers are dense, and a
    ball is open and closed. Valuations and precisions are any integers, negative ones included. *)

From Btq.Shipped Require Import balls.
From Btq.Statements Require Import Arithmetic.

(** The pair (x, y) is the number x + y·w. *)
Definition number : Set := (Qc * Qc)%type.

Definition number_sum (z z' : number) : number := (fst z + fst z', snd z + snd z')%Qc.
Definition number_negative (z : number) : number := (- fst z, - snd z)%Qc.
Definition number_product (t d : Z) (z z' : number) : number :=
  (fst z * fst z' + rational d * snd z * snd z',
   fst z * snd z' + snd z * fst z' + rational t * snd z * snd z')%Qc.

(** The number p^e·(a + b·w). *)
Definition scaled_number (p e a b : Z) : number :=
  (p_power p e * rational a, p_power p e * rational b)%Qc.

(** z = z' + O(p^k). The ring of integers of Q_p(w) has the basis 1, w. *)
Definition close (p k : Z) (z z' : number) : Prop :=
  valuation_at_least p k (fst z - fst z')%Qc /\ valuation_at_least p k (snd z - snd z')%Qc.

(** A ball is the set p^valuation·(a + b·w) + O(p^precision). *)
Definition centre (B : Ball) : number :=
  scaled_number (Ball_p B) (Ball_valuation B) (Ball_a B) (Ball_b B).
Definition contains (B : Ball) (z : number) : Prop :=
  close (Ball_p B) (Ball_precision B) z (centre B).

(** The invariant of the class: either a + b·w is a unit, reduced modulo p^(precision − valuation),
    or a = b = 0 and valuation = precision. *)
Definition well_formed (p : Z) (B : Ball) : Prop :=
  let '(mkBall q a b v m) := B in
  q = p /\ (v < m /\ ~ ((p | a) /\ (p | b)) /\ 0 <= a < p ^ (m - v) /\ 0 <= b < p ^ (m - v) \/
            v = m /\ a = 0 /\ b = 0).

(** The call returns a well-formed ball of precision k, which has that property. *)
Definition returns_ball (call : result Ball) (p k : Z) (property : Ball -> Prop) : Prop :=
  exists R, call = Return R /\ well_formed p R /\ Ball_precision R = k /\ property R.

(** generator(p) returns (t, d), and w² − t·w − d is irreducible modulo p: it has no root. *)
Definition generator_contract `{Has_generator} (p t d : Z) : Prop :=
  generator p = Return (t, d) /\ forall w, ~ (p | w * w - t * w - d).

(** As a term of a sum, a ball of the same prime is left as it is. *)
Definition Ball_term_contract `{Has_Ball_term} (p : Z) : Prop :=
  forall B C, well_formed p B -> well_formed p C -> Ball_term B C = Return C.

(** scaled_ball and rational_ball return the ball of precision k around the given number. *)
Definition constructed_balls_contain_their_number : Prop :=
  forall p k, prime p ->
  (forall a b e,
     returns_ball (scaled_ball p a b e k) p k (fun R => contains R (scaled_number p e a b))) /\
  (forall x y, returns_ball (rational_ball p x y k) p k (fun R => contains R (x, y))).

(** Well-formed balls that are equal as sets are equal as objects. *)
Definition equal_sets_are_equal_balls : Prop :=
  forall p B C, prime p -> well_formed p B -> well_formed p C ->
  (forall z, contains B z <-> contains C z) -> B = C.

(** contains_zero is true exactly if the ball contains 0. coordinates is the centre, a point of the
    ball. residue is the centre if the ball meets Q, and raises BadInput if it does not. *)
Definition balls_report_their_points : Prop :=
  forall p B, prime p -> well_formed p B ->
  (Ball_contains_zero B = true <-> contains B (0, 0)%Qc) /\
  (Ball_coordinates B = Return (centre B) /\ contains B (centre B)) /\
  ((exists x, contains B (x, 0%Qc)) ->
   exists r, Ball_residue B = Return r /\ centre B = (r, 0%Qc)) /\
  (~ (exists x, contains B (x, 0%Qc)) -> Ball_residue B = Raise BadInput).

(** The sum has the lesser of the two precisions, and contains every sum. *)
Definition ball_sum_contains_every_sum : Prop :=
  forall `{Has_Ball_term} p B C, prime p -> Ball_term_contract p ->
  well_formed p B -> well_formed p C ->
  returns_ball (Ball_add B C) p (Z.min (Ball_precision B) (Ball_precision C))
    (fun R => forall z z', contains B z -> contains C z' -> contains R (number_sum z z')).

(** The negative has the same precision, and contains every negative. *)
Definition ball_negative_contains_every_negative : Prop :=
  forall p B, prime p -> well_formed p B ->
  returns_ball (Ball_neg B) p (Ball_precision B)
    (fun R => forall z, contains B z -> contains R (number_negative z)).

(** For valuations v, v' and precisions m, m', the product has precision min(v + m', v' + m), and
    contains every product. Nothing is asked of Ball._factor, which is not reached. *)
Definition ball_product_contains_every_product : Prop :=
  forall `{Has_Ball_factor} `{Has_generator} p t d B C, prime p -> generator_contract p t d ->
  well_formed p B -> well_formed p C ->
  returns_ball (Ball_mul B C) p
    (Z.min (Ball_valuation B + Ball_precision C) (Ball_valuation C + Ball_precision B))
    (fun R => forall z z', contains B z -> contains C z' -> contains R (number_product t d z z')).

(** inverse raises InsufficientPrecision if the ball contains 0. If not, every number of the ball
    has an inverse, which lies in the result, of precision m − 2v. *)
Definition ball_inverse_contains_every_inverse : Prop :=
  forall `{Has_generator} p t d B, prime p -> generator_contract p t d -> well_formed p B ->
  (Ball_inverse B = Raise InsufficientPrecision <-> contains B (0, 0)%Qc) /\
  (~ contains B (0, 0)%Qc ->
   returns_ball (Ball_inverse B) p (Ball_precision B - 2 * Ball_valuation B)
     (fun R => forall z, contains B z ->
               exists z', number_product t d z z' = (1, 0)%Qc /\ contains R z')).

(** rounded returns the ball of precision k around the whole ball. It raises InsufficientPrecision
    if asked for more digits than there are, and otherwise LimitExceeded if |k| > 10⁷. *)
Definition rounded_ball_contains_the_ball : Prop :=
  forall p B k, prime p -> well_formed p B ->
  (Ball_precision B < k -> Ball_rounded B k = Raise InsufficientPrecision) /\
  (k <= Ball_precision B -> 10 ^ 7 < Z.abs k -> Ball_rounded B k = Raise LimitExceeded) /\
  (k <= Ball_precision B -> Z.abs k <= 10 ^ 7 ->
   returns_ball (Ball_rounded B k) p k (fun R => forall z, contains B z -> contains R z)).

(** recentred returns the ball of any precision k around the centre, within the same limit. *)
Definition recentred_ball_contains_the_centre : Prop :=
  forall p B k, prime p -> well_formed p B ->
  (10 ^ 7 < Z.abs k -> Ball_recentred B k = Raise LimitExceeded) /\
  (Z.abs k <= 10 ^ 7 -> returns_ball (Ball_recentred B k) p k (fun R => contains R (centre B))).

(** The hypotheses hold at p = 2, where w² = −w − 1, and at p = 7, where w² = 3. The ball
    (3 + 2w)/2 + O(2²) contains 1/6 − 3w, and 7⁻³·(5 + 8w) + O(7⁻¹) contains (54 + 8w)/343.
    Neither contains 0, and O(7⁻²) does. *)
Definition balls_example : Prop :=
  exists (_ : Has_generator) (_ : Has_Ball_term),
  (prime 2 /\ generator_contract 2 (-1) (-1) /\ Ball_term_contract 2) /\
  (prime 7 /\ generator_contract 7 0 3 /\ Ball_term_contract 7) /\
  let B := mkBall 2 3 2 (-1) 2 in
  let C := mkBall 7 5 8 (-3) (-1) in
  let D := mkBall 7 0 0 (-2) (-2) in
  (well_formed 2 B /\ contains B (/ rational 6, rational (-3))%Qc /\ ~ contains B (0, 0)%Qc) /\
  (well_formed 7 C /\ contains C (rational 54 / rational 343, rational 8 / rational 343)%Qc /\
   ~ contains C (0, 0)%Qc) /\
  (well_formed 7 D /\ contains D (0, 0)%Qc).
