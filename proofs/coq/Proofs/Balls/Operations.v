(** How far a sum, a product or an inverse in Q_p(w) moves when its operands do. The inverse is
    the conjugate over the norm, and the norm of a unit is a unit as w has degree 2 modulo p. *)

From Btq.Statements Require Import Arithmetic Balls.
From Btq.Proofs.Common Require Import Rationals Divisibility.
From Btq.Proofs.Balls Require Import Sets.

(** Prove an identity between numbers, one coordinate at a time. *)
Ltac by_coordinates :=
  unfold number_sum, number_negative, number_product, scaled_number; cbn [fst snd];
  autorewrite with rational; f_equal; ring.

Section Extension.
Variables p t d : Z.
Hypothesis p_prime : prime p.
Notation at_least := (valuation_at_least p).
Notation product := (number_product t d).

Definition difference (z z' : number) : number := (fst z - fst z', snd z - snd z')%Qc.
Definition conjugate (z : number) : number := (fst z + rational t * snd z, - snd z)%Qc.
Definition norm (a b : Z) : Z := a * a + t * a * b - d * b * b.

Lemma close_difference k z z' : close p k z z' <-> small p k (difference z z').
Proof. reflexivity. Qed.

Lemma at_least_times_integer k n x : at_least k x -> at_least k (rational n * x)%Qc.
Proof. intros. apply (at_least_mul p p_prime 0 k); auto using at_least_integer. lia. Qed.

Lemma small_sum k z z' : small p k z -> small p k z' -> small p k (number_sum z z').
Proof. intros [] []. split; now apply at_least_add. Qed.

Lemma small_product k l m z z' :
  small p k z -> small p l z' -> m <= k + l -> small p m (product z z').
Proof.
  intros [] [] Hm. pose proof (fun x y Hx Hy => at_least_mul p p_prime k l m x y Hx Hy Hm).
  split; cbn [number_product fst snd]; rewrite <- Qcmult_assoc;
    auto using at_least_add, at_least_times_integer.
Qed.

Lemma small_conjugate k z : small p k z -> small p k (conjugate z).
Proof. intros []. split; cbn; auto using at_least_add, at_least_times_integer, at_least_opp. Qed.

Lemma close_sum k x x' y y' :
  close p k x x' -> close p k y y' -> close p k (number_sum x y) (number_sum x' y').
Proof.
  rewrite !close_difference. intros Hx Hy.
  replace (difference _ _) with (number_sum (difference x x') (difference y y'))
    by (unfold difference; by_coordinates).
  now apply small_sum.
Qed.

Lemma close_negative k z z' : close p k z z' -> close p k (number_negative z) (number_negative z').
Proof.
  intros H%(close_sym p p_prime). rewrite close_difference in *.
  now replace (difference _ _) with (difference z' z) by (unfold difference; by_coordinates).
Qed.

Lemma close_conjugate k z z' : close p k z z' -> close p k (conjugate z) (conjugate z').
Proof.
  rewrite !close_difference. intros H%small_conjugate.
  now replace (difference _ _) with (conjugate (difference z z'))
    by (unfold difference, conjugate; by_coordinates).
Qed.

(** xy − x'y' = x·(y − y') + y'·(x − x') *)
Lemma close_product v m w n k x x' y y' :
  small p v x -> close p m x x' -> small p w y' -> close p n y y' -> k <= Z.min (v + n) (w + m) ->
  close p k (product x y) (product x' y').
Proof.
  rewrite !close_difference. intros Hx Hxx' Hy' Hyy' Hk.
  replace (difference _ _)
    with (number_sum (product x (difference y y')) (product y' (difference x x')))
    by (unfold difference; by_coordinates).
  apply small_sum; [apply (small_product v n)|apply (small_product w m)]; auto; lia.
Qed.

Lemma scaled_sum v w a b a' b' : v <= w ->
  number_sum (scaled_number p v a b) (scaled_number p w a' b') =
  scaled_number p v (a + p ^ (w - v) * a') (b + p ^ (w - v) * b').
Proof.
  intros H. unfold scaled_number. rewrite !rational_add, !Qcmult_plus_distr_r.
  now rewrite !scaled_shift, Zplus_minus by (assumption || lia).
Qed.

Lemma scaled_product v w a b a' b' :
  product (scaled_number p v a b) (scaled_number p w a' b') =
  scaled_number p (v + w) (a * a' + d * (b * b')) (a * b' + b * a' + t * (b * b')).
Proof. unfold scaled_number. rewrite p_power_add by assumption. by_coordinates. Qed.

(** If x = p^k·(unit) + O(p^(k+1)), then x has an inverse, of valuation −k. *)
Lemma rational_inverse k u x : ~ (p | u) -> at_least (k + 1) (x - p_power p k * rational u)%Qc ->
  exists y, (x * y = 1)%Qc /\ at_least (- k) y.
Proof.
  intros Hu (a & b & Hb & E). rewrite <- (scaled_shift p p_prime k 1), Z.pow_1_r in E by lia.
  assert (Hunit : ~ (p | p * a + u * b)).
  { intros H%Z.divide_add_cancel_r; [|apply Z.divide_factor_l].
    now apply (unit_mul p p_prime u b). }
  assert (Ex : (x * rational b = p_power p k * rational (p * a + u * b))%Qc).
  { rewrite rational_add, Qcmult_plus_distr_r, <- E, rational_mul. ring. }
  pose proof (rational_nonzero _ (unit_nonzero p _ Hunit)).
  exists (p_power p (- k) * rational b / rational (p * a + u * b))%Qc. split.
  - transitivity (x * rational b * p_power p (- k) / rational (p * a + u * b))%Qc; [now field|].
    rewrite Ex, <- (p_power_cancel p p_prime k). now field.
  - exists b, (p * a + u * b). split; [assumption|now field].
Qed.

(** Every number near p^v·(a + b·w) has an inverse of valuation −v, if the norm is a unit. *)
Lemma inverse_exists v a b z : ~ (p | norm a b) -> close p (v + 1) z (scaled_number p v a b) ->
  exists z', product z z' = (1, 0)%Qc /\ small p (- v) z'.
Proof.
  intros Hnorm Hz. pose proof (small_scaled p p_prime v a b) as Hc.
  assert (Hsmall : small p v z) by (apply (small_of_close p p_prime _ _ _ _ Hz); [lia|assumption]).
  destruct (close_product v (v + 1) v (v + 1) (v + v + 1) _ _ _ _ Hsmall Hz
              (small_conjugate _ _ Hc) (close_conjugate _ _ _ Hz)) as [Hnear _]; [lia|].
  replace (fst (product (scaled_number p v a b) _))
    with (p_power p (v + v) * rational (norm a b))%Qc in Hnear
    by (rewrite p_power_add by assumption; unfold norm;
        cbn [number_product conjugate scaled_number fst snd]; autorewrite with rational; ring).
  destruct (rational_inverse _ _ _ Hnorm Hnear) as (y & Ey & Hy).
  exists (product (conjugate z) (y, 0%Qc)). split.
  - rewrite <- Ey. unfold conjugate. by_coordinates.
  - apply (small_product v (- (v + v))); [now apply small_conjugate| |lia].
    split; [assumption|now apply at_least_zero].
Qed.

(** If s inverts the norm modulo p^(m − v), then y = p^(−v)·s·(conjugate of a + b·w) has
    zy = 1 + O(p^(m − v)), and 1/z − y = (1 − zy)/z. *)
Lemma close_inverse v m a b s z : v < m -> ~ (p | norm a b) -> (p ^ (m - v) | norm a b * s - 1) ->
  close p m z (scaled_number p v a b) ->
  exists z', product z z' = (1, 0)%Qc /\
             close p (m - 2 * v) z' (scaled_number p (- v) ((a + t * b) * s) (- b * s)).
Proof.
  intros Hv Hnorm Hs Hz. set (y := scaled_number p (- v) _ _).
  destruct (inverse_exists v a b z Hnorm) as (z' & E & Hz');
    [apply (close_weaken p p_prime _ m); [assumption|lia]|].
  exists z'. split; [assumption|].
  assert (Hcentre : close p (m - v) (product (scaled_number p v a b) y) (scaled_number p 0 1 0)).
  { unfold y. rewrite scaled_product, Z.add_opp_diag_r.
    split; apply (scaled_congruent p p_prime _ 0 (m - v)); try lia; [|exists 0; ring].
    rewrite Hs. exists 1. unfold norm. ring. }
  assert (Hone : close p (m - v) (1, 0)%Qc (product z y)).
  { apply (close_sym p p_prime), (close_trans p p_prime) with (2 := Hcentre).
    apply (close_product v m (- v) (m - 2 * v));
      [|assumption|now apply small_scaled|now apply close_refl|lia].
    apply (small_of_close p p_prime _ _ _ _ Hz); [lia|now apply small_scaled]. }
  apply close_difference.
  replace (difference z' y) with (product z' (difference (1, 0)%Qc (product z y))).
  - apply (small_product (- v) (m - v)); [assumption|assumption|lia].
  - clearbody y. transitivity (difference z' (product (product z z') y)); [|rewrite E];
      unfold difference; by_coordinates.
Qed.

(** If p divided the norm but not b, then −a/b would be a root of w² − t·w − d modulo p. *)
Lemma norm_unit a b :
  (forall w, ~ (p | w * w - t * w - d)) -> ~ ((p | a) /\ (p | b)) -> ~ (p | norm a b).
Proof.
  intros Hirreducible Hunit Hnorm. destruct (Zdivide_dec p b) as [Hb|Hb].
  - assert (Hsquare : (p | a * a)).
    { replace (a * a) with (norm a b - (t * a - d * b) * b) by (unfold norm; ring).
      auto using Z.divide_sub_r, Z.divide_mul_r. }
    apply (prime_mult p p_prime) in Hsquare. tauto.
  - destruct (rel_prime_bezout _ _ (prime_rel_prime p p_prime b Hb)) as [u i E].
    assert (Hinverse : (p | 1 - i * b)) by (exists u; lia).
    apply (Hirreducible (- a * i)).
    replace (_ - d) with (i * i * norm a b + (t * a * i - d * (1 + i * b)) * (1 - i * b))
      by (unfold norm; ring).
    auto using Z.divide_add_r, Z.divide_mul_r.
Qed.

End Extension.
