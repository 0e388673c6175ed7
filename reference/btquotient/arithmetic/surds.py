"""Exact numbers x + y·√r over Q_p, with x, y and r rational; and their arithmetic with balls."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil

from btquotient.arithmetic.balls import Ball, Rational, generator
from btquotient.arithmetic.elementary import square_root
from btquotient.arithmetic.integers import rational_valuation
from btquotient.arithmetic.notation import brief, decimal, sum_text
from btquotient.arithmetic.ramified import any_square_root, radicand_of
from btquotient.errors import BadInput
from btquotient.inputs.numbers import IntegerLike, as_exponent


@dataclass(frozen=True, repr=False)
class Surd:
    """x + y·√radicand, with the root that `any_square_root` chooses. It has any digits asked."""

    p: int
    x: Rational
    y: Rational = 0
    radicand: Rational = 0

    @staticmethod
    def sqrt(p: int, radicand: Rational) -> "Surd":
        return Surd(p, 0, 1, radicand)

    @staticmethod
    def root_of(p: int, b: Rational, c: Rational) -> "Surd":
        """The root (-b + √(b² - 4c))/2 of t² + bt + c. For the polynomial of w, this is w."""
        return (Surd(p, -b) + Surd.sqrt(p, b * b - 4 * c)) * Surd(p, Fraction(1, 2))

    @staticmethod
    def w(p: int) -> "Surd":
        t, d = generator(p)
        return Surd.root_of(p, -t, -d)

    def at_precision(self, precision: IntegerLike) -> Ball:
        precision = as_exponent("the precision", precision)
        if self.y == 0:
            return Ball.of(self.p, self.x, precision=precision)
        digits = precision - rational_valuation(self.y, self.p)
        root = any_square_root(self.radicand, self.p, digits)
        return (root * self.y + self.x).at_precision(precision)

    def to_digits(self, significant: int) -> Ball:
        """A ball with at least that many significant digits, unless the number is in Q_p."""
        # x and y·√radicand lie on different lines, so they cancel by one digit at most, at p = 2.
        squares = [self.x * self.x, self.y * self.y * self.radicand]
        size = min((rational_valuation(s, self.p) // 2 for s in squares if s), default=0)
        return self.at_precision(size + 1 + significant)

    @property
    def is_ramified(self) -> bool:
        return self.y != 0 and radicand_of(self.radicand, self.p) is not None

    @property
    def lies_in_qp(self) -> bool:
        if self.y == 0 or self.radicand == 0:
            return True
        if self.is_ramified:
            return False
        # The coefficient of w in the root is 0, or is seen within two digits of its first.
        first = rational_valuation(self.radicand, self.p) // 2
        return square_root(self.radicand, self.p, first + 2).b == 0

    def __add__(self, other: "Surd") -> "Surd":
        return Surd(self.p, self.x + other.x, self.y + other.y, self._shared_radicand(other))

    def __neg__(self) -> "Surd":
        return replace(self, x=-self.x, y=-self.y)

    def __mul__(self, other: "Surd") -> "Surd":
        radicand = self._shared_radicand(other)
        x = self.x * other.x + radicand * self.y * other.y
        return Surd(self.p, x, self.x * other.y + self.y * other.x, radicand)

    def inverse(self) -> "Surd":
        norm = Fraction(self.x * self.x - self.radicand * self.y * self.y)
        if norm == 0:
            raise BadInput("the point divides by zero")
        return replace(self, x=self.x / norm, y=-self.y / norm)

    def __repr__(self) -> str:
        return f"<{self.p}-adic point {brief(self._text(latex=False))}>"

    def _latex_(self) -> str:
        return self._text(latex=True)

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _text(self, latex: bool) -> str:
        w, radicand = Surd.w(self.p), decimal(self.radicand)
        if self.radicand == w.radicand:
            y = Fraction(self.y) / w.y
            return sum_text([(self.x - y * w.x, ""), (y, "w")], latex)
        root = rf"\sqrt{{{radicand}}}" if latex else f"sqrt({radicand})"
        return sum_text([(self.x, ""), (self.y, root)], latex)

    def _shared_radicand(self, other: "Surd") -> Rational:
        if self.radicand and other.radicand and self.radicand != other.radicand:
            raise BadInput("the point mixes two irrationalities: use w, or one sqrt(D)")
        return self.radicand or other.radicand


Number = Surd | Ball
"""A p-adic number, exact or not."""


def add(first: Number, second: Number) -> Number:
    """The sum. Beside a ball, a surd becomes one that costs it no digit."""
    if isinstance(first, Surd):
        return first + second if isinstance(second, Surd) else add(second, first)
    return first + (
        second if isinstance(second, Ball) else second.at_precision(ceil(first.precision))
    )


def multiply(first: Number, second: Number) -> Number:
    """Likewise; and an exact zero stays exact."""
    if isinstance(first, Surd):
        return first * second if isinstance(second, Surd) else multiply(second, first)
    if isinstance(second, Ball):
        return first * second
    significant = max(ceil(first.precision - first.valuation), 1)
    return second if second.x == second.y == 0 else first * second.to_digits(significant)
