"""Towards Proposition 6.4: the shipped numbers of terms and of guard digits are enough.

Range: every prime, precision, weight, order of derivative, and distance from the boundary.
Assumes: the valuation of j is at most ⌊log_p j⌋; that of j! is at most j/(p - 1) (Legendre); and
the bounds on the moments of Theorem 6.3.
"""

import pytest
import z3

from btquotient.analytic.evaluation import evaluation_precision
from btquotient.arithmetic.elementary import exponential_terms
from btquotient.overconvergent.contraction import moment_count
from proofs.tools import shipped, theorem

pytestmark = pytest.mark.supports("6.4")

p, j, size, precision, half, digits = z3.Ints("p j size precision half digits")


def test_the_tail_of_the_exponential():
    """In units of 1/(p - 1), each term is smaller than the last by size·(p - 1) - 1."""
    rate = z3.Int("rate")
    terms = shipped(exponential_terms, p, size, precision)
    given = [p >= 2, precision >= 1, rate == size * (p - 1) - 1, rate >= 1, j >= terms]
    theorem(given, j * rate >= precision * (p - 1), but_not=(j - 1) * rate >= precision * (p - 1))


def test_the_bound_on_the_terms_of_the_logarithm_never_falls():
    """From j to j + 1 the floor of the logarithm rises by at most 1, as p·power > power ≥ j + 1."""
    power, rise = z3.Ints("power rise")
    theorem([p >= 2, j >= 1, power > j], p * power > j + 1, but_not=power > j + 1)
    theorem(
        [size >= 1, rise <= 1],
        (j + 1) * size - rise >= j * size,
        but_not=(j + 1) * size - rise > j * size,
    )


def test_the_tail_of_an_integral():
    """Coefficients that fall by at most one a term meet moments that rise by one a term."""
    floor, coefficient, moment, exponent = z3.Ints("floor coefficient moment exponent")
    count = shipped(moment_count, 2 * half, precision - floor)
    given = [half >= 0, precision > floor, j >= count, moment >= floor + j - half]
    given.append(coefficient >= exponent - (j - count))
    term = coefficient + moment
    theorem(given, term >= exponent + precision, but_not=term > exponent + precision)


def test_the_guard_digits_of_an_evaluation():
    """An error in the moments is divided by det^(n/2) on each disc, and by the affine map."""
    order, height, error = z3.Ints("order height error")
    given = [
        half >= 0,
        order >= 0,
        error >= shipped(evaluation_precision, digits, 2 * half, order, height),
    ]
    result = error - half - height * (half + 1) - height * order
    theorem(given, result >= digits, but_not=result > digits)


def test_the_entries_that_the_fast_lift_skips_never_matter():
    """Row i has valuation ≥ i - n/2, and the scaled moment j has valuation ≥ j - n/2."""
    i = z3.Int("i")
    given = [half >= 0, i > 2 * half, j >= digits + 2 * half - i]
    theorem(given, (i - half) + (j - half) >= digits, but_not=(i - half) + (j - half) > digits)
