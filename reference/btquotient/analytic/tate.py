"""The Tate period of one given elliptic curve, from its j-invariant; and the way back.

The curves of an isogeny class share a form and an L-invariant, but not a period. Integration gives
that of the optimal quotient only: see `analytic.periods`.
"""

from fractions import Fraction
from math import ceil

from flint import fmpz_mod_poly, fmpz_mod_poly_ctx

from btquotient.arithmetic.balls import Ball, scaled_ball
from btquotient.arithmetic.integers import divisors, rational_valuation, residue


def period_of_j(j: Fraction, p: int, digits: int) -> Ball:
    """The q in pZ_p with j(q) = j, to that many significant digits, for j of negative valuation.

    The series J(q) = q·j(q) = 1 + 744q + ... is integral, and q = J(q)/j. If v is the valuation
    of 1/j, that map gains v digits a step, and the term q^k of J has valuation at least kv.
    """
    v = -rational_valuation(j, p)
    steps, modulus = -(-digits // v), p**digits
    series = _j_times_q(fmpz_mod_poly_ctx(modulus), steps)
    unit = first = residue(1 / (j * p**v), modulus)  # q/p^v, which is right to v digits already
    for _ in range(steps - 1):
        unit = first * int(series(unit * p**v)) % modulus
    return scaled_ball(p, unit, 0, v, v + digits)


def modular_invariants(q: Ball) -> tuple[Ball, Ball, Ball]:
    """c₄, c₆ and j of the Tate curve of a period, each to as many significant digits as it has."""
    p, size, digits = q.p, q.valuation, q.precision - q.valuation
    ring, terms = fmpz_mod_poly_ctx(p**digits), -(-digits // size)
    series = _eisenstein(ring, 4, terms), -_eisenstein(ring, 6, terms), _j_times_q(ring, terms)
    c4, c6, j_times_q = (Ball.of(p, int(f(q.a * p**size)), precision=digits) for f in series)
    return c4, c6, j_times_q / q


def tate_point(u: Ball, q: Ball) -> tuple[Ball, Ball] | None:
    """The point of u on the Tate curve y² = x³ - 27c₄x - 54c₆; None if u may lie in q^Z.

    With g(t) = t/(1 - t)², let X be the sum of g(q^n·u) over all n, less twice that of g(q^n) over
    n ≥ 1. Then x = 36X + 3, and y = 108u·dX/du. With |q| < |u| ≤ 1, the terms beyond ±n have
    valuation over n·v(q).
    """

    def terms(t: Ball) -> tuple[Ball, Ball]:
        """g(t) and t·g'(t). Under t ↦ 1/t the first stays, and the second changes its sign."""
        reciprocal = (1 - t).inverse()
        g = t * reciprocal**2
        return g, g * (1 + t) * reciprocal

    if shift := u.valuation // q.valuation:
        u /= q**shift
    if 1 in u:
        return None
    digits = ceil(min(u.precision - u.valuation, q.precision - q.valuation))
    (x, y), power, inverse = terms(u), q, u.inverse()
    for _ in range(-(-digits // q.valuation)):
        (up_x, up_y), (down_x, down_y) = terms(power * u), terms(power * inverse)
        x, y = x + up_x + down_x - 2 * power / (1 - power) ** 2, y + up_y - down_y
        power *= q
    return 36 * x.at_precision(digits) + 3, 108 * y.at_precision(digits)


def _eisenstein(ring: fmpz_mod_poly_ctx, weight: int, terms: int) -> fmpz_mod_poly:
    """The first terms of E₄ or E₆."""
    scale = {4: 240, 6: -504}[weight]
    return ring(
        [1, *(scale * sum(d ** (weight - 1) for d in divisors(n)) for n in range(1, terms))]
    )


def _j_times_q(ring: fmpz_mod_poly_ctx, terms: int) -> fmpz_mod_poly:
    """The first terms of E₄³/Π(1 - q^n)²⁴."""
    eisenstein, euler = _eisenstein(ring, 4, terms), ring.one()
    for n in range(1, terms):
        euler = (euler - euler.left_shift(n)).truncate(terms)
    partitions = euler.inverse_series_trunc(terms)
    return eisenstein.pow_trunc(3, terms).mul_low(partitions.pow_trunc(24, terms), terms)
