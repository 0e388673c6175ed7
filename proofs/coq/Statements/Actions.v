(** Section 5.1: matrices act on polynomials and on power series from the right, by

      (φ|g)(x) = det(g)^(−n/2) · (cx + d)^n · φ((ax + b)/(cx + d)),

    and so on columns of moments from the left. *)

From Btq.Python Require Import Flint.
From Btq.Shipped Require Import polynomials moments.
From Btq.Statements Require Import Arithmetic.

(** A power series is its coefficients, and a distribution is its moments. *)
Definition series : Set := nat -> Qc.

(** x^i *)
Definition monomial (i : nat) : series := fun j => if (i =? j)%nat then 1%Qc else 0%Qc.

(** (ax + b)·f *)
Definition times_linear (a b : Z) (f : series) : series :=
  fun j => (rational b * f j + rational a * match j with O => 0 | S k => f k end)%Qc.

(** f/(cx + d), by long division. *)
Fixpoint over_linear (c d : Z) (f : series) (j : nat) : Qc :=
  ((f j - rational c * match j with O => 0 | S k => over_linear c d f k end) / rational d)%Qc.

(** (ax + b)^e·f and (cx + d)^e·f, for the rows (a, b) and (c, d) of g. *)
Definition upper (g : Matrix) (e : nat) : series -> series :=
  Nat.iter e (times_linear (Matrix_a g) (Matrix_b g)).
Definition lower (g : Matrix) (e : nat) : series -> series :=
  Nat.iter e (times_linear (Matrix_c g) (Matrix_d g)).

(** (ax + b)^i·(cx + d)^(n − i). A difference of natural numbers stops at 0, so this multiplies by
    cx + d if i < n, and divides by it if i > n. *)
Definition unscaled_image (n : nat) (g : Matrix) (i : nat) : series :=
  upper g i (lower g (n - i)
    (Nat.iter (i - n) (over_linear (Matrix_c g) (Matrix_d g)) (monomial 0))).

(** x^i|g *)
Definition image (n : nat) (g : Matrix) (i : nat) : series :=
  fun j => (unscaled_image n g i j / rational (det g) ^ (n / 2))%Qc.

(** (cx + d)^i·(x^i|g) = (ax + b)^i·(cx + d)^n/det(g)^(n/2), as power series. *)
Definition images_clear_their_denominators : Prop :=
  forall n g i j, (i <= n)%nat \/ Matrix_d g <> 0 ->
  lower g i (image n g i) j
  = (upper g i (lower g n (monomial 0)) j / rational (det g) ^ (n / 2))%Qc.

(** Row i of action holds all the coefficients of x^i|g. *)
Definition action_holds_the_images : Prop :=
  forall g n,
  (det g <> 0 -> action g (Z.of_nat n) = Return (matrix_of (S n) (S n) (image n g))) /\
  (det g = 0 -> (2 <= n)%nat -> action g (Z.of_nat n) = Raise ZeroDivisionError) /\
  (forall i j, (i <= n < j)%nat -> image n g i j = 0%Qc).

(** The matrix of gh is the product of the matrices of g and h. *)
Definition action_is_multiplicative : Prop :=
  forall g h n, det g <> 0 -> det h <> 0 ->
  exists A B C, action g (Z.of_nat n) = Return A /\ action h (Z.of_nat n) = Return B /\
                action (g @ h) (Z.of_nat n) = Return C /\ product A B = Return C.

(** The monoid Σ₀(p). *)
Definition in_sigma0 (p : Z) (s : Matrix) : Prop :=
  (p | Matrix_c s) /\ ~ (p | Matrix_d s) /\ det s <> 0.

(** Row i of tate_action is the start of x^i|s. So its entries do not depend on the size. *)
Definition tate_action_holds_the_images : Prop :=
  forall p s n size, prime p ->
  (in_sigma0 p s ->
   in_monoid s p = Return true /\
   tate_action s p (Z.of_nat n) (Z.of_nat size) = Return (matrix_of size size (image n s))) /\
  (~ in_sigma0 p s ->
   in_monoid s p = Return false /\ tate_action s p (Z.of_nat n) (Z.of_nat size) = Raise BadInput).

(** The product of two truncated matrices tends to the matrix of the product: the error in row i
    has valuation at least size − i − (n/2)·v(det st). *)
Definition tate_action_is_multiplicative : Prop :=
  forall p s t n size, prime p -> in_sigma0 p s -> in_sigma0 p t ->
  let matrix g := tate_action g p (Z.of_nat n) (Z.of_nat size) in
  exists A B C AB,
    matrix s = Return A /\ matrix t = Return B /\ matrix (s @ t) = Return C /\
    product A B = Return AB /\
    forall i j, valuation_at_least p (Z.of_nat size - Z.of_nat i)
                  (rational (det (s @ t)) ^ (n / 2) * (entry AB i j - entry C i j))%Qc.

(** The identity, like every scalar that acts at all, acts by the identity matrix. *)
Definition scalars_act_trivially : Prop :=
  forall k n, k <> 0 -> Nat.Even n ->
  action (mkMatrix k 0 0 k) (Z.of_nat n) = Return (matrix_of (S n) (S n) monomial) /\
  forall p size, prime p -> ~ (p | k) ->
  tate_action (mkMatrix k 0 0 k) p (Z.of_nat n) (Z.of_nat size)
  = Return (matrix_of size size monomial).

(** specialize keeps the moments up to x^n, and takes tate_action to action. *)
Definition specialization_is_equivariant : Prop :=
  forall p s n moments, prime p -> in_sigma0 p s -> (n < height moments)%nat ->
  let low := matrix_of (S n) (width moments) (entry moments) in
  specialize moments (Z.of_nat n) = Return low /\
  exists T A moved result,
    tate_action s p (Z.of_nat n) (Z.of_nat (height moments)) = Return T /\
    action s (Z.of_nat n) = Return A /\ product T moments = Return moved /\
    specialize moved (Z.of_nat n) = Return result /\ product A low = Return result.

(** μ is in Fil^N. *)
Definition in_filtration (p N : Z) (mu : series) : Prop :=
  forall i, valuation_at_least p (N - Z.of_nat i) (mu i).

(** For t in Γ₀(pZ_p), entry (i, j) has valuation at least j − i. So t preserves each Fil^N. *)
Definition gamma0_preserves_the_filtration : Prop :=
  forall p t n size, prime p -> unit_of_level p p t ->
  exists T, tate_action t p (Z.of_nat n) (Z.of_nat size) = Return T /\
    (forall i j, valuation_at_least p (Z.of_nat j - Z.of_nat i) (entry T i j)) /\
    forall N mu, in_filtration p N mu ->
                 in_filtration p N (fun i => sigma size (fun j => entry T i j * mu j)%Qc).

(** At p = 3, an element of Σ₀(p) whose determinant is no unit, and one of Γ₀(pZ_p). *)
Definition actions_example : Prop :=
  prime 3 /\ in_sigma0 3 (mkMatrix 3 1 3 2) /\ unit_of_level 3 3 (mkMatrix 2 1 3 2).
