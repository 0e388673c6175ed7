"""Rigid modular forms: values, integrals, periods and L-invariants."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial

from btquotient.analytic import coleman, evaluation, integrals, l_operator, periods, tate
from btquotient.analytic.forms import RigidForms
from btquotient.analytic.integrals import Piece
from btquotient.analytic.points import Point, deliver, moved
from btquotient.api.cocycles import Cocycles, Eigenform, to_cocycles
from btquotient.api.conversions import (
    CurveLike,
    ElementLike,
    MatrixLike,
    to_curve,
    to_element,
    to_function,
    to_matrix,
)
from btquotient.api.limits import Limits, digit_count, limited_integer
from btquotient.api.points import PointLike, point
from btquotient.arithmetic.ball_matrices import BallMatrix, matrix_valuation
from btquotient.arithmetic.balls import Ball, Rational
from btquotient.arithmetic.elimination import ball_charpoly
from btquotient.arithmetic.foreign import as_number
from btquotient.cocycles.eigenforms import HeckeOrbit
from btquotient.cocycles.space import CocycleSpace
from btquotient.errors import BadInput, Undecided
from btquotient.fast.lift import fast_lift, operator_megabytes
from btquotient.inputs.containers import as_collection
from btquotient.inputs.kinds import as_instance
from btquotient.inputs.numbers import IntegerLike
from btquotient.overconvergent.lift import Lift, exact_lift
from btquotient.progress import Progress, silent


class Forms:
    """The rigid modular forms of a basis of cocycles, made by `rigid_forms`.

    Every result is a `Ball` that contains the true value, with exactly the ``digits`` asked: it is
    known modulo p^digits. A list has one entry for each form. A point is made by `point` or
    `Domain.cm_points`, or is a `Ball`, or anything that `point` reads; if it is known too coarsely,
    InsufficientPrecision is raised.
    """

    def __init__(self, cocycles: Cocycles, progress: Progress) -> None:
        if to_cocycles(cocycles).dimension == 0:
            raise BadInput(
                f"there are no forms of weight {cocycles.weight} at {cocycles.domain.level}"
            )
        self.cocycles, self._limits = cocycles, cocycles._limits
        progress = to_function("progress", progress)
        self._forms = limited_forms(cocycles._hecke.space, self._limits, progress, cocycles._exact)
        self._finest_operator: BallMatrix | None = None

    def values(self, z: PointLike, digits: IntegerLike) -> list[Ball]:
        """f(z)."""
        return self.derivative(z, 0, digits)

    def derivative(self, z: PointLike, order: IntegerLike, digits: IntegerLike) -> list[Ball]:
        """The derivative of that order at z."""
        order, digits = self._order(order), self._digits(digits)
        return evaluation.derivative(self._forms, self._point(z), order, digits)

    def shimura_maass(self, z: PointLike, order: IntegerLike, digits: IntegerLike) -> list[Ball]:
        """The Shimura-Maass derivative of that order at z."""
        order, digits = self._order(order), self._digits(digits)
        return evaluation.shimura_maass(self._forms, self._point(z), order, digits)

    def move(self, gamma: ElementLike, z: PointLike) -> Point:
        """γz."""
        group = self._forms.space.domain.group
        return moved(group, to_element(group, gamma), self._point(z))

    def moments(self, g: MatrixLike, count: IntegerLike, digits: IntegerLike) -> list[list[Ball]]:
        """The first moments of the distributions on g·Z_p, a row for each power of x."""
        count = limited_integer("the number of moments", count, 1, self._limits, "digits")
        return integrals.moments(self._forms, to_matrix(g), count, self._digits(digits))

    def integral(self, pieces: Iterable[Piece], digits: IntegerLike) -> list[Ball]:
        """The integral of a locally analytic function against the distributions."""
        given = [as_instance("a piece", x, Piece) for x in as_collection("the pieces", pieces)]
        plain = [replace(x, coefficients=[*map(self._coefficient, x.coefficients)]) for x in given]
        return integrals.integral(self._forms, plain, self._digits(digits))

    def residues(self, edge: MatrixLike, digits: IntegerLike) -> list[list[Ball]]:
        """The residues of z^i·f(z)·dz on the annulus of an edge, a row for each i ≤ weight - 2."""
        return integrals.residues(self._forms, to_matrix(edge), self._digits(digits))

    def coleman_integral(
        self, start: PointLike, end: PointLike, digits: IntegerLike
    ) -> list[list[Ball]]:
        """∫ z^i·f(z) dz with log p = 0, a row for each i ≤ weight - 2."""
        ends = self._point(start), self._point(end)
        return coleman.additive_integral(self._forms, *ends, self._digits(digits)).rows()

    def multiplicative_integral(
        self, start: PointLike, end: PointLike, digits: IntegerLike
    ) -> list[Ball]:
        """In weight 2, the multiplicative integral: its exact valuation, and ``digits`` beyond."""
        ends = self._point(start), self._point(end)
        return coleman.multiplicative_integral(self._forms, *ends, self._digits(digits))

    def period_matrix(self, digits: IntegerLike) -> list[list[Ball]]:
        """In weight 2, the periods on `Domain.cycles`, with ``digits`` beyond its valuation."""
        return periods.period_matrix(self._forms, self._digits(digits))

    def optimal_tate_period(self, form: Eigenform, digits: IntegerLike) -> Ball:
        """The Tate period of the Jacobian's optimal quotient for a rational newform.

        It has ``digits`` beyond its valuation. Other curves with that form have other periods.
        """
        return periods.tate_period(self._forms, self._orbit(form), self._digits(digits))

    def tate_period(self, form: Eigenform, digits: IntegerLike) -> Ball:
        """Another name for `optimal_tate_period`. For a given curve, use `tate_period_of_curve`."""
        return self.optimal_tate_period(form, digits)

    def tate_period_of_curve(self, curve: CurveLike, digits: IntegerLike) -> Ball:
        """The Tate period of this very curve, with ``digits`` beyond its valuation.

        The curve is any that `Cocycles.eigenform_of_curve` takes.
        """
        given, digits = to_curve(curve), self._digits(digits)
        self.cocycles._minimal_model(given)  # so it has multiplicative reduction at p
        return tate.period_of_j(given.j_invariant, self._forms.p, digits)

    def l_operator(self, digits: IntegerLike) -> list[list[Ball]]:
        """The matrix of Teitelbaum's L-operator, on columns of coordinates."""
        return self._operator(self._digits(digits)).rows()

    def l_invariant(self, form: Eigenform, digits: IntegerLike) -> Ball:
        """The L-invariant of a rational eigenform."""
        orbit, digits = self._orbit(form), self._digits(digits)
        operator = self._operator(digits - matrix_valuation(orbit.subspace.basis, self._forms.p))
        return deliver([l_operator.l_invariant(operator, orbit)], digits)[0]

    def l_polynomial(self, digits: IntegerLike) -> list[Ball]:
        """The characteristic polynomial of the L-operator, constant first."""
        digits = self._digits(digits)
        loss = l_operator.charpoly_loss(self._operator(digits))
        return deliver(ball_charpoly(self._operator(digits + loss)), digits)

    @cached_property
    def l_slopes(self) -> tuple[Fraction, ...]:
        """The valuations of the eigenvalues of the L-operator, ascending.

        The precision doubles until the Newton polygon is certain. Raises Undecided at the limit.
        """
        digits = self._finest_operator.precision if self._finest_operator else 10
        while (slopes := l_operator.l_slopes(self._operator(digits))) is None:
            if digits >= self._limits.digits:
                raise Undecided(f"{digits} digits do not decide the slopes; raise --max-digits")
            digits = min(2 * digits, self._limits.digits)
        return tuple(slopes)

    def _operator(self, digits: int) -> BallMatrix:
        finest = self._finest_operator  # read once, as another thread may replace it
        if finest is None or finest.precision < digits:
            finest = self._finest_operator = l_operator.l_operator(self._forms, digits)
        return finest.at_precision(digits)

    def _digits(self, digits: IntegerLike) -> int:
        return digit_count(digits, self._limits)

    def _order(self, order: IntegerLike) -> int:
        return limited_integer("the order of a derivative", order, 0, self._limits, "order")

    def _point(self, z: PointLike) -> Point:
        return point(self._forms.p, z)

    def _coefficient(self, given: object) -> Ball | Rational:
        number = as_number("a coefficient of a piece", given, self._forms.p)
        if isinstance(number, Ball):
            return number
        if number.y:
            raise BadInput("an irrational coefficient of a piece must be a ball: use Ball.of")
        return number.x

    def _orbit(self, form: Eigenform) -> HeckeOrbit:
        as_instance("the form", form, Eigenform, "get one from eigenforms or eigenform_of_curve")
        theirs, ours = form._orbit.hecke.space, self._forms.space
        if (theirs.weight, theirs.domain.edges, theirs.domain.group.order) != (
            ours.weight,
            ours.domain.edges,
            ours.domain.group.order,
        ):
            raise BadInput("the eigenform belongs to another space of cocycles")
        return form._orbit

    def __repr__(self) -> str:
        return f"<Forms of {self.cocycles!r}>"


def rigid_forms(cocycles: Cocycles, *, progress: Progress = silent) -> Forms:
    """The forms of the basis of a space of cocycles. Raises BadInput if the space is zero."""
    return Forms(cocycles, progress)


def limited_forms(
    space: CocycleSpace, limits: Limits, progress: Progress, exact: bool = False
) -> RigidForms:
    """The forms, with a lift that keeps to the limits."""
    return RigidForms(space, partial(_limited_lift, limits, exact), progress)


def _limited_lift(
    limits: Limits, exact: bool, space: CocycleSpace, precision: int, progress: Progress
) -> Lift:
    edges, p = len(space.domain.edges), space.domain.group.p
    limits.require("megabytes", operator_megabytes(p, edges, space.n, precision))
    return (exact_lift if exact else fast_lift)(space, precision, progress)
