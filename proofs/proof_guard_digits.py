"""Towards Proposition 6.4: the digits that are asked of points, and of factors, are enough.

Range: every precision, and every distance from v₀.
Assumes: a product of balls has the significant digits of its worse factor; and the valuations that
the docstring of each function states.
"""

import pytest
import z3

from btquotient.analytic.cm import local_precision, ramified_precision, root_digits
from btquotient.analytic.coleman import endpoint_precision, exponent_digits, logarithm_digits
from btquotient.analytic.evaluation import point_precision, term_precision
from btquotient.analytic.integrals import moment_precision
from btquotient.analytic.points import matrix_digits, preimage_precision
from btquotient.analytic.rational_functions import series_digits
from btquotient.fast.series import chart_digits
from proofs.tools import shipped, theorem

pytestmark = pytest.mark.supports("6.4")

digits, depth, size, index, p = z3.Ints("digits depth size index p")
WITHIN_DEPTH = [depth >= 0, size >= 0, size <= depth]


@pytest.mark.parametrize(
    ("function", "loss"),
    [
        (point_precision, size),  # z - z̄ has this valuation, and is divided out
        (endpoint_precision, size + 1),  # so is p·(dz - b)
        (matrix_digits, 2 * size),  # a quadratic in z has valuation at least -2·size
        (root_digits, 2 * size),  # the determinant is divided out twice
        (local_precision, 1 + 2 * size),  # a 2, and the stretching by a vertex
        (preimage_precision, 2 * size + 2 * size),  # the stretching, and what balls do not see
        (series_digits, size),  # x^size is y^size/p^size
    ],
    ids=lambda case: getattr(case, "__name__", ""),
)
def test_the_loss_within_a_depth_is_covered(function, loss):
    left = shipped(function, digits, depth) - loss
    theorem(WITHIN_DEPTH, left >= digits, but_not=left > digits)


def test_a_ramified_cm_point():
    """In halves of a digit: c has valuation at most 2, and the point at least -1/2."""
    given = shipped(local_precision, shipped(ramified_precision, digits), depth)
    left = 2 * given - 2 * 2 - 1 - 2 * (2 * size + 1)
    theorem(WITHIN_DEPTH, left >= 2 * digits, but_not=left > 2 * digits + 1)


def test_a_ramified_logarithm_at_two():
    """It has valuation at least -1."""
    left = shipped(logarithm_digits, digits, 2, True) - 1
    theorem([], left >= digits, but_not=left > digits)


def test_the_moments_of_x_from_those_of_px():
    count = z3.Int("count")
    left = shipped(moment_precision, count, digits) - index
    theorem([index >= 0, index < count], left >= digits, but_not=left > digits)


def test_a_term_of_the_shimura_maass_derivative():
    left = shipped(term_precision, digits, depth, index) - size * index
    theorem([*WITHIN_DEPTH, index >= 0], left >= digits, but_not=left > digits)


def test_the_error_of_an_exponent_is_where_exp_converges():
    """That is the disc of valuation above 1/(p - 1)."""
    error = shipped(exponent_digits, digits)
    theorem([p >= 2], z3.And(error * (p - 1) > 1, error >= digits), but_not=error * (p - 1) > 2)


def test_a_chart_in_the_variable_y():
    left = shipped(chart_digits, digits) - 1
    theorem([], left >= digits, but_not=left > digits)
