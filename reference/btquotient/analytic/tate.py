"""The Tate period of one given elliptic curve, from its j-invariant; and the way back.

The curves of an isogeny class share a form and an L-invariant, but not a period. Integration gives
that of the optimal quotient only: see `analytic.periods`.
"""

from fractions import Fraction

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


def abscissa(u: Ball, q: Ball) -> Ball:
    """The x of the point u of the Tate curve y² = x³ - 27c₄x - 54c₆, for u not in q^Z.

    It is 36·X + 3, where X = Σ q^n·u/(1 - q^n·u)² over all n, less twice Σ q^n/(1 - q^n)² over
    n ≥ 1. With |q| < |u| ≤ 1, the terms beyond ±n have valuation over n·v(q).
    """

    def term(t: Ball) -> Ball:
        return t / (1 - t) ** 2

    u /= q ** (u.valuation // q.valuation)
    total, digits = term(u), u.precision - u.valuation
    for n in range(1, -(-digits // q.valuation) + 1):
        power = q**n
        total += term(power * u) + term(power / u) - 2 * term(power)
    return 36 * total.at_precision(digits) + 3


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
