"""Definite quaternion algebras over Q."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import prod

from btquotient.arithmetic.integers import factor, hilbert_symbol
from btquotient.errors import BadInput

Quaternion = tuple[Fraction, ...]
"""The coefficients of 1, i, j and k."""

STANDARD_BASIS = tuple(tuple(Fraction(m == n) for n in range(4)) for m in range(4))
ONE = STANDARD_BASIS[0]


@dataclass(frozen=True)
class Algebra:
    """The algebra with i² = a, j² = b and k = ij = -ji. Raises BadInput unless a, b < 0."""

    a: int
    b: int

    def __post_init__(self) -> None:
        if self.a >= 0 or self.b >= 0:
            raise BadInput("the algebra is not definite: both structure constants must be negative")

    @cached_property
    def suspect_primes(self) -> list[int]:
        """The primes of 2ab. At all others, 1, i, j and k span a maximal order."""
        return sorted({2, *factor(self.a), *factor(self.b)})

    @cached_property
    def discriminant(self) -> int:
        """The product of the primes at which the algebra is a division algebra."""
        return prod(q for q in self.suspect_primes if hilbert_symbol(self.a, self.b, q) == -1)

    def product(self, x: Quaternion, y: Quaternion) -> Quaternion:
        a, b = self.a, self.b
        return (
            x[0] * y[0] + a * x[1] * y[1] + b * x[2] * y[2] - a * b * x[3] * y[3],
            x[0] * y[1] + x[1] * y[0] - b * x[2] * y[3] + b * x[3] * y[2],
            x[0] * y[2] + x[2] * y[0] + a * x[1] * y[3] - a * x[3] * y[1],
            x[0] * y[3] + x[3] * y[0] + x[1] * y[2] - x[2] * y[1],
        )

    def pairing(self, x: Quaternion, y: Quaternion) -> Fraction:
        """trd(x ȳ)."""
        a, b = self.a, self.b
        return 2 * (x[0] * y[0] - a * x[1] * y[1] - b * x[2] * y[2] + a * b * x[3] * y[3])

    def norm(self, x: Quaternion) -> Fraction:
        """nrd(x) = x x̄."""
        return self.pairing(x, x) / 2


def conjugate(x: Quaternion) -> Quaternion:
    return x[0], -x[1], -x[2], -x[3]


def definite_algebra(discriminant: int) -> Algebra:
    """The algebra (-q, -discriminant) with the least q that gives it this discriminant.

    Dirichlet's theorem supplies a q whenever the discriminant is squarefree with an odd number
    of primes. Raises BadInput otherwise.
    """
    exponents = list(factor(discriminant).values())
    if discriminant < 2 or max(exponents) > 1 or len(exponents) % 2 == 0:
        raise BadInput(f"no definite quaternion algebra has discriminant {discriminant}")
    candidates = (Algebra(-q, -discriminant) for q in count(1))
    return next(algebra for algebra in candidates if algebra.discriminant == discriminant)
