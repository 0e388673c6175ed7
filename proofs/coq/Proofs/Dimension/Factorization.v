(** Each positive integer has a factorization, by trial division, and only one up to order. So a
    factor at each prime power defines a multiplicative function. *)

From Coq Require Import Lia Permutation Zpow_facts.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Common Require Import Rationals Divisibility.

Lemma factorization_positive {n f} : factorization n f -> 0 < n.
Proof. induction 1; [lia|]. apply Z.mul_pos_pos; [apply power_positive|]; auto with zarith. Qed.

Lemma prime_misses_power q r e : prime q -> prime r -> 0 <= e -> q <> r -> ~ (q | r ^ e).
Proof. intros Hq Hr He Hne H. now apply Hne, (prime_power_prime q r e). Qed.

Lemma coprime_misses q a b : prime q -> rel_prime a b -> (q | a) -> ~ (q | b).
Proof. intros Hq [_ _ Hab] Ha Hb. apply (unit_one q); auto. Qed.

Lemma factorization_app a b f g :
  factorization a f -> factorization b g -> rel_prime a b -> factorization (a * b) (f ++ g).
Proof.
  intros Hf Hg. induction Hf as [|q e n f Hq He Hn Hf IH]; intros Hab; [now rewrite Z.mul_1_l|].
  rewrite <- Z.mul_assoc. constructor; eauto using rel_prime_div, Z.divide_factor_r.
  apply unit_mul, (coprime_misses q _ _ Hq Hab), Z.divide_mul_l, divides_power; auto with zarith.
Qed.

(** The entries of a factorization depend only on the number. *)
Lemma factorization_entries {n f} : factorization n f -> forall q e,
  In (q, e) f <-> prime q /\ 1 <= e /\ exists u, n = q ^ e * u /\ ~ (q | u).
Proof.
  induction 1 as [|r a n f Hr Ha Hn Hf IH]; intros q e; cbn [In]; split.
  - easy.
  - intros (Hq & He & u & E & _). apply (unit_one q Hq). rewrite E.
    apply Z.divide_mul_l, divides_power. lia.
  - intros [[= -> ->]|(Hq & He & u & -> & Hu)%IH]; [eauto 6|]. do 2 (split; [assumption|]).
    exists (r ^ a * u). split; [ring|]. apply unit_mul, Hu; [assumption|].
    apply prime_misses_power; auto with zarith.
    intros ->. apply Hn, Z.divide_mul_l, divides_power. lia.
  - intros (Hq & He & u & E & Hu). destruct (Z.eq_dec q r) as [->|Hne].
    + left. f_equal. apply (exponent_unique r Hr a e n u); auto with zarith.
    + right. apply IH. do 2 (split; [assumption|]).
      destruct (unit_cancel q Hq (r ^ a) e n) as [v ->];
        [apply prime_misses_power; auto with zarith|lia|exists u; lia|].
      exists v. split; [ring|]. intros Hv. apply Hu.
      replace u with (r ^ a * v); [now apply Z.divide_mul_r|].
      apply (Z.mul_reg_l _ _ (q ^ e)); [pose proof (power_positive q Hq e)|]; lia.
Qed.

Lemma entry_divides {n f q e} : factorization n f -> In (q, e) f -> prime q /\ 1 <= e /\ (q | n).
Proof.
  intros Hf (Hq & He & u & -> & _)%(factorization_entries Hf). do 2 (split; [assumption|]).
  apply Z.divide_mul_l, divides_power. lia.
Qed.

Lemma factorization_unique n f g : factorization n f -> factorization n g -> Permutation f g.
Proof.
  assert (distinct : forall m h, factorization m h -> NoDup h).
  { induction 1 as [|q e m h Hq He Hm Hh IH]; constructor; [|assumption].
    now intros Hin%(entry_divides Hh). }
  intros Hf Hg. apply NoDup_Permutation; eauto. intros [q e].
  now rewrite (factorization_entries Hf), (factorization_entries Hg).
Qed.

(** Trial division *)

Fixpoint times_prime (q : Z) (f : list (Z * Z)) : list (Z * Z) :=
  match f with
  | [] => [(q, 1)]
  | (r, e) :: rest => if q =? r then (r, e + 1) :: rest else (r, e) :: times_prime q rest
  end.

