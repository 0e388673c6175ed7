(** Rational 3 × 3 matrices as tables that Coq can compute with, for the example. The matrices of
    the library do not compute, so each condition on them is turned into a test on tables. *)

From Coq Require Import QArith Qcanon.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Btq.Statements Require Import GraphOfGroups.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** Entries are the fractions of the standard library, which are written in binary. *)
Canonical Qc_eqType := EqType Qc (comparableMixin Qc_eq_dec).

Definition of_Z (a : Z) : rat := (int_of_Z a)%:~R.
Definition value (q : Q) : rat := of_Z (Qnum q) / of_Z (Zpos (Qden q)).

Lemma of_Z_add a b : of_Z (Z.add a b) = of_Z a + of_Z b.
Proof. by rewrite -intrD; congr (_%:~R); lia. Qed.

Lemma of_Z_mul a b : of_Z (Z.mul a b) = of_Z a * of_Z b.
Proof. by rewrite -intrM; congr (_%:~R); lia. Qed.

Lemma denominator_neq0 a : of_Z (Zpos a) != 0.
Proof. by rewrite intr_eq0; lia. Qed.

Lemma same_value p q : value p = value q <-> Qeq p q.
Proof.
rewrite (rwP eqP) eqr_div ?denominator_neq0 // -!of_Z_mul eqr_int (can_eq int_of_ZK).
by split=> /eqP.
Qed.

Lemma value_reduced q : value (Q2Qc q) = value q.
Proof. exact/same_value/Qred_correct. Qed.

Lemma value_add p q : value (Qcplus p q) = value p + value q.
Proof. by rewrite value_reduced addf_div ?denominator_neq0 // -!of_Z_mul -of_Z_add. Qed.

Lemma value_mul p q : value (Qcmult p q) = value p * value q.
Proof. by rewrite value_reduced mulf_div -!of_Z_mul. Qed.

Lemma value_sub p q : value (Qcminus p q) = value p - value q.
Proof. by apply: (canRL (addrK _)); rewrite -value_add; congr (value (this _)); ring. Qed.

Definition triple (T : Type) := (T * T * T)%type.
Definition list3 T (f : nat -> T) : triple T := (f 0, f 1, f 2)%N.
Definition pick3 T (t : triple T) (i : nat) :=
  match i with 0 => t.1.1 | 1 => t.1.2 | _ => t.2 end%N.

Definition table := triple (triple Qc).
Definition entry (t : table) i j := pick3 (pick3 t i) j.
Definition tabulate (f : nat -> nat -> Qc) : table := list3 (fun i => list3 (f i)).
Definition fractions (numerators : triple (triple Z)) (denominator : Z) :=
  tabulate (fun i j => Q2Qc (Qmake (pick3 (pick3 numerators i) j) (Z.to_pos denominator))).

Definition sum3 (f : nat -> Qc) := Qcplus (f 0%N) (Qcplus (f 1%N) (f 2%N)).
Definition one := tabulate (fun i j => if i == j then 1 else 0)%Qc.
Definition transpose s := tabulate (fun i j => entry s j i).
Definition minus s t := tabulate (fun i j => Qcminus (entry s i j) (entry t i j)).
Definition times s t := tabulate (fun i j => sum3 (fun k => Qcmult (entry s i k) (entry t k j))).
Definition trace s := value (sum3 (fun i => entry s i i)).

Definition mx (t : table) : 'M[rat]_3 := \matrix_(i, j) value (entry t i j).

Lemma entry_tabulate f (i j : 'I_3) : entry (tabulate f) i j = f i j.
Proof. by case: i j => -[|[|[|]]] // ? [[|[|[|]]] // ?]. Qed.

Lemma value_sum3 f : value (sum3 f) = \sum_(k < 3) value (f k).
Proof. by rewrite 2!big_ord_recl big_ord1 -2!value_add. Qed.

Lemma mx_inj : injective mx.
Proof.
move=> s t /matrixP same.
have tabulate_entries u : u = tabulate (fun i j => entry u (@inZp 2 i) (@inZp 2 j)).
  by case: u => [[[[? ?] ?] [[? ?] ?]] [[? ?] ?]].
have entries (i j : 'I_3) : entry s i j = entry t i j.
  by apply/Qc_is_canon/same_value; move: (same i j); rewrite !mxE.
by rewrite [s]tabulate_entries [t]tabulate_entries /tabulate /list3 !entries.
Qed.

Lemma mx_one : mx one = 1.
Proof. by apply/matrixP => i j; rewrite !mxE entry_tabulate val_eqE; case: (i == j); apply/eqP. Qed.

Lemma mx_transpose s : mx (transpose s) = (mx s)^T.
Proof. by apply/matrixP => i j; rewrite !mxE entry_tabulate. Qed.

Lemma mx_minus s t : mx (minus s t) = mx s - mx t.
Proof. by apply/matrixP => i j; rewrite !mxE entry_tabulate value_sub. Qed.

Lemma mx_times s t : mx (times s t) = mx s * mx t.
Proof.
apply/matrixP => i j; rewrite !mxE entry_tabulate value_sum3.
by apply: eq_bigr => k _; rewrite !mxE value_mul.
Qed.

Lemma mx_trace s : \tr (mx s) = trace s.
Proof. by rewrite /trace value_sum3; apply: eq_bigr => k _; rewrite mxE. Qed.

Lemma mx_is_one t : (mx t == 1) = (t == one).
Proof. by rewrite -mx_one (inj_eq mx_inj). Qed.

Lemma mx_unit s t : times s t == one -> mx t \is a GRing.unit.
Proof. by rewrite -mx_is_one mx_times => /eqP/mulmx1_unit[]. Qed.

Definition group_test (G : seq table) :=
  [&& uniq G, one \in G, all (fun t => has (fun s => times s t == one) G) G
    & allrel (fun s t => times s t \in G) G G].

Lemma mx_group G : group_test G -> finite_group (map mx G).
Proof.
case/and4P=> G_uniq G_one /allP inverses /allrelP closed; split.
- by rewrite (map_inj_uniq mx_inj).
- by rewrite -mx_one map_f.
- by move=> _ /mapP[t /inverses/hasP[s _ /mx_unit ?] ->].
by move=> _ _ /mapP[s ? ->] /mapP[t ? ->]; rewrite -mx_times map_f ?closed.
Qed.

Lemma mx_cosets list G H : perm_eq [seq times s h | s <- list, h <- H] G ->
  coset_representatives (map mx list) (map mx G) (map mx H).
Proof.
move/(perm_map mx); rewrite /coset_representatives map_allpairs allpairs_mapl allpairs_mapr.
by rewrite (eq_allpairs _ _ mx_times).
Qed.
