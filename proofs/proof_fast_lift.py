"""Towards Theorem 6.1: the identities that the fast lift rests on.

Range: every substitution, and every operator on a plane.
Assumes: the sum of a geometric series. That the code follows these identities is tested.
"""

import pytest
import sympy

from proofs.tools import identity

pytestmark = pytest.mark.supports("6.1")


def test_the_rows_of_a_substitution_have_one_generating_function():
    """Σ w^m·(t + ay)^m/(1 + uy)^(m+1), and the same as a geometric series in y."""
    t, a, u, w, y = sympy.symbols("t a u w y")
    by_rows = 1 / (1 + u * y) / (1 - w * (t + a * y) / (1 + u * y))
    v = w / (1 - t * w)
    by_columns = 1 / (1 - t * w) / (1 - y * ((a - t * u) * v - u))
    closed = 1 / (1 + u * y - t * w - a * w * y)
    identity([by_rows, by_columns], [closed, closed], but_not=[closed, closed.subs(u, -u)])


def test_the_correction_solves_an_equation_of_the_same_kind():
    """With X = K + UX and X₁ = K + UX₀, the difference Z = X - X₁ is U(X₁ - X₀) + UZ."""
    up = sympy.Matrix(2, 2, sympy.symbols("u1:5"))
    solution, coarse = (sympy.Matrix(sympy.symbols(f"{letter}1:3")) for letter in "xy")
    known = solution - up * solution
    better = known + up * coarse
    correction = solution - better
    identity(
        list(correction),
        list(up * (better - coarse) + up * correction),
        but_not=list(better - coarse + up * correction),
    )
