(** What each shipped function returns, given what the functions that it calls return. There is no
    number theory here: each proof only runs the code. *)

From Coq Require Import Lia.
From Btq.Shipped Require Import dimension.
From Btq.Statements Require Import Arithmetic Dimension.
From Btq.Proofs.Common Require Import Python Rationals.

Lemma degree_of_even_weight k : even_weight k -> degree_of_weight k = Return (k - 2).
Proof.
  intros [Hk Heven%Z.mod_divide]; [|lia]. unfold degree_of_weight, Py.require_at_least.
  destruct (Z.ltb_spec k 2); [lia|]. now rewrite Heven.
Qed.

Lemma degree_of_other_weight k : ~ even_weight k -> degree_of_weight k = Raise BadInput.
Proof.
  intros Hk. unfold degree_of_weight, Py.require_at_least.
  destruct (Z.ltb_spec k 2); [reflexivity|].
  destruct (Z.eqb_spec (k mod 2) 0) as [Heven%Z.mod_divide|]; easy || now destruct Hk.
Qed.

Lemma riemann_roch_code k index e4 e3 cusps :
  riemann_roch k index e4 e3 cusps = main_terms k index e4 e3 - 6 * cusps.
Proof. unfold riemann_roch, main_terms. ring. Qed.

Lemma exact_quotient d : Py.divide (rational (12 * d)) (rational 12) = Return (rational d).
Proof.
  rewrite divide_ok, rational_mul by now apply rational_nonzero.
  f_equal. field. now apply rational_nonzero.
Qed.

Lemma truncate_integer d : Py.truncate (rational d) = d.
Proof.
  pose proof (times_denominator (rational d)) as E. rewrite <- rational_mul in E.
  apply rational_injective in E. unfold Py.truncate. rewrite <- E. now apply Z.quot_mul.
Qed.

