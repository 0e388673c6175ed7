(** Theorem 6.3: Ũ_p contracts the forms that specialize to zero, and iterates finds the lift. *)

From Btq.Python Require Import Flint.
From Btq.Shipped Require Import contraction.
From Btq.Statements Require Import Arithmetic Actions.

(** A space of cocycles of weight n + 2, and the matrices b_j at which forms are stored. *)
Record Setting : Set := { space_of : CocycleSpace; representatives : list Matrix }.

(** The prime, the degree n, and the number of the b_j. *)
Definition p_of (D : Setting) : Z :=
  Group_p (FundamentalDomain_group (CocycleSpace_domain (space_of D))).
Definition n_of (D : Setting) : nat := Z.to_nat (CocycleSpace_n (space_of D)).
Definition count (D : Setting) : nat := length (representatives D).

(** p is prime, and the weight is even and at least 2. *)
Definition admissible (D : Setting) : Prop :=
  prime (p_of D) /\ 0 <= CocycleSpace_n (space_of D) /\ Nat.Even (n_of D).

(** α_a takes Z_p to a + pZ_p. *)
Definition alpha (p : Z) (a : nat) : Matrix := mkMatrix p (Z.of_nat a) 0 1.

(** Entry (j, a) of a table is an index k and a τ in Γ₀(pZ_p) with φ(b_j·α_a) = τ·φ(b_k). *)
Definition table : Set := nat -> nat -> Translate.

(** P holds for each b_j and each a = 0, ..., p − 1. *)
Definition at_each_term (D : Setting) (P : nat -> nat -> Prop) : Prop :=
  forall j a, (j < count D)%nat -> (a < Z.to_nat (p_of D))%nat -> P j a.

(** Each index is in range, and each τ is in Γ₀(pZ_p). *)
Definition well_formed (D : Setting) (T : table) : Prop :=
  at_each_term D (fun j a => 0 <= Translate_at (T j a) < Z.of_nat (count D) /\
                             unit_of_level (p_of D) (p_of D) (Translate_matrix (T j a))).

(** The same indices, and the same τ modulo m. *)
Definition congruent_tables (D : Setting) (m : Z) (T T' : table) : Prop :=
  at_each_term D (fun j a =>
    Translate_at (T j a) = Translate_at (T' j a) /\
    congruent_modulo m (Translate_matrix (T j a)) (Translate_matrix (T' j a))).

(** locate gives the table T at precision k. *)
Definition locates `{Has_locate} (D : Setting) (k : Z) (T : table) : Prop :=
  at_each_term D (fun j a =>
    let b := nth j (representatives D) (mkMatrix 0 0 0 0) in
    locate (CocycleSpace_domain (space_of D)) (b @ alpha (p_of D) a) k = Return (T j a)).

(** oriented_representatives returns the b_j, and there is at least one. *)
Definition oriented_representatives_contract `{Has_oriented_representatives} (D : Setting) : Prop :=
  oriented_representatives (space_of D) = Return (representatives D) /\ (0 < count D)%nat.

(** At precision k, locate gives the indices of the true table, and its τ modulo p^(k + 1). The
    true τ are p-adic, so "truth" stands for them to any finer precision. *)
