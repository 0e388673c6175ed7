"""The reduction of y² = f(x) at an odd prime p, from the way in which the roots of f cluster.

The discs of Q_{p²} that hold two roots or more form a tree, and the dual graph is a double cover of
it. An edge with an even number of roots beyond it is covered by two of the same length. Any other
is covered by one of half the length. Over a vertex lies a double cover of the line, branched in the
directions that hold an odd number of roots.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from flint import fmpz_mod_poly_ctx, fmpz_poly, fq_default_ctx, fq_default_poly_ctx

from btquotient.arithmetic.integers import kronecker
from btquotient.curves.models.binary import Binary

Crossing = tuple[int, int, int]
"""Two components, and twice the length of the edge between them."""


class NotDegenerate(Exception):
    """Over Q_{p²}, the curve has no semistable model whose components are all lines."""


class _OnDisc(NamedTuple):
    """f in the coordinate of a disc, as real + imaginary·√nonsquare."""

    real: fmpz_poly
    imaginary: fmpz_poly


class Clusters:
    """The ``crossings`` of a semistable model. Raises NotDegenerate."""

    def __init__(self, f: Binary, p: int) -> None:
        self._p, self._names = p, count()
        self._nonsquare = next(d for d in count(2) if kronecker(d, p) == -1)
        modulus = fmpz_mod_poly_ctx(p)([-self._nonsquare, 0, 1])
        self._field = fq_default_ctx(modulus=modulus)
        self.crossings: list[Crossing] = []

        whole, reverse = (_OnDisc(fmpz_poly(list(g)), fmpz_poly([])) for g in (f, f[::-1]))
        directions = list(self._directions(whole))
        at_infinity = len(f) - 1 - sum(roots for roots, _ in directions)
        self._cover([*directions, (at_infinity, self._zoomed(reverse, 0, 0))], outside=0)

    def _cover(self, directions: list[tuple[int, _OnDisc | None]], outside: int) -> tuple[int, int]:
        """Add all that lies over a disc and within it. Returns the component of each sheet."""
        branch_points = outside % 2 + sum(roots % 2 for roots, _ in directions)
        if branch_points > 2:
            raise NotDegenerate
        first = next(self._names)
        sheets = first, first if branch_points else next(self._names)
        for roots, disc in (each for each in directions if each[0] > 1):
            inner = list(self._directions(disc)) if disc else []
            if sum(number for number, _ in inner) == roots:
                pairs = list(zip(sheets, self._cover(inner, outside=roots), strict=True))
                self.crossings += [(*pairs[0], 1)] if roots % 2 else [(*e, 2) for e in pairs]
            elif disc and roots == 2:  # a pair of conjugates, which part half way down the edge
                self.crossings.append((*sheets, 2))
            else:
                raise NotDegenerate
        return sheets

    def _directions(self, f: _OnDisc) -> Iterator[tuple[int, _OnDisc | None]]:
        """For each root of the reduction, its multiplicity; and its disc, if it is in F_{p²}."""
        while not any(c % self._p for part in f for c in part.coeffs()):
            f = _OnDisc(*(part / self._p for part in f))
        real, imaginary = map(fq_default_poly_ctx(self._field), f)
        for factor, roots in (real + imaginary * self._field.gen()).factor()[1]:
            if factor.degree() == 1:
                yield roots, self._zoomed(f, *map(int, (-factor[0]).to_list()))
            else:
                yield from [(roots, None)] * factor.degree()

    def _zoomed(self, f: _OnDisc, a: int, b: int) -> _OnDisc:
        """f(a + b√nonsquare + px), by Horner's rule."""
        real, imaginary, line = fmpz_poly([]), fmpz_poly([]), fmpz_poly([a, self._p])
        for k in reversed(range(max(part.degree() for part in f) + 1)):
            real, imaginary = (
                real * line + imaginary * (b * self._nonsquare) + f.real[k],
                imaginary * line + real * b + f.imaginary[k],
            )
        return _OnDisc(real, imaginary)
