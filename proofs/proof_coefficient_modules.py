"""Examples 5.2 and 5.3: the formula for φ|g is a right action, and its central character.

Range: all invertible matrices over any field, and every even n.
Assumes: nothing more. φ|g is j(g, x)^n·φ(gx) with j = (cx + d)/√det, so the identities for j² and
for the Möbius map are all that there is to prove.
"""

import pytest
import sympy

from btquotient.arithmetic.matrices import Matrix
from btquotient.quaternions.algebra import Algebra
from proofs.tools import generic, identity

x = sympy.Symbol("x")
g, h = generic("g"), generic("h")


def image(m, z):
    return (m.a * z + m.b) / (m.c * z + m.d)


def factor_squared(m, z):
    return (m.c * z + m.d) ** 2 / m.det


@pytest.mark.proves("5.2")
@pytest.mark.supports("5.3")
def test_the_group_law():
    twice = [image(g, image(h, x)), factor_squared(g, image(h, x)) * factor_squared(h, x)]
    identity(
        twice,
        [image(g @ h, x), factor_squared(g @ h, x)],
        but_not=[image(h @ g, x), factor_squared(h @ g, x)],
    )


@pytest.mark.proves("5.2")
def test_purity():
    """Scalars act trivially; without the determinant, as in Definition 5.1, λ acts as λ^n."""
    scalar = Matrix(lam := sympy.Symbol("lambda"), 0, 0, lam)
    found = [image(scalar, x), factor_squared(scalar, x), factor_squared(scalar, x) * scalar.det]
    identity(found, [x, 1, lam**2], but_not=[x, lam**-2, lam**2])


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
