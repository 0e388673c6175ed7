(** The closed form at a squarefree discriminant. At each of its primes the new part turns ψ into
    φ, kills the cusps, and changes the sign of the other terms. The primes of pN⁻ are even in
    number, so there the signs cancel. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Dimension Require Import Code Factorization Recursion.

Lemma new_part_when_squarefree local sign target f :
  (forall q e, In (q, e) f -> e = 1) -> (forall q, local q 1 - 2 = sign * target q 1) ->
  over_primes (new_part local) f = sign ^ Z.of_nat (length f) * over_primes target f.
Proof.
  intros Hf Hlocal. induction f as [|[q e] f IH]; [reflexivity|]. cbn [over_primes length].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r, IH, (Hf q e) by (lia || eauto with datatypes).
  change (new_part local q 1) with (local q 1 - 2 + 0). rewrite Hlocal. ring.
Qed.

Theorem new_dimension_when_squarefree_holds : new_dimension_when_squarefree.
Proof.
  intros F K Hfactor Hkronecker k L N f g Hk Hf Hg Hcoprime Hsmall Hprimes Hsquarefree sign.
  destruct (new_dimension_in_closed_form_holds F K Hfactor Hkronecker k L N f g) as (d & E & Hd);
    [assumption..|].
  exists d. split; [assumption|]. rewrite Hd. unfold classical_formula, eichler_index, ogg_number.
  assert (Helliptic : forall j q, elliptic_at j q 1 - 2 = -1 * ramified_at j q 1).
  { intros j q. unfold elliptic_at, ramified_at. rewrite Z.eqb_refl.
    destruct (Z.eqb_spec (symbol j q) 0); lia. }
  rewrite (new_part_when_squarefree psi_at 1 phi_at),
    (new_part_when_squarefree (elliptic_at 4) (-1) (ramified_at 4)),
    (new_part_when_squarefree (elliptic_at 3) (-1) (ramified_at 3)),
    (new_part_when_squarefree cusps_at 0 phi_at),
    (new_part_when_squarefree (fun _ _ => 1) (-1) (fun _ _ => 1)); auto.
  - rewrite Z.pow_0_l by now destruct f.
    rewrite Z.pow_1_l, !over_primes_one by lia. fold sign. unfold main_terms. ring.
  - intros q. unfold psi_at, phi_at. change (q ^ (1 - 1)) with 1. ring.
Qed.

Theorem dimension_is_eichlers_formula_holds : dimension_is_eichlers_formula.
Proof.
  intros F K Hfactor Hkronecker [p L N] minus plus k [Hp ? ? Hsquarefree Hodd ? ? ?] Hk D.
  rewrite dimension_code by assumption. cbn [Level_p Level_n_minus Level_n_plus] in *.
  destruct (new_dimension_when_squarefree_holds F K Hfactor Hkronecker k (p * L) N D plus)
    as (d & E & Hd); try easy.
  - rewrite <- (Z.pow_1_r p) at 1. now constructor.
  - intros q e [[= _ <-]|]; eauto.
  - exists d. split; [assumption|]. rewrite Hd.
    assert (Nat.Even (length D)) as [half ->] by now apply Nat.Even_succ.
    rewrite Nat2Z.inj_mul, Z.pow_mul_r by lia. change ((-1) ^ Z.of_nat 2) with 1.
    now rewrite Z.pow_1_l, !Z.mul_1_l, Z.mul_1_r by lia.
Qed.
