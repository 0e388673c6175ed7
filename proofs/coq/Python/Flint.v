(** The contracts of FLINT's rational polynomials and matrices, and of our four wrappers around
    them: each operation computes what its textbook formula says. *)

From Coq Require Import Bool.
From Btq.Python Require Import Result.
From Btq.Python Require Py.

(** f(0) + ... + f(n - 1) *)
Fixpoint sigma (n : nat) (f : nat -> Qc) : Qc :=
  match n with O => 0%Qc | S last => (sigma last f + f last)%Qc end.

Definition tabulate {A} (n : nat) (f : nat -> A) : list A := map f (seq 0 n).

(** An fmpq_poly is its coefficients, constant first. Zeros at the end cannot be observed. *)

Definition polynomial := list Qc.

Definition coefficient (f : polynomial) (j : nat) : Qc := nth j f 0%Qc.

(** f[j] *)
Definition polynomial_item (f : polynomial) (j : Z) : Qc :=
  if j <? 0 then 0%Qc else coefficient f (Z.to_nat j).

Definition polynomial_product (f g : polynomial) : polynomial :=
  tabulate (length f + length g - 1)
    (fun j => sigma (S j) (fun k => coefficient f k * coefficient g (j - k))%Qc).

Definition polynomial_power (f : polynomial) (e : Z) : result polynomial :=
  if e <? 0 then Raise Unmodelled
  else Return (Nat.iter (Z.to_nat e) (polynomial_product f) [1%Qc]).

Definition polynomial_quotient (f : polynomial) (x : Qc) : result polynomial :=
  let* reciprocal := Py.divide 1%Qc x in Return (map (Qcmult reciprocal) f).

Definition polynomial_truncate (f : polynomial) (size : Z) : polynomial := firstn (Z.to_nat size) f.

(** An fmpq_mat is its shape and its rows. *)

Record matrix := { height : nat; width : nat; rows : list (list Qc) }.

Definition entry (m : matrix) (i j : nat) : Qc := nth j (nth i (rows m) []) 0%Qc.

Definition matrix_of (h w : nat) (f : nat -> nat -> Qc) : matrix :=
  {| height := h; width := w; rows := tabulate h (fun i => tabulate w (f i)) |}.

(** fmpq_mat(given), and btquotient.arithmetic.rational.rational_matrix *)
Definition of_rows (given : list (list Qc)) : result matrix :=
  let w := length (hd [] given) in
  if forallb (fun row => length row =? w)%nat given
  then Return (matrix_of (length given) w (fun i j => nth j (nth i given []) 0%Qc))
  else Raise ValueError.

(** btquotient.arithmetic.rational.fraction_rows *)
Definition fraction_rows (m : matrix) : list (list Qc) :=
  rows (matrix_of (height m) (width m) (entry m)).

Definition scale (m : matrix) (x : Qc) : matrix :=
  matrix_of (height m) (width m) (fun i j => entry m i j * x)%Qc.

Definition quotient (m : matrix) (x : Qc) : result matrix :=
  let* reciprocal := Py.divide 1%Qc x in Return (scale m reciprocal).

Definition add (m n : matrix) : result matrix :=
  if ((height m =? height n) && (width m =? width n))%nat
  then Return (matrix_of (height m) (width m) (fun i j => entry m i j + entry n i j)%Qc)
  else Raise ValueError.

Definition product (m n : matrix) : result matrix :=
  if (width m =? height n)%nat
  then Return (matrix_of (height m) (width n)
                 (fun i j => sigma (width m) (fun k => entry m i k * entry n k j)%Qc))
  else Raise ValueError.

(** The entries without row i and column j. *)
Definition minor (f : nat -> nat -> Qc) (i j k l : nat) : Qc :=
  f (if k <? i then k else S k)%nat (if l <? j then l else S l)%nat.

Definition signed (k : nat) (x : Qc) : Qc := if Nat.even k then x else (- x)%Qc.

Fixpoint determinant (size : nat) (f : nat -> nat -> Qc) : Qc :=
  match size with
  | O => 1%Qc
  | S less => sigma size (fun j => signed j (f O j * determinant less (minor f O j))%Qc)
  end.

(** m.inv(), by Cramer's rule. *)
Definition inverse (m : matrix) : result matrix :=
  let size := height m in
  let adjugate i j := signed (i + j) (determinant (size - 1) (minor (entry m) j i)) in
  if (width m =? size)%nat then quotient (matrix_of size size adjugate) (determinant size (entry m))
  else Raise ValueError.

(** btquotient.arithmetic.rational.select_rows *)
Definition select_rows (m : matrix) (indices : list Z) : result matrix :=
  if forallb (fun i => (0 <=? i) && (i <? Z.of_nat (height m))) indices
  then Return (matrix_of (length indices) (width m) (fun i => entry m (Z.to_nat (nth i indices 0))))
  else Raise Unmodelled.

(** btquotient.arithmetic.rational.stack, of two blocks. *)
Definition stack (blocks : list matrix) : result matrix :=
  match blocks with
  | [m; n] =>
      if (width m =? width n)%nat
      then Return (matrix_of (height m + height n) (width m)
                     (fun i => if (i <? height m)%nat then entry m i else entry n (i - height m)))
      else Raise Unmodelled
  | _ => Raise Unmodelled
  end.
