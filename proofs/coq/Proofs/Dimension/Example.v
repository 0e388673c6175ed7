(** Trial division keeps the contract of factor. With it, the translated code can be run. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Dimension Require Import Factorization.

Lemma prime_by_trial q : 0 < q -> prime_powers q = [(q, 1)] -> prime q.
Proof. intros Hq%prime_powers_ok E. apply (entry_divides (e := 1) Hq). rewrite E. now left. Qed.

Lemma level_by_trial p minus plus :
  prime_powers p = [(p, 1)] -> prime_powers minus = [(minus, 1)] ->
  0 < p -> 0 < minus -> 0 < plus -> minus mod p <> 0 -> Z.gcd (p * minus) plus = 1 ->
  p * minus * plus < 2 ^ 64 ->
  accepted_level (mkLevel p minus plus) [(minus, 1)] (prime_powers plus).
Proof.
  intros Ep Eminus **. split; cbn [Level_p Level_n_minus Level_n_plus];
    auto using prime_by_trial, prime_powers_ok.
  - rewrite <- Eminus. now apply prime_powers_ok.
  - now intros q e [[= _ <-]|[]].
  - now exists O.
  - rewrite <- Z.mod_divide; lia.
Qed.

Theorem dimension_example_holds : dimension_example.
Proof.
  exists (fun n => Return (prime_powers n)), (fun d q => Return (symbol (- d) q)).
  split; [|split; [|split; [|split; [|split]]]].
  - intros n [Hn _]. exists (prime_powers n). auto using prime_powers_ok.
  - intros k q _ _ _. unfold kronecker. now rewrite Z.opp_involutive.
  - now apply (level_by_trial 5 23 1).
  - now apply (level_by_trial 2 3 25).
  - repeat constructor; easy || now apply Z.mod_divide.
  - now vm_compute.
Qed.
