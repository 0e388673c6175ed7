"""Proposition 6.8: the fixed points of Atkin-Lehner involutions are CM points, so their
coordinates lie in ring class fields."""

from collections.abc import Sequence

from flint import fmpz_poly

from btquotient.arithmetic.pari import gp

# squares(f) are the candidates that work in the field that f defines over Q(√Δ).
_SQUARE_CLASSES = """(discriminant, cubic, value, candidates) ->
    my(squares = f ->
        my(joined = polcompositum(polredbest(f), 'x^2 - discriminant)[1]);
        my(field = nfinit(subst(polredbest(joined), 'x, 'y)));
        my(values = [subst(Polrev(value), 'x, root) | root <- nfroots(field, Polrev(cubic))]);
        Set([a | a <- candidates, #[v | v <- values, #nfroots(field, 'x^2 - a * v)]]));
    setminus(squares(polclass(discriminant)), squares(Polrev(cubic)))
"""


def square_classes(
    discriminant: int, cubic: fmpz_poly, value: fmpz_poly, candidates: Sequence[int]
) -> list[int]:
    """The candidates A for which √(A·value(α)) generates the ring class field over Q(√Δ, α).

    Here α is a root of the cubic, and the class number is 6.
    """
    polynomials = ([int(c) for c in f.coeffs()] for f in (cubic, value))
    return sorted(gp(_SQUARE_CLASSES, discriminant, *polynomials, list(candidates)))
