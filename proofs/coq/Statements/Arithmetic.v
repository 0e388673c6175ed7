(** Words that several statements share. Nothing here is translated: it says what the shipped
    functions are held against.

    No completion is needed. Q is dense in Q_p, and every condition below is open. *)

From Coq Require Export Znumtheory.
From Btq.Shipped Require Export types.

(** p^k, for any integer k. *)
Definition p_power (p k : Z) : Qc :=
  if k <? 0 then (/ rational (p ^ (- k)))%Qc else rational (p ^ k).

(** The p-adic valuation of x is at least k. *)
Definition valuation_at_least (p k : Z) (x : Qc) : Prop :=
  exists a b, ~ (p | b) /\ (x * rational b = p_power p k * rational a)%Qc.

(** Integer matrices, with rows (a, b) and (c, d). *)
Definition det (g : Matrix) : Z := Matrix_a g * Matrix_d g - Matrix_b g * Matrix_c g.

Definition times (g h : Matrix) : Matrix :=
  mkMatrix
    (Matrix_a g * Matrix_a h + Matrix_b g * Matrix_c h)
    (Matrix_a g * Matrix_b h + Matrix_b g * Matrix_d h)
    (Matrix_c g * Matrix_a h + Matrix_d g * Matrix_c h)
    (Matrix_c g * Matrix_b h + Matrix_d g * Matrix_d h).
Infix "@" := times (at level 40, left associativity).

Definition scaled (k : Z) (g : Matrix) : Matrix :=
  mkMatrix (k * Matrix_a g) (k * Matrix_b g) (k * Matrix_c g) (k * Matrix_d g).

(** m divides every entry. *)
Definition vanishes_modulo (m : Z) (g : Matrix) : Prop :=
  (m | Matrix_a g) /\ (m | Matrix_b g) /\ (m | Matrix_c g) /\ (m | Matrix_d g).

Definition congruent_modulo (m : Z) (g h : Matrix) : Prop :=
  vanishes_modulo m
    (mkMatrix (Matrix_a g - Matrix_a h) (Matrix_b g - Matrix_b h)
              (Matrix_c g - Matrix_c h) (Matrix_d g - Matrix_d h)).

(** t is in GL₂(Z_p) if the level is 1, and in Γ₀(pZ_p) if the level is p. *)
Definition unit_of_level (p level : Z) (t : Matrix) : Prop :=
  ~ (p | det t) /\ (level | Matrix_c t).

(** h is in g·Q_p^×·K, for that group K. As g⁻¹h is rational, it is a rational multiple of an
    integer matrix t in K. *)
Definition same_coset (p level : Z) (g h : Matrix) : Prop :=
  exists k l t, k <> 0 /\ l <> 0 /\ unit_of_level p level t /\ scaled k (g @ t) = scaled l h.

Definition same_vertex (p : Z) : Matrix -> Matrix -> Prop := same_coset p 1.
Definition same_edge (p : Z) : Matrix -> Matrix -> Prop := same_coset p p.
