(** The classical formula is a multiple of 12, because ψ ≡ 3e₄ + 4e₃ + 6·cusps modulo 12 at every
    level. This is checked modulo 3 and modulo 4, one prime power at a time. *)

From Coq Require Import Lia Zpow_facts.
From Btq.Statements Require Import Arithmetic Dimension.

Ltac remainders := Z.div_mod_to_equations; lia.

Lemma power_of_one_modulo m q e : 1 < m -> 0 <= e -> q mod m = 1 -> exists t, q ^ e = m * t + 1.
Proof.
  intros Hm He Hq. exists (q ^ e / m). rewrite (Z.div_mod (q ^ e) m) at 1 by lia.
  now rewrite Zpower_mod, Hq, Z.pow_1_l, Z.mod_1_l by lia.
Qed.

Lemma prime_residue r q : prime r -> prime q -> q = r \/ q mod r <> 0.
Proof.
  intros Hr Hq. destruct (Z.eq_dec (q mod r) 0) as [E|]; [left|now right].
  symmetry. apply prime_div_prime, Z.mod_divide; auto. intros ->. now apply not_prime_0.
Qed.

(** Modulo 3 *)

Lemma local_modulo_three q e : prime q -> 1 <= e -> (3 | psi_at q e - elliptic_at 3 q e).
Proof.
  intros Hq He. unfold psi_at, elliptic_at, symbol.
  assert (q = 3 \/ q mod 3 = 1 \/ q mod 3 = 2) as [->|[E|E]]
    by (destruct (prime_residue 3 q prime_3 Hq); remainders); rewrite ?E.
  - destruct (Z.eqb_spec e 1) as [->|]; [now exists 1|]. change (if _ =? 0 then _ else _) with 0.
    replace (e - 1) with (Z.succ (e - 2)) by ring. rewrite Z.pow_succ_r by lia.
    exists (4 * 3 ^ (e - 2)). ring.
  - destruct (power_of_one_modulo 3 q (e - 1)) as [t ->]; [lia..|].
    change (if _ =? 0 then _ else _) with 2. exists (t * (q + 1) + q / 3). remainders.
  - change (if _ =? 0 then _ else _) with 0. rewrite Z.sub_0_r.
    apply Z.divide_mul_r. exists (q / 3 + 1). remainders.
Qed.

Lemma modulo_three n f :
  factorization n f -> (3 | over_primes psi_at f - over_primes (elliptic_at 3) f).
Proof.
  induction 1 as [|q e n f Hq He _ _ [t IH]]; [now exists 0|]. cbn [over_primes].
  destruct (local_modulo_three q e Hq He) as [s E]. apply Z.sub_move_r in E as ->, IH as ->.
  exists (s * t * 3 + s * over_primes (elliptic_at 3) f + t * elliptic_at 3 q e). ring.
Qed.

(** Modulo 4. The congruence passes to a product if, in one factor, ψ and the cusps are even. That
    is so at each odd prime. *)

Definition balanced (index e4 cusps : Z) : Prop := (4 | index + e4 + 2 * cusps).

