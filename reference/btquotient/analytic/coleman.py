"""Coleman integrals, for the branch of the logarithm with log p = 0.

    ∫ P(z)·f(z) dz  from z₁ to z₂  =  ∫ P(t)·log((z₂ - t)/(z₁ - t)) dμ(t),    P in P_n.

The discs that hang off the path from red(z₁) to red(z₂) cover the boundary, and on each of them
the logarithm is a constant plus a power series.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from btquotient.analytic.forms import RigidForms, geometric_series, integrate
from btquotient.analytic.points import Point, deliver, vertex_under
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.elementary import exp, log
from btquotient.arithmetic.integers import floor_log, valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.rational import diagonal
from btquotient.cocycles.polynomials import action
from btquotient.errors import BadInput
from btquotient.overconvergent.contraction import moment_count
from btquotient.tree.adjacency import ROOT, distance, edges_off_path, opposite, subdivision, target
from btquotient.tree.normalization import Edge


class _Expansion(NamedTuple):
    """On the disc g·Z_p, (z₂ - t)/(z₁ - t) is ``constant`` times exp(``series`` at y = px)."""

    edge: Edge
    g: Matrix
    constant: Ball
    series: BallMatrix
    moments: BallMatrix


def coleman_precision(forms: RigidForms, digits: int, depth: int) -> int:
    """The precision of a lift that gives that many digits, on discs within ``depth`` steps of v₀.

    Writing P in the variable y of a disc costs (n/2)·depth + n digits; and the 1/j of the
    logarithm cost ⌊log_p j⌋, with j up to the number of moments.
    """
    p, n = forms.p, forms.n
    precision = needed = max(digits + n // 2 * depth + n, 1)
    while precision - floor_log(moment_count(n, precision - forms.floor), p) < needed:
        precision += 1
    return precision


def exponent_digits(digits: int) -> int:
    """The digits to which an exponent is found: with fewer than 2, exp need not converge on it."""
    return max(digits, 2)


def endpoint_precision(significant: int, depth: int) -> int:
    """The precision of z that gives both dz - b and u that many significant digits.

    On a disc within ``depth`` steps of v₀, the valuation of dz - b is at most that of det g, which
    is at most ``depth``. And u divides by p(dz - b).
    """
    return significant + depth + 1


def require_integer_masses(forms: RigidForms) -> None:
    """Raise BadInput unless the forms have multiplicative integrals."""
    if forms.n:
        raise BadInput("multiplicative integrals exist in weight 2 only")
    if forms.space.basis.numer_denom()[1] != 1:
        raise BadInput(
            "a multiplicative integral needs integer values: use the cocycle's primitive()"
        )


def additive_integral(forms: RigidForms, start: Point, end: Point, digits: int) -> BallMatrix:
    """∫ z^i·f(z) dz, with a row for each i ≤ n and a column for each form."""
    p, n = forms.p, forms.n
    discs = edges_off_path(vertex_under(start, p), vertex_under(end, p), p)
    to_y = diagonal([fmpq(1, p**j) for j in range(n + 1)])
    parts = []
    for _, g, constant, series, moments in _expansions(forms, discs, start, end, digits):
        rest = BallMatrix.of_balls([[log(constant)]]) @ fmpq_mat(
            [[1] + [0] * (series.shape[1] - 1)]
        )
        parts.append(integrate(action(g, n) * to_y, rest + series, moments))
    return BallMatrix.of_balls([deliver(row, digits) for row in sum(parts[1:], parts[0]).rows()])


def multiplicative_integral(forms: RigidForms, start: Point, end: Point, digits: int) -> list[Ball]:
    """×∫ (z₂ - t)/(z₁ - t) dμ(t) for each form of weight 2, to that many *significant* digits."""
    require_integer_masses(forms)
    p = forms.p
    discs = edges_off_path(vertex_under(start, p), vertex_under(end, p), p)
    if p == 2:  # one step further out, the series is a multiple of 4, where exp converges
        discs = subdivision(discs, 1, p)
    working = exponent_digits(digits)
    products = [Ball.of(p, 1, precision=working)] * forms.space.dimension
    exponents = [Ball.of(p, 0, precision=working)] * forms.space.dimension
    for e, _, constant, series, moments in _expansions(forms, discs, start, end, working):
        masses = [int(mass.p) for mass in forms.space.values(e).entries()]
        products = [x * constant**mass for x, mass in zip(products, masses, strict=True)]
        exponents = [x + y for x, y in zip(exponents, (series @ moments).row(0), strict=True)]
    results = [x * exp(y) for x, y in zip(products, deliver(exponents, working), strict=True)]
    return [deliver([x], x.valuation + digits)[0] for x in results]


def _expansions(
    forms: RigidForms, discs: list[Edge], start: Point, end: Point, digits: int
) -> Iterator[_Expansion]:
    """z - gx = (dz - b)(1 - uy)/(cx + d), where u = (a - cz)/(p(dz - b)) is integral."""
    p = forms.p
    depth = max(distance(ROOT, target(e, p), p) for e in discs)
    lift = forms.lift(coleman_precision(forms, digits, depth + 1))
    significant = lift.precision - lift.floor
    points = [z.at_precision(endpoint_precision(significant, depth)) for z in (start, end)]
    weights, exponent = logarithm_weights(p, lift.size, significant)
    for e in discs:
        g, moments = lift.chart(opposite(e, p))
        constants = [z * g.d - g.b for z in points]
        ratios = [(g.a - z * g.c) / (c * p) for z, c in zip(points, constants, strict=True)]
        first, last = (
            geometric_series(u.at_precision(significant), weights, exponent) for u in ratios
        )
        ratio = constants[1] / constants[0]
        yield _Expansion(
            e, g, ratio.at_precision(ratio.valuation + significant), first - last, moments
        )


def logarithm_weights(p: int, size: int, digits: int) -> tuple[list[int], int]:
    """0, 1, 1/2, 1/3, ..., to that many digits, as integers times one power of p."""
    shift, modulus = floor_log(size, p), p**digits
    splits = ((valuation(j, p), j) for j in range(1, size))
    return [0] + [p ** (shift - v) * pow(j // p**v, -1, modulus) for v, j in splits], -shift
