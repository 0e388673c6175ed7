"""Towards Theorem 4.3: the Poisson integral of an invariant distribution is modular.

Range: all matrices of determinant 1, and every n.
Assumes: μ kills the polynomials of degree at most n, and may be integrated against the kernel
(Theorem 4.2, cited). That the map is an isomorphism is cited, not proved.
"""

import pytest
import sympy

from proofs.tools import generic, identity

pytestmark = pytest.mark.supports("4.3")

z, t = sympy.symbols("z t")
g = generic("g")
J, K = g.c * z + g.d, g.c * t + g.d


def test_how_the_kernel_moves():
    """So f(gz) = J·∫ K^(n+1)/(z - t) dμ(t), by invariance."""
    moved = 1 / ((g.a * z + g.b) / J - (g.a * t + g.b) / K)
    identity(moved, J * K / (g.det * (z - t)), but_not=J * J / (g.det * (z - t)))


def test_k_may_be_replaced_by_j():
    """(J^(n+1) - K^(n+1))/(z - t) is a polynomial in t of degree at most n, by induction on n."""
    identity((J - K) / (z - t), g.c, but_not=g.d)
    j_power, k_power = sympy.symbols("j_power k_power")
    previous = (j_power - k_power) / (z - t)
    following = (J * j_power - K * k_power) / (z - t)
    identity(following, K * previous + g.c * j_power, but_not=K * previous)
