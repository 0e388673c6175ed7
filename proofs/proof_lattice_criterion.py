"""Lemmas 3.1 and 3.3, and Remark 3.4: the lattice criterion for vertices and for edges.

Range: every prime, all nonsingular u and v over Z_p, and both local orders.
Assumes: ι takes the norm to the determinant, and R ⊗ Z_p onto M₂(Z_p); an element of a local order
is a unit exactly if its determinant is; an element of R[1/p] that is integral at p is in R; and
Nakayama's lemma.
"""

import pytest
import sympy
import z3

from btquotient.arithmetic.matrices import Matrix
from btquotient.quotient.homs import lattice_precision, local_order
from proofs.tools import generic, identity, shipped, theorem

pytestmark = pytest.mark.proves("3.1", "3.3", "3.4")

u, v, t = generic("u"), generic("v"), generic("t")


def test_an_element_of_the_lattice_takes_u_to_v_times_t():
    x = v @ t @ u.adjugate
    identity(list(x @ u), [u.det * c for c in v @ t], but_not=[v.det * c for c in v @ t])
    identity(x.det, u.det * v.det * t.det, but_not=v.det * t.det)


def test_an_element_that_takes_u_to_v_is_a_multiple_of_one_in_the_lattice():
    """If γu = λvt, then γ = λ·v·t·u*/det u."""
    gamma = generic("g")
    identity([c / u.det for c in gamma @ u @ u.adjugate], list(gamma), but_not=list(gamma.adjugate))


def test_that_multiple_is_p_to_the_minus_m():
    """γ has determinant 1 and t is a unit, so the parity is even, and p^m·γ is in the lattice."""
    of_u, of_v, of_lambda = z3.Ints("of_u of_v of_lambda")
    given = [of_u >= 0, of_v >= 0, of_u == 2 * of_lambda + of_v]
    m = (of_u + of_v) / 2
    theorem(given, z3.And((of_u + of_v) % 2 == 0, of_lambda - of_u == -m), but_not=of_lambda == -m)


def test_the_vectors_of_norm_at_most_p_to_the_2m_are_those_with_t_a_unit():
    """A norm is a positive multiple of p^(2m), and det t is a unit times that multiple."""
    power, multiple = z3.Ints("power multiple")
    given = [power >= 1, multiple >= 1]
    theorem(
        given, (multiple * power <= power) == (multiple == 1), but_not=multiple * power <= power
    )


@pytest.mark.parametrize("edges", [False, True])
def test_the_shipped_local_orders_are_rings_that_contain_p_times_everything(edges):
    p = sympy.Symbol("p")
    basis = local_order(p if edges else 1)
    span = sympy.Matrix([list(b) for b in basis]).inv()

    def inside(g):
        return all(sympy.denom(sympy.cancel(c)) == 1 for c in sympy.Matrix([list(g)]) * span)

    assert inside(Matrix(1, 0, 0, 1)) and all(inside(a @ b) for a in basis for b in basis)
    assert inside([p * c for c in t]) and inside(Matrix(t.a, t.b, p * t.c, t.d))
    assert inside(t) != edges, "a false variant: the Iwahori order is not all of M₂(Z_p)"


def test_an_error_in_the_splitting_is_an_error_in_t():
    """An error E in x is the error v*·E·u/(det u·det v) in t."""
    error = generic("e")
    in_t = Matrix(*(c / (u.det * v.det) for c in v.adjugate @ error @ u))
    identity(list(v @ in_t @ u.adjugate), list(error), but_not=list(in_t))


def test_the_shipped_precision_makes_that_error_a_multiple_of_p():
    """So it lies in the radical of either local order, and changes neither lattice nor units."""
    two_m, of_error = z3.Ints("two_m of_error")
    given = [two_m >= 0, of_error >= shipped(lattice_precision, two_m)]
    theorem(given, of_error - two_m >= 1, but_not=of_error - two_m >= 2)
