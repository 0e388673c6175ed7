"""Rigid modular forms: values, integrals, periods and L-invariants."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from btquotient.analytic import coleman, evaluation, integrals, l_operator, periods
from btquotient.analytic.forms import RigidForms
from btquotient.analytic.integrals import Piece
from btquotient.analytic.points import Point, deliver, moved, vertex_under
from btquotient.api.cocycles import Cocycles, Eigenform
from btquotient.api.conversions import MatrixLike, to_element, to_matrix
from btquotient.api.limits import Limits
from btquotient.api.points import point
from btquotient.arithmetic.ball_matrices import BallMatrix, matrix_valuation
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.elimination import ball_charpoly
from btquotient.cocycles.eigenforms import HeckeOrbit
from btquotient.cocycles.space import CocycleSpace
from btquotient.errors import BadInput, Undecided, require_integer
from btquotient.fast.lift import fast_lift, operator_megabytes
from btquotient.overconvergent.lift import Lift, exact_lift
from btquotient.progress import Progress, silent
from btquotient.quaternions.order import Element


class Forms:
    """The rigid modular forms of a basis of cocycles, made by `rigid_forms`.

    Every result is a `Ball` that contains the true value, with exactly the ``digits`` asked: it is
    known modulo p^digits. A list has one entry for each form. A point is made by `point` or
    `Domain.cm_points`, or is a `Ball`, or text that `point` reads; if it is known too coarsely,
    InsufficientPrecision is raised.
    """

    def __init__(self, cocycles: Cocycles, progress: Progress) -> None:
        if cocycles.dimension == 0:
            raise BadInput(
                f"there are no forms of weight {cocycles.weight} at {cocycles.domain.level}"
            )
        self.cocycles, self._limits = cocycles, cocycles._limits
        self._forms = limited_forms(cocycles._hecke.space, self._limits, progress, cocycles._exact)
        self._finest_operator: BallMatrix | None = None

    def values(self, z: Point | str, digits: int) -> list[Ball]:
        """f(z)."""
        return self.derivative(z, 0, digits)

    def derivative(self, z: Point | str, order: int, digits: int) -> list[Ball]:
        """The derivative of that order at z."""
        return evaluation.derivative(self._at(digits), self._point(z), self._order(order), digits)

    def shimura_maass(self, z: Point | str, order: int, digits: int) -> list[Ball]:
        """The Shimura-Maass derivative of that order at z."""
        forms = self._at(digits)
        return evaluation.shimura_maass(forms, self._point(z), self._order(order), digits)

    def move(self, gamma: Element, z: Point | str) -> Point:
        """γz."""
        group = self._forms.space.domain.group
        return moved(group, to_element(group, gamma), self._point(z))

    def moments(self, g: MatrixLike, count: int, digits: int) -> list[list[Ball]]:
        """The first moments of the distributions on g·Z_p, a row for each power of x."""
        require_integer("the number of moments", count, least=1)
        self._limits.require("digits", count)
        return integrals.moments(self._at(digits), to_matrix(g), count, digits)

    def integral(self, pieces: Iterable[Piece], digits: int) -> list[Ball]:
        """The integral of a locally analytic function against the distributions."""
        return integrals.integral(self._at(digits), pieces, digits)

    def residues(self, edge: MatrixLike, digits: int) -> list[list[Ball]]:
        """The residues of z^i·f(z)·dz on the annulus of an edge, a row for each i ≤ weight - 2."""
        return integrals.residues(self._at(digits), to_matrix(edge), digits)

    def coleman_integral(
        self, start: Point | str, end: Point | str, digits: int
    ) -> list[list[Ball]]:
        """∫ z^i·f(z) dz with log p = 0, a row for each i ≤ weight - 2."""
        ends = self._point(start), self._point(end)
        return coleman.additive_integral(self._at(digits), *ends, digits).rows()

    def multiplicative_integral(
        self, start: Point | str, end: Point | str, digits: int
    ) -> list[Ball]:
        """In weight 2, the multiplicative integral: its exact valuation, and ``digits`` beyond."""
        ends = self._point(start), self._point(end)
        return coleman.multiplicative_integral(self._at(digits), *ends, digits)

    def period_matrix(self, digits: int) -> list[list[Ball]]:
        """In weight 2, the periods on `Domain.cycles`, with ``digits`` beyond its valuation."""
        return periods.period_matrix(self._at(digits), digits)

    def tate_period(self, form: Eigenform, digits: int) -> Ball:
        """The Tate period of a rational newform, with ``digits`` beyond its valuation."""
        return periods.tate_period(self._at(digits), self._orbit(form), digits)

    def l_operator(self, digits: int) -> list[list[Ball]]:
        """The matrix of Teitelbaum's L-operator, on columns of coordinates."""
        self._limits.require_digits(digits)
        return self._operator(digits).rows()

    def l_invariant(self, form: Eigenform, digits: int) -> Ball:
        """The L-invariant of a rational eigenform."""
        self._limits.require_digits(digits)
        orbit = self._orbit(form)
        operator = self._operator(digits - matrix_valuation(orbit.subspace.basis, self._forms.p))
        return deliver([l_operator.l_invariant(operator, orbit)], digits)[0]

    def l_polynomial(self, digits: int) -> list[Ball]:
        """The characteristic polynomial of the L-operator, constant first."""
        self._limits.require_digits(digits)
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
        if self._finest_operator is None or self._finest_operator.precision < digits:
            self._finest_operator = l_operator.l_operator(self._forms, digits)
        return self._finest_operator.at_precision(digits)

    def _at(self, digits: int) -> RigidForms:
        self._limits.require_digits(digits)
        return self._forms

    def _order(self, order: int) -> int:
        require_integer("the order of a derivative", order, least=0)
        self._limits.require("order", order)
        return order

    def _point(self, z: Point | str) -> Point:
        if isinstance(z, str):
            return point(self._forms.p, z)
        if not hasattr(z, "at_precision"):
            raise BadInput(f"a point is text such as '1 + w', or a Ball, not {type(z).__name__}")
        vertex_under(z, self._forms.p)
        return z

    def _orbit(self, form: Eigenform) -> HeckeOrbit:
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

    def lifter(space: CocycleSpace, precision: int) -> Lift:
        edges, p = len(space.domain.edges), space.domain.group.p
        limits.require("megabytes", operator_megabytes(p, edges, space.n, precision))
        return (exact_lift if exact else fast_lift)(space, precision, progress)

    return RigidForms(space, lifter, progress)