Definition locate_contract `{Has_locate} (D : Setting) (k : Z) (truth : table) : Prop :=
  exists T, locates D k T /\ well_formed D T /\ well_formed D truth /\
            congruent_tables D (p_of D ^ (k + 1)) T truth.

(** Φ j i is Φ(b_j)(x^i). A form has infinitely many moments. *)
Definition form : Set := nat -> series.

(** Every value of Φ is in Fil^N. *)
Definition in_fil (D : Setting) (N : Z) (Phi : form) : Prop :=
  forall j, (j < count D)%nat -> in_filtration (p_of D) N (Phi j).

(** Φ ≡ Ψ modulo Fil^N, in all moments. *)
Definition agree (D : Setting) (N : Z) (Phi Psi : form) : Prop :=
  in_fil D N (fun j i => Phi j i - Psi j i)%Qc.

(** The moments up to x^n vanish. *)
Definition specializes_to_zero (D : Setting) (Phi : form) : Prop :=
  forall j i, (j < count D)%nat -> (i <= n_of D)%nat -> Phi j i = 0%Qc.

(** The first moments of Φ, and then zeros. With n + 1 of them, this is the lift by zeros. *)
Definition truncated (size : nat) (Phi : form) : form :=
  fun j i => if (i <? size)%nat then Phi j i else 0%Qc.

(** Several forms as the code stores them: a matrix for each b_j, with a column for each form. *)
Definition stored (D : Setting) (size columns : nat) (forms : nat -> form) : list matrix :=
  tabulate (count D) (fun j => matrix_of size columns (fun i c => forms c j i)).

(** The index k, and the matrix α_a·τ. *)
Definition term (D : Setting) (T : table) (j a : nat) : Translate :=
  mkTranslate (Translate_at (T j a)) (alpha (p_of D) a @ Translate_matrix (T j a)).

(** (Ũ_p Φ)(b_j) = Σ_a α_a·τ·Φ(b_k), with each power series summed up to the cutoff. *)
Definition up (D : Setting) (T : table) (cutoff : nat) (Phi : form) : form := fun j i =>
  sigma (Z.to_nat (p_of D)) (fun a => sigma cutoff (fun l =>
    image (n_of D) (Translate_matrix (term D T j a)) i l
    * Phi (Z.to_nat (Translate_at (term D T j a))) l)%Qc).

(** The moments of a classical form up to x^n, and those of Ũ_p Φ beyond. *)
Definition up_beyond (D : Setting) (T : table) (cutoff : nat) (classical Phi : form) : form :=
  fun j i => if (i <=? n_of D)%nat then classical j i else up D T cutoff Phi j i.

(** Φ is in Fil^floor, and modulo Fil^N it lifts the classical form and is fixed beyond x^n. Every
    close enough rational approximation to the true lift is such a Φ, for all large cutoffs. *)
Definition is_lift (D : Setting) (T : table) (cutoff : nat) (floor N : Z) (classical Phi : form) :=
  in_fil D floor Phi /\ agree D N Phi (up_beyond D T cutoff classical Phi).

(** r is in Z[1/p] and in the interval from 0 to p^k, and it is congruent to x modulo p^k. *)
Definition least_residue (p k : Z) (x r : Qc) : Prop :=
  valuation_at_least p k (x - r)%Qc /\ (0 <= r)%Qc /\ (r < p_power p k)%Qc /\
  exists e a, r = (p_power p e * rational a)%Qc.

(** For each b_j, up_terms lists the p terms α_a·τ in order. *)
Definition up_terms_lists_the_terms : Prop :=
  forall `{Has_locate} `{Has_oriented_representatives} D k T,
  oriented_representatives_contract D -> locates D k T ->
  up_terms (space_of D) k
  = Return (tabulate (count D) (fun j => tabulate (Z.to_nat (p_of D)) (term D T j))).

(** In the matrix of a term, column j has valuation at least j − n/2. *)
Definition coefficient_estimate : Prop :=
  forall p a tau n size, prime p -> unit_of_level p p tau ->
  exists A, tate_action (alpha p a @ tau) p (Z.of_nat n) (Z.of_nat size) = Return A /\
            forall i j, valuation_at_least p (Z.of_nat j - Z.of_nat (n / 2)) (entry A i j).

(** Each entry of row i becomes its one least residue modulo p^(level − i). *)
Definition modulo_filtration_is_canonical : Prop :=
  forall p m level, prime p -> (0 < height m)%nat ->
  exists r, modulo_filtration m p level = Return (matrix_of (height m) (width m) r) /\
            forall i c y, least_residue p (level - Z.of_nat i) (entry m i c) y <-> y = r i c.

(** The three counts. The steps are the fewest with digits ≤ (steps + 1)·gain. *)
Definition counts_of_moments_and_steps : Prop :=
  forall n digits, Nat.Even n ->
  let half := Z.of_nat (n / 2) in
  gain (Z.of_nat n) = half + 1 /\
  moment_count (Z.of_nat n) digits = Z.max (Z.of_nat n + 1) (digits + half) /\
  iteration_count (Z.of_nat n) digits = Return ((digits - 1) / (half + 1)).

(** On forms that specialize to zero, Ũ_p takes Fil^N to Fil^(N + gain). *)
Definition up_contracts : Prop :=
  forall D T cutoff N Phi, admissible D -> well_formed D T ->
  in_fil D N Phi -> specializes_to_zero D Phi ->
  in_fil D (N + gain (CocycleSpace_n (space_of D))) (up D T cutoff Phi) /\
  specializes_to_zero D (up D T cutoff Phi).

(** Two lifts of one classical form agree modulo Fil^N, for every N. *)
Definition the_lift_is_unique : Prop :=
  forall D T cutoff floor N classical Phi Psi, admissible D -> well_formed D T ->
  is_lift D T cutoff floor N classical Phi -> is_lift D T cutoff floor N classical Psi ->
  agree D N Phi Psi.

(** From any start, each of the iterates is the least residue of up_beyond of the one before. So
    "up" is the operator that the code builds from up_terms and tate_action. *)
Definition iterates_applies_up : Prop :=
  forall `{Has_locate} `{Has_oriented_representatives} D T floor precision size columns start,
  admissible D -> oriented_representatives_contract D ->
  locates D (precision - floor) T -> well_formed D T -> (n_of D < size)%nat ->
  exists forms, forms O = start /\ forall place,
    iterates (space_of D) (stored D size columns start) floor precision place
    = Return (stored D size columns (forms place)) /\
    forall c j i, least_residue (p_of D) (precision - Z.of_nat i)
                    (up_beyond D T size (start c) (forms place c) j i) (forms (S place) c j i).

(** What exact_lift must hand to iterates. *)
Definition ready_to_lift `{Has_locate} `{Has_oriented_representatives}
    (D : Setting) (truth : table) (floor precision : Z) (columns : nat) (classical : nat -> form) :=
  admissible D /\ oriented_representatives_contract D /\
  locate_contract D (precision - floor) truth /\ floor <= precision /\
  forall c, (c < columns)%nat -> in_fil D floor (truncated (S (n_of D)) (classical c)).

(** Start from the lift by zeros, with moment_count rows. From place iteration_count on, each
    column, followed by zeros, is a lift for the true operator, and agrees in all its moments with
    every other such lift. *)
Definition iterates_reaches_the_lift : Prop :=
  forall `{Has_locate} `{Has_oriented_representatives} D truth floor precision columns classical,
  ready_to_lift D truth floor precision columns classical ->
  let n := CocycleSpace_n (space_of D) in
  let size := Z.to_nat (moment_count n (precision - floor)) in
  let start := stored D size columns (fun c => truncated (S (n_of D)) (classical c)) in
  exists steps, iteration_count n (precision - floor) = Return steps /\
  forall place, steps <= Z.of_nat place ->
  exists found,
    iterates (space_of D) start floor precision place = Return (stored D size columns found) /\
    forall c cutoff, (c < columns)%nat -> (size <= cutoff)%nat ->
    let lift := is_lift D truth cutoff floor precision (classical c) in
    lift (truncated size (found c)) /\
    forall Phi, lift Phi -> agree D precision (truncated size (found c)) Phi.

(** Level (2, 3, 1) in weight 4, with floor 0 and precision 6. The numbers were printed from the
    package: oriented_representatives; locate at each b_j·α_a, with precision 6 and, for the truth,
    with precision 12; lift_by_zeros; and place 2 of iterates. *)
Definition contraction_example : Prop :=
  let space := mkCocycleSpace (mkFundamentalDomain (mkGroup 2 mkOrder mkSplitting)) 2 in
  let D := {| space_of := space; representatives := [mkMatrix 1 0 0 1; mkMatrix 0 1 2 0] |} in
  let table_of taus j a := mkTranslate (1 - Z.of_nat j) (nth (2 * j + a) taus (mkMatrix 0 0 0 0)) in
  let forms_of moments (_ j i : nat) := rational (nth i (nth j moments []) 0) in
  let T := table_of [mkMatrix (-215) 99 116 (-157); mkMatrix (-149) 124 216 (-99);
                     mkMatrix 283 (-99) (-1652) 1345; mkMatrix 337 (-810) (-216) 703] in
  let truth := table_of
    [mkMatrix (-2263) 4707 13940 (-11677); mkMatrix (-15253) 9980 2264 (-4707);
     mkMatrix 20763 (-21091) (-46708) 118081; mkMatrix 29521 (-30506) (-35032) 12991] in
  let classical := forms_of [[38; 33; 15]; [30; 33; 51]] in
  exists (_ : Has_locate) (_ : Has_oriented_representatives),
    locates D 6 T /\ ready_to_lift D truth 0 6 1 classical /\
    moment_count 2 6 = 7 /\ iteration_count 2 6 = Return 2 /\
    iterates space (stored D 7 1 classical) 0 6 2
    = Return (stored D 7 1 (forms_of [[38; 1; 15; 2; 1; 0; 0]; [30; 1; 3; 2; 1; 0; 0]])).
