(** Under the two contracts, the shipped arithmetic functions are the expected products, and
    cusp_form_dimension is the classical formula. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Dimension Require Import Code Factorization Divisors Convolutions Integrality.

Section Contracts.
Context `{Has_factor} `{Has_kronecker}.
Hypotheses (Hfactor : factor_contract) (Hkronecker : kronecker_contract).

Lemma factor_ok n : 0 < n < 2 ^ 64 -> exists f, factor_returns n f /\ factorization n f.
Proof.
  intros (f & E & Hf)%Hfactor. exists f. repeat split; auto. now intros q e Hq%(entry_divides Hf).
Qed.

Lemma totient_ok n : 0 < n < 2 ^ 64 -> totient n = Return (multiplicative phi_at n).
Proof. intros (f & ->%totient_code & Hf)%factor_ok. now rewrite (multiplicative_of _ Hf). Qed.

Lemma projective_line_size_ok n :
  0 < n < 2 ^ 64 -> projective_line_size n = Return (multiplicative psi_at n).
Proof.
  intros (f & ->%projective_line_size_code & Hf)%factor_ok. now rewrite (multiplicative_of _ Hf).
Qed.

Lemma cusp_count_ok n : 0 < n < 2 ^ 64 -> cusp_count n = Return (multiplicative cusps_at n).
Proof.
  intros Hn. destruct (divisors_ok n Hfactor Hn) as (found & E & _ & Hfound).
  rewrite <- (cusps_are_multiplicative n found) by easy. apply cusp_count_code; [assumption|].
  intros d [Hd Hdn]%Hfound. split; [assumption|]. apply totient_ok.
  pose proof (Z.gcd_nonneg d (n / d)). pose proof (Z.gcd_eq_0_l d (n / d)).
  enough (Z.gcd d (n / d) <= n) by lia. apply Z.divide_pos_le; [easy|].
  now rewrite Z.gcd_divide_l.
Qed.

Lemma elliptic_points_ok k D N : k = 3 \/ k = 4 -> 0 < D < 2 ^ 64 -> 0 < N < 2 ^ 64 ->
  elliptic_points k D N =
  Return (multiplicative (ramified_at k) D * multiplicative (elliptic_at k) N).
Proof.
  intros Hk HD HN. destruct (factor_ok D HD) as (f & Ef & Hf), (factor_ok N HN) as (g & Eg & Hg).
  rewrite (multiplicative_of _ Hf), (multiplicative_of _ Hg). apply elliptic_points_code; auto.
  intros q e [Hq%(entry_divides Hf)|Hq%(entry_divides Hg)];
    destruct Hq as (Hq & _ & Hle%Z.divide_pos_le); try apply Hkronecker; auto; lia.
Qed.

Lemma cusp_form_dimension_ok k M f : even_weight k -> factorization M f -> M < 2 ^ 64 ->
  exists d, cusp_form_dimension k M = Return d /\
            12 * d = classical_formula k (fun local => over_primes local f).
Proof.
  intros [_ Hk] Hf HM. pose proof (factorization_positive Hf).
  destruct (twelve_divides k M f Hk Hf) as [d E]. exists (d + Z.b2z (k =? 2)). split.
  - eapply cusp_form_dimension_code; [..|exact E]; rewrite <- (multiplicative_of _ Hf).
    + now apply projective_line_size_ok.
    + rewrite elliptic_points_ok by lia. f_equal. apply Z.mul_1_l.
    + rewrite elliptic_points_ok by lia. f_equal. apply Z.mul_1_l.
    + now apply cusp_count_ok.
  - unfold classical_formula. rewrite over_primes_one. lia.
Qed.

End Contracts.

Theorem arithmetic_functions_are_products_holds : arithmetic_functions_are_products.
Proof.
  intros F K Hfactor Hkronecker n f Hf Hn. pose proof (factorization_positive Hf).
  rewrite <- !(multiplicative_of _ Hf).
  repeat split; auto using totient_ok, projective_line_size_ok, cusp_count_ok.
  intros k D g Hk Hg HD. pose proof (factorization_positive Hg). unfold ogg_number.
  rewrite <- (multiplicative_of _ Hf), <- (multiplicative_of _ Hg). now apply elliptic_points_ok.
Qed.

Theorem cusp_form_dimension_is_classical_holds : cusp_form_dimension_is_classical.
Proof. exact @cusp_form_dimension_ok. Qed.
