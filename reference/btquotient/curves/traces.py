"""Eichler's trace formula, as a count of the fixed points of T_ℓ·w_m on X₀^D(N).

A fixed point is that of a quaternion α of norm ℓm that lies in the two-sided ideal of norm m, so
that m divides its trace. It is a CM point, for some order that contains Z[α]. None of this uses the
tree, so it is an independent check of what does.
"""

from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt, prod

from btquotient.arithmetic.integers import divisors
from btquotient.errors import require
from btquotient.quaternions.embeddings import (
    conductor,
    local_embedding_numbers,
    quadratic_class_number,
)

UNITS = {-3: 3, -4: 2}
"""The orders with more units than ±1, and how many they have modulo those."""


def fixed_discriminants(d: int) -> list[int]:
    """The orders whose CM points w_d fixes."""
    if d == 2:
        return [-4, -8]
    return [-4 * d, -d] if d % 4 == 3 else [-4 * d]


def embeddings_away_from(m: int, order: int, discriminant: int, level: int) -> int:
    """The product, over the primes of DN/m, of the local embedding numbers of a quadratic order."""
    away = (n // gcd(n, m) for n in (discriminant, level))
    return prod(local_embedding_numbers(order, *away).values())


@lru_cache(maxsize=2**14)
def fixed_points(discriminant: int, level: int, m: int, ell: int = 1) -> int:
    """For m dividing DN exactly, and ℓ a prime that does not divide it. For ℓ = 1, m is not 1."""
    total = Fraction(0)
    for trace in range(0, isqrt(4 * ell * m - 1) + 1, m):
        of_alpha, signs = trace**2 - 4 * ell * m, 2 if trace else 1
        # At a prime of m, α is no scalar modulo that prime, so no larger order will do.
        for d in (of_alpha // f**2 for f in divisors(conductor(of_alpha)) if gcd(f, m) == 1):
            if local := embeddings_away_from(m, d, discriminant, level):
                total += Fraction(signs * local * quadratic_class_number(d), UNITS.get(d, 1))
    require(total.denominator == 1, "a number of fixed points came out as a fraction")
    return int(total)
