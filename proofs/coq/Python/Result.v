(** What a call of a Python function comes to: it returns a value, or it raises. *)

From Coq Require Export ZArith List Qcanon.
Export ListNotations.
Global Open Scope Z_scope.

(** Unmodelled is no Python exception. It marks where this description of Python gives up: at a
    float, or at a loop that outlasts its fuel. No claim is ever satisfied by it. *)
Inductive exception :=
  | BadInput | InsufficientPrecision | LimitExceeded
  | IndexError | NotImplementedError | StopIteration | ValueError | ZeroDivisionError
  | Unmodelled.

Inductive result (A : Type) := Return (value : A) | Raise (error : exception).
Arguments Return {A} value.
Arguments Raise {A} error.

(** Run one step, and hand its value to the next unless it raised. *)
Definition bind {A B} (step : result A) (next : A -> result B) : result B :=
  match step with Return value => next value | Raise error => Raise error end.

Notation "'let*' x := step 'in' next" := (bind step (fun x => next))
  (at level 200, x pattern, step at level 100, next at level 200, right associativity).

(** Qc is the field of rational numbers, in lowest terms. This is the inclusion of Z. *)
Definition rational (n : Z) : Qc := Q2Qc (QArith_base.inject_Z n).
