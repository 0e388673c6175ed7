"""Points of the upper half plane, from text. The text is parsed, and never run."""

import ast
import re
from fractions import Fraction

from flint import fmpq_poly

from btquotient.analytic.points import Computable, Point, vertex_under
from btquotient.arithmetic.balls import Ball, generator
from btquotient.arithmetic.elementary import square_root
from btquotient.arithmetic.integers import FACTOR_LIMIT, is_prime, rational_valuation
from btquotient.arithmetic.rational import to_fraction
from btquotient.errors import BadInput, LimitExceeded, require_integer

_LENGTH_LIMIT = 20_000
_BITS_LIMIT = 100_000
_ERROR_TERM = re.compile(r"\+\s*O\(\s*(\d{1,20})\s*(?:\*\*\s*\(?\s*(-?\d{1,6})\s*\)?\s*)?\)\s*$")
_SQUARE_ROOT = re.compile(r"sqrt\(\s*(-?\d{1,20})\s*\)")
_GRAMMAR = "write it with integers, + - * / ^, and w or one sqrt(D), as in 1/3 + 2*w + O(p^20)"


def point(p: int, text: str) -> Point:
    """A point such as ``1 + 2*w``, ``(1 + sqrt(-7))/2`` or ``3 + w + O(5^10)``.

    w generates Q_{p²}: it is the square root of the least positive non-residue, or a cube root of
    1 if p = 2. With no O-term the point is exact. Raises BadInput if it is on the boundary.
    """
    require_integer("p", p, least=2)
    if p >= FACTOR_LIMIT or not is_prime(p):
        raise BadInput("p must be a prime below 2^64")
    if len(text) > _LENGTH_LIMIT:
        raise LimitExceeded(f"the point is longer than the limit of {_LENGTH_LIMIT} characters")
    text, known = _split_error_term(text.replace("^", "**").replace("−", "-").strip(), p)
    radicands = set(map(int, _SQUARE_ROOT.findall(text)))
    if len(radicands) + ("w" in text) > 1:
        raise BadInput(f"the point mixes two irrationalities: {_GRAMMAR}")
    radicand = radicands.pop() if radicands else None
    t, d = generator(p) if radicand is None else (0, radicand)

    def irrational(precision: int) -> Ball:
        if radicand is None:
            return Ball.of(p, 0, 1, precision=precision)
        return square_root(radicand, p, precision)

    x, y = _coordinates(_SQUARE_ROOT.sub("w", text), fmpq_poly([-d, -t, 1]))
    if y == 0 or irrational(70).b == 0:
        raise BadInput(f"the point lies on the boundary Q_{p} of the upper half plane")
    exact = Computable(p, lambda n: irrational(n - rational_valuation(y, p)) * y + x)
    z = exact if known is None else exact.at_precision(known)
    vertex_under(z, p)
    return z


def _split_error_term(text: str, p: int) -> tuple[str, int | None]:
    if not (match := _ERROR_TERM.search(text)):
        return text, None
    if int(match[1]) != p:
        raise BadInput(f"the O-term of the point must be a power of p, as in O({p}^20)")
    known = int(match[2] or 1)
    if abs(known) * p.bit_length() > _BITS_LIMIT:
        raise LimitExceeded(f"the O-term of the point is past the limit of {_BITS_LIMIT} bits")
    return text[: match.start()], known


def _coordinates(text: str, modulus: fmpq_poly) -> tuple[Fraction, Fraction]:
    """(x, y) for the value x + y·w of the expression, where w is a root of the modulus."""

    def power(base: fmpq_poly, exponent: fmpq_poly) -> fmpq_poly:
        if exponent.degree() > 0 or exponent.denom() != 1:
            raise BadInput("an exponent in the point is not an integer")
        n = int(exponent[0].p)
        if abs(n) * (base.numer().height_bits() + base.denom().bit_length()) > _BITS_LIMIT:
            raise LimitExceeded(f"a number in the point is past the limit of {_BITS_LIMIT} bits")
        if n < 0:
            common, base, _ = base.xgcd(modulus)
            if not common.is_one():
                raise BadInput("the point divides by zero")
        result = fmpq_poly([1])
        for bit in bin(abs(n))[2:]:
            result = result * result * base ** int(bit) % modulus
        return result

    def value(node: ast.expr) -> fmpq_poly:
        match node:
            case ast.Constant(value=int(n)) if not isinstance(n, bool):
                return fmpq_poly([n])
            case ast.Name(id="w"):
                return fmpq_poly([0, 1])
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return -value(operand) if isinstance(sign, ast.USub) else value(operand)
            case ast.BinOp(left, ast.Add(), right):
                return value(left) + value(right)
            case ast.BinOp(left, ast.Sub(), right):
                return value(left) - value(right)
            case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right):
                exponent = fmpq_poly([1 if isinstance(operator, ast.Mult) else -1])
                return power(value(left), fmpq_poly([1])) * power(value(right), exponent) % modulus
            case ast.BinOp(left, ast.Pow(), right):
                return power(value(left), value(right))
        raise SyntaxError

    try:
        result = value(ast.parse(text.strip(), mode="eval").body)
    except BadInput:
        raise
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise BadInput(f"cannot read the point: {_GRAMMAR}") from None
    return to_fraction(result[0]), to_fraction(result[1])
