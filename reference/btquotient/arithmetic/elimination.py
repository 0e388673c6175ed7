"""Gaussian elimination over Z/p^N, and what it tells about a p-adic matrix."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import fmpz_mat

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball, scaled_ball


class Pivot(NamedTuple):
    """A row of the echelon form: p^valuation times ``row``, which is 1 at ``column``."""

    column: int
    valuation: int
    row: list[int]


def eliminate(matrix: fmpz_mat, p: int, digits: int) -> list[Pivot]:
    """Eliminate modulo p^digits, always on an entry of least valuation, so that no digit is lost.

    The valuations of the pivots are those of the elementary divisors, as far as below ``digits``.
    """
    rest = [[int(x) % p**digits for x in row] for row in matrix.tolist()]
    pivots = []
    for size in range(digits):
        modulus = p ** (digits - size)
        rest = [row for row in rest if any(row)]
        while at := next(
            ((i, j) for i, r in enumerate(rest) for j, x in enumerate(r) if x % p), None
        ):
            row, column = rest.pop(at[0]), at[1]
            scale = pow(row[column], -1, modulus)
            row = [x * scale % modulus for x in row]
            pivots.append(Pivot(column, size, row))
            for i, other in enumerate(rest):
                if factor := other[column]:
                    rest[i] = [(x - factor * y) % modulus for x, y in zip(other, row, strict=True)]
        rest = [[x // p for x in row] for row in rest]
    return pivots


def kernel_line(matrix: fmpz_mat, p: int, digits: int) -> list[Ball] | None:
    """A vector on the kernel of a matrix known modulo p^digits, if that kernel is a line.

    None unless the digits show that rank. The last pivot costs its valuation.
    """
    pivots, width = eliminate(matrix, p, digits), matrix.ncols()
    if len(pivots) != width - 1:
        return None
    known = digits - pivots[-1].valuation
    start = [int(all(pivot.column != j for pivot in pivots)) for j in range(width)]
    return [Ball.of(p, x, precision=known) for x in _solved(start, pivots, p, digits)]


def kernel_lattice(matrix: fmpz_mat, p: int, digits: int) -> fmpz_mat:
    """A basis, in rows, of the integer vectors that the matrix takes to 0 modulo p^digits."""
    pivots, width = eliminate(matrix, p, digits), matrix.ncols()
    rank_of = {pivot.column: i for i, pivot in enumerate(pivots)}
    basis = []
    for j in range(width):
        earlier = pivots[: rank_of.get(j)]
        step = p ** (digits - pivots[rank_of[j]].valuation) if j in rank_of else 1
        basis.append(_solved([step * (i == j) for i in range(width)], earlier, p, digits))
    return fmpz_mat(basis)


def _solved(vector: list[int], pivots: Sequence[Pivot], p: int, digits: int) -> list[int]:
    """Fill in the zeros at the columns of the pivots, so that their rows vanish on the vector."""
    for pivot in reversed(pivots):
        total = sum(x * y for x, y in zip(pivot.row, vector, strict=True))
        vector[pivot.column] = -total % p ** (digits - pivot.valuation)
    return vector


def minor_valuations(matrix: BallMatrix) -> list[int]:
    """For k = 0, 1, ..., a bound below the valuation of every k×k minor of a matrix over Q_p."""
    digits, size = matrix.precision - matrix.exponent, matrix.shape[0]
    found = [pivot.valuation for pivot in eliminate(matrix.real, matrix.p, digits)]
    divisors = found + [digits] * (size - len(found))
    return [sum(divisors[:k]) + k * matrix.exponent for k in range(size + 1)]


def ball_charpoly(matrix: BallMatrix) -> list[Ball]:
    """det(x - matrix) for a matrix over Q_p, constant first.

    The coefficient of x^(d-k) is a sum of k×k minors, and changing one entry changes each of
    these by a multiple of a minor of size k - 1.
    """
    p, size, minors = matrix.p, matrix.shape[0], minor_valuations(matrix)
    exact = [int(c) for c in reversed(matrix.real.charpoly().coeffs())]
    lower = [
        scaled_ball(p, exact[k], 0, k * matrix.exponent, matrix.precision + minors[k - 1])
        for k in range(size, 0, -1)
    ]
    return [*lower, Ball.of(p, 1, precision=max(matrix.precision, 1))]


def root_valuations(polynomial: Sequence[Ball]) -> list[Fraction] | None:
    """The valuations of the roots, ascending; None if the balls leave the Newton polygon open."""
    heights = [c.valuation for c in polynomial]

    def slope(i: int, j: int) -> Fraction:
        return Fraction(heights[j] - heights[i], j - i)

    corners: list[int] = []
    for k in range(len(heights)):
        while len(corners) > 1 and slope(corners[-2], corners[-1]) >= slope(corners[-1], k):
            corners.pop()
        corners.append(k)
    if any(polynomial[k].contains_zero for k in corners):
        return None
    return sorted(-slope(i, j) for i, j in pairwise(corners) for _ in range(j - i))
