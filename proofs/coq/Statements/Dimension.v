(** Theorem 4.4, the arithmetic half: the shipped recursion equals Eichler's closed formula. *)

From Coq Require Import Sorted.
From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic.

(** The list holds the pairs (q, e) for which q^e divides n exactly, in any order. *)
Inductive factorization : Z -> list (Z * Z) -> Prop :=
  | no_primes : factorization 1 []
  | one_more_prime q e n f : prime q -> 1 <= e -> ~ (q | n) -> factorization n f ->
      factorization (q ^ e * n) ((q, e) :: f).

(** The Kronecker symbol (−k/q), for k = 3 or 4. *)
Definition symbol (k q : Z) : Z := if q mod k =? 1 then 1 else if q mod k =? k - 1 then -1 else 0.

(** What is assumed of the two functions that call FLINT. *)
Definition factor_contract `{Has_factor} : Prop :=
  forall n, 0 < n < 2 ^ 64 -> exists f, factor n = Return f /\ factorization n f.

Definition kronecker_contract `{Has_kronecker} : Prop :=
  forall k q, k = 3 \/ k = 4 -> prime q -> q < 2 ^ 64 -> kronecker (- k) q = Return (symbol k q).

(** The product of local(q, e) over the prime powers q^e of a factorization. *)
Fixpoint over_primes (local : Z -> Z -> Z) (f : list (Z * Z)) : Z :=
  match f with [] => 1 | (q, e) :: rest => local q e * over_primes local rest end.

(** The factors at q^e of Euler's φ, of the index ψ of Γ₀, and of its number of cusps. *)
Definition phi_at (q e : Z) : Z := q ^ (e - 1) * (q - 1).
Definition psi_at (q e : Z) : Z := q ^ (e - 1) * (q + 1).
Definition cusps_at (q e : Z) : Z := q ^ (e / 2) + q ^ ((e - 1) / 2).

(** The factors of Ogg's e_k, at a prime of the discriminant and at a prime power of the level. *)
Definition ramified_at (k q e : Z) : Z := 1 - symbol k q.
Definition elliptic_at (k q e : Z) : Z :=
  if symbol k q =? 0 then (if e =? 1 then 1 else 0) else 1 + symbol k q.

(** φ(D)ψ(N) and e_k(D, N), from the factorizations of D and N. *)
Definition eichler_index (D N : list (Z * Z)) : Z := over_primes phi_at D * over_primes psi_at N.
Definition ogg_number (k : Z) (D N : list (Z * Z)) : Z :=
  over_primes (ramified_at k) D * over_primes (elliptic_at k) N.

(** The terms that all the dimension formulas share, times 12, in weight k. *)
Definition main_terms (k index e4 e3 : Z) : Z :=
  (k - 1) * index + (12 * (k / 4) - 3 * (k - 1)) * e4 + (12 * (k / 3) - 4 * (k - 1)) * e3.

Definition even_weight (k : Z) : Prop := 2 <= k /\ (2 | k).

(** The triples (p, N⁻, N⁺) that Level accepts, with the factorizations of N⁻ and N⁺. *)
Record accepted_level (level : Level) (minus plus : list (Z * Z)) : Prop := {
  level_prime : prime (Level_p level);
  minus_factored : factorization (Level_n_minus level) minus;
  plus_factored : factorization (Level_n_plus level) plus;
  minus_squarefree : forall q e, In (q, e) minus -> e = 1;
  minus_definite : Nat.Odd (length minus);
  minus_coprime : ~ (Level_p level | Level_n_minus level);
  plus_coprime : Z.gcd (Level_p level * Level_n_minus level) (Level_n_plus level) = 1;
  level_in_range : Level_p level * Level_n_minus level * Level_n_plus level < 2 ^ 64 }.

(** Eichler's formula, for the discriminant D = pN⁻ and the level N⁺. *)
Definition dimension_is_eichlers_formula : Prop :=
  forall `{Has_factor} `{Has_kronecker}, factor_contract -> kronecker_contract ->
  forall level minus plus k, accepted_level level minus plus -> even_weight k ->
  let D := (Level_p level, 1) :: minus in
  exists d, dimension level k = Return d /\
    12 * d = main_terms k (eichler_index D plus) (ogg_number 4 D plus) (ogg_number 3 D plus)
             + 12 * Z.b2z (k =? 2).

(** An even weight k ≥ 2 has degree k − 2. Every other weight is refused. *)
Definition other_weights_are_refused : Prop :=
  forall `{Has_factor} `{Has_kronecker} level k,
  (even_weight k -> degree_of_weight k = Return (k - 2)) /\
  (~ even_weight k -> degree_of_weight k = Raise BadInput /\ dimension level k = Raise BadInput).

(** The classical formula for 12·dim S_k(Γ₀(M)), when total(local) is the product of local over
    the prime powers of M. The last total is then 1; for a new part it is Möbius's μ. *)
Definition classical_formula (k : Z) (total : (Z -> Z -> Z) -> Z) : Z :=
  main_terms k (total psi_at) (total (elliptic_at 4)) (total (elliptic_at 3))
  - 6 * total cusps_at + 12 * Z.b2z (k =? 2) * total (fun _ _ => 1).

(** cusp_form_dimension is that formula. So 12 divides it, and int() discards nothing. *)
Definition cusp_form_dimension_is_classical : Prop :=
  forall `{Has_factor} `{Has_kronecker}, factor_contract -> kronecker_contract ->
  forall k M f, even_weight k -> factorization M f -> M < 2 ^ 64 ->
  exists d, cusp_form_dimension k M = Return d /\
            12 * d = classical_formula k (fun local => over_primes local f).

(** The factor at q^e of μ ∗ μ ∗ g, for a multiplicative g: g(q^e) − 2g(q^(e−1)) + g(q^(e−2)). *)
Definition at_power (local : Z -> Z -> Z) (q e : Z) : Z :=
  if e <? 0 then 0 else if e =? 0 then 1 else local q e.
Definition new_part (local : Z -> Z -> Z) (q e : Z) : Z :=
  at_power local q e - 2 * at_power local q (e - 1) + at_power local q (e - 2).

(** The recursion in closed form, for any L that is prime to N, squarefree or not. *)
Definition new_dimension_in_closed_form : Prop :=
  forall `{Has_factor} `{Has_kronecker}, factor_contract -> kronecker_contract ->
  forall k L N f g, even_weight k -> factorization L f -> factorization N g ->
  Z.gcd L N = 1 -> L * N < 2 ^ 64 ->
  exists d, new_dimension k L N = Return d /\
    12 * d =
    classical_formula k (fun local => over_primes (new_part local) f * over_primes local g).

(** For a squarefree L > 1 the cusps drop out, and three terms take the sign μ(L). *)
Definition new_dimension_when_squarefree : Prop :=
  forall `{Has_factor} `{Has_kronecker}, factor_contract -> kronecker_contract ->
  forall k L N f g, even_weight k -> factorization L f -> factorization N g ->
  Z.gcd L N = 1 -> L * N < 2 ^ 64 -> f <> [] -> (forall q e, In (q, e) f -> e = 1) ->
  let sign := (-1) ^ Z.of_nat (length f) in
  exists d, new_dimension k L N = Return d /\
    12 * d = main_terms k (eichler_index f g) (sign * ogg_number 4 f g) (sign * ogg_number 3 f g)
             + 12 * Z.b2z (k =? 2) * sign.

(** The functions that the formulas are built from. *)
Definition arithmetic_functions_are_products : Prop :=
  forall `{Has_factor} `{Has_kronecker}, factor_contract -> kronecker_contract ->
  forall n f, factorization n f -> n < 2 ^ 64 ->
  totient n = Return (over_primes phi_at f) /\
  projective_line_size n = Return (over_primes psi_at f) /\
  cusp_count n = Return (over_primes cusps_at f) /\
  forall k D g, k = 3 \/ k = 4 -> factorization D g -> D < 2 ^ 64 ->
    elliptic_points k D n = Return (ogg_number k g f).

(** divisors lists each positive divisor once, ascending. *)
Definition divisors_are_listed_in_order : Prop :=
  forall `{Has_factor}, factor_contract -> forall n, 0 < n < 2 ^ 64 ->
  exists found, divisors n = Return found /\ StronglySorted Z.lt found /\
                forall d, In d found <-> 0 < d /\ (d | n).

(** Some functions keep the contracts, and (5, 23, 1) and (2, 3, 25) are levels. *)
Definition dimension_example : Prop :=
  exists (F : Has_factor) (K : Has_kronecker), factor_contract /\ kronecker_contract /\
  accepted_level (mkLevel 5 23 1) [(23, 1)] [] /\
  accepted_level (mkLevel 2 3 25) [(3, 1)] [(5, 2)] /\ Forall even_weight [2; 4; 6] /\
  map (dimension (mkLevel 5 23 1)) [2; 4; 6] = map Return [7; 22; 38] /\
  map (dimension (mkLevel 2 3 25)) [2; 4; 6] = map Return [5; 16; 24].
