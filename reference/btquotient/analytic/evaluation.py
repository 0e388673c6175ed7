"""Values of rigid modular forms, f(z) = ∫ dμ(t)/(z - t), and of their derivatives.

An affine map takes z to the affinoid over v₀. There the kernel is a power series in px, with
integral coefficients, on each of the p + 1 discs around v₀; and the moments integrate those.

A point over the middle of an edge takes two such maps, one for each end. Each end has p discs that
do not hold the point, and together these cover the boundary.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import comb, factorial, prod

from flint import fmpq, fmpq_mat

from btquotient.analytic.forms import RigidForms, added, integrate, require_a_digit
from btquotient.analytic.points import Point, deliver, height_of, is_ramified
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.matrices import Matrix
from btquotient.overconvergent.lift import Lift
from btquotient.tree.adjacency import ROOT, edges_from, opposite, target
from btquotient.tree.ends import Disc, affine_chart
from btquotient.tree.reduction import discs_under, moebius, vertices_under


def evaluation_precision(digits: int, n: int, order: int, height: int) -> int:
    """The precision of a lift that gives f^(order)(z) to that many digits: Proposition 6.4, mended.

    ``height`` is that of z, rounded up. The affine map costs height·(weight/2 + order) digits,
    and the determinant of each disc costs n/2.
    """
    return digits + height * (n // 2 + 1 + order) + n // 2


def point_precision(significant: int, height: int) -> int:
    """The precision of z that gives that many digits of z - z̄, and of the image of z over v₀.

    Both come from dividing by p^height.
    """
    return max(significant, 1) + height


def term_precision(digits: int, height: int, power: int) -> int:
    """The digits of a derivative that is then divided by (z - z̄)^power."""
    return digits + height * power


def derivative(forms: RigidForms, z: Point, order: int, digits: int) -> list[Ball]:
    """f^(order)(z) for each form. Raises InsufficientPrecision if z is known too coarsely."""
    p, n = forms.p, forms.n
    height = height_of(z, p)
    lift = forms.lift(evaluation_precision(digits, n, order, height))
    ball = z.at_precision(point_precision(lift.precision - lift.floor, height))

    def around(vertex: Disc) -> list[Ball]:
        affine = affine_chart(vertex, p)
        integral = forms.poisson_integral(lift, affine, moebius(affine.adjugate, ball), order)
        stretch = Fraction(p) ** (vertex.exponent * (n // 2 + 1 + order))
        return [value * ((-1) ** order * factorial(order) / stretch) for value in integral]

    return deliver(added(map(around, discs_under(ball))), digits)


def prepare(forms: RigidForms, points: Iterable[Point], order: int, digits: int) -> None:
    """Lift once for all these points and for derivatives to that order, not a little for each."""
    height = max(height_of(z, forms.p) for z in points)
    forms.lift(evaluation_precision(digits, forms.n, order, height))


def poisson_integral(lift: Lift, frame: Matrix, z: Ball, order: int) -> list[Ball]:
    """∫ dμ(t)/(z - t)^(order + 1), for the measures as the frame sees them.

    z is over v₀, or over the middle of an edge at v₀; and then that edge's disc is left out.
    """
    require_a_digit(z)
    p, under = z.p, vertices_under(z)
    discs = (opposite(e, p) for e in edges_from(ROOT, p) if target(e, p) not in under)
    return added(_over_disc(lift, frame, disc, z, order) for disc in discs)


def _over_disc(lift: Lift, frame: Matrix, disc: Matrix, z: Ball, order: int) -> list[Ball]:
    """The part of the Poisson integral on one disc, whose chart is t = (ax + b)/(cx + d).

    With r = order + 1, the kernel there is (cx + d)^(n+r)/det^(n/2), over (dz - b)^r·(1 - uy)^r.
    Here y = px, and u = (a - cz)/(p(dz - b)) is integral.
    """
    p, n = z.p, lift.space.n
    chart, moments = lift.chart(frame @ disc)
    g = (frame.adjugate @ chart).divided_by(frame.det)

    power = n + order + 1
    numerator = [comb(power, i) * (g.c // p) ** i * g.d ** (power - i) for i in range(power + 1)]
    polynomial = fmpq_mat([numerator]) / fmpq(g.det) ** (n // 2)

    reciprocal = (z * g.d - g.b).inverse()
    u = (g.a // p - z * (g.c // p)) * reciprocal
    binomial_series = [comb(j + order, order) for j in range(lift.size)]
    (integrals,) = integrate(polynomial, u, binomial_series, 0, moments)
    return [value * reciprocal ** (order + 1) for value in integrals]


def values(forms: RigidForms, z: Point, digits: int) -> list[Ball]:
    """f(z) for each form of the basis."""
    return derivative(forms, z, 0, digits)


def shimura_maass(forms: RigidForms, z: Point, order: int, digits: int) -> list[Ball]:
    """δ^order f(z), where δf = f' + kf/(z - z̄) raises the weight k by 2."""
    p, k, height = forms.p, forms.n + 2, height_of(z, forms.p)
    if p == 2 and is_ramified(z):  # then z - z̄ = y·(π - π̄) has a factor 2 as well
        height += 1
    # Every term has valuation at least this, which bounds the digits of z - z̄ that matter.
    least = forms.floor - evaluation_precision(0, forms.n, order, height)
    ball = z.at_precision(point_precision(digits - least, height))
    reciprocal = (ball - ball.conjugate()).inverse()
    total = [Ball.of(p, 0, precision=digits)] * forms.space.dimension
    for j in range(order + 1):
        factor = reciprocal ** (order - j) * (comb(order, j) * prod(range(k + j, k + order)))
        term = derivative(forms, z, j, term_precision(digits, height, order - j))
        total = [s + factor * t for s, t in zip(total, term, strict=True)]
    return deliver(total, digits)
