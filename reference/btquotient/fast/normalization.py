"""The normal form of a matrix of p-adic balls: the twin of `tree.normalization`.

An edge cuts P¹(Q_p) in two, and the cut determines it. Use the coordinate y = 1/t there, in which
g = [[a, b], [c, d]] is the map

    x ↦ (cx + d)/(ax + b) = c/a + det g/(a(ax + b)) = d/b - x·det g/(b(ax + b)).

Its pole x = -b/a lies on one side of e₀, and the other side goes to a disc:

    if val(a) ≤ val(b), the outside of Z_p goes to   c/a + p·(det g/a²)·Z_p;
    if val(a) > val(b), Z_p goes to                  d/b +   (det g/b²)·Z_p.

The disc z + p^(k+1)·Z_p of the first kind is also that of [[1, 0], [z, p^k]], and the disc
z + p^k·Z_p of the second is that of [[0, 1], [p^k, z]]. With the least centre z ≥ 0 in Z[1/p], and
denominators cleared, these are the normal forms of Lemma 2.2. A vertex is a disc too: the smallest
that holds g·x for all but one residue class x of P¹(F_p). It is z + p^k·Z_p, from either column
whose top entry has the least valuation, and its normal form is [[1, 0], [z, p^k]].

The answer holds for every matrix in the balls, and a refusal is exact too. In det g and in the
centre each entry appears once, so ball arithmetic gives just the set of their values. Hence
InsufficientPrecision means that the balls hold a singular matrix, or two with different forms.

This uses ball arithmetic and valuations, and only the types of the exact module.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import inf, lcm

from btquotient.arithmetic.balls import Ball, rational_ball
from btquotient.arithmetic.integers import rational_valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.errors import BadInput, InsufficientPrecision
from btquotient.tree.normalization import Edge, Vertex

Entry = Ball | int | Fraction
"""A ball in Q_p, or an exact number."""


def edge_of_balls(entries: Sequence[Entry], p: int) -> Edge:
    """The normal form of the edge g·e₀, for every g with entries (a, b, c, d) in these.

    Raises InsufficientPrecision if they do not determine it, and BadInput if every g is singular.
    """
    a, b, c, d = _in_q_p(entries, p)
    det_valuation = _determinant_valuation(a, b, c, d, p)
    if _greatest_valuation(a, p) <= _least_valuation(b, p):
        k = det_valuation - 2 * _valuation(a, p)
        return Edge(_without_denominators(1, 0, _centre(c, a, k + 1, p), Fraction(p) ** k))
    if _greatest_valuation(b, p) < _least_valuation(a, p):
        k = det_valuation - 2 * _valuation(b, p)
        return Edge(_without_denominators(0, 1, Fraction(p) ** k, _centre(d, b, k, p)))
    raise _too_coarse("which entry of its top row has the least valuation")


def vertex_of_balls(entries: Sequence[Entry], p: int) -> Vertex:
    """The normal form of the vertex g·v₀, for every g with entries (a, b, c, d) in these.

    Raises InsufficientPrecision if they do not determine it, and BadInput if every g is singular.
    """
    a, b, c, d = _in_q_p(entries, p)
    det_valuation = _determinant_valuation(a, b, c, d, p)
    for top, bottom, other_top in ((a, c, b), (b, d, a)):
        if _greatest_valuation(top, p) <= _least_valuation(other_top, p):
            k = det_valuation - 2 * _valuation(top, p)
            return Vertex(_without_denominators(1, 0, _centre(bottom, top, k, p), Fraction(p) ** k))
    raise _too_coarse("the least valuation in its top row")


def _in_q_p(entries: Sequence[Entry], p: int) -> list[Ball | Fraction]:
    if len(entries) != 4:
        raise BadInput(f"a matrix needs four entries (a, b, c, d), not {len(entries)}")
    for x in entries:
        if isinstance(x, Ball) and (x.p != p or x.b):
            raise BadInput(f"the entry {x} does not lie in Q_{p}")
    return [x if isinstance(x, Ball) else Fraction(x) for x in entries]


def _determinant_valuation(a: Entry, b: Entry, c: Entry, d: Entry, p: int) -> int:
    det = _times(a, d) - _times(b, c)
    if det == 0:
        raise BadInput("a singular matrix represents no vertex or edge")
    if _greatest_valuation(det, p) == inf:
        raise _too_coarse(f"whether it is singular, as its determinant is {det}")
    return _valuation(det, p)


def _centre(bottom: Entry, top: Ball | Fraction, precision: int, p: int) -> Fraction:
    """The least z ≥ 0 in Z[1/p] that is congruent to bottom/top modulo p^precision."""
    ratio = _times(bottom, 1 / top)
    if isinstance(ratio, Ball):
        if ratio.precision < precision:
            raise _too_coarse(f"its disc, whose centre {ratio} is needed to O({p}^{precision})")
        ratio = ratio.residue
    return rational_ball(p, ratio, 0, precision).residue


def _times(x: Entry, y: Entry) -> Entry:
    """The set of the products. A ball times 0 would be a small ball, and not the exact 0."""
    return 0 if 0 in (x, y) else x * y


def _valuation(x: Entry, p: int) -> int:
    return x.valuation if isinstance(x, Ball) else rational_valuation(x, p)


def _least_valuation(x: Entry, p: int) -> float:
    return inf if x == 0 else _valuation(x, p)


def _greatest_valuation(x: Entry, p: int) -> float:
    return inf if isinstance(x, Ball) and x.contains_zero else _least_valuation(x, p)


def _without_denominators(*entries: Fraction | int) -> Matrix:
    scale = lcm(*(x.denominator for x in entries))
    return Matrix(*(int(x * scale) for x in entries))


def _too_coarse(question: str) -> InsufficientPrecision:
    return InsufficientPrecision(f"the matrix has too few digits to tell {question}")
