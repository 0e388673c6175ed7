"""Smoothness and point counts for a canonical model, through a map to the line.

After a random change of variables, call the last two x and y. The ring of a canonical curve is a
free module over k[x, y], with 1, g - 2, g - 2 and 1 generators in degrees 0 to 3; and
`multiplication` finds the matrices by which the other variables multiply. The fibre over a
point of the line is then an algebra of dimension 2g - 2. If the discriminant of those algebras is
squarefree, the ring is integrally closed away from the origin, so the curve is smooth.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations, pairwise
from math import gcd, prod
from random import Random

from flint import fmpq_mat, fmpz, fmpz_mat, fmpz_poly, nmod, nmod_mat, nmod_poly

from btquotient.arithmetic.lattices import multiples
from btquotient.curves.models.graded import (
    Form,
    Monomial,
    coefficient_matrix,
    degree,
    last_variable,
    monomials,
    substitute,
    times,
)
from btquotient.curves.models.multiplication import Layer, layers

_TOP = 3
"""The greatest degree of a member of the basis."""
_MIXING = range(-99, 100)
"""Enough choices that a random combination of rows is seldom singular by chance."""


@dataclass(frozen=True, eq=False)
class Pencil:
    """A model as a free module over k[x, y], where k is F_modulus, or Q for modulus 0.

    ``multiplications[i][a, b]`` is the coefficient of x^a·y^b in the matrix of variable i, times
    the ``denominator``. Over F_q that is 1, and the integers stand for their residues.
    """

    equations: Sequence[Form]
    modulus: int
    layers: Sequence[Layer]
    multiplications: Sequence[dict[tuple[int, int], fmpz_mat]]
    denominator: fmpz

    @property
    def basis(self) -> list[Monomial]:
        return [m for layer in self.layers for m in layer.generators]

    def fibre(self, x: int) -> list[fmpz_mat]:
        """The matrices of all the variables over the point (x : 1), times the denominator."""
        one = fmpz_mat(multiples(1, len(self.basis)))
        parts = ([m * x**a for (a, _), m in part.items()] for part in self.multiplications)
        scalars = [one * (self.denominator * x), one * self.denominator]
        return [*(sum(part, one * 0) for part in parts), *scalars]

    def discriminant(self) -> fmpz_poly:
        """The determinant of the trace form at (x : 1), times a power of the denominator.

        Its degree is 6g - 6, and that of an entry is at most 6. Both are found by interpolation.
        """
        size = len(self.basis)
        entries = _interpolated([self._trace_form(x).entries() for x in _nodes(2 * _TOP)])
        by_power = [fmpz_mat(size, size, row) for row in entries.tolist()]
        # Nearly all the digits of the determinant come from factors of whole rows and columns.
        of_rows, by_power = _without_row_factors(by_power)
        of_columns, by_power = _without_row_factors([m.transpose() for m in by_power])
        values = []
        for x in _nodes(_TOP * size):
            form = reduce(lambda total, lower: total * x + lower, reversed(by_power))
            values.append([form.det()])
        return fmpz_poly(_interpolated(values).entries()) * (of_rows * of_columns)

    def _trace_form(self, x: int) -> fmpz_mat:
        """Up to powers of the denominator. The matrix of b takes each trace of c to that of bc."""
        value = _monomial_values(self.fibre(x), fmpz_mat(multiples(1, len(self.basis))))
        elements = [value(b) for b in self.basis]
        scales = [self.denominator ** (_TOP - sum(b)) for b in self.basis]
        traces = fmpz_mat([[_trace(m) * s] for m, s in zip(elements, scales, strict=True)])
        return fmpz_mat([(m * traces).entries() for m in elements])

    def is_smooth(self) -> bool:
        """Whether this pencil shows the curve smooth over F_q. The model must be free over Q."""
        delta = nmod_poly(self.discriminant(), self.modulus)
        return delta.degree() >= 3 * len(self.basis) - 1 and delta.gcd(delta.derivative()).is_one()

    def point_count(self) -> int:
        """The points over F_q. Those of a fibre are the dimension left by z^q = z for all z."""
        q, size = self.modulus, len(self.basis)
        parts = [{k: nmod_mat(m, q) for k, m in part.items()} for part in self.multiplications]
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

        If they commute, an equation holds once it holds on the vector 1, which generates the rest.
        An identity of degree d in x is proved by d + 1 values; a commutator has degree at most 5.
        """
        count, size = len(self.basis[0]), len(self.basis)
        degrees = set(map(degree, self.equations))
        for x in _nodes(max(_TOP + 2, *degrees)):
            fibre = self.fibre(x)
            if any(s * t != t * s for s, t in combinations(fibre[:-2], 2)):
                return False
            value = _monomial_values(fibre, fmpz_mat(multiples(1, size)[:1]))
            for d in degrees:
                forms = coefficient_matrix([f for f in self.equations if degree(f) == d], count, d)
                if forms * fmpz_mat([value(m).entries() for m in monomials(count, d)]):
                    return False
        return True

    def suspect_integer(self, random: Random) -> fmpz:
        """Over Q: a multiple of every prime of bad reduction. It is 0 if this pencil shows nothing.

        It has the resultant that makes the discriminant squarefree; and a minor of the relations of
        each degree. Where those are units, the basis generates the module, with no denominator.
        """
        delta = self.discriminant()
        if delta.degree() != 3 * len(self.basis):
            return fmpz(0)
        minors = [_random_minor(layer.eliminated, random) for layer in self.layers]
        primitive = delta // delta.content()
        return prod(minors, start=delta.content() * primitive.resultant(primitive.derivative()))


