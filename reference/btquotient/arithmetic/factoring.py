"""Factoring beyond 2^64, where that is quick.

Trial division comes first. What it leaves is factored if it is small, is a power, is prime, or has
a factor that a short search by elliptic curves finds. Each step has a limit on the size of its
input, at which it takes about a second. No clock is read, so a refusal does not depend on the load.
Every prime is certified by FLINT, and none is merely probable.

The ``name`` that a function takes is what its error calls the number.
"""

from collections import Counter

from flint import fmpz

from btquotient.arithmetic.integers import is_prime, primes
from btquotient.errors import LimitExceeded

TRIAL_PRIMES = 10_000
"""Trial division is by this many primes: those up to 104729."""
FACTOR_BITS = 36
"""The search finds most factors up to this size."""

TRIAL_BITS = 2**21
"""The limit for trial division, and so for everything."""
POWER_BITS = 2**17
"""The limit for finding the root of a power."""
SEARCH_BITS = 2048
"""The limit for the search, and for showing that a number is composite."""
PRIME_BITS = 800
"""The limit for certifying a prime."""
SIEVE_BITS = 180
"""The limit for factoring a number whatever its factors are."""


def quick_is_prime(name: str, n: int) -> bool:
    """Whether n is prime. Raises LimitExceeded if that would be slow to certify."""
    if n.bit_length() <= PRIME_BITS:
        return is_prime(n)
    if n.bit_length() <= SEARCH_BITS and not fmpz(n).is_probable_prime():
        return False
    raise LimitExceeded(f"{name} is too large to certify as prime: the limit is 2^{PRIME_BITS}")


def quick_factors(name: str, n: int) -> dict[int, int]:
    """The primes of n > 0, ascending, with their exponents. Raises LimitExceeded if slow."""
    if n.bit_length() > TRIAL_BITS:
        raise LimitExceeded(f"{name} is too large to factor: the limit is 2^{TRIAL_BITS}")
    found: Counter[int] = Counter()
    waiting = fmpz(n).factor(trial_limit=TRIAL_PRIMES)
    while waiting:
        part, exponent = waiting.pop()
        if part.bit_length() <= SEARCH_BITS and quick_is_prime(f"a factor of {name}", int(part)):
            found[int(part)] += exponent
        else:
            waiting += [(piece, exponent * e) for piece, e in _split(name, part)]
    return dict(sorted(found.items()))


def _split(name: str, n: fmpz) -> list[tuple[fmpz, int]]:
    """n as a product of powers of smaller numbers, which need not be prime."""
    bits = n.bit_length()
    if bits <= SIEVE_BITS:
        return n.factor()
    if bits <= POWER_BITS and n.is_perfect_power():
        return next([(root, k)] for k in primes() if (root := n.root(k)) ** k == n)
    if bits <= SEARCH_BITS and (pieces := n.factor_smooth(FACTOR_BITS, 0)) != [(n, 1)]:
        return pieces
    raise LimitExceeded(
        f"{name} cannot be factored quickly: a factor of {bits} bits is left, and the limit for "
        f"one with no small prime is {SIEVE_BITS}"
    )
