(** Lemmas 3.1 and 3.3: the elements of Γ that take one vertex or edge to another are the shortest
    vectors of a lattice. The matrices u and v need not be in normal form. *)

From Coq Require Import Sorted.
From Btq.Shipped Require Import lattices order homs.
From Btq.Statements Require Import Arithmetic.

(** The order R is Z⁴. Python holds an element as its coordinates. *)
Record Element := element { x_0 : Z; x_1 : Z; x_2 : Z; x_3 : Z }.
Definition coordinates (x : Element) : list Z := [x_0 x; x_1 x; x_2 x; x_3 x].
Notation zero := (element 0 0 0 0).

Definition multiple (c : Z) (x : Element) : Element :=
  element (c * x_0 x) (c * x_1 x) (c * x_2 x) (c * x_3 x).
Definition sum (x y : Element) : Element :=
  element (x_0 x + x_0 y) (x_1 x + x_1 y) (x_2 x + x_2 y) (x_3 x + x_3 y).

(** The Z-span of some rows. *)
Inductive in_span (rows : list Element) : Element -> Prop :=
  | span_zero : in_span rows zero
  | span_step c row x : In row rows -> in_span rows x -> in_span rows (sum (multiple c row) x).

Definition full_rank (rows : list Element) : Prop :=
  exists m, 0 < m /\ forall x, in_span rows (multiple m x).

(** The linear map R → M₂(Z) that takes the basis of R to four given matrices. *)
Definition linear_map (g0 g1 g2 g3 : Matrix) (x : Element) : Matrix :=
  let entry f := x_0 x * f g0 + x_1 x * f g1 + x_2 x * f g2 + x_3 x * f g3 in
  mkMatrix (entry Matrix_a) (entry Matrix_b) (entry Matrix_c) (entry Matrix_d).

(** All that is used of the reduced norm, and of the true splitting R ⊗ Z_p ≅ M₂(Z_p). The map
    ι k is that splitting modulo p^k. *)
Record split_order (p : Z) (nrd : Element -> Z) (ι : Z -> Element -> Matrix) : Prop := {
  split_prime : prime p;
  norm_quadratic : forall c x, nrd (multiple c x) = c * c * nrd x;
  norm_definite : forall x, x <> zero -> 0 < nrd x;
  splitting_linear : forall k, exists g0 g1 g2 g3, forall x, ι k x = linear_map g0 g1 g2 g3 x;
  splitting_compatible : forall j k x, 0 < j <= k -> congruent_modulo (p ^ j) (ι k x) (ι j x);
  splitting_det : forall k x, 0 < k -> (p ^ k | det (ι k x) - nrd x);
  splitting_onto : forall g, exists x, congruent_modulo p (ι 1 x) g }.

(** Coprime coordinates, the first nonzero one positive. *)
Definition normalized (x : list Z) : Prop :=
  fold_right Z.gcd 0 x = 1 /\ 0 < hd 0 (filter (fun c => negb (c =? 0)) x).

(** The element ±x/p^n of Γ/±1 is held as x. *)
Definition in_gamma (p : Z) (nrd : Element -> Z) (x : Element) : Prop :=
  normalized (coordinates x) /\ exists n, 0 <= n /\ nrd x = p ^ (2 * n).

(** x takes u to v: as vertices if the level is 1, and as edges if it is p. *)
Definition takes (p level : Z) (ι : Z -> Element -> Matrix) (x : Element) (u v : Matrix) : Prop :=
  exists large, forall k, large <= k -> same_coset p level (ι k x @ u) v.

(** x is in Λ(u, v): ι(x) is in v·O·u*, where u* is the adjugate. The order O is M₂(Z_p) if the
    level is 1, and the Iwahori order if it is p. *)
Definition in_lattice (p level : Z) (ι : Z -> Element -> Matrix) (u v : Matrix) (x : Element) :=
  let u_star := mkMatrix (Matrix_d u) (- Matrix_b u) (- Matrix_c u) (Matrix_a u) in
  forall k, 0 < k ->
  exists t, (level | Matrix_c t) /\ congruent_modulo (p ^ k) (ι k x) (v @ t @ u_star).

Definition has_valuation (p n e : Z) : Prop := 0 <= e /\ exists w, n = p ^ e * w /\ ~ (p | w).

(** The strict lexicographic order. *)
Definition before (x y : Element) : Prop :=
  x_0 x < x_0 y \/ x_0 x = x_0 y /\ (x_1 x < x_1 y \/ x_1 x = x_1 y /\
  (x_2 x < x_2 y \/ x_2 x = x_2 y /\ x_3 x < x_3 y)).

(** The answer is the list, ascending and without repeats, of the elements that are wanted. *)
Definition lists_exactly (answer : result (list (list Z))) (wanted : Element -> Prop) : Prop :=
  exists found, answer = Return (map coordinates found) /\
                NoDup found /\ StronglySorted before found /\ forall x, In x found <-> wanted x.

(** Splitting.modulo(k) is right to k digits. Nothing is asked of its later digits. *)
Definition modulo_contract `{Has_Splitting_modulo} (group : Group) (ι : Z -> Element -> Matrix) :=
  forall k, 0 < k -> exists g0 g1 g2 g3,
  Splitting_modulo (Group_splitting group) k
    = Return (mkApproximation (Group_p group ^ k) [g0; g1; g2; g3]) /\
  forall x, congruent_modulo (Group_p group ^ k) (linear_map g0 g1 g2 g3 x) (ι k x).

(** span turns generators of a lattice of rank 4 into a basis. *)
Definition span_contract `{Has_span} : Prop :=
  forall rows, full_rank rows ->
  exists basis, span (map coordinates rows) = Return (map coordinates basis) /\
                length basis = 4%nat /\ forall x, in_span basis x <-> in_span rows x.

