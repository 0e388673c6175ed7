(** Lemma 2.2: one integer matrix for each vertex, and one for each ordered edge. *)

From Btq.Shipped Require Import normalization.
From Btq.Statements Require Import Arithmetic.

(** [[p^m, 0], [r, p^n]] with 0 ≤ r < slack·p^n. *)
Definition lower_triangular (p slack : Z) (g : Matrix) : Prop :=
  exists m n r, 0 <= m /\ 0 <= n /\ 0 <= r < slack * p ^ n /\ g = mkMatrix (p ^ m) 0 r (p ^ n).

(** [[0, p^m], [p^n, r]] with 0 ≤ r < p^n. *)
Definition antidiagonal (p : Z) (g : Matrix) : Prop :=
  exists m n r, 0 <= m /\ 0 <= n /\ 0 <= r < p ^ n /\ g = mkMatrix 0 (p ^ m) (p ^ n) r.

Definition vertex_shape (p : Z) (g : Matrix) : Prop :=
  ~ vanishes_modulo p g /\ lower_triangular p 1 g.

Definition edge_shape (p : Z) (g : Matrix) : Prop :=
  ~ vanishes_modulo p g /\ (lower_triangular p p g \/ antidiagonal p g).

(** Each function returns the one matrix of the listed shape that is in the coset of g. *)
Definition normal_form_of_a_vertex : Prop :=
  forall p g, prime p -> det g <> 0 ->
  exists v, normalize_vertex g p = Return v /\
            forall h, vertex_shape p h /\ same_vertex p g h <-> h = v.

Definition normal_form_of_an_edge : Prop :=
  forall p g, prime p -> det g <> 0 ->
  exists e, normalize_edge g p = Return e /\
            forall h, edge_shape p h /\ same_edge p g h <-> h = e.

(** Two matrices have the same normal form exactly if they are in the same coset. *)
Definition normal_forms_decide_cosets : Prop :=
  forall p g h, prime p -> det g <> 0 -> det h <> 0 ->
  (normalize_vertex g p = normalize_vertex h p <-> same_vertex p g h) /\
  (normalize_edge g p = normalize_edge h p <-> same_edge p g h).

Definition singular_matrices_are_refused : Prop :=
  forall p g, det g = 0 ->
  normalize_vertex g p = Raise BadInput /\ normalize_edge g p = Raise BadInput.

Definition entries (g : Matrix) : list Qc :=
  map rational [Matrix_a g; Matrix_b g; Matrix_c g; Matrix_d g].

(** For any h in the coset of g, and so for its normal form, witness returns λ and t with
    g·λ·t = h. The matrix t is in GL₂(Z_p) for a vertex, and in Γ₀(pZ_p) for an edge. *)
Definition witness_is_a_witness : Prop :=
  forall p level g h, prime p -> level = 1 \/ level = p -> det g <> 0 -> same_coset p level g h ->
  exists scalar t, witness g h p = Return (mkWitness scalar t) /\
                   unit_of_level p level t /\ map (Qcmult scalar) (entries (g @ t)) = entries h.

(** At p = 3, two matrices that are one vertex but two edges. *)
Definition normalization_example : Prop :=
  let g := mkMatrix 6 45 21 9 in
  let h := mkMatrix 1 0 8 9 in
  prime 3 /\ det g <> 0 /\ det h <> 0 /\ same_vertex 3 g h /\ ~ same_edge 3 g h.
