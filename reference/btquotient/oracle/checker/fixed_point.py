"""The check that Ũ_p fixes the claimed moments.

The disc of an oriented edge is the union of the discs around its origin, but for the one in its own
direction. Ũ_p adds up their moments, in the coordinate of the edge.
"""

from functools import reduce

from flint import fmpz

from btquotient.oracle.checker.discs import Moments, oriented
from btquotient.oracle.checker.fields import Field
from btquotient.oracle.checker.order import Four, adjugate, split_off, times
from btquotient.oracle.checker.substitution import Substitution

_COARSEST = 32
"""A trial with fewer moments than this, beyond degree n, would save no time."""


def check_fixed(moments: Moments, charts: list[Four], places: list[Field]) -> None:
    """Confirm that Ũ_p fixes the moments beyond degree n, modulo Fil^N.

    No work is spent on digits that the file does not hold. A common power of p is taken out; and
    the first digits are tried before the rest, so that padding with zeros fails at once.
    """
    p, n, scaled = moments.domain.setting.p, moments.n, moments.scaled
    entries = (x for disc in scaled for row in disc for x in row)
    content = reduce(fmpz.gcd, entries, fmpz(p) ** moments.size)
    common = max(split_off(int(content), p)[0] - n // 2, 0)  # the low X_i stay multiples of p^h
    if common:
        divisor = fmpz(p) ** common
        scaled = [[[x // divisor for x in row] for row in disc] for disc in scaled]

    sizes = [moments.size - common]
    while sizes[0] // 4 >= n + _COARSEST:
        sizes.insert(0, sizes[0] // 4)
    for size in sizes:
        if size > n + 1:
            _check_first(Substitution(p, n, size, scaled), moments, charts, places)


def _check_first(
    substitution: Substitution, moments: Moments, charts: list[Four], places: list[Field]
) -> None:
    """The same, for as many moments as the substitution has."""
    setting = moments.domain.setting
    for vertex, discs in zip(moments.domain.vertices, moments.discs, strict=True):
        leaving = {oriented(edge, sign): carry for edge, sign, _, carry in vertex.star.values()}
        for edge, carry in leaving.items():
            frame = setting.frame(places[edge], vertex.matrix, carry, charts[edge], moments.digits)
            assert frame  # the check of the domain has seen that the edge leaves this vertex
            around = [(disc.edge, times(adjugate(frame), disc.frame)) for disc in discs]
            # The disc in the direction of the edge itself is the one whose entry d is no unit.
            terms = [(source, s) for source, s in around if s[3] % setting.p]
            differences = substitution.first_differences(terms, edge)
            for row, i in zip(places[edge].items(), differences, strict=True):
                row.claim(i is None, f"moment {i} is not fixed by U_p")