Lemma balanced_product index e4 cusps index' e4' cusps' :
  balanced index e4 cusps -> balanced index' e4' cusps' ->
  (2 | index) /\ (2 | cusps) \/ (2 | index') /\ (2 | cusps') ->
  balanced (index * index') (e4 * e4') (cusps * cusps').
Proof.
  unfold balanced. intros [s Hs] [t Ht] Heven.
  replace e4 with (4 * s - index - 2 * cusps) by lia.
  replace e4' with (4 * t - index' - 2 * cusps') by lia.
  pose (rest := 4 * s * t - s * (index' + 2 * cusps') - t * (index + 2 * cusps) + cusps * cusps').
  destruct Heven as [[[a Ea] [b Eb]]|[[a Ea] [b Eb]]].
  - exists (rest + (a + b) * (index' + cusps')). unfold rest. rewrite Ea, Eb. ring.
  - exists (rest + (a + b) * (index + cusps)). unfold rest. rewrite Ea, Eb. ring.
Qed.

Lemma balanced_at_two e : 1 <= e -> balanced (psi_at 2 e) (elliptic_at 4 2 e) (cusps_at 2 e).
Proof.
  intros He. assert (e = 1 \/ e = 2 \/ 3 <= e) as [->|[->|]] by lia; [now exists 2|now exists 3|].
  unfold balanced, psi_at, cusps_at, elliptic_at. change (symbol 4 2 =? 0) with true.
  destruct (Z.eqb_spec e 1); [lia|].
  replace (e - 1) with (2 + (e - 3)) at 1 by ring.
  rewrite <- (Zplus_minus 1 (e / 2)), <- (Zplus_minus 1 ((e - 1) / 2)), !Z.pow_add_r by remainders.
  exists (3 * 2 ^ (e - 3) + 2 ^ (e / 2 - 1) + 2 ^ ((e - 1) / 2 - 1)). ring.
Qed.

Lemma balanced_at_odd q e : q mod 2 <> 0 -> 1 <= e ->
  balanced (psi_at q e) (elliptic_at 4 q e) (cusps_at q e) /\
  (2 | psi_at q e) /\ (2 | cusps_at q e).
Proof.
  intros Hq He. unfold balanced, psi_at, cusps_at, elliptic_at, symbol.
  destruct (power_of_one_modulo 2 q (e - 1)) as [a ->]; [remainders..|].
  destruct (power_of_one_modulo 2 q (e / 2)) as [b ->]; [remainders..|].
  destruct (power_of_one_modulo 2 q ((e - 1) / 2)) as [c ->]; [remainders..|].
  split; [|split; [apply Z.divide_mul_r; exists (q / 2 + 1); remainders|exists (b + c + 1); ring]].
  pose proof (Z.div_mod q 4 ltac:(easy)) as Eq.
  assert (q mod 4 = 1 \/ q mod 4 = 3) as [E|E] by remainders; rewrite E in *.
  - change (if _ =? 0 then _ else _) with 2. exists ((2 * a + 1) * (q / 4) + a + b + c + 2).
    rewrite Eq at 1. ring.
  - change (if _ =? 0 then _ else _) with 0. exists ((2 * a + 1) * (q / 4 + 1) + b + c + 1).
    rewrite Eq at 1. ring.
Qed.

Lemma modulo_four n f : factorization n f ->
  balanced (over_primes psi_at f) (over_primes (elliptic_at 4) f) (over_primes cusps_at f).
Proof.
  induction 1 as [|q e n f Hq He Hn Hf IH]; [now exists 1|]. cbn [over_primes].
  destruct (prime_residue 2 q prime_2 Hq) as [->|Hodd].
  - destruct Hf as [|r a n f Hr Ha _ _]; [rewrite !Z.mul_1_r; now apply balanced_at_two|].
    apply balanced_product; [now apply balanced_at_two|assumption|right].
    destruct (prime_residue 2 r prime_2 Hr) as [->|Hodd].
    + destruct Hn. apply Z.divide_mul_l, Zpower_divide. lia.
    + split; now apply Z.divide_mul_l, balanced_at_odd.
  - destruct (balanced_at_odd q e Hodd He). apply balanced_product; auto.
Qed.

Lemma twelve_divides k n f : (2 | k) -> factorization n f -> exists d,
  main_terms k (over_primes psi_at f) (over_primes (elliptic_at 4) f)
    (over_primes (elliptic_at 3) f) - 6 * over_primes cusps_at f = 12 * d.
Proof.
  intros [h Hk] Hf. destruct (modulo_three n f Hf) as [s Hs], (modulo_four n f Hf) as [t Ht].
  set (index := over_primes psi_at f) in *. set (cusps := over_primes cusps_at f) in *.
  set (e4 := over_primes (elliptic_at 4) f) in *. set (e3 := over_primes (elliptic_at 3) f) in *.
  exists ((k - 1) * (s - t) + k / 4 * e4 + k / 3 * e3 + (h - 1) * cusps). unfold main_terms.
  assert (E : index = 12 * (s - t) + 3 * e4 + 4 * e3 + 6 * cusps) by lia.
  rewrite E. generalize (k / 4), (k / 3). intros. rewrite Hk. ring.
Qed.
