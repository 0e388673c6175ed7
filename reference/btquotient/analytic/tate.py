"""The Tate period of one given elliptic curve, from its j-invariant.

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


def _j_times_q(ring: fmpz_mod_poly_ctx, terms: int) -> fmpz_mod_poly:
    """The first terms of E₄³/Π(1 - q^n)²⁴."""
    eisenstein = ring([1, *(240 * sum(d**3 for d in divisors(n)) for n in range(1, terms))])
    euler = ring.one()
    for n in range(1, terms):
        euler = (euler - euler.left_shift(n)).truncate(terms)
    partitions = euler.inverse_series_trunc(terms)
    return eisenstein.pow_trunc(3, terms).mul_low(partitions.pow_trunc(24, terms), terms)
