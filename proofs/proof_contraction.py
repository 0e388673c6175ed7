"""Theorem 6.3: Ũ_p contracts, and the shipped numbers of moments and of steps are enough.

Range: every prime, every even n, every moment and every precision.
Assumes: the ultrametric law; that a unit plus a multiple of y is invertible in Z_p[[y]]; and,
for the counts only, that the true moments are a fixed point (Theorem 6.2, tested).
"""

import pytest
import sympy
import z3

from btquotient.arithmetic.matrices import Matrix
from btquotient.overconvergent.contraction import gain, iteration_count, moment_count
from proofs.tools import identity, shipped, theorem

pytestmark = [pytest.mark.proves("6.3"), pytest.mark.supports("6.1", "6.6")]

half, i, j, level, digits = z3.Ints("half i j level digits")
n = 2 * half


def test_each_term_of_u_p_has_p_in_its_first_column():
    """It is α·τ, with τ in Γ₀(pZ_p); so d is a unit, and the determinant is p times one."""
    p, shift, a, b, c, d = sympy.symbols("p shift a b c d")
    s = Matrix(p, shift, 0, 1) @ Matrix(a, b, p * c, d)
    expected = [a + shift * c, c, d, a * d - p * b * c]
    identity([s.a / p, s.c / p, s.d, s.det / p], expected, but_not=expected[::-1])


def test_in_the_variable_px_the_action_is_integral():
    """x^i|s = det^(-n/2)·(ax + b)^i·(cx + d)^(n-i), and neither factor has a denominator in y."""
    p, y, a, b, c, d = sympy.symbols("p y a b c d")
    s, x = Matrix(p * a, b, p * c, d), y / p
    identity(
        [s.a * x + s.b, s.c * x + s.d], [a * y + b, c * y + d], but_not=[s.a * y + b, s.c * y + d]
    )


def test_one_step_gains_the_shipped_gain():
    """The coefficient of x^j has valuation ≥ j - n/2, and μ(x^j) has valuation ≥ level - j.

    Only i > n matters: for i ≤ n the series is a polynomial of degree ≤ n, which μ kills.
    """
    coefficient, moment = z3.Ints("coefficient moment")
    given = [half >= 0, i > n, j >= 0, coefficient >= j - half, moment >= level - j]
    new_level = coefficient + moment + i
    theorem(
        given, new_level >= level + shipped(gain, n), but_not=new_level > level + shipped(gain, n)
    )


def test_the_moments_that_are_left_out_vanish():
    """By the same estimate, moment i of a fixed point in Fil^0 is in Fil^(i - n/2)."""
    count = shipped(moment_count, n, digits)
    given = [half >= 0, digits >= 1, i >= count]
    theorem(given, z3.And(i - half >= digits, count > n), but_not=i - half > digits)


def test_the_shipped_number_of_steps_is_enough():
    """The lift by zeros is wrong by the moments beyond n, which are in Fil^gain."""
    steps, each = shipped(iteration_count, n, digits), shipped(gain, n)
    theorem([half >= 0, digits >= 1], (steps + 1) * each >= digits, but_not=steps * each >= digits)


def test_the_entries_that_the_fast_path_skips_never_matter():
    """Row i has valuation ≥ i - n/2, and the scaled moment j has valuation ≥ j - n/2."""
    given = [half >= 0, i > n, j >= digits + n - i]
    theorem(given, (i - half) + (j - half) >= digits, but_not=(i - half) + (j - half) > digits)
