"""Points of the upper half plane in Q_{p²}, known exactly or to some digits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from btquotient.arithmetic.balls import Ball, Rational
from btquotient.arithmetic.integers import rational_valuation, valuation
from btquotient.arithmetic.matrices import IDENTITY
from btquotient.errors import BadInput, InsufficientPrecision, LimitExceeded
from btquotient.quaternions.order import Element
from btquotient.quotient.group import Group
from btquotient.tree.adjacency import ROOT, distance
from btquotient.tree.normalization import Vertex
from btquotient.tree.reduction import moebius, reduction

DEPTH_LIMIT = 1024
"""The greatest distance from v₀ of the vertex under a point."""


class Point(Protocol):
    """A number that can be asked for its digits. A `Ball` is one, with only so many to give."""

    @property
    def p(self) -> int: ...

    def at_precision(self, precision: int) -> Ball:
        """A ball around the number: of that precision, unless fewer digits are known."""


@dataclass(frozen=True)
class Computable:
    """A number given by a rule for its digits."""

    p: int
    rule: Callable[[int], Ball]

    def at_precision(self, precision: int) -> Ball:
        return self.rule(precision).at_precision(precision)


def exact_point(p: int, x: Rational, y: Rational) -> Point:
    """x + y·w. Raises BadInput if y = 0, which is on the boundary."""
    if y == 0:
        raise BadInput(f"the point {x} lies on the boundary Q_{p} of the upper half plane")
    return Computable(p, lambda precision: Ball.of(p, x, y, precision=precision))


def vertex_under(z: Point, p: int) -> Vertex:
    """red(z). Raises InsufficientPrecision if z cannot be told from a point of the boundary."""
    if z.p != p:
        raise BadInput(f"the point is {z.p}-adic, and the forms are {p}-adic")
    precision = 1
    while (ball := z.at_precision(precision)).b == 0 and ball.precision == precision <= DEPTH_LIMIT:
        precision *= 2
    if ball.b or ball.precision < precision:
        vertex = reduction(ball)
        if distance(ROOT, vertex, p) <= DEPTH_LIMIT:
            return vertex
    raise LimitExceeded(f"the point is nearer the boundary than the limit of {DEPTH_LIMIT} steps")


def imaginary_valuation(z: Point, p: int) -> int:
    """The valuation of z - z̄."""
    depth = distance(ROOT, vertex_under(z, p), p)
    return rational_valuation(z.at_precision(depth + 1).coordinates[1], p)


def moved(group: Group, x: Element, z: Point) -> Point:
    """ι(x)·z.

    Between points within D steps of v₀, a matrix stretches distances by at most p^(2D).
    """
    p = group.p
    reach = distance(ROOT, vertex_under(z, p), p) + valuation(group.order.norm(x), p)

    def rule(precision: int) -> Ball:
        digits = max(precision, 1) + 4 * reach
        # The error σ in ι(x) moves z by less than the ball around it.
        g = group.translate(x, IDENTITY, digits + 2 * reach)
        return moebius(g, z.at_precision(digits))

    return Computable(p, rule)


def deliver(values: list[Ball], digits: int) -> list[Ball]:
    """Results at exactly the precision asked. Raises InsufficientPrecision if they have less."""
    known = min((value.precision for value in values), default=digits)
    if known < digits:
        raise InsufficientPrecision(
            f"the input is given too coarsely for {digits} digits: it yields only {known}"
        )
    return [value.rounded(digits) for value in values]
