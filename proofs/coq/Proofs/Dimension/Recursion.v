(** The closed form obeys the recursion of new_dimension, since the classical formula is linear in
    five multiplicative functions. A proper divisor is at most half, so the fuel lasts. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Dimension Require Import Code Factorization Sums Divisors Convolutions Classical.

Definition closed_form (k L N : Z) : Z :=
  classical_formula k (fun local => multiplicative (new_part local) L * multiplicative local N).

Lemma closed_forms_add_up k L N found : 0 < L -> lists_divisors L found ->
  sum_over found (fun m => tau (L / m) * closed_form k m N) =
  classical_formula k (fun local => over_primes local (prime_powers L ++ prime_powers N)).
Proof.
  intros HL Hfound. unfold closed_form, classical_formula, main_terms.
  rewrite !over_primes_app.
  change (over_primes ?local (prime_powers ?n)) with (multiplicative local n).
  rewrite <- !(old_forms_add_up _ L found HL Hfound). clear Hfound.
  induction found as [|m rest IH]; [rewrite !sum_nil|rewrite !sum_cons, IH]; ring.
Qed.

Section Contracts.
Context `{Has_factor} `{Has_kronecker}.
Hypotheses (Hfactor : factor_contract) (Hkronecker : kronecker_contract).

Lemma recursion_ok k N fuel : even_weight k -> 0 < N -> forall L,
  0 < L < 2 ^ Z.of_nat fuel -> rel_prime L N -> L * N < 2 ^ 64 ->
  exists d, new_dimension_within fuel k L N = Return d /\ 12 * d = closed_form k L N.
Proof.
  intros Hk HN. induction fuel as [|fuel IH]; intros L [HL Hfuel] Hcoprime Hsmall; [lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r in Hfuel by lia. assert (HLsmall : L < 2 ^ 64) by nia.
  destruct (divisors_ok L Hfactor) as (found & Efound & Hsorted & Hfound); [easy|].
  destruct (last_divisor L found HL Hsorted Hfound) as (proper & -> & Hproper).
  destruct (cusp_form_dimension_ok Hfactor Hkronecker k (L * N) (prime_powers L ++ prime_powers N))
    as (all & Eall & Hall); auto using factorization_app, prime_powers_ok.
  pose (new m := closed_form k m N / 12).
  assert (Hnew : forall m, In m proper ->
    new_dimension_within fuel k m N = Return (new m) /\ closed_form k m N = 12 * new m).
  { intros m [Hm Hdivides]%Hproper. unfold new. destruct (IH m) as (d & -> & <-).
    - destruct Hdivides as [c ->]. assert (2 <= c) by nia. nia.
    - now apply (rel_prime_div L).
    - clear - Hm HN Hsmall. nia.
    - now rewrite (Z.mul_comm 12), Z.div_mul, Z.mul_comm. }
  exists (all - sum_over proper (fun m => tau (L / m) * new m)). split.
  - apply new_dimension_step; [assumption..|]. intros m Hin.
    destruct (Hproper m Hin) as [[Hm _] Hdivides]. repeat split; [assumption|now apply Hnew|].
    destruct (cofactor m L Hm HL Hdivides) as [Hc _].
    destruct (divisors_ok (L / m) Hfactor) as (copies & E & _ & Hcopies); [lia|].
    exists copies. split; [assumption|now apply number_of_divisors].
  - rewrite <- (closed_forms_add_up k L N _ HL Hfound), sum_app, sum_cons, sum_nil in Hall.
    rewrite Z.div_same, (sum_proportional 12 _ _ (fun m => tau (L / m) * new m)) in Hall.
    + change (tau 1) with 1 in Hall. lia.
    + intros m [_ ->]%Hnew. ring.
    + lia.
Qed.

End Contracts.

Theorem new_dimension_in_closed_form_holds : new_dimension_in_closed_form.
Proof.
  intros F K Hfactor Hkronecker k L N f g Hk Hf Hg Hcoprime%Zgcd_1_rel_prime Hsmall.
  pose proof (factorization_positive Hf) as HL. pose proof (factorization_positive Hg) as HN.
  destruct (new_dimension_code k L N HL) as (fuel & Hfuel & ->). unfold classical_formula.
  rewrite <- !(multiplicative_of _ Hf), <- !(multiplicative_of _ Hg). now apply recursion_ok.
Qed.
