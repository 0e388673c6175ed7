"""Values of rigid modular forms, f(z) = ∫ dμ(t)/(z - t), and of their derivatives.

An affine map takes z to the affinoid over v₀. There the kernel is a power series in px, with
integral coefficients, on each of the p + 1 discs around v₀; and the moments integrate those.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import comb, factorial, prod

from flint import fmpq, fmpq_mat

from btquotient.analytic.forms import RigidForms, geometric_series, integrate
from btquotient.analytic.points import Point, deliver, imaginary_valuation
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.matrices import Matrix
from btquotient.overconvergent.lift import Lift
from btquotient.tree.adjacency import ROOT, edges_from, opposite
from btquotient.tree.ends import Disc, affine_chart
from btquotient.tree.reduction import moebius


def evaluation_precision(digits: int, n: int, order: int, height: int) -> int:
    """The precision of a lift that gives f^(order)(z) to that many digits: Proposition 6.4, mended.

    ``height`` is the valuation of z - z̄. The affine map costs height·(weight/2 + order) digits,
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
    height = imaginary_valuation(z, p)
    lift = forms.lift(evaluation_precision(digits, n, order, height))
    ball = z.at_precision(point_precision(lift.precision - lift.floor, height))
    affine = affine_chart(
        Disc(Ball.of(p, ball.coordinates[0], precision=height).residue, height), p
    )
    integral = forms.poisson_integral(lift, affine, moebius(affine.adjugate, ball), order)
    scale = (-1) ** order * factorial(order) / Fraction(p) ** (height * (n // 2 + 1 + order))
    return deliver([value * scale for value in integral.row(0)], digits)


def prepare(forms: RigidForms, points: Iterable[Point], order: int, digits: int) -> None:
    """Lift once for all these points and for derivatives to that order, not a little for each."""
    height = max(imaginary_valuation(z, forms.p) for z in points)
    forms.lift(evaluation_precision(digits, forms.n, order, height))


def poisson_integral(lift: Lift, frame: Matrix, z: Ball, order: int) -> BallMatrix:
    """∫ dμ(t)/(z - t)^(order + 1), for z over v₀ and the measures as the frame sees them."""
    p, n = z.p, lift.space.n
    weights = [comb(j + order, order) for j in range(lift.size)]

    def over_disc(disc: Matrix) -> BallMatrix:
        """With r = order + 1, g takes 1/(z - t)^r to (cx + d)^(n+r)/(dz - b - (a - cz)x)^r."""
        chart, moments = lift.chart(frame @ disc)
        g = (frame.adjugate @ chart).divided_by(frame.det)
        power, reciprocal = n + order + 1, (z * g.d - g.b).inverse()
        numerator = [
            [comb(power, i) * (g.c // p) ** i * g.d ** (power - i) for i in range(power + 1)]
        ]
        series = geometric_series((g.a // p - z * (g.c // p)) * reciprocal, weights)
        integral = integrate(fmpq_mat(numerator) / fmpq(g.det) ** (n // 2), series, moments)
        return BallMatrix.of_balls([[reciprocal ** (order + 1)]]) @ integral

    first, *others = (over_disc(opposite(e, p)) for e in edges_from(ROOT, p))
    return sum(others, first)


def values(forms: RigidForms, z: Point, digits: int) -> list[Ball]:
    """f(z) for each form of the basis."""
    return derivative(forms, z, 0, digits)


def shimura_maass(forms: RigidForms, z: Point, order: int, digits: int) -> list[Ball]:
    """δ^order f(z), where δf = f' + kf/(z - z̄) raises the weight k by 2."""
    p, k, height = forms.p, forms.n + 2, imaginary_valuation(z, forms.p)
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
