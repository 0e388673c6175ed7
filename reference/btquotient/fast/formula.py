"""Eichler's closed formula for the dimension of C_h(Γ, V_n), at a level of any size.

With D = pN⁻, the dimension in weight k is

    (k - 1)/12·φ(D)ψ(N⁺) + (⌊k/4⌋ - (k - 1)/4)·e₄ + (⌊k/3⌋ - (k - 1)/3)·e₃,  plus 1 if k = 2,

where ψ(N) is the index of Γ₀(N), and e₄ and e₃ count the elliptic points of order 2 and 3. Each of
φψ, e₄ and e₃ is a product over the primes of the level, so only factoring takes any time.

Coq checks that the recursion of `cocycles.dimension` equals this formula below 2^64. That recursion
visits every divisor of D. This module is tested against it, and shares only the checks of the
input and the Kronecker symbol. `arithmetic.factoring` says which numbers can be factored.
"""

from fractions import Fraction
from functools import partial
from math import prod

from btquotient.arithmetic.factoring import quick_factors, quick_is_prime
from btquotient.arithmetic.integers import kronecker
from btquotient.arithmetic.level import require_level
from btquotient.cocycles.polynomials import degree_of_weight
from btquotient.errors import require, require_integer


def closed_dimension(p: int, n_minus: int, n_plus: int, weight: int) -> int:
    """The dimension of the cocycles of that level and weight.

    Raises BadInput for a triple that is no level, or an odd or small weight; and LimitExceeded for
    a part of the level that cannot be factored quickly.
    """
    degree_of_weight(weight)
    for name, value in (("p", p), ("N-", n_minus), ("N+", n_plus)):
        require_integer(name, value, least=1)
    test_p, factor_n_minus = partial(quick_is_prime, "p"), partial(quick_factors, "N-")
    ramified = [p, *require_level(p, n_minus, n_plus, test_p, factor_n_minus)]
    level = quick_factors("N+", n_plus).items()

    index = prod(q - 1 for q in ramified) * prod(q ** (e - 1) * (q + 1) for q, e in level)
    total = Fraction((weight - 1) * index, 12) + (weight == 2)
    for m in (4, 3):
        elliptic = prod(1 - kronecker(-m, q) for q in ramified)
        elliptic *= prod(_roots_of_unity(m, q, e) for q, e in level)
        total += (weight // m - Fraction(weight - 1, m)) * elliptic
    require(total.denominator == 1, "Eichler's formula did not give an integer")
    return total.numerator


def _roots_of_unity(m: int, q: int, e: int) -> int:
    """The number of roots modulo q^e of the m-th cyclotomic polynomial, for m = 3 or 4."""
    if m % q == 0:
        return 1 if e == 1 else 0
    return 2 if q % m == 1 else 0
