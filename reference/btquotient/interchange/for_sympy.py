"""SymPy's expressions and matrices. Importing this imports SymPy."""

from collections.abc import Sequence
from typing import Any

import sympy

from btquotient.arithmetic.balls import Ball, Rational
from btquotient.arithmetic.ramified import RamifiedBall
from btquotient.arithmetic.surds import Surd
from btquotient.interchange.equations import polynomial
from btquotient.interchange.system import Scalar, System


class SymPy(System):
    """SymPy has no p-adic numbers. So a ball is its centre, plus p^n times a new unknown O."""

    def numbers(self, entries: Sequence[Scalar]) -> list[Any]:
        return [self._ball(x) if isinstance(x, Ball) else _rational(x) for x in entries]

    def vector(self, entries: Sequence[Scalar]) -> Any:
        return sympy.Matrix(len(entries), 1, self.numbers(entries))

    def matrix(self, rows: Sequence[Sequence[Scalar]]) -> Any:
        return sympy.Matrix([self.numbers(row) for row in rows])

    def algebraic(self, field: Sequence[Rational], elements: Sequence[Sequence[Rational]]) -> Any:
        theta = sympy.rootof(sympy.Poly(self.numbers(field)[::-1], sympy.Symbol("t")), 0)
        return [sum(c * theta**i for i, c in enumerate(self.numbers(x))) for x in elements]

    def surd(self, z: Surd) -> Any:
        return _rational(z.x) + _rational(z.y) * sympy.sqrt(_rational(z.radicand))

    def quaternion(self, algebra: Sequence[Rational], coefficients: Sequence[Rational]) -> Any:
        """SymPy has only Hamilton's quaternions, so our i is √(-i²) times theirs."""
        i, j = (sympy.sqrt(-square) for square in self.numbers(algebra))
        pairs = zip(self.numbers(coefficients), (1, i, j, i * j), strict=True)
        return sympy.Quaternion(*(c * scale for c, scale in pairs))

    def curve(self, model: str, variables: Sequence[str], equations: Sequence[str]) -> Any:
        symbols = {name: sympy.Symbol(name) for name in variables}
        return [polynomial(equation, sympy.Integer(1), symbols) for equation in equations]

    def _ball(self, ball: Ball) -> Any:
        error = sympy.Integer(ball.p) ** _rational(ball.precision) * sympy.Dummy("O")
        return self._centre(ball) + error

    def _centre(self, ball: Ball) -> Any:
        if isinstance(ball, RamifiedBall):
            of_one, of_root = map(self._centre, ball.centre)
            return of_one + of_root * sympy.sqrt(ball.radicand)
        x, y = self.numbers(ball.coordinates)
        return x + y * self.surd(Surd.w(ball.p))


def _rational(x: Rational) -> Any:
    return sympy.Rational(x.numerator, x.denominator)
