"""A caller's rational function: as text, as two lists, or as Sage's, SymPy's or PARI's."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_poly

from btquotient.analytic.points import Point
from btquotient.api.function_text import is_zero, quotient_of_text
from btquotient.api.limits import Limits
from btquotient.api.points import is_point
from btquotient.arithmetic.foreign import as_number, require_unramified
from btquotient.arithmetic.rational import to_fraction
from btquotient.arithmetic.surds import Surd
from btquotient.errors import BadInput
from btquotient.inputs.functions import quotient_coefficients
from btquotient.inputs.kinds import refuse

FunctionLike = Any
"""Text in one variable; (numerator, denominator), each constant first; or a library's function."""

_KINDS = "rational: text such as '1/(t^2 + 1)', two lists, or Sage's, SymPy's or PARI's"


def to_rational_function(given: FunctionLike, p: int, limits: Limits) -> list[list[Point]]:
    """The numerator and the denominator. If they are over Q, their common factor is cancelled."""
    if isinstance(given, str):
        parts: Any = quotient_of_text(given, p, limits)
    elif (parts := quotient_coefficients(given)) is None:
        refuse("the function", _KINDS, given)
    limits.require("order", max(map(len, parts)) - 1)
    numerator, denominator = (_polynomial(part, p) for part in parts)
    if all(map(is_zero, denominator)):
        raise BadInput("the denominator of the function is zero")
    top, bottom = _over_q(numerator), _over_q(denominator)
    if top is None or bottom is None:
        return [numerator, denominator]
    reduced = (part // top.gcd(bottom) for part in (top, bottom))
    return [_polynomial([to_fraction(c) for c in part.coeffs()], p) for part in reduced]


def _polynomial(given: Sequence[Any], p: int) -> list[Point]:
    """With no leading coefficient that is exactly zero, unless it is the only one."""
    name = "a coefficient of the function"
    polynomial = [c if is_point(c) and c.p == p else as_number(name, c, p) for c in given]
    for c in polynomial:
        require_unramified(name, c.at_precision(0))
    degree = max((j for j, c in enumerate(polynomial) if not is_zero(c)), default=0)
    return polynomial[: degree + 1] or [Surd(p, 0)]


def _over_q(polynomial: Sequence[Point]) -> fmpq_poly | None:
    rational = [c.x for c in polynomial if isinstance(c, Surd) and not c.y]
    if len(rational) < len(polynomial):
        return None
    return fmpq_poly([fmpq(x.numerator, x.denominator) for x in rational])
