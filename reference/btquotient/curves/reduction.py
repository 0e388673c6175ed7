"""Smaller equations for a projective model, by changes of variables inside each eigenspace of W.

The height of a model is the covolume of the lattice of its equations. At a prime q it falls when a
change of index q makes the equations divisible by more than their share of q. The lattice of
integral differentials is stable under Hecke operators, so only stable changes are tried. All this
is heuristic: what is claimed about the result is established afterwards.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain, islice, permutations, product
from math import isqrt

from flint import fmpq_mat, fmpz_mat, fmpz_mod_poly_ctx

from btquotient.arithmetic.elimination import eliminate
from btquotient.arithmetic.integers import squarefree_part
from btquotient.arithmetic.lattices import congruence_kernel, multiples, reduced_span, rows, span
from btquotient.arithmetic.rational import polynomial_at
from btquotient.curves.graded import (
    Form,
    coefficient_matrix,
    degree,
    forms_of,
    ideal_in_degree,
    ring,
    small_generators,
    substitute,
    terms,
)
from btquotient.curves.models import CanonicalModel

_MOST_MOVES = 400
_MOST_STEPS = 60
_LARGEST_PRIME_FOR_LINES = 50


def minimal_model(model: CanonicalModel, operators: Sequence[Sequence[fmpq_mat]]) -> CanonicalModel:
    """A small canonical model. ``operators`` is as for `minimal_change`."""
    count, equations, primes = model.genus, model.equations, model.suspect_primes
    squared = [i for i in range(count) if all(m[i] in (0, 2) for f in equations for m in terms(f))]
    if count < 6 or not squared:
        change = minimal_change(equations, operators, primes)
    else:
        change = _bielliptic_change(equations, operators, primes, squared[0])
    return replace(model, equations=small_generators(substitute(equations, change), count))


def _bielliptic_change(
    equations: Sequence[Form],
    operators: Sequence[Sequence[fmpq_mat]],
    primes: Sequence[int],
    vertex: int,
) -> fmpz_mat:
    """For the curve a·x² + b·Q = 0 on the cone over an elliptic curve, where x is the vertex.

    From genus 7 on its height falls without end as x shrinks. So reduce the cone alone, and then
    scale x to make a/b squarefree.
    """
    count = equations[0].context().nvars()
    square = tuple(2 * (i == vertex) for i in range(count))
    last = next(f for f in equations if f[square])
    a, rest = int(last[square]), last - ring(count).from_dict({square: last[square]})
    cone = [f * a - last * f[square] for f in equations if f is not last]
    flat = [
        ring(count - 1).from_dict({m[:vertex] + m[vertex + 1 :]: c for m, c in terms(f).items()})
        for f in (*cone, rest)
    ]
    starts = list(accumulate((block[0].nrows() for block in operators), initial=0))
    change = minimal_change(
        flat[:-1], [t for t, i in zip(operators, starts, strict=False) if i != vertex], primes
    )
    *cone, rest = substitute(flat, change)
    spanned = fmpz_mat(
        rows(ideal_in_degree(cone, count - 1, 2)) + rows(coefficient_matrix([rest], count - 1, 2))
    )
    b = abs(int(reduced_span(spanned.transpose()).det()))
    scaled = rows(change * isqrt(a * b // squarefree_part(a * b)))
    widened = [[*row[:vertex], 0, *row[vertex:]] for row in scaled]
    return fmpz_mat([*widened[:vertex], multiples(b, count)[vertex], *widened[vertex:]])


def minimal_change(
    equations: Sequence[Form], operators: Sequence[Sequence[fmpq_mat]], primes: Sequence[int]
) -> fmpz_mat:
    """A change of variables that lowers the height at the given primes, and then at infinity.

    ``operators`` has, for each block of variables in turn, a basis of the Hecke operators on it.
    """
    sizes = [block[0].nrows() for block in operators]
    count, top = sum(sizes), max(map(degree, equations))
    changes = [span(multiples(1, size)) for size in sizes]

    def current() -> list[Form]:
        return forms_of(
            ideal_in_degree(substitute(equations, _diagonal(changes)), count, top), count, top
        )

    for q in primes:
        before = changes
        for _ in range(_MOST_STEPS):
            forms, local = current(), _conjugated(operators, changes)
            moves = islice(chain(_moves(local, q), _double_moves(local, q)), _MOST_MOVES)
            move = next((move for move in moves if _improves(forms, _diagonal(move), q)), None)
            if move is None:
                break
            changes = [
                (c * m).transpose().lll().transpose() for c, m in zip(changes, move, strict=True)
            ]
        else:  # the equations are unstable, so a lower height means nothing
            changes = before
    return _diagonal(changes) * _shortening(current(), sizes)


def _improves(forms: Sequence[Form], move: fmpz_mat, q: int) -> bool:
    count, d = move.nrows(), degree(forms[0])
    matrix = coefficient_matrix(substitute(forms, move), count, d)
    gained = sum(pivot.valuation for pivot in eliminate(matrix, q, 2 * d + 1))
    return bool(q ** (gained * count) > abs(move.det()) ** (d * len(forms)))


def _moves(operators: Sequence[Sequence[fmpq_mat]], q: int) -> Iterator[list[fmpz_mat]]:
    """Sublattices of exponent q, as a basis in columns for each block; the extreme ones first."""
    choices = [_stable_sublattices(block, q) for block in operators]
    whole = q ** sum(block[0].nrows() for block in operators)

    def extremity(move: Sequence[tuple[int, fmpz_mat]]) -> int:
        index = 1
        for factor, _ in move:
            index *= factor
        return min(index, whole // index)

    for move in sorted(islice(product(*choices), 100 * _MOST_MOVES), key=extremity):
        if extremity(move) > 1:
            yield [lattice for _, lattice in move]


def _double_moves(operators: Sequence[Sequence[fmpq_mat]], q: int) -> Iterator[list[fmpz_mat]]:
    """Two moves in a row, for the valleys that no single move leads out of."""
    for first in _moves(operators, q):
        for second in _moves(_conjugated(operators, first), q):
            yield [a * b for a, b in zip(first, second, strict=True)]


def _conjugated(
    operators: Sequence[Sequence[fmpq_mat]], changes: Sequence[fmpz_mat]
) -> list[list[fmpq_mat]]:
    pairs = zip(operators, changes, strict=True)
    return [[fmpq_mat(change).inv() * t * change for t in block] for block, change in pairs]


def _stable_sublattices(operators: Sequence[fmpq_mat], q: int) -> list[tuple[int, fmpz_mat]]:
    """Some lattices between q·Zⁿ and Zⁿ that the operators preserve, each with its index."""
    size = operators[0].nrows()
    integral = [t for t in operators if t.numer_denom()[1] == 1]
    atoms = []
    for t in integral:
        polynomial = fmpz_mod_poly_ctx(q)([int(c.p) for c in t.charpoly().coeffs()])
        for f, exponent in polynomial.factor()[1]:
            value = polynomial_at([int(c) for c in f.coeffs()], t)
            for k in range(1, exponent + 1):
                power = (value**k).numer_denom()[0]
                atoms += [
                    congruence_kernel(rows(power), q),
                    span(rows(power.transpose()) + multiples(q, size)),
                ]
    found = {tuple(rows(lattice)) for lattice in atoms} | {
        tuple(multiples(q, size)),
        tuple(multiples(1, size)),
    }
    for lattice in sorted(found) if q <= _LARGEST_PRIME_FOR_LINES else []:
        plane = [x for x in lattice if any(c % q for c in x)]
        if len(plane) == 2:  # a plane on which the operators are scalars has every line stable
            lines = [
                plane[1],
                *([a + t * b for a, b in zip(*plane, strict=True)] for t in range(q)),
            ]
            found |= {tuple(rows(span([line, *multiples(q, size)]))) for line in lines}
    bases = (fmpz_mat(list(lattice)).transpose() for lattice in sorted(found))
    stable = [
        b for b in bases if all((fmpq_mat(b).inv() * t * b).numer_denom()[1] == 1 for t in integral)
    ]
    for _ in range(2):
        sums = {
            tuple(rows(span(rows(a.transpose()) + rows(b.transpose()))))
            for a in stable
            for b in stable
        }
        stable = [fmpz_mat(list(lattice)).transpose() for lattice in sorted(sums)]
    return [(abs(int(b.det())), b) for b in stable]


def _shortening(forms: Sequence[Form], sizes: Sequence[int]) -> fmpz_mat:
    """A unimodular change, by greedy steps x_i ↦ x_i ± x_j, each of which lowers the covolume."""
    count, d = sum(sizes), degree(forms[0])
    block_of = [b for b, size in enumerate(sizes) for _ in range(size)]
    pairs = [(i, j) for i, j in permutations(range(count), 2) if block_of[i] == block_of[j]]

    def covolume(change: fmpz_mat) -> int:
        matrix = coefficient_matrix(substitute(forms, change), count, d)
        return int((matrix * matrix.transpose()).det())

    change = span(multiples(1, count))
    best, improved = covolume(change), True
    while improved:
        improved = False
        for (i, j), direction in product(pairs, (1, -1)):
            step = span(multiples(1, count))
            step[i, j] = direction
            while (height := covolume(change * step)) < best:
                change, best, improved = change * step, height, True
                step[i, j] *= 2
    return change


def _diagonal(blocks: Sequence[fmpz_mat]) -> fmpz_mat:
    total, offset = sum(block.nrows() for block in blocks), 0
    matrix = fmpz_mat(total, total)
    for block in blocks:
        for i, j in product(range(block.nrows()), repeat=2):
            matrix[offset + i, offset + j] = block[i, j]
        offset += block.nrows()
    return matrix
