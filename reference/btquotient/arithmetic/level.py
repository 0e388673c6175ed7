"""The triple (p, N⁻, N⁺) that names a group Γ."""

from dataclasses import dataclass
from math import gcd

from btquotient.arithmetic.integers import FACTOR_LIMIT, factor, is_prime
from btquotient.errors import BadInput, LimitExceeded, require_integer


@dataclass(frozen=True, order=True)
class Level:
    """A prime p, the discriminant N⁻ of a definite algebra, and an Eichler level N⁺.

    Raises BadInput, naming the cause, for a triple that is no level.
    """

    p: int
    n_minus: int
    n_plus: int = 1

    def __post_init__(self) -> None:
        for name, value in (("p", self.p), ("N-", self.n_minus), ("N+", self.n_plus)):
            require_integer(name, value, least=1)
            if value >= FACTOR_LIMIT:
                raise LimitExceeded(f"{name} is too large to factor: the limit is 2^64")
        if self.conductor >= FACTOR_LIMIT:
            raise LimitExceeded("p N- N+ is too large to factor: the limit is 2^64")
        if not is_prime(self.p):
            raise BadInput(f"p = {self.p} is not prime")
        exponents = factor(self.n_minus).values()
        if any(e > 1 for e in exponents):
            raise BadInput(f"N- = {self.n_minus} is not squarefree")
        if len(exponents) % 2 == 0:
            raise BadInput(
                f"N- = {self.n_minus} has an even number of prime factors, so its quaternion "
                "algebra is indefinite; a definite one needs an odd number"
            )
        if self.n_minus % self.p == 0:
            raise BadInput(f"p = {self.p} and N- = {self.n_minus} are not coprime")
        if gcd(self.n_plus, self.discriminant) > 1:
            raise BadInput(f"N+ = {self.n_plus} and p N- = {self.discriminant} are not coprime")

    @property
    def discriminant(self) -> int:
        """pN⁻, the discriminant of the indefinite algebra of the Shimura curve."""
        return self.p * self.n_minus

    @property
    def conductor(self) -> int:
        """pN⁻N⁺, the level of the classical modular forms."""
        return self.discriminant * self.n_plus

    def __str__(self) -> str:
        return f"({self.p}, {self.n_minus}, {self.n_plus})"
