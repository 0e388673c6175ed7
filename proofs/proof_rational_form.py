"""Towards Remark 4.5: the form of V_n over Q.

Range: all invertible matrices, and all quaternion algebras, over any field.
Assumes: nothing more. φ|g is j(g, x)^n·φ(gx), where j = (cx + d)/√det.
"""

import pytest
import sympy

from btquotient.arithmetic.matrices import Matrix
from btquotient.quaternions.algebra import Algebra
from proofs.tools import generic, identity

x = sympy.Symbol("x")
g = generic("g")


def image(m, z):
    return (m.a * z + m.b) / (m.c * z + m.d)


def factor_squared(m, z):
    return (m.c * z + m.d) ** 2 / m.det


@pytest.mark.supports("4.5")
def test_the_rational_form():
    """F_u|g = F_{g⁻¹ug}; and the polynomials of i, j and k satisfy the relation that we use."""

    def fixed(m, z):
        return m.c * z**2 + (m.d - m.a) * z - m.b

    u = generic("u")
    moved = factor_squared(g, x) * fixed(u, image(g, x))
    identity(
        moved, fixed(g.adjugate @ u @ g, x) / g.det, but_not=fixed(g @ u @ g.adjugate, x) / g.det
    )
    root, b = sympy.symbols("root b")  # every splitting is conjugate to this one, with a = root²
    i, j = Matrix(root, 0, 0, -root), Matrix(0, b, 1, 0)
    relation = b * fixed(i, x) ** 2 + root**2 * fixed(j, x) ** 2
    identity(fixed(i @ j, x) ** 2, relation, but_not=-relation)


def test_the_shipped_quaternions_are_associative_with_a_multiplicative_norm():
    algebra = object.__new__(Algebra)  # with unknown structure constants, which validation refuses
    algebra.__dict__.update(a=sympy.Symbol("a"), b=sympy.Symbol("b"))
    r, s, t = (sympy.symbols(f"{letter}0:4") for letter in "rst")
    times = algebra.product
    identity(
        list(times(times(r, s), t)),
        list(times(r, times(s, t))),
        but_not=list(times(r, times(t, s))),
    )
    identity(algebra.norm(times(r, s)), algebra.norm(r) * algebra.norm(s), but_not=algebra.norm(r))
