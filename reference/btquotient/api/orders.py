"""A caller's own quaternion algebra and order: as numbers, as text, or as Sage's objects."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

from btquotient.arithmetic.level import Level
from btquotient.errors import BadInput, LimitExceeded
from btquotient.inputs.containers import as_collection, as_list, is_list, matrix_rows
from btquotient.inputs.expressions import Call, Expression, Power, Product, Sum, parse
from btquotient.inputs.kinds import library_of, sage_parent
from btquotient.inputs.numbers import RationalLike, as_rational, exact_rational
from btquotient.quaternions.algebra import ONE, STANDARD_BASIS, Algebra, Quaternion
from btquotient.quaternions.maximal import triangular_basis
from btquotient.quaternions.order import Order
from btquotient.quotient.group import Group, arithmetic_group, group_of_order

AlgebraLike = Sequence[RationalLike | str]
"""(i², j²), or one of Sage's algebras."""
OrderLike = Iterable[Iterable[RationalLike | str] | str] | str
"""Quaternions that span an order, or one of Sage's orders."""

_BITS_LIMIT = 1000
_GRAMMAR = "write it with integers, + - * / ^, and i, j, k, as in 1/2 + 1/2*j"


@dataclass(frozen=True)
class Presentation:
    """How a caller's 1, i, j, k sit in our algebra, whose structure constants are integers.

    If the caller's i² has the denominator d, then our i is d times theirs; and so for j.
    """

    algebra: Algebra
    scales: tuple[int, ...] = (1, 1, 1, 1)

    @staticmethod
    def of(a: int | Fraction, b: int | Fraction) -> "Presentation":
        s, t = a.denominator, b.denominator
        return Presentation(Algebra(a.numerator * s, b.numerator * t), (1, s, t, s * t))

    def ours(self, x: Sequence[int | Fraction]) -> Quaternion:
        return tuple(Fraction(c, scale) for c, scale in zip(x, self.scales, strict=True))

    def theirs(self, x: Quaternion) -> Quaternion:
        return tuple(c * scale for c, scale in zip(x, self.scales, strict=True))


def presented_group(level: Level, algebra: object, order: object) -> tuple[Group, Presentation]:
    """Γ, for an algebra and an order of which either may be None."""
    generators = None if order is None else _generators(order)
    parents = (sage_parent(x) for x in generators or [] if hasattr(x, "coefficient_tuple"))
    named = [*parents, *([] if algebra is None else [algebra])]
    constants = set(map(_structure_constants, named))
    if len(constants) > 1:
        raise BadInput("the order lies in another algebra than the one given, or in several")
    if not constants:
        if order is not None:
            raise BadInput("an order needs its algebra too")
        group = arithmetic_group(level)
        return group, Presentation(group.order.algebra)
    presentation = Presentation.of(*constants.pop())
    if generators is None:
        return arithmetic_group(level, presentation.algebra), presentation
    basis = [_quaternion(x, presentation) for x in generators]
    if len(basis) > 4:
        basis = triangular_basis(basis)
    return group_of_order(level, Order.spanned_by(presentation.algebra, basis)), presentation


def _structure_constants(algebra: Any) -> tuple[int | Fraction, int | Fraction]:
    if library_of(algebra) == "Sage" and hasattr(algebra, "invariants"):
        if (field := str(algebra.base_ring())) != "Rational Field":
            raise BadInput(f"the algebra must be over Q, and is over Sage's {field:.80}")
        algebra = algebra.invariants()
    constants = as_list("an algebra", algebra)
    if len(constants) != 2:
        raise BadInput("an algebra is given by two rational numbers, i^2 and j^2")
    a, b = (_rational("a structure constant of the algebra", c) for c in constants)
    return a, b


def _generators(order: Any) -> list[Any]:
    if isinstance(order, str):
        return order.strip().removeprefix("[").removesuffix("]").split(",")
    if library_of(order) == "Sage" and hasattr(order, "quaternion_algebra"):
        return list(order.basis())
    rows = matrix_rows(order)
    return as_collection("an order", order) if rows is None else rows


def _quaternion(given: Any, presentation: Presentation) -> Quaternion:
    if isinstance(given, str):
        return _value(parse("a quaternion", given, _GRAMMAR), presentation)
    if not is_list(given) and (scalar := exact_rational(given)) is not None:
        return presentation.ours([scalar, 0, 0, 0])
    coordinates = as_list("a generator of the order", given)
    if len(coordinates) != 4:
        raise BadInput("a generator of an order has four coordinates, those of 1, i, j and k")
    return presentation.ours([_rational("a coordinate in the order", c) for c in coordinates])


def _rational(name: str, given: object) -> int | Fraction:
    """Text will do, since that is how certificates and the command line have fractions."""
    if not isinstance(given, str):
        return as_rational(name, given)
    scalar, *rest = _value(parse(name, given, "write it as in -3/2"), Presentation.of(-1, -1))
    if any(rest):
        raise BadInput(f"{name} must be a rational number")
    return scalar


def _value(expression: Expression, presentation: Presentation) -> Quaternion:
    algebra = presentation.algebra

    def of(part: Expression) -> Quaternion:
        return _value(part, presentation)

    def plus(x: Quaternion, y: Quaternion) -> Quaternion:
        return _within_limit(tuple(s + t for s, t in zip(x, y, strict=True)))

    def times(x: Quaternion, y: Quaternion) -> Quaternion:
        return _within_limit(algebra.product(x, y))

    def inverse(x: Quaternion) -> Quaternion:
        if not any(x):
            raise BadInput("a quaternion divides by zero")
        return tuple(c / algebra.norm(x) for c in (x[0], -x[1], -x[2], -x[3]))

    match expression:
        case int():
            return _within_limit(tuple(expression * c for c in ONE))
        case "i" | "j" | "k":
            return presentation.ours(STANDARD_BASIS["1ijk".index(expression)])
        case Sum(links):
            terms = (tuple(-c for c in of(x)) if sign == "-" else of(x) for sign, x in links)
            return reduce(plus, terms)
        case Product(links):
            return reduce(times, (inverse(of(x)) if by == "/" else of(x) for by, x in links))
        case Power(base, exponent):
            n, *rest = of(exponent)
            if any(rest) or n.denominator != 1 or abs(n) > _BITS_LIMIT:
                raise BadInput(f"an exponent must be an integer, of size at most {_BITS_LIMIT}")
            return reduce(times, [of(base) if n >= 0 else inverse(of(base))] * abs(int(n)), ONE)
    unknown = expression.function if isinstance(expression, Call) else expression
    raise BadInput(f"cannot read a quaternion at {str(unknown)[:20]!r}: {_GRAMMAR}")


def _within_limit(x: Quaternion) -> Quaternion:
    if any(n.bit_length() > _BITS_LIMIT for c in x for n in (c.numerator, c.denominator)):
        raise LimitExceeded(f"a number in a quaternion is past the limit of {_BITS_LIMIT} bits")
    return x
