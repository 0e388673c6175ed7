"""Proposition 6.8: the fixed points of Atkin-Lehner involutions are CM points, so their
coordinates lie in ring class fields."""

from collections.abc import Sequence
from typing import Any

from flint import fmpz_poly

from btquotient.arithmetic.pari import pari


def fixed_discriminants(d: int) -> list[int]:
    """The orders whose CM points w_d fixes."""
    if d == 2:
        return [-4, -8]
    return [-4 * d, -d] if d % 4 == 3 else [-4 * d]


def square_classes(
    discriminant: int, cubic: fmpz_poly, value: fmpz_poly, candidates: Sequence[int]
) -> list[int]:
    """The candidates A for which √(A·value(α)) generates the ring class field over Q(√Δ, α).

    Here α is a root of the cubic, and the class number is 6.
    """
    gp = pari()
    x, y = gp.Pol([1, 0], "x"), gp.Pol([1, 0], "y")
    cubic_in_x, value_in_x = (gp([int(c) for c in f.coeffs()]).Polrev() for f in (cubic, value))

    def squares_with(polynomial: Any) -> set[int]:
        """Those that are squares in the field that a polynomial defines over Q(√Δ)."""
        joined = polynomial.polredbest().polcompositum(x**2 - discriminant)[0]
        field = joined.polredbest().subst("x", y).nfinit()
        values = [value_in_x.subst("x", root) for root in field.nfroots(cubic_in_x)]
        return {a for a in candidates if any(len(field.nfroots(x**2 - a * v)) for v in values)}

    return sorted(squares_with(gp(discriminant).polclass()) - squares_with(cubic_in_x))
