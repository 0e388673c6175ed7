"""Where a curve of genus 0 or 1 has no local point. A *place* is a prime, or `INFINITY`."""

from collections.abc import Collection, Sequence
from itertools import count
from math import gcd, prod

from flint import fmpz_poly

from btquotient.arithmetic.integers import (
    hilbert_symbol,
    is_local_square,
    prime_support,
    squarefree_part,
    valuation,
)
from btquotient.arithmetic.pari import gp
from btquotient.curves.models import binary

INFINITY = "oo"
Place = int | str
SEARCH_HEIGHT = 10**4
_SEARCH = """(f, height) ->
    if(issquare(f[5]), return([1, 0]));
    my(found = hyperellratpoints(Polrev(f), height, 1));
    if(#found, [numerator(found[1][1]), denominator(found[1][1])], [])
"""
_ISOTROPIC = """rows ->
    my(x = qfsolve(matrix(3, 3, i, j, rows[i][j])));
    if(type(x) == "t_COL", x / content(x), [])
"""


def point_on_conic(gram: Sequence[Sequence[int]]) -> list[int]:
    """A primitive zero of the ternary form with this matrix; empty if it has none."""
    return list(gp(_ISOTROPIC, [list(row) for row in gram]))


def conic_obstructions(a: int, b: int, c: int) -> list[Place]:
    """The places where ax² + by² + cz² = 0 has no point."""
    finite = (q for q in prime_support(2 * a * b * c) if hilbert_symbol(-a * c, -b * c, q) < 0)
    return [*finite, *[INFINITY] * (a * c > 0 and b * c > 0)]


def conic_with_obstructions(places: Sequence[Place]) -> tuple[int, int, int]:
    """A small diagonal conic that has no point at just these places, an even number of them.

    The symbol (-a, -b) can be made to ramify there with their product for b, and a prime for a.
    """
    b = prod(q for q in places if isinstance(q, int))
    candidates = (
        (sign * size, last)
        for size in count(1)
        for sign in (1, -1)
        for last in (b // gcd(b, 2), b, -b)
    )
    a, b = next(pair for pair in candidates if conic_obstructions(*pair, 1) == list(places))
    common = gcd(a, b)
    first, second, third = sorted(map(squarefree_part, (common, a // common, b // common)), key=abs)
    return (first, second, third) if first > 0 else (-first, -second, -third)


def quartic_obstructions(f: binary.Binary, bad_primes: Collection[int]) -> list[Place]:
    """The places where y² = f(x) has no point. At a good prime it has one, by Hasse's bound."""
    charts = fmpz_poly(list(f)), fmpz_poly(list(f[::-1]))
    finite = (q for q in sorted(bad_primes) if not any(_takes_a_square(g, q) for g in charts))
    is_negative = f[-1] < 0 and not gp("f -> polsturm(Polrev(f))", list(f))
    return [*finite, *[INFINITY] * is_negative]


def small_point(f: binary.Binary) -> tuple[int, int] | None:
    """The (x : z) under a rational point of y² = f(x), of height at most `SEARCH_HEIGHT`."""
    found = gp(_SEARCH, list(f), SEARCH_HEIGHT)
    return (found[0], found[1]) if found else None


def _takes_a_square(f: fmpz_poly, q: int) -> bool:
    """Whether a squarefree f has a square value on Z_q. Each disc is cut up until it is settled."""
    digits_of_a_square = 3 if q == 2 else 1
    discs = [f]
    while discs:
        unsettled = []
        for g in discs:
            centre, *others = map(int, g.coeffs())
            if centre == 0 or is_local_square(centre, q):
                return True
            if gcd(*others) % q ** (valuation(centre, q) + digits_of_a_square):
                unsettled.append(g)
        discs = [g(fmpz_poly([digit, q])) for g in unsettled for digit in range(q)]
    return False
