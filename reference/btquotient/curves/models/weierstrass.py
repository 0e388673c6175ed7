"""Any Weierstrass equation over Q, and the way to it from the short one y² = x³ - 27c₄x - 54c₆.

A coordinate may lie in any ring that FLINT's rational numbers act on.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq


class Weierstrass(NamedTuple):
    """y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆."""

    a1: fmpq
    a2: fmpq
    a3: fmpq
    a4: fmpq
    a6: fmpq

    @staticmethod
    def of(coefficients: Iterable[int | Fraction]) -> "Weierstrass":
        return Weierstrass(*(fmpq(a.numerator, a.denominator) for a in coefficients))

    @property
    def b2(self) -> fmpq:
        return self.a1**2 + 4 * self.a2

    @property
    def invariants(self) -> tuple[fmpq, fmpq]:
        """c₄ and c₆."""
        b4, b6 = self.a1 * self.a3 + 2 * self.a4, self.a3**2 + 4 * self.a6
        return self.b2**2 - 24 * b4, -(self.b2**3) + 36 * self.b2 * b4 - 216 * b6

    def residual(self, x: Any, y: Any) -> Any:
        """The left side less the right."""
        return y * (y + x * self.a1 + self.a3) - (((x + self.a2) * x + self.a4) * x + self.a6)

    def from_short(self, x: Any, y: Any, scale: Any = 1) -> tuple[Any, Any]:
        """From the short model whose c₄ and c₆ are ours, divided by scale⁴ and scale⁶."""
        long_x = (x * scale**2 - 3 * self.b2) / 36
        return long_x, (y * scale**3 / 108 - long_x * self.a1 - self.a3) / 2

    def squared_scale(self, c4: Any, c6: Any) -> Any:
        """The scale² from an isomorphic short model with these invariants, neither of them 0."""
        ours4, ours6 = self.invariants
        return (c4 * ours6) / (c6 * ours4)