Lemma times_prime_ok q n f :
  prime q -> factorization n f -> factorization (q * n) (times_prime q f).
Proof.
  intros Hq. induction 1 as [|r e n f Hr He Hn Hf IH]; cbn [times_prime].
  - rewrite <- (Z.pow_1_r q) at 1. constructor; [easy|easy|now apply unit_one|constructor].
  - destruct (Z.eqb_spec q r) as [->|Hne].
    + rewrite Z.mul_assoc, <- Z.pow_succ_r by lia. constructor; auto with zarith.
    + rewrite Z.mul_shuffle3. constructor; auto. apply unit_mul; auto.
      intros Hdivides%prime_div_prime; auto.
Qed.

(** The factorization of an n that has no divisor strictly between 1 and q. *)
Fixpoint trial_division (fuel : nat) (q n : Z) : list (Z * Z) :=
  match fuel with
  | O => []
  | S less => if n mod q =? 0 then times_prime q (trial_division less q (n / q))
              else trial_division less (q + 1) n
  end.

Lemma trial_division_ok fuel : forall q n, 1 < q -> 0 < n < q + Z.of_nat fuel ->
  (forall d, 1 < d < q -> ~ (d | n)) -> factorization n (trial_division fuel q n).
Proof.
  induction fuel as [|fuel IH]; intros q n Hq Hn Hnone; cbn [trial_division].
  - destruct (Z.eq_dec n 1) as [->|]; [constructor|]. destruct (Hnone n); [lia|reflexivity].
  - destruct (Z.eqb_spec (n mod q) 0) as [Hdivides|Hmisses]; rewrite Z.mod_divide in * by lia.
    + destruct Hdivides as [m ->]. rewrite Z.div_mul, Z.mul_comm by lia. apply times_prime_ok.
      * apply prime_alt. split; [assumption|]. intros d Hd Hdq.
        now apply (Hnone d), Z.divide_mul_r.
      * apply IH; [assumption|nia|]. intros d Hd Hdm. now apply (Hnone d), Z.divide_mul_l.
    + apply IH; [lia..|]. intros d Hd. destruct (Z.eq_dec d q) as [->|]; [easy|apply Hnone; lia].
Qed.

Definition prime_powers (n : Z) : list (Z * Z) := trial_division (Z.to_nat n) 2 n.

Lemma prime_powers_ok n : 0 < n -> factorization n (prime_powers n).
Proof. intros Hn. apply trial_division_ok; lia. Qed.

(** Multiplicative functions *)

Definition multiplicative (local : Z -> Z -> Z) (n : Z) : Z := over_primes local (prime_powers n).

Lemma over_primes_app local f g :
  over_primes local (f ++ g) = over_primes local f * over_primes local g.
Proof. induction f as [|[q e] f IH]; cbn [app over_primes]; [|rewrite IH]; ring. Qed.

Lemma over_primes_one f : over_primes (fun _ _ => 1) f = 1.
Proof. induction f as [|[q e] f IH]; cbn [over_primes]; lia. Qed.

Lemma over_primes_permutation local f g :
  Permutation f g -> over_primes local f = over_primes local g.
Proof. induction 1 as [|[q e]|[q e] [r a]|]; cbn [over_primes]; congruence || ring. Qed.

Lemma multiplicative_of {n f} local :
  factorization n f -> multiplicative local n = over_primes local f.
Proof.
  intros Hf. apply over_primes_permutation, (factorization_unique n); [|assumption].
  apply prime_powers_ok, (factorization_positive Hf).
Qed.

Lemma multiplicative_step local q e n : prime q -> 0 <= e -> 0 < n -> ~ (q | n) ->
  multiplicative local (q ^ e * n) = at_power local q e * multiplicative local n.
Proof.
  intros Hq He Hn Hmisses. unfold at_power. destruct (Z.ltb_spec e 0); [lia|].
  destruct (Z.eqb_spec e 0) as [->|]; [now rewrite !Z.mul_1_l|].
  apply (@multiplicative_of _ ((q, e) :: prime_powers n)).
  constructor; auto using prime_powers_ok with zarith.
Qed.
