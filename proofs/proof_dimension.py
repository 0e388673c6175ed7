"""Theorem 4.4: the recursion for the dimension is Eichler's closed formula.

Range: every even weight, and every level.
Assumes, and does not prove: the Jacquet-Langlands correspondence; Riemann-Roch and Riemann-Hurwitz
for X₀(N); and that the index, the elliptic points and the cusps are multiplicative in N. So the
theorem itself remains cited, and tested.
"""

import pytest
import sympy
import z3

from btquotient.cocycles.dimension import riemann_roch
from proofs.tools import identity, shipped, theorem

pytestmark = pytest.mark.supports("4.4", "3.8")

half, index, e4, e3, cusps = z3.Ints("half index e4 e3 cusps")


def twelfths(*invariants):
    return shipped(riemann_roch, 2 * half, *invariants)


def test_the_shipped_formula_is_riemann_roch():
    """The degree of the divisor of cusp forms, plus 1 - g; in twelfths."""
    k, genus_less_one = 2 * half, index - 3 * e4 - 4 * e3 - 6 * cusps
    classical = (k - 1) * genus_less_one + 12 * (e4 * (k / 4) + e3 * (k / 3) + cusps * (half - 1))
    ours = twelfths(index, e4, e3, cusps)
    theorem([half >= 1], ours == classical, but_not=ours == classical + 12 * cusps)


def test_one_new_prime_gives_eichlers_local_factors():
    """d(qL, N) = d(L, qN) - 2·d(L, N). A prime q multiplies the invariants by q + 1, 1 + χ and 2.

    After the subtraction they are multiplied by q - 1, χ - 1 and 0. An even number of such steps
    gives the φ(D) and the Π(1 - χ) of Ogg's formula, and no cusps.
    """
    q, chi4, chi3 = z3.Ints("q chi4 chi3")
    before = twelfths(index, e4, e3, cusps)
    raised = twelfths(index * (q + 1), e4 * (1 + chi4), e3 * (1 + chi3), 2 * cusps)
    new = twelfths(index * (q - 1), e4 * (chi4 - 1), e3 * (chi3 - 1), 0 * cusps)
    theorem([half >= 1, q >= 2], raised - 2 * before == new, but_not=raised - before == new)


def test_in_weight_2_that_is_oggs_formula():
    theorem(
        [half == 1],
        twelfths(index, e4, e3, 0) == index - 3 * e4 - 4 * e3,
        but_not=twelfths(index, e4, e3, 0) == index,
    )


def test_the_recursion_removes_one_prime_at_a_time():
    """The number of divisors has the Euler factor 1/(1 - x)², whose inverse is 1 - 2x at first."""
    x = sympy.Symbol("x")
    identity(sympy.rem((1 + 2 * x) * (1 - 2 * x), x**2), 1, but_not=1 + x)
