"""Smoothness and point counts for a canonical model, through a map to the line.

After a random change of variables, call the last two x and y. The ring of a canonical curve is a
free module over k[x, y], with 1, g - 2, g - 2 and 1 generators in degrees 0 to 3; and linear
algebra up to degree 4 finds the matrices by which the other variables multiply. The fibre over a
point of the line is then an algebra of dimension 2g - 2. If the discriminant of those algebras is
squarefree, the ring is integrally closed away from the origin, so the curve is smooth.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from math import prod
from operator import mul
from random import Random
from typing import Any

from flint import fmpq_mat, fmpq_poly, fmpz_mat, nmod, nmod_mat, nmod_poly

from btquotient.arithmetic.rational import echelon, identity, select_rows
from btquotient.curves.graded import Form, Monomial, macaulay_matrix, monomials, substitute, terms

_DEGREES = range(5)


@dataclass(frozen=True, eq=False)
class Pencil:
    """A model as a free module over k[x, y], where k is F_modulus, or Q for modulus 0.

    ``multiplications[i][a, b]`` is the coefficient of x^a·y^b in the matrix of variable i.
    """

    equations: Sequence[Form]
    modulus: int
    basis: Sequence[Monomial]
    multiplications: Sequence[dict[tuple[int, int], fmpq_mat]]

    def fibre(self, x: int, y: int) -> list[fmpq_mat]:
        """The matrices of all the variables over the point (x : y)."""
        one = identity(len(self.basis))
        parts = ([m * (x**a * y**b) for (a, b), m in part.items()] for part in self.multiplications)
        return [*(sum(part, one * 0) for part in parts), one * x, one * y]

    def discriminant(self) -> fmpq_poly:
        """The determinant of the trace form at (x : 1), by interpolation. Its degree is 6g - 6."""
        top = 3 * len(self.basis)
        nodes, values = range(-top // 2, top // 2 + 1), []
        for x in nodes:
            fibre = self.fibre(x, 1)
            elements = [_monomial_at(b, fibre) for b in self.basis]
            left, right = (
                [m.entries() for m in elements],
                [m.transpose().entries() for m in elements],
            )
            values.append([(fmpq_mat(left) * fmpq_mat(right).transpose()).det()])
        vandermonde = fmpq_mat([[x**k for k in range(top + 1)] for x in nodes])
        return fmpq_poly(vandermonde.solve(fmpq_mat(values)).entries())

    def is_smooth(self) -> bool:
        """Whether this pencil shows the curve smooth over F_q. The model must be free over Q."""
        delta = nmod_poly(self.discriminant().numer(), self.modulus)
        return delta.degree() >= 3 * len(self.basis) - 1 and delta.gcd(delta.derivative()).is_one()

    def point_count(self) -> int:
        """The points over F_q. Those of a fibre are the dimension left by z^q = z for all z."""
        q, size = self.modulus, len(self.basis)
        parts = [
            {k: nmod_mat(m.numer_denom()[0], q) for k, m in part.items()}
            for part in self.multiplications
        ]
        total = 0
        for x, y in [(1, 0), *((x, 1) for x in range(q))]:
            conditions: list[nmod] = []
            for part in parts:
                first, *others = (m * (x**a * y**b % q) for (a, b), m in part.items())
                z = sum(others, first)
                frobenius = z**q - z
                if frobenius.det():
                    break
                conditions += frobenius.entries()
            else:
                total += size - nmod_mat(len(conditions) // size, size, conditions, q).rank()
        return total

    def is_free(self) -> bool:
        """Over Q: whether the matrices commute and satisfy the equations.

        These identities have degree at most 7 in x, so eight values prove them.
        """
        for x in range(8):
            fibre = self.fibre(x, 1)
            if any(s * t != t * s for s, t in combinations(fibre, 2)):
                return False
            needed = {m for equation in self.equations for m in terms(equation)}
            value = {m: _monomial_at(m, fibre) for m in needed}
            zero = fibre[0] * 0
            if any(
                sum((value[m] * c for m, c in terms(f).items()), zero) != zero
                for f in self.equations
            ):
                return False
        return True

    def suspect_integer(self, random: Random) -> int:
        """Over Q: a multiple of every prime of bad reduction. It is 0 if this pencil shows nothing.

        It has the resultant that makes the discriminant squarefree; and minors that, where they are
        units, let the basis generate the module, by Nakayama's lemma.
        """
        count, delta = len(self.basis[0]), self.discriminant()
        if delta.degree() != 3 * len(self.basis):
            return 0
        minors = []
        for d in _DEGREES:
            reducible = [
                j
                for j, m in enumerate(monomials(count, d))
                if m[-2:] == (0, 0) and m not in self.basis
            ]
            if reducible:
                tall = select_rows(
                    fmpq_mat(macaulay_matrix(self.equations, count, d).transpose()), reducible
                )
                mixing = [[random.randint(-1, 1) for _ in reducible] for _ in range(tall.ncols())]
                minors.append(int((tall.numer_denom()[0] * fmpz_mat(mixing)).det()))
        return prod(minors) * int(delta.numer().resultant(delta.numer().derivative()))


def pencils(equations: Sequence[Form], genus: int, modulus: int, tries: int) -> Iterator[Pencil]:
    """The pencils that some seeded random changes of variables give."""
    random = Random(modulus)
    for _ in range(tries):
        change = _unimodular(genus, random, modulus // 2 if modulus else 2)
        if pencil := _pencil(substitute(equations, change), genus, modulus):
            yield pencil


def _unimodular(size: int, random: Random, bound: int) -> fmpz_mat:
    lower, upper = (
        fmpz_mat(
            [
                [random.randint(-bound, bound) if j < i else int(i == j) for j in range(size)]
                for i in range(size)
            ]
        )
        for _ in range(2)
    )
    shuffled = (lower * upper.transpose()).tolist()
    random.shuffle(shuffled)
    return fmpz_mat(shuffled)


def _pencil(equations: Sequence[Form], genus: int, modulus: int) -> Pencil | None:
    basis: list[Monomial] = []
    normal_form: dict[Monomial, dict[Monomial, Any]] = {}
    for d, expected in zip(_DEGREES, (1, genus - 2, genus - 2, 1, 0), strict=True):
        columns, matrix = monomials(genus, d), macaulay_matrix(equations, genus, d)
        reduced, pivots = (
            echelon(nmod_mat(matrix, modulus)) if modulus else echelon(fmpq_mat(matrix))
        )
        row_of = {columns[j]: i for i, j in enumerate(pivots)}
        free = {m: j for j, m in enumerate(columns) if m not in row_of}
        new = [m for m in free if m[-2:] == (0, 0)]
        if len(new) != expected or set(free) != {
            m for m in columns if (*m[:-2], 0, 0) in basis + new
        }:
            return None
        for m in (_times(b, i) for b in basis if sum(b) == d - 1 for i in range(genus - 2)):
            normal_form[m] = (
                {m: 1} if m in free else {k: -reduced[row_of[m], j] for k, j in free.items()}
            )
        basis += new
    position = {b: i for i, b in enumerate(basis)}
    multiplications: list[dict[tuple[int, int], fmpq_mat]] = [{} for _ in range(genus - 2)]
    for i, part in enumerate(multiplications):
        for b in basis:
            for (*z, x, y), c in normal_form[_times(b, i)].items():
                matrix_part = part.setdefault((x, y), fmpq_mat(len(basis), len(basis)))
                matrix_part[position[b], position[*z, 0, 0]] = int(c) if modulus else c
    return Pencil(equations, modulus, basis, multiplications)


def _times(m: Monomial, variable: int) -> Monomial:
    return tuple(e + (i == variable) for i, e in enumerate(m))


def _monomial_at(m: Monomial, matrices: Sequence[fmpq_mat]) -> fmpq_mat:
    factors = [z for z, e in zip(matrices, m, strict=True) for _ in range(e)]
    return reduce(mul, factors, identity(matrices[0].nrows()))
