"""Linear algebra over Q. A subspace is the column span of a matrix."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly, nmod_mat

OverField = TypeVar("OverField", fmpq_mat, nmod_mat)


def to_fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def rational_matrix(entries: Iterable[Iterable[Fraction | int]]) -> fmpq_mat:
    """The matrix with these rows."""
    return fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in entries])


def fraction_rows(matrix: fmpq_mat) -> list[tuple[Fraction, ...]]:
    """The rows, as tuples of Python fractions."""
    return [tuple(map(to_fraction, row)) for row in matrix.tolist()]


def trace(matrix: fmpq_mat) -> fmpq:
    return sum((matrix[i, i] for i in range(matrix.nrows())), fmpq(0))


def diagonal(entries: Sequence[int | fmpq]) -> fmpq_mat:
    matrix = fmpq_mat(len(entries), len(entries))
    for i, entry in enumerate(entries):
        matrix[i, i] = entry
    return matrix


def identity(size: int) -> fmpq_mat:
    return diagonal([1] * size)


def stack(blocks: Sequence[fmpq_mat]) -> fmpq_mat:
    """The blocks, one above another."""
    entries = [x for block in blocks for x in block.entries()]
    return fmpq_mat(sum(block.nrows() for block in blocks), blocks[0].ncols(), entries)


def beside(blocks: Sequence[fmpq_mat]) -> fmpq_mat:
    """The blocks, side by side."""
    return stack([block.transpose() for block in blocks]).transpose()


def select_rows(matrix: fmpq_mat, indices: Sequence[int]) -> fmpq_mat:
    width = matrix.ncols()
    return fmpq_mat(len(indices), width, [matrix[i, j] for i in indices for j in range(width)])


def echelon(matrix: OverField) -> tuple[OverField, list[int]]:
    """The reduced row echelon form, and its pivot columns."""
    reduced, rank = matrix.rref()
    pivots: list[int] = []
    for j in range(matrix.ncols()):
        if len(pivots) < rank and reduced[len(pivots), j]:
            pivots.append(j)
    return reduced, pivots


def kernel(matrix: fmpq_mat) -> tuple[fmpq_mat, list[int]]:
    """A basis of the kernel, and the rows at which that basis is the identity matrix."""
    reduced, pivots = echelon(matrix)
    free = sorted(set(range(matrix.ncols())) - set(pivots))
    basis = fmpq_mat(matrix.ncols(), len(free))
    for column, j in enumerate(free):
        basis[j, column] = 1
        for i, pivot in enumerate(pivots):
            basis[pivot, column] = -reduced[i, j]
    return basis, free


def image(matrix: fmpq_mat) -> tuple[fmpq_mat, list[int]]:
    """A basis of the column span, and the rows at which that basis is the identity matrix."""
    reduced, pivots = echelon(matrix.transpose())
    return select_rows(reduced, range(len(pivots))).transpose(), pivots


def polynomial_at(coefficients: Sequence[int | fmpq], matrix: fmpq_mat) -> fmpq_mat:
    """The value at a square matrix of a polynomial, given constant first."""
    one = identity(matrix.nrows())
    value = one * 0
    for coefficient in reversed(coefficients):
        value = value * matrix + one * coefficient
    return value


def characteristic_polynomial(matrix: fmpq_mat) -> fmpq_poly:
    """det(x - matrix), which is 1 for the empty matrix."""
    return matrix.charpoly() if matrix.nrows() else fmpq_poly([1])