Lemma prod_over_primes local f :
  Py.prod (map (fun '(q, e) => local q e) f) = over_primes local f.
Proof. induction f as [|[q e] f IH]; cbn; [|rewrite <- IH]; reflexivity. Qed.

Lemma each_map {A B C} (f : B -> result C) (g : A -> B) items :
  Py.each f (map g items) = Py.each (fun x => f (g x)) items.
Proof. induction items as [|x rest IH]; cbn; [|rewrite IH]; reflexivity. Qed.

(** One turn of the loop in divisors. *)
Definition with_powers (found : list Z) (q e : Z) : list Z :=
  flat_map (fun d => map (fun i => d * q ^ i) (Py.range 0 (e + 1))) found.

Section Code.
Context `{Has_factor}.

Definition factor_returns (n : Z) (f : list (Z * Z)) : Prop :=
  factor n = Return f /\ forall q e, In (q, e) f -> 1 <= e.

Lemma totient_code n f : factor_returns n f -> totient n = Return (over_primes phi_at f).
Proof.
  intros [E Hf]. unfold totient. rewrite E, <- prod_over_primes. run.
  erewrite each_ok; [reflexivity|]. intros [q e] He%Hf. now run.
Qed.

Lemma projective_line_size_code n f :
  factor_returns n f -> projective_line_size n = Return (over_primes psi_at f).
Proof.
  intros [E Hf]. unfold projective_line_size. rewrite E, <- prod_over_primes. run.
  erewrite each_ok; [reflexivity|]. intros [q e] He%Hf. now run.
Qed.

Lemma divisors_code n f : factor n = Return f ->
  divisors n = Return (Py.sorted Z.leb (fold_left (fun l '(q, e) => with_powers l q e) f [1])).
Proof.
  intros E. unfold divisors. rewrite E. run. clear E. generalize [1].
  induction f as [|[q e] f IH]; intros found; [reflexivity|].
  cbn [Py.for_loop fold_left]. rewrite <- IH. unfold with_powers. rewrite flat_map_concat_map.
  erewrite each_ok; [reflexivity|]. intros d _.
  erewrite each_ok; [reflexivity|]. intros i Hi%in_range. now run.
Qed.

Lemma cusp_count_code n found term : divisors n = Return found ->
  (forall d, In d found -> 0 < d /\ totient (Z.gcd d (n / d)) = Return (term d)) ->
  cusp_count n = Return (Py.sum (map term found)).
Proof.
  intros E Hterm. unfold cusp_count. rewrite E. run.
  erewrite each_ok; [reflexivity|]. intros d [Hd Ed]%Hterm. run.
  cbn [Py.gcd fold_right]. now rewrite Z.gcd_assoc, Z.gcd_0_r_nonneg, Ed by apply Z.gcd_nonneg.
Qed.

Context `{Has_kronecker}.

Lemma embeddings_code k q e : kronecker (- k) q = Return (symbol k q) -> 1 <= e ->
  _embeddings_at_level k q e = Return (elliptic_at k q e).
Proof.
  intros E He. unfold _embeddings_at_level, elliptic_at. rewrite E. run. f_equal.
  destruct (Z.eqb_spec (symbol k q) 0), (Z.ltb_spec 1 e), (Z.eqb_spec e 1); lia.
Qed.

Lemma elliptic_points_code k D N f g : factor_returns D f -> factor_returns N g ->
  (forall q e, In (q, e) f \/ In (q, e) g -> kronecker (- k) q = Return (symbol k q)) ->
  elliptic_points k D N = Return (ogg_number k f g).
Proof.
  intros [Ef _] [Eg Hg] Hsymbol. unfold elliptic_points, ogg_number.
  rewrite Ef, Eg, <- !prod_over_primes. run. rewrite each_map.
  rewrite (each_ok _ (fun '(q, e) => ramified_at k q e)).
  - run. erewrite each_ok; [reflexivity|]. intros [q e] Hq. now rewrite embeddings_code by eauto.
  - intros [q e] Hq. run. now rewrite (Hsymbol q e) by auto.
Qed.

Lemma cusp_form_dimension_code k M index e4 e3 cusps d :
  projective_line_size M = Return index -> elliptic_points 4 1 M = Return e4 ->
  elliptic_points 3 1 M = Return e3 -> cusp_count M = Return cusps ->
  main_terms k index e4 e3 - 6 * cusps = 12 * d ->
  cusp_form_dimension k M = Return (d + Z.b2z (k =? 2)).
Proof.
  intros Eindex E4 E3 Ecusps E. unfold cusp_form_dimension. rewrite Eindex, E4, E3, Ecusps. run.
  rewrite riemann_roch_code, E, exact_quotient. run. now rewrite truncate_integer.
Qed.

Lemma new_dimension_step fuel k L N proper copies new all :
  divisors L = Return (proper ++ [L]) -> cusp_form_dimension k (L * N) = Return all ->
  (forall m, In m proper -> 0 < m /\ new_dimension_within fuel k m N = Return (new m) /\
             exists found, divisors (L / m) = Return found /\ Py.len found = copies m) ->
  new_dimension_within (S fuel) k L N =
  Return (all - Py.sum (map (fun m => copies m * new m) proper)).
Proof.
  intros E Eall Hproper. cbn [new_dimension_within]. rewrite E, Eall. run. rewrite removelast_last.
  erewrite each_ok; [reflexivity|]. intros m (Hm & Enew & found & Efound & <-)%Hproper.
  run. now rewrite Efound, Enew.
Qed.

Lemma new_dimension_code k L N : 0 < L ->
  exists fuel, L < 2 ^ Z.of_nat fuel /\ new_dimension k L N = new_dimension_within fuel k L N.
Proof.
  intros HL. eexists. split; [|unfold new_dimension; reflexivity].
  eapply Z.lt_le_trans; [now apply Z.log2_spec|]. apply Z.pow_le_mono_r; [lia|].
  unfold Py.fuel, Py.sum. cbn [map fold_right]. rewrite (Z.abs_eq L) by lia.
  pose proof (Z.log2_nonneg (Z.abs k)). pose proof (Z.log2_nonneg (Z.abs N)). lia.
Qed.

Lemma dimension_code level k : even_weight k ->
  dimension level k = new_dimension k (Level_p level * Level_n_minus level) (Level_n_plus level).
Proof. intros Hk. unfold dimension. rewrite degree_of_even_weight by easy. apply bind_return. Qed.

End Code.

Theorem other_weights_are_refused_holds : other_weights_are_refused.
Proof.
  intros F K level k. split; [apply degree_of_even_weight|].
  intros Hk. unfold dimension. now rewrite degree_of_other_weight.
Qed.
