(** The meaning of Python's own operations. An int is a Z, a Fraction is a Qc, and a list, a tuple
    of any length or an iterator is a list. Coq's / and mod round down, as Python's // and % do. *)

From Coq Require Import Bool.
From Btq.Python Require Import Result.

(** Integers *)

Definition floordiv (a b : Z) : result Z :=
  if b =? 0 then Raise ZeroDivisionError else Return (a / b).

Definition modulo (a b : Z) : result Z :=
  if b =? 0 then Raise ZeroDivisionError else Return (a mod b).

(** A negative exponent would give a float. *)
Definition power (a e : Z) : result Z := if e <? 0 then Raise Unmodelled else Return (a ^ e).

Definition gcd (numbers : list Z) : Z := fold_right Z.gcd 0 numbers.

(** Euclid's algorithm: if a and b are x and y times some number modulo m, then their gcd is the
    result times that number. The product a·b halves at each step. *)
Fixpoint bezout (steps : nat) (a b x y : Z) : Z :=
  match steps with
  | O => x
  | S fewer => if b =? 0 then x else bezout fewer b (a mod b) y (x - a / b * y)
  end.

(** pow(a, -1, m) *)
Definition inverse_modulo (a m : Z) : result Z :=
  if m <? 0 then Raise Unmodelled
  else if (m =? 0) || negb (Z.gcd a m =? 1) then Raise ValueError
  else Return (bezout (Z.to_nat (2 * Z.log2 m + 2)) m (a mod m) 0 1 mod m).

(** btquotient.errors.require_integer, on an int. *)
Definition require_at_least (value least : Z) : result unit :=
  if value <? least then Raise BadInput else Return tt.

(** Rational numbers *)

Definition numerator (x : Qc) : Z := QArith_base.Qnum x.
Definition denominator (x : Qc) : Z := Zpos (QArith_base.Qden x).

(** int(x) *)
Definition truncate (x : Qc) : Z := Z.quot (numerator x) (denominator x).

Definition divide (x y : Qc) : result Qc :=
  if numerator y =? 0 then Raise ZeroDivisionError else Return (x / y)%Qc.

Definition rational_power (x : Qc) (e : Z) : result Qc :=
  if e <? 0 then divide 1%Qc (x ^ Z.to_nat (- e))%Qc else Return (x ^ Z.to_nat e)%Qc.

(** Sequences *)

Definition len {A} (items : list A) : Z := Z.of_nat (length items).

Definition range (start stop : Z) : list Z :=
  map (fun i => start + Z.of_nat i) (seq 0 (Z.to_nat (stop - start))).

(** items[i], where a negative i counts from the end. *)
Definition item {A} (items : list A) (i : Z) : result A :=
  let place := if i <? 0 then i + len items else i in
  match nth_error items (Z.to_nat place) with
  | Some found => if place <? 0 then Raise IndexError else Return found
  | None => Raise IndexError
  end.

Definition next {A} (items : list A) : result A :=
  match items with first :: _ => Return first | [] => Raise StopIteration end.

(** filter(None, numbers) *)
Definition nonzero (numbers : list Z) : list Z := filter (fun n => negb (n =? 0)) numbers.

Definition enumerate {A} (items : list A) : list (Z * A) := combine (range 0 (len items)) items.

(** zip(xs, ys, strict=True) *)
Definition zip {A B} (xs : list A) (ys : list B) : result (list (A * B)) :=
  if len xs =? len ys then Return (combine xs ys) else Raise ValueError.

Definition sum (numbers : list Z) : Z := fold_right Z.add 0 numbers.
Definition prod (numbers : list Z) : Z := fold_right Z.mul 1 numbers.

(** x <= y for tuples of integers. *)
Fixpoint lexicographic (x y : list Z) : bool :=
  match x, y with
  | [], _ => true
  | _, [] => false
  | a :: x, b :: y => (a <? b) || ((a =? b) && lexicographic x y)
  end.

Fixpoint insert {A} (at_most : A -> A -> bool) (x : A) (items : list A) : list A :=
  match items with
  | [] => [x]
  | y :: rest => if at_most x y then x :: items else y :: insert at_most x rest
  end.

Definition sorted {A} (at_most : A -> A -> bool) (items : list A) : list A :=
  fold_right (insert at_most) [] items.

(** Control *)

(** [f(x) for x in items], where f may raise. *)
Fixpoint each {A B} (f : A -> result B) (items : list A) : result (list B) :=
  match items with
  | [] => Return []
  | x :: rest => let* y := f x in let* ys := each f rest in Return (y :: ys)
  end.

(** A for loop. The state is the variables that the body assigns. *)
Fixpoint for_loop {A State} (items : list A) (body : State -> A -> result State)
    (state : State) : result State :=
  match items with
  | [] => Return state
  | x :: rest => let* state := body state x in for_loop rest body state
  end.

(** A while loop or a recursion may take as many steps as its integers have bits, and one more. *)
Definition fuel (numbers : list Z) : nat :=
  S (Z.to_nat (sum (map (fun n => Z.log2 (Z.abs n) + 1) numbers))).

Fixpoint while_loop {State} (fuel : nat) (test : State -> result bool)
    (body : State -> result State) (state : State) : result State :=
  match fuel with
  | O => Raise Unmodelled
  | S less =>
      let* again := test state in
      if again then let* state := body state in while_loop less test body state else Return state
  end.

(** The state of an endless generator when it has been resumed that many times. *)
Fixpoint resumed {State} (times : nat) (body : State -> result State)
    (state : State) : result State :=
  match times with
  | O => Return state
  | S fewer => let* state := resumed fewer body state in body state
  end.
