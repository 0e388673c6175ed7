"""The triple (p, N⁻, N⁺) that names a group Γ."""

from collections.abc import Callable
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
        require_level(self.p, self.n_minus, self.n_plus, is_prime, factor)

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


def require_level(
    p: int,
    n_minus: int,
    n_plus: int,
    test_p: Callable[[int], bool],
    factor_n_minus: Callable[[int], dict[int, int]],
) -> list[int]:
    """The primes of N⁻, if three positive integers are a level. Raises BadInput if they are not.

    The size of the numbers is limited only by the given primality test and way of factoring.
    """
    if not test_p(p):
        raise BadInput(f"{_named('p', p)} is not prime")
    ramified = factor_n_minus(n_minus)
    if any(e > 1 for e in ramified.values()):
        raise BadInput(f"{_named('N-', n_minus)} is not squarefree")
    if len(ramified) % 2 == 0:
        raise BadInput(
            f"{_named('N-', n_minus)} has an even number of prime factors, so its quaternion "
            "algebra is indefinite; a definite one needs an odd number"
        )
    if n_minus % p == 0:
        raise BadInput(f"{_named('p', p)} and {_named('N-', n_minus)} are not coprime")
    if gcd(n_plus, p * n_minus) > 1:
        raise BadInput(f"{_named('N+', n_plus)} and {_named('p N-', p * n_minus)} are not coprime")
    return list(ramified)


def _named(name: str, value: int) -> str:
    """The name, with the value unless that would swamp the message."""
    return f"{name} = {value}" if value < 10**40 else name
