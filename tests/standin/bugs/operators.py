"""Bugs in Hecke operators and involutions."""

from tests.standin.planting import Bug
from tests.standin.questions import at

BUGS = [
    Bug(
        "recurrence-of-weight-2", "hecke", "The recurrence at prime powers has ℓ for ℓ^(k-1).",
        "modular", "ell ** (weight - 1) * previous", "ell * previous",
        lambda: [at(2, 5, weight=4, ell=9)],
    ),
    Bug(
        "recurrence-stands-still", "hecke",
        "The recurrence never moves its older term on, which shows from cubes.",
        "modular", "previous, current = current, first", "current = first",
        lambda: [at(3, 5, weight=2, ell=8)],
    ),
    Bug(
        "old-copies-added", "hecke", "The numbers of old copies at two primes are added.",
        "modular", "prod(e + 1 for e in factor(rest).values())", "1 + sum(factor(rest).values())",
        lambda: [at(2, 7, 15, weight=2, ell=11)],
    ),
    Bug(
        "cache-forgets-the-prime", "hecke", "The cache of operators is keyed on the space alone.",
        "modular", "key = conductor, weight, ell", "key = conductor, weight",
        lambda: [at(2, 7, weight=2, ell=15)],
    ),
    Bug(
        "one-sign-for-all-primes", "atkin_lehner",
        "The sign at the ramified primes of q is applied once, however many there are.",
        "involutions", "len(factor(gcd(q, p * n_minus)))", "(gcd(q, p * n_minus) > 1)",
        lambda: [at(2, 7, weight=2, q=14)],
    ),
    Bug(
        "divisor-unchecked", "atkin_lehner", "Nothing checks that q divides the level.",
        "involutions", "q > 0 and whole % q == 0 and", "q > 0 and",
        lambda: [at(2, 7, weight=2, q=3)],
    ),
    Bug(
        "maximal-order-forgotten", "atkin_lehner",
        "For q ≡ 3 modulo 4, the fixed points of the order of discriminant -q are left out.",
        "involutions", "if q % 4 == 3:", "if q == 3:",
        lambda: [at(3, 7, weight=2, q=7)],
    ),
]  # fmt: skip
