"""The size of Hom(u, v), as a number of short vectors in a sublattice of the order."""

from fractions import Fraction
from math import ceil, floor, isqrt

from flint import fmpz_mat

from .arithmetic import adjugate, det, level, primitive, times, valuation
from .order import Order


def kernel(basis, form, p, exponent):
    """A basis of the vectors of a lattice on which a linear form vanishes modulo p^exponent."""
    values = [sum(x * y for x, y in zip(row, form, strict=True)) for row in basis]
    pivot = min(range(4), key=lambda i: valuation(values[i], p))
    order = valuation(values[pivot], p)
    if order >= exponent:
        return basis
    modulus = p ** (exponent - order)
    inverse = pow(values[pivot] // p**order, -1, modulus)
    steps = [-(value // p**order) * inverse % modulus for value in values]
    steps[pivot] = modulus - 1
    return [
        [x + step * y for x, y in zip(row, basis[pivot], strict=True)]
        for row, step in zip(basis, steps, strict=True)
    ]


def completed_squares(gram):
    """q such that the form is the sum of q[i][i]·(x[i] + q[i][i+1]·x[i+1] + ...)²."""
    q = [[Fraction(x) for x in row] for row in gram]
    for i in range(4):
        for j in range(i + 1, 4):
            for k in range(j, 4):
                q[j][k] -= q[i][j] * q[i][k] / q[i][i]
        q[i][i + 1 :] = [x / q[i][i] for x in q[i][i + 1 :]]
    return q


def count_vectors(q, length, chosen=()):
    """The number of vectors that end in the chosen coordinates, and have this much length left."""
    i = 3 - len(chosen)
    if i < 0:
        return int(length == 0)
    centre = -sum(x * y for x, y in zip(q[i][i + 1 :], chosen, strict=True))
    radius = isqrt(floor(length / q[i][i])) + 1
    count = 0
    for x in range(ceil(centre - radius), floor(centre + radius) + 1):
        left = length - q[i][i] * (x - centre) ** 2
        if left >= 0:
            count += count_vectors(q, left, (x, *chosen))
    return count


def homs(p, n_minus, n_plus, algebra, order, splitting, kind, u, v):
    """Counts the x of norm p^d for which v*·x·u is p^d times a matrix that fixes v0, or e0."""
    p, _, _ = level(p, n_minus, n_plus)
    ring = Order(algebra, order, splitting)
    u, v = (primitive([int(x) for x in g]) for g in (u, v))
    distance = valuation(det(u) * det(v), p)
    if distance % 2:
        return 0
    exponents = [distance, distance, distance + (kind == "edge"), distance]
    if max(exponents) > ring.precision:
        raise NotImplementedError("the splitting has too few digits for these matrices")
    moved = [times(adjugate(v), image, u) for image in ring.images]
    basis = [[int(i == j) for j in range(4)] for i in range(4)]
    for entry, exponent in enumerate(exponents):
        basis = kernel(basis, [g[entry] for g in moved], p, exponent)
    lattice = fmpz_mat(basis)
    gram = lattice * fmpz_mat(ring.gram()) * lattice.transpose()
    reduced = [[int(x) for x in row] for row in gram.lll(rep="gram", gram="exact").tolist()]
    return count_vectors(completed_squares(reduced), 2 * p**distance) // 2
