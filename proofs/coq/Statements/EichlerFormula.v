(** From the dimension of the cocycles on a graph of groups to Eichler's closed formula. The counts
    of masses and of elliptic points are hypotheses. This is an abstract model: nothing here is
    translated from the Python. The weight is k = n + 2, n./2 is n/2, and a%:~R and n%:Z are the
    inclusions of Z in a ring and of N in Z. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Btq.Statements Require Import GraphOfGroups.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Arithmetic.
Variables (R : unitRingType) (X : graph_of_groups R).

Definition in_a_stabiliser (g : R) : Prop := exists v : 'I_(vertices X), g \in vertex_group v.

(** g has order q, for a prime q. *)
Definition of_order (q : nat) (g : R) : bool := (g != 1) && (g ^+ q == 1).

(** Σ_edges − Σ_vertices of the share of the group that satisfies P. *)
Definition share (P : pred R) (G : seq R) : rat := (count P G)%:R / (size G)%:R.
Definition alternating_count (P : pred R) : rat :=
  \sum_(e < edges X) share P (edge_group e) - \sum_(v < vertices X) share P (vertex_group v).

(** What Eichler's theory says of the quotient, for index = φ(D)ψ(N) and Ogg's e₄ and e₃. The first
    is Σ_edges 1/#Γe − Σ_vertices 1/#Γv = index/12. *)
Record eichler_counts (index e4 e3 : int) : Prop := {
  mass_formula : alternating_count (pred1 1) = index%:~R / 12;
  elliptic_points_of_order_two : alternating_count (of_order 2) = - e4%:~R / 4;
  elliptic_points_of_order_three : alternating_count (of_order 3) = - e3%:~R / 3;
  no_other_orders : forall g, in_a_stabiliser g -> [|| g == 1, of_order 2 g | of_order 3 g] }.

Variables (F : fieldType) (n : nat).
Implicit Type rho : R -> 'M[F]_n.+1.

(** All that is used of V_n, in any basis and over any field of definition. On an element of order
    2 its character is (−1)^(n/2), and on one of order 3 it is 1, 0, −1 as n/2 is 0, 1, 2 mod 3. *)
Record module_like_V_n rho : Prop := {
  degree_is_even : ~~ odd n;
  is_a_representation : representation X rho;
  is_self_dual : self_dual X rho;
  trivial_in_weight_two : n = 0%N -> forall g, Gamma X g -> rho g = 1%:M;
  character_at_order_two : forall g,
    in_a_stabiliser g -> of_order 2 g -> \tr (rho g) = (-1) ^+ n./2;
  character_at_order_three : forall g,
    in_a_stabiliser g -> of_order 3 g -> \tr (rho g) = 1 - (n./2 %% 3)%:R }.

(** V^Γ = 0 if k > 2. For the arithmetic Γ, that is because it is Zariski dense. *)
Definition no_invariants_above_weight_two rho : Prop :=
  (0 < n)%N -> forall x, invariant_vector X rho x -> x = 0.

End Arithmetic.

(** Twelve times Eichler's closed formula, in weight k. *)
Definition eichler_twelfths (k : nat) (index e4 e3 : int) : int :=
  (k%:Z - 1) * index + (12 * (k %/ 4)%N%:Z - 3 * (k%:Z - 1)) * e4
                     + (12 * (k %/ 3)%N%:Z - 4 * (k%:Z - 1)) * e3 + 12 * (k == 2)%N%:Z.

(** Under the named hypotheses, the cocycles of weight n + 2 have the dimension that it gives. *)
Definition cocycle_dimension_is_eichlers_formula : Prop :=
  forall R (X : graph_of_groups R) (F : fieldType) n (rho : R -> 'M[F]_n.+1) index e4 e3,
  characteristic_zero F -> connected_graph_of_finite_groups X -> module_like_V_n X rho ->
  eichler_counts X index e4 e3 -> no_invariants_above_weight_two X rho ->
  exists2 dim, has_dimension (harmonic_cocycle (X := X) rho) dim
             & 12 * dim%:Z = eichler_twelfths n.+2 index e4 e3.

(** The matrix of g = (a, b; c, d) on V_n: row i holds the coefficients of
    det(g)^(−n/2)·(ax + b)^i·(cx + d)^(n − i). *)
Definition action_on_V (F : fieldType) (n : nat) (g : 'M[F]_2) : 'M[F]_n.+1 :=
  let upper := g 0 0 *: 'X + (g 0 1)%:P in
  let lower := g 1 0 *: 'X + (g 1 1)%:P in
  \det g ^- n./2 *: \matrix_(i, j) (upper ^+ i * lower ^+ (n - i))`_j.

(** iota embeds Γ in PGL₂(F). *)
Record embedding_in_PGL2 R (X : graph_of_groups R) (F : fieldType) (iota : R -> 'M[F]_2) : Prop := {
  images_are_invertible : forall g, Gamma X g -> \det (iota g) != 0;
  multiplicative_up_to_scalars : forall g h,
    Gamma X g -> Gamma X h -> exists c, iota (g * h) = c *: (iota g *m iota h);
  only_one_is_scalar : forall g, Gamma X g -> is_scalar_mx (iota g) = (g == 1) }.

(** V_n itself has all the properties that were used: they are no further hypothesis. *)
Definition V_n_has_the_form_and_the_character : Prop :=
  forall R (X : graph_of_groups R) (F : fieldType) (iota : R -> 'M[F]_2) n,
  characteristic_zero F -> connected_graph_of_finite_groups X -> embedding_in_PGL2 X iota ->
  ~~ odd n -> module_like_V_n X (fun g => action_on_V n (iota g)).

(** The hypotheses hold for p = 3, N⁻ = 11, N⁺ = 1, where the index is 20, e₄ = 4 and e₃ = 2. The
    weight is 4: the quaternions of trace zero are a form of V₂ over Q. There are six cocycles. *)
Definition eichler_counts_example : Prop :=
  exists X : graph_of_groups [unitRingType of 'M[rat]_3],
  let rho (g : 'M[rat]_3) := g in
  [/\ characteristic_zero [fieldType of rat], connected_graph_of_finite_groups X,
      module_like_V_n X rho, eichler_counts X 20 4 2 & no_invariants_above_weight_two X rho] /\
  has_dimension (harmonic_cocycle (X := X) rho) 6.

(** The group of that level embeds in PGL₂(Q(i)), as Q(i) splits its quaternion algebra. *)
Definition embedding_in_PGL2_example : Prop :=
  exists (X : graph_of_groups [unitRingType of 'M[rat]_3]) (F : fieldType) (iota : _ -> 'M[F]_2),
  [/\ characteristic_zero F, connected_graph_of_finite_groups X, eichler_counts X 20 4 2
    & embedding_in_PGL2 X iota].
