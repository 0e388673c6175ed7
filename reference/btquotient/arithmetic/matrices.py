"""Integer 2×2 matrices. Scalars act trivially on everything here, so these stand for PGL₂(Q)."""

from math import gcd
from typing import NamedTuple

from btquotient.arithmetic.integers import valuation
from btquotient.arithmetic.notation import decimal, matrix_latex


class Matrix(NamedTuple):
    """The matrix with rows (a, b) and (c, d)."""

    a: int
    b: int
    c: int
    d: int

    def __matmul__(self, other: "Matrix") -> "Matrix":
        a, b, c, d = self
        e, f, g, h = other
        return Matrix(a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h)

    @property
    def det(self) -> int:
        return self.a * self.d - self.b * self.c

    @property
    def adjugate(self) -> "Matrix":
        """The paper's g*, with g g* = det g: an inverse, up to a scalar."""
        return Matrix(self.d, -self.b, -self.c, self.a)

    def content(self, p: int) -> int:
        """The largest power of p that divides every entry."""
        return int(p ** valuation(gcd(*self), p))

    def divided_by(self, n: int) -> "Matrix":
        """The quotient by a common factor of the entries."""
        return Matrix(self.a // n, self.b // n, self.c // n, self.d // n)

    def primitive(self, p: int) -> "Matrix":
        """The multiple by a power of p that is integral, and nonzero modulo p."""
        return self.divided_by(self.content(p))

    def _latex_(self) -> str:
        return matrix_latex([map(decimal, self[:2]), map(decimal, self[2:])])

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


IDENTITY = Matrix(1, 0, 0, 1)