def pencils(equations: Sequence[Form], genus: int, modulus: int, tries: int) -> Iterator[Pencil]:
    """The pencils that some seeded random changes of variables give."""
    random = Random(modulus)
    for attempt in range(tries):
        if modulus:
            change = _unimodular(genus, random, modulus // 2)
        else:
            change = _shear(genus, random, 2 + attempt // 4)
        moved = substitute(equations, change)
        if found := layers(moved, genus, modulus):
            yield _pencil(moved, found, modulus)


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


def _shear(size: int, random: Random, bound: int) -> fmpz_mat:
    """Only x and y need be general. To leave the others alone keeps the integers short."""
    rows = [list(row) for row in multiples(1, size)]
    for row in rows[-2:]:
        row[:-2] = (random.randint(-bound, bound) for _ in range(size - 2))
    random.shuffle(rows)
    return fmpz_mat(rows)


def _pencil(equations: Sequence[Form], found: Sequence[Layer], modulus: int) -> Pencil:
    """Sort the products of the variables with the basis by their powers of x and y."""
    basis = [m for layer in found for m in layer.generators]
    position, size = {b: i for i, b in enumerate(basis)}, len(basis)
    parts: list[dict[tuple[int, int], fmpq_mat]] = [{} for _ in basis[0][:-2]]
    for below, layer in pairwise(found):
        sources = list(enumerate(position[b] for b in below.generators))
        for j, (*z, x, y) in enumerate(layer.standard):
            target = position[*z, 0, 0]
            for part, step in zip(parts, layer.steps, strict=False):
                if (x, y) not in part:
                    part[x, y] = fmpq_mat(size, size)
                matrix = part[x, y]
                for i, source in sources:
                    matrix[source, target] = int(step[i, j]) if modulus else step[i, j]
    denominator = reduce(fmpz.lcm, (m.numer_denom()[1] for part in parts for m in part.values()))
    scaled = [{k: (m * denominator).numer_denom()[0] for k, m in part.items()} for part in parts]
    return Pencil(equations, modulus, found, scaled, denominator)


def _monomial_values(
    matrices: Sequence[fmpz_mat], start: fmpz_mat
) -> Callable[[Monomial], fmpz_mat]:
    """The function that multiplies ``start`` by a monomial in some matrices."""

    @cache
    def value(m: Monomial) -> fmpz_mat:
        if not any(m):
            return start
        variable = last_variable(m)
        return value(times(m, variable, -1)) * matrices[variable]

    return value


def _trace(matrix: fmpz_mat) -> fmpz:
    return sum((matrix[i, i] for i in range(matrix.nrows())), fmpz(0))


def _without_row_factors(matrices: Sequence[fmpz_mat]) -> tuple[int, list[fmpz_mat]]:
    """Divide row i of each matrix by the factor that they all have there. With their product."""
    size = matrices[0].nrows()
    tables = [m.tolist() for m in matrices]
    factors = [gcd(*(c for table in tables for c in table[i])) or 1 for i in range(size)]
    divided = ([[c // f for c in row] for row, f in zip(t, factors, strict=True)] for t in tables)
    return prod(factors), list(map(fmpz_mat, divided))


def _random_minor(tall: fmpq_mat, random: Random) -> fmpz:
    """A combination of the largest minors of the numerators."""
    height, width = tall.nrows(), tall.ncols()
    square = tall.numer_denom()[0]
    if height > width:
        square = fmpz_mat(width, height, random.choices(_MIXING, k=width * height)) * square
    return square.det()


def _nodes(of_degree: int) -> range:
    """Small integers, enough to determine a polynomial of that degree."""
    return range(-(of_degree // 2), of_degree - of_degree // 2 + 1)


def _interpolated(values: Sequence[Sequence[fmpz]]) -> fmpz_mat:
    """Integer polynomials, in columns, from their values at the `_nodes`."""
    numerators, denominator = _inverse_vandermonde(len(values) - 1)
    return numerators * fmpz_mat(values) / denominator


@cache
def _inverse_vandermonde(of_degree: int) -> tuple[fmpz_mat, fmpz]:
    powers = [[x**k for k in range(of_degree + 1)] for x in _nodes(of_degree)]
    return fmpq_mat(powers).inv().numer_denom()
