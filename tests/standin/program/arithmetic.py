"""Integers, residues of rationals, 2 by 2 matrices, and the checks on a level."""

from fractions import Fraction
from math import gcd, inf, lcm

from flint import fmpz


def require(condition, complaint):
    if not condition:
        raise ValueError(complaint)


def factor(n):
    """The exponent of each prime of n."""
    return {int(q): int(e) for q, e in fmpz(n).factor()}


def divisors(n):
    found = [1]
    for q, e in factor(n).items():
        found = [d * q**i for d in found for i in range(e + 1)]
    return sorted(found)


def is_prime(n):
    return n > 1 and factor(n) == {n: 1}


def prime(p):
    require(is_prime(int(p)), "p is not prime")
    return int(p)


def level(p, n_minus, n_plus):
    p, n_minus, n_plus = prime(p), int(n_minus), int(n_plus)
    exponents = list(factor(n_minus).values())
    require(all(e == 1 for e in exponents), "N- is not squarefree")
    require(len(exponents) % 2 == 1, "N- has an even number of primes")
    require(gcd(p, n_minus) == 1 and gcd(p * n_minus, n_plus) == 1, "two levels share a prime")
    return p, n_minus, n_plus


def even_weight(weight):
    weight = int(weight)
    require(weight >= 2 and weight % 2 == 0, "the weight is odd or less than 2")
    return weight


def valuation(x, p):
    """The valuation of an integer or a fraction. That of 0 is infinite."""
    if x == 0:
        return inf
    numerator, denominator, count = x.numerator, x.denominator, 0
    while numerator % p == 0:
        numerator, count = numerator // p, count + 1
    while denominator % p == 0:
        denominator, count = denominator // p, count - 1
    return count


def power(p, exponent):
    return Fraction(p) ** exponent


def modulo(x, modulus):
    """The residue of a rational whose denominator is prime to the modulus."""
    return x.numerator * pow(x.denominator, -1, modulus) % modulus


def residue(x, p, precision):
    """The element of Z[1/p] in [0, p^precision) that is congruent to the rational x."""
    order = valuation(x, p)
    if order >= precision:
        return Fraction(0)
    unit = x / power(p, order)
    return modulo(unit, p ** (precision - order)) * power(p, order)


def ball(x, p, precision):
    return {"residue": str(residue(x, p, precision)), "precision": precision}


def det(g):
    a, b, c, d = g
    return a * d - b * c


def adjugate(g):
    a, b, c, d = g
    return d, -b, -c, a


def times(g, *others):
    for e, f, x, y in others:
        a, b, c, d = g
        g = a * e + b * x, a * f + b * y, c * e + d * x, c * f + d * y
    return g


def primitive(entries):
    """The positive multiple of some rationals that consists of coprime integers."""
    denominator = lcm(*(x.denominator for x in entries))
    integers = [int(x * denominator) for x in entries]
    content = gcd(*integers)
    return tuple(x // content for x in integers)
