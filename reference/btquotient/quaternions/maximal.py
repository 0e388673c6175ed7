"""A maximal order in any definite algebra.

A lattice that contains 1, and is maximal among those on which nrd is integral, is a maximal
order. (Locally all such lattices are isometric, so in M₂(Q_q) one is Hom(L, L') for lattices of
the same volume, and containing 1 forces L = L'.) So it is enough to enlarge Z⟨i, j⟩ as a
quadratic lattice; it need not be a ring on the way.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import lcm

from flint import fmpq_mat, fmpz_mat

from btquotient.arithmetic.integers import roots_modulo
from btquotient.arithmetic.lattices import Vector, congruence_kernel, multiples, rows, span
from btquotient.arithmetic.rational import fraction_rows, rational_matrix
from btquotient.quaternions.algebra import STANDARD_BASIS, Algebra, Quaternion
from btquotient.quaternions.order import Order


def maximal_order(algebra: Algebra) -> Order:
    """A maximal order containing i and j; the same one, in the same basis, every time."""
    basis: Sequence[Quaternion] = STANDARD_BASIS
    for q in algebra.suspect_primes:
        while _gram(algebra, basis).det() // algebra.discriminant**2 % q == 0:
            x = _divisible_vector(_gram(algebra, basis), q)
            basis = fraction_rows(fmpq_mat(span([x, *multiples(q)])) * rational_matrix(basis) / q)
    return Order.spanned_by(algebra, triangular_basis(basis))


def _gram(algebra: Algebra, basis: Sequence[Quaternion]) -> fmpz_mat:
    return fmpz_mat([[int(algebra.pairing(x, y)) for y in basis] for x in basis])


def _divisible_vector(gram: fmpz_mat, q: int) -> Vector:
    """An x outside q·Z⁴ such that the form stays integral when x/q joins the lattice."""

    def norm(x: fmpz_mat) -> int:
        return int((x * gram * x.transpose())[0, 0]) // 2

    dual = rows(congruence_kernel(rows(gram), q))
    radical = [fmpz_mat([list(x)]) for x in dual if any(c % q for c in x)]

    def candidates() -> Iterator[fmpz_mat]:
        if q == 2:
            for choice in list(product((0, 1), repeat=len(radical)))[1:]:
                yield sum((x * c for x, c in zip(radical, choice, strict=True)), fmpz_mat(1, 4))
            return
        # nrd/q is a quadratic form on the radical: look for a zero on lines through one point.
        first, *others = radical
        yield first
        yield from others
        for s in range(q):
            base = others[0] + others[-1] * s
            cross = norm(first + base) - norm(first) - norm(base)
            for t in roots_modulo([norm(base) // q, cross // q, norm(first) // q], q):
                yield first * t + base

    return rows(next(x for x in candidates() if norm(x) % q**2 == 0))[0]


def triangular_basis(generators: Sequence[Quaternion]) -> list[Quaternion]:
    """The Hermite basis of their span: first a rational, then an element of Q(i), and so on."""
    scale = lcm(*(c.denominator for x in generators for c in x))
    hermite = span([int(c * scale) for c in reversed(x)] for x in generators)
    return [x[::-1] for x in reversed(fraction_rows(fmpq_mat(hermite) / scale))]
