"""The action of the monoid on moments, in exact arithmetic."""

from fractions import Fraction

from .arithmetic import det, even_weight, prime, require, residue


def times_linear(series, slope, constant):
    return [constant * x + slope * y for x, y in zip(series, [0, *series], strict=False)]


def over_linear(series, slope, constant):
    quotient = [0]
    for x in series:
        quotient.append(Fraction(x - slope * quotient[-1], constant))
    return quotient[1:]


def contraction(p, weight, moments, level, matrix):
    """Moment j of s·μ is the integral of det^(-n/2)·(ax + b)^j·(cx + d)^(n-j)."""
    p, n, level = prime(p), even_weight(weight) - 2, int(level)
    moments = [Fraction(x) for x in moments]
    a, b, c, d = s = [int(x) for x in matrix]
    require(c % p == 0 and d % p != 0 and det(s) != 0, "the matrix is outside the monoid")
    terms = len(moments)
    series = [Fraction(1, det(s) ** (n // 2))] + [0] * (terms - 1)
    for _ in range(n):
        series = times_linear(series, c, d)
    moved = []
    for j in range(len(moments)):
        moment = sum(x * y for x, y in zip(series, moments, strict=False))
        moved.append(str(residue(moment, p, level - j)))
        series = over_linear(times_linear(series, a, b), c, d)
    return moved
