"""Coleman integrals, for the branch of the logarithm with log p = 0.

    ∫ P(z)·f(z) dz  from z₁ to z₂  =  ∫ P(t)·log((z₂ - t)/(z₁ - t)) dμ(t),    P in P_n.

The discs that hang off the path from red(z₁) to red(z₂) cover the boundary, and on each of them
the logarithm is a constant plus a power series. If a point is over the middle of an edge, the path
takes in all of that edge.
"""

from collections.abc import Iterator
from functools import lru_cache
from operator import sub
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from btquotient.analytic.forms import RigidForms, added, integrate
from btquotient.analytic.points import Point, deliver, is_ramified, path_ends
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.integers import floor_log, valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.rational import diagonal, identity
from btquotient.cocycles.polynomials import action
from btquotient.errors import BadInput
from btquotient.overconvergent.contraction import moment_count
from btquotient.tree.adjacency import ROOT, distance, edges_off_path, opposite, subdivision, target
from btquotient.tree.normalization import Edge


class _Expansion(NamedTuple):
    """On the disc g·Z_p of an edge, (z₂ - t)/(z₁ - t) is constant·(1 - u₂y)/(1 - u₁y), for y = px.

    The ``moments`` are those of y, and the u have at most that many ``digits``.
    """

    edge: Edge
    g: Matrix
    constant: Ball
    u1: Ball
    u2: Ball
    moments: BallMatrix
    digits: int

    def series_integral(self, polynomials: fmpq_mat) -> list[list[Ball]]:
        """∫ P(y)·log((1 - u₂y)/(1 - u₁y)), for each row P."""
        weights, exponent = logarithm_weights(self.moments.p, self.moments.shape[0], self.digits)
        first, last = (
            integrate(polynomials, u, weights, exponent, self.moments) for u in (self.u1, self.u2)
        )
        return [list(map(sub, *rows)) for rows in zip(first, last, strict=True)]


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


def logarithm_digits(digits: int, p: int, ramified: bool) -> int:
    """The digits of what a logarithm multiplies. In a ramified field over Q₂ it may have a 1/2."""
    return digits + 1 if ramified and p == 2 else digits


def additive_integral(forms: RigidForms, start: Point, end: Point, digits: int) -> list[list[Ball]]:
    """∫ z^i·f(z) dz, with a row for each i ≤ n and a column for each form."""
    p, n = forms.p, forms.n
    discs = edges_off_path(*path_ends(start, end, p), p)
    working = logarithm_digits(digits, p, is_ramified(start) or is_ramified(end))
    to_y = diagonal([fmpq(1, p**j) for j in range(n + 1)])
    parts = []
    for disc in _expansions(forms, discs, start, end, working):
        powers_of_t, logarithm = action(disc.g, n) * to_y, disc.constant.log()
        masses = (powers_of_t @ disc.moments.top(n + 1)).rows()
        parts.append([[logarithm * mass for mass in row] for row in masses])
        parts.append(disc.series_integral(powers_of_t))
    return [deliver(added(rows), digits) for rows in zip(*parts, strict=True)]


def multiplicative_integral(forms: RigidForms, start: Point, end: Point, digits: int) -> list[Ball]:
    """×∫ (z₂ - t)/(z₁ - t) dμ(t) for each form of weight 2, to that many *significant* digits.

    Each disc gives its constant, raised to its mass, times the exponential of its series.
    """
    require_integer_masses(forms)
    p, working = forms.p, exponent_digits(digits)
    edges = edges_off_path(*path_ends(start, end, p), p)
    if p == 2:  # one step further out, the series is a multiple of 4, where exp converges
        edges = subdivision(edges, 1, p)
    discs = list(_expansions(forms, edges, start, end, working))

    exponents = added(disc.series_integral(identity(1))[0] for disc in discs)
    results = [exponent.exp() for exponent in deliver(exponents, working)]
    for disc in discs:
        masses = [int(mass.p) for mass in forms.space.values(disc.edge).entries()]
        results = [x * disc.constant**mass for x, mass in zip(results, masses, strict=True)]
    return [deliver([x], x.valuation + digits)[0] for x in results]


def _expansions(
    forms: RigidForms, discs: list[Edge], start: Point, end: Point, digits: int
) -> Iterator[_Expansion]:
    """z - gx = (dz - b)(1 - uy)/(cx + d), where u = (a - cz)/(p(dz - b)) is integral."""
    p = forms.p
    depth = max(distance(ROOT, target(e, p), p) for e in discs)
    lift = forms.lift(coleman_precision(forms, digits, depth + 1))
    significant = lift.precision - lift.floor
    z1, z2 = (z.at_precision(endpoint_precision(significant, depth)) for z in (start, end))

    def u_of(z: Ball, g: Matrix) -> Ball:
        return ((g.a - z * g.c) / ((z * g.d - g.b) * p)).at_precision(significant)

    for e in discs:
        g, moments = lift.chart(opposite(e, p))
        ratio = (z2 * g.d - g.b) / (z1 * g.d - g.b)
        constant = ratio.at_precision(ratio.valuation + significant)
        yield _Expansion(e, g, constant, u_of(z1, g), u_of(z2, g), moments, significant)


@lru_cache(maxsize=8)
def logarithm_weights(p: int, size: int, digits: int) -> tuple[list[int], int]:
    """0, 1, 1/2, 1/3, ..., to that many digits, as integers times one power of p."""
    shift, modulus = floor_log(size, p), p**digits
    splits = ((valuation(j, p), j) for j in range(1, size))
    return [0] + [p ** (shift - v) * pow(j // p**v, -1, modulus) for v, j in splits], -shift
