"""Bugs in the checks on a level, and in Eichler's formulas."""

from tests.standin.planting import Bug
from tests.standin.questions import at

BUGS = [
    Bug(
        "p-may-divide-n-plus", "genus", "Nothing checks that p is prime to N⁺.",
        "arithmetic", "gcd(p * n_minus, n_plus) == 1", "gcd(n_minus, n_plus) == 1",
        lambda: [at(2, 3, 2)],
    ),
    Bug(
        "odd-squares-are-prime", "genus", "Trial division stops just short of the square root.",
        "arithmetic", "n > 1 and factor(n) == {n: 1}",
        "n == 2 or n > 2 and n % 2 and all(n % d for d in range(3, int(n**0.5), 2))",
        lambda: [at(9, 2)],
    ),
    Bug(
        "elliptic-points-at-4-and-9", "genus",
        "Elliptic points survive where 4 or 9 divides N⁺.",
        "formulas", "0 if split % special**2 == 0 else count", "count",
        lambda: [at(7, 3, 4)],
    ),
    Bug(
        "index-at-fourth-powers", "genus",
        "The factor q^(e-1) of the index is taken from a loop that stops at cubes.",
        "formulas", "q ** (e - 1) * (q + 1)", "q ** min(e - 1, 2) * (q + 1)",
        lambda: [at(3, 5, 16)],
    ),
    Bug(
        "units-of-discriminant-3", "graph",
        "The order of discriminant 3 is taken to have cyclic units.",
        "formulas", "{(2, 1): [12], (3, 1): [6]}", "{(2, 1): [12]}",
        lambda: [at(2, 3)],
    ),
    Bug(
        "divisors-of-one-prime", "graph",
        "The list of divisors of N⁺ lacks those with two primes, and so their newforms.",
        "arithmetic", "found = [d * q**i for d in found for i in range(e + 1)]",
        "found += [q**i for i in range(1, e + 1)]",
        lambda: [at(7, 2, 15)],
    ),
    Bug(
        "rounded-third", "dimension", "In Riemann-Roch, k/3 is rounded to the nearest integer.",
        "formulas", "e3 * (k // 3)", "e3 * round(k / 3)",
        lambda: [at(2, 5, weight=8)],
    ),
    Bug(
        "float-mass", "dimension", "The mass is a float, and so wrong beyond 53 bits.",
        "formulas", "Fraction(phi * psi, 12)", "Fraction(phi * psi / 12).limit_denominator(12)",
        lambda: [at(2, 3, 5**27, weight=2)],
    ),
    Bug(
        "euler-criterion-at-2", "embeddings",
        "At a prime of N⁻ the symbol comes from Euler's criterion, which fails at 2.",
        "formulas", "1 - kronecker(discriminant, q)",
        "2 - (pow(discriminant, (q - 1) // 2, q) + 1) % q",
        lambda: [at(5, 2, discriminant=-7)],
    ),
    Bug(
        "conductor-at-n-minus", "embeddings", "An order that is not maximal at N⁻ is embedded.",
        "formulas", "0 if not_maximal else 1 - kronecker", "1 - kronecker",
        lambda: [at(5, 2, discriminant=-12)],
    ),
    Bug(
        "ambiguous-form-twice", "embeddings", "The class number counts (a, ±b, a) as two forms.",
        "formulas", "a < c or (a == c and b >= 0)", "a <= c",
        lambda: [at(7, 3, discriminant=-15)],
    ),
    Bug(
        "squarefree-factor-at-odd-primes", "embeddings",
        "At an odd prime of N⁺ the local factor is that of a squarefree level and a maximal order.",
        "formulas", "    if discriminant % q:\n", "    if discriminant % q or q > 2:\n",
        lambda: [at(5, 2, 9, discriminant=-3)],
    ),
]  # fmt: skip
