"""Remark 6.5 for a rational function P/Q: its integral over a compact open set with no pole.

Take P and Q as forms of degrees m + n and m. Then (P/Q)|g = (P|g)/(Q|g), and a pole of order above
n at infinity is a root of Q like any other. If Q|g has no root with |x| < p, its constant term is
its largest in the variable y = px. So P/Q is a bounded series in y, which the moments integrate.

The roots of Q|g modulo p say which of the p parts of g·Z_p are not yet like that. Those are divided
again, and this ends because a pole off the boundary keeps a distance from it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from btquotient.analytic.forms import RigidForms
from btquotient.analytic.points import DEPTH_LIMIT, Point, deliver
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.integers import roots_modulo, valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.cocycles.polynomials import action
from btquotient.errors import BadInput, InsufficientPrecision
from btquotient.tree.adjacency import opposite
from btquotient.tree.ends import disc_contains, ends_through
from btquotient.tree.normalization import Edge

DIVISION_LIMIT = 200
"""The most times that a disc is divided, to part it from a pole."""


@dataclass(frozen=True)
class _Form:
    """A polynomial, constant first, as a form of some degree. ``size`` is its least valuation."""

    coefficients: Sequence[Point]
    degree: int
    size: int

    @staticmethod
    def of(coefficients: Sequence[Point], degree: int) -> "_Form":
        precision = 1
        while True:
            balls = [c.at_precision(precision) for c in coefficients]
            if precision > DEPTH_LIMIT or not all(x.contains_zero for x in balls):
                return _Form(coefficients, degree, min(x.valuation for x in balls))
            precision *= 2

    def in_chart(self, g: Matrix, significant: int) -> list[Ball]:
        """Its image under g, to that many digits beyond the largest coefficient, if it has them.

        The inverse of g has the denominator det g, which bounds what can cancel.
        """
        p = self.coefficients[0].p
        precision = self.size + significant + self.degree * valuation(g.det, p)
        row = [c.at_precision(precision) for c in self.coefficients]
        row += [Ball.of(p, 0, precision=precision)] * (self.degree + 1 - len(row))
        return (BallMatrix.of_balls([row]) @ action(g, self.degree)).row(0)


def rational_integral(
    forms: RigidForms,
    numerator: Sequence[Point],
    denominator: Sequence[Point],
    edges: Sequence[Edge],
    digits: int,
) -> list[Ball]:
    """∫ P/Q dμ for each form, over the disjoint discs U_e. Raises BadInput if they hold a pole."""
    p, n = forms.p, forms.n
    growth = len(numerator) - len(denominator)
    if growth > n and any(disc_contains(ends_through(e, p), None, p) for e in edges):
        raise BadInput(f"the pole at infinity has order {growth}, and the weight allows only {n}")
    degree = max(len(denominator) - 1, len(numerator) - 1 - n)
    top, bottom = _Form.of(numerator, degree + n), _Form.of(denominator, degree)

    charts = [g for e in edges for g in _pole_free_charts(bottom, opposite(e, p), p, 0)]
    loss = -min((_series(top, bottom, g, 1, 1)[1] for g in charts), default=0)
    lift = forms.lift(digits + loss)
    significant = series_digits(digits + loss - forms.floor, top.degree)
    total = [Ball.of(p, 0, precision=digits)] * forms.space.dimension
    for g in charts:
        chart, moments = lift.chart(g)
        series, floor = _series(top, bottom, chart, significant, lift.size)
        # The moments that the lift leaves out are O(p^precision).
        part = (BallMatrix.of_balls([series]) @ moments).at_precision(floor + lift.precision)
        total = [s + x for s, x in zip(total, part.row(0), strict=True)]
    return deliver(total, digits)


def series_digits(wanted: int, degree: int) -> int:
    """The significant digits of P|g and Q|g that give their quotient so many: y^j costs j."""
    return max(wanted, 1) + degree


def _pole_free_charts(bottom: _Form, g: Matrix, p: int, depth: int) -> Iterator[Matrix]:
    """Charts h that partition g·Z_p, in which Q has no root with |x| < p."""
    if depth > DIVISION_LIMIT:
        raise BadInput(
            f"the function has a pole in the region, or within {DIVISION_LIMIT} steps of it"
        )
    near_a_root = _roots_of_reduction(bottom.in_chart(g, 1), p)
    for a in near_a_root:
        yield from _pole_free_charts(bottom, g @ Matrix(p, a, 0, 1), p, depth + 1)
    yield from (g @ Matrix(p, a, 0, 1) for a in range(p) if a not in near_a_root)


def _roots_of_reduction(polynomial: Sequence[Ball], p: int) -> list[int]:
    """The roots in F_p of a polynomial over Q_{p²}, once it is made primitive."""
    size = min(c.valuation for c in polynomial)
    if any(c.precision <= size for c in polynomial):
        raise InsufficientPrecision(
            "the digits of the function do not keep its poles off the region"
        )
    leading = [(c.a % p, c.b % p) if c.valuation == size else (0, 0) for c in polynomial]
    roots = [set(roots_modulo(list(part), p)) for part in zip(*leading, strict=True) if any(part)]
    return sorted(set.intersection(*roots))


def _series(
    top: _Form, bottom: _Form, g: Matrix, significant: int, count: int
) -> tuple[list[Ball], int]:
    """The first coefficients of (P/Q)|g in y = px, and a bound below the valuation of them all."""
    p = top.coefficients[0].p
    numerator, (constant, *others) = (
        [c / p**j for j, c in enumerate(form.in_chart(g, significant))] for form in (top, bottom)
    )
    floor = min(c.valuation for c in numerator) - constant.valuation
    zero = Ball.of(p, 0, precision=max(c.precision for c in numerator))
    series: list[Ball] = []
    for c in [*numerator, *[zero] * count][:count]:
        known = sum((q * s for q, s in zip(others, reversed(series), strict=False)), zero)
        series.append((c - known) / constant)
    return series, floor