(** Given a basis, Order.up_to_norm lists the short vectors, one of each ±x. *)
Definition up_to_norm_contract `{Has_Order_up_to_norm} (group : Group) (nrd : Element -> Z) :=
  forall basis bound, length basis = 4%nat -> full_rank basis -> 0 < bound ->
  let short x := in_span basis x /\ x <> zero /\ nrd x <= bound in
  exists found,
  Order_up_to_norm (Group_order group) (map coordinates basis) bound tt
    = Return (map coordinates found) /\ NoDup found /\
  (forall x, In x found -> short x /\ ~ In (multiple (-1) x) found) /\
  (forall x, short x -> In x found \/ In (multiple (-1) x) found).

(** Where x takes u can be read off at any precision above the valuation of nrd x·det u. *)
Definition action_is_independent_of_precision : Prop :=
  forall p nrd ι level x u v e k, split_order p nrd ι -> level = 1 \/ level = p ->
  has_valuation p (nrd x * det u) e -> e < k ->
  takes p level ι x u v <-> same_coset p level (ι k x @ u) v.

(** hom_lattice returns a basis of Λ(u, v), whose norms are multiples of p^e. Here e, the paper's
    2m, may be odd. *)
Definition hom_lattice_is_the_lattice : Prop :=
  forall `{Has_Splitting_modulo} `{Has_span} group nrd ι level u v e, let p := Group_p group in
  split_order p nrd ι -> modulo_contract group ι -> span_contract ->
  level = 1 \/ level = p -> has_valuation p (det u * det v) e ->
  exists basis, hom_lattice group u v (local_order level) = Return (map coordinates basis) /\
                length basis = 4%nat /\ full_rank basis /\
                (forall x, in_span basis x <-> in_lattice p level ι u v x) /\
                (forall x, in_span basis x -> (p ^ e | nrd x)).

(** Lemma 3.1. The elements of Γ that take u to v are the primitive parts of the vectors of norm
    p^e in Λ(u, v), and there are none if e is odd. *)
Definition homs_are_the_shortest_vectors : Prop :=
  forall p nrd ι level u v e x, split_order p nrd ι -> level = 1 \/ level = p ->
  has_valuation p (det u * det v) e ->
  in_gamma p nrd x /\ takes p level ι x u v <->
  Z.Even e /\ normalized (coordinates x) /\
  exists c, in_lattice p level ι u v (multiple c x) /\ nrd (multiple c x) = p ^ e.

(** vertex_homs and edge_homs list exactly the elements of Γ/±1 that take u to v. *)
Definition homs_are_listed_exactly : Prop :=
  forall `{Has_Splitting_modulo} `{Has_span} `{Has_Order_up_to_norm} group nrd ι u v,
  let p := Group_p group in
  split_order p nrd ι -> modulo_contract group ι -> span_contract ->
  up_to_norm_contract group nrd -> det u <> 0 -> det v <> 0 ->
  lists_exactly (vertex_homs group u v tt) (fun x => in_gamma p nrd x /\ takes p 1 ι x u v) /\
  lists_exactly (edge_homs group u v tt) (fun x => in_gamma p nrd x /\ takes p p ι x u v).

Definition singular_matrices_have_no_homs : Prop :=
  forall `{Has_Splitting_modulo} `{Has_span} `{Has_Order_up_to_norm} group u v local,
  det u = 0 \/ det v = 0 ->
  hom_lattice group u v local = Raise ZeroDivisionError /\
  vertex_homs group u v tt = Raise ZeroDivisionError /\
  edge_homs group u v tt = Raise ZeroDivisionError.

(** A vector of any length is zero, or a multiple of a normalized one, which projective returns. *)
Definition projective_is_the_primitive_part : Prop :=
  (forall x, Forall (eq 0) x \/ exists c y, c <> 0 /\ normalized y /\ x = map (Z.mul c) y) /\
  (forall x, Forall (eq 0) x -> projective x = Raise StopIteration) /\
  (forall c y, c <> 0 -> normalized y -> projective (map (Z.mul c) y) = Return y).

Definition multiples_is_a_scalar_matrix : Prop :=
  forall n rank, let indices := Py.range 0 rank in
  multiples n rank = map (fun i => map (fun j => if i =? j then n else 0) indices) indices.

(** The level (5, 2, 1): the Hurwitz order, in the basis 1, i, j, (1 + i + j + k)/2. The element
    (3 + 4i)/5 of Γ moves the first vertex by two steps. *)
Definition homs_example : Prop :=
  let nrd := fun '(element a b c d) => a * a + b * b + c * c + d * d + (a + b + c) * d in
  exists (_ : Has_Splitting_modulo) (_ : Has_span) (_ : Has_Order_up_to_norm) group ι,
  Group_p group = 5 /\ split_order 5 nrd ι /\
  modulo_contract group ι /\ span_contract /\ up_to_norm_contract group nrd /\
  in_gamma 5 nrd (element 3 4 0 0) /\
  takes 5 1 ι (element 3 4 0 0) (mkMatrix 1 0 0 1) (mkMatrix 25 0 0 1).
