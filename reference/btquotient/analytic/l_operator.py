"""Teitelbaum's L-operator on cocycles, in every even weight.

A cocycle c gives two classes in H¹(Γ, V_n). Schneider's sends γ to the sum of c along the path
from v₀ to γv₀, and is an isomorphism. Coleman's sends γ to the integral of f_c from z to γz. The
operator is defined by Coleman(c) = Schneider(Lc). On the form of an elliptic curve with Tate
period q, it is log(q)/ord(q).
"""

from collections.abc import Iterable
from fractions import Fraction

from flint import fmpq_mat

from btquotient.analytic.coleman import additive_integral
from btquotient.analytic.forms import RigidForms
from btquotient.analytic.points import deliver, exact_point, moved
from btquotient.arithmetic.ball_matrices import BallMatrix, matrix_valuation
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.elimination import ball_charpoly, minor_valuations, root_valuations
from btquotient.arithmetic.rational import beside, echelon, identity, select_rows, stack
from btquotient.cocycles.eigenforms import HeckeOrbit
from btquotient.cocycles.rational_form import rational_action, to_rational_form
from btquotient.cocycles.space import CocycleSpace
from btquotient.errors import BadInput, require
from btquotient.quaternions.order import Element
from btquotient.tree.adjacency import ROOT, geodesic


def schneider_sum(space: CocycleSpace, gamma: Element) -> fmpq_mat:
    """Schneider's cocycle at γ, for each form of the basis, in the rational form of V_n."""
    group = space.domain.group
    path = geodesic(ROOT, group.move_vertex(gamma, ROOT), group.p)
    return sum(map(space.values, path), fmpq_mat(space.n + 1, space.dimension))


def schneider_inverse(space: CocycleSpace) -> dict[Element, fmpq_mat]:
    """Matrices M_γ, for a few generators, such that Σ M_γ·κ(γ) is the cocycle of the class of κ."""
    group, n, size = space.domain.group, space.n, space.n + 1
    generators = sorted(space.domain.generators, key=group.depth)

    def equations(gamma: Element) -> fmpq_mat:
        coboundaries = [rational_action(group.order, gamma, n) - identity(size)] if n else []
        return beside([schneider_sum(space, gamma), *coboundaries])

    system = stack([equations(gamma) for gamma in generators])
    used = echelon(system.transpose())[1]
    require(len(used) == system.ncols(), "Schneider's map is not injective")
    inverse = select_rows(select_rows(system, used).inv(), range(space.dimension))
    solution = {generators[row // size]: fmpq_mat(space.dimension, size) for row in used}
    for column, row in enumerate(used):
        for i in range(space.dimension):
            solution[generators[row // size]][i, row % size] = inverse[i, column]
    return solution


def integral_digits(space: CocycleSpace, solution: Iterable[fmpq_mat], digits: int) -> int:
    """The digits of the Coleman integrals that give that many digits of L.

    They are multiplied by the change to the rational form, and then by the `schneider_inverse`.
    The denominators of both are known in advance.
    """
    group = space.domain.group
    of_solution = min(matrix_valuation(m, group.p) for m in solution)
    return digits - of_solution - to_rational_form(group.splitting, space.n, 1).exponent


def significant_digits(matrix: BallMatrix) -> int:
    """The significant digits of a factor that costs a product with this matrix nothing."""
    return max(matrix.precision - matrix.exponent, 1)


def l_operator(forms: RigidForms, digits: int) -> BallMatrix:
    """The matrix of L on columns of coordinates."""
    space, p = forms.space, forms.p
    group, z, solution = space.domain.group, exact_point(p, 0, 1), schneider_inverse(space)
    working = integral_digits(space, solution.values(), digits)
    terms = []
    for gamma in sorted(solution, key=group.depth, reverse=True):  # so that one lift serves all
        integrals = BallMatrix.of_balls(
            additive_integral(forms, z, moved(group, gamma, z), working)
        )
        change = to_rational_form(group.splitting, forms.n, significant_digits(integrals))
        terms.append(solution[gamma] @ (change @ integrals))
        forms.progress("integrating", len(terms), len(solution))
    entries = [deliver(row, digits) for row in sum(terms[1:], terms[0]).rows()]
    require(not any(x.b for row in entries for x in row), "the L-operator is not defined over Q_p")
    return BallMatrix.of_balls(entries)


def eigenvector(orbit: HeckeOrbit) -> fmpq_mat:
    """The coordinates of one cocycle of an orbit. Raises BadInput unless L is a scalar there."""
    if orbit.degree != 1:
        raise BadInput("L is a scalar only on the orbit of a rational eigenform")
    return select_rows(orbit.subspace.basis.transpose(), [0]).transpose()


def invariant_loss(orbit: HeckeOrbit, p: int) -> int:
    """The digits that `l_invariant` has fewer than the matrix: the eigenvector's denominator."""
    return -matrix_valuation(eigenvector(orbit), p)


def l_invariant(operator: BallMatrix, orbit: HeckeOrbit) -> Ball:
    """The scalar by which L acts on a rational orbit, at the precision that the matrix allows."""
    return (operator @ eigenvector(orbit))[orbit.subspace.pivots[0], 0]


def charpoly_loss(operator: BallMatrix) -> int:
    """A bound on the digits that the characteristic polynomial has fewer than the matrix.

    It holds for every finer ball around the same matrix, provided that this one has precision ≥ 0.
    """
    return -min(minor_valuations(operator))


def l_slopes(operator: BallMatrix) -> list[Fraction] | None:
    """The valuations of the eigenvalues, ascending; None if this precision does not decide them."""
    return root_valuations(ball_charpoly(operator))
