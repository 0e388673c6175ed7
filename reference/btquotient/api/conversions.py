"""Between the plain Python values of the public layer and the types behind it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm

from flint import fmpq_poly

from btquotient.arithmetic.matrices import Matrix
from btquotient.errors import BadInput, require
from btquotient.quaternions.order import Element
from btquotient.quotient.group import Group

MatrixLike = Sequence[int | Fraction] | Sequence[Sequence[int | Fraction]]
"""A rational 2×2 matrix: (a, b, c, d), or ((a, b), (c, d))."""


def to_matrix(given: MatrixLike) -> Matrix:
    """An integer multiple of the matrix. Raises BadInput if it is malformed or singular."""
    entries = [x for row in given for x in (row if isinstance(row, Iterable) else [row])]
    if len(entries) != 4 or not all(isinstance(x, int | Fraction) for x in entries):
        raise BadInput("a matrix is four integers or fractions: (a, b, c, d) or ((a, b), (c, d))")
    scale = lcm(*(x.denominator for x in entries))
    matrix = Matrix(*(int(x * scale) for x in entries))
    if matrix.det == 0:
        raise BadInput("a singular matrix represents no vertex or edge")
    return matrix


def to_element(group: Group, given: Sequence[int]) -> Element:
    """An element of Γ. Raises BadInput unless it is four integers of norm an even power of p."""
    x = tuple(given)
    if len(x) != 4 or any(type(c) is not int for c in x) or not any(x):
        raise BadInput("an element of the group is four integers, not all zero")
    if group.order.norm(x) != group.p ** (2 * group.depth(x)):
        raise BadInput(f"the element is not in the group: its norm is no even power of {group.p}")
    return x


def integer_coefficients(polynomial: fmpq_poly) -> list[int]:
    """Constant first. Raises ClaimFails if one is not an integer, as no Hecke polynomial's is."""
    require(polynomial.denom() == 1, "a Hecke polynomial came out with a denominator")
    return [int(c) for c in polynomial.numer().coeffs()]
