"""The lift modulo p^N, with Ũ_p built once: the twin of `overconvergent.lift.exact_lift`.

In the variable y = px, row i of Ũ_p is an integer row divisible by p^(i - n/2). So all the work
is on integers with one modulus, and no digit is lost. The terms that join the same two edges are
summed into one block, and every form is a column of the same product.
"""

from collections.abc import Sequence

from flint import fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat, fmpz_mod_poly_ctx

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.matrices import Matrix
from btquotient.cocycles.padic import moment_floor, oriented_representatives
from btquotient.cocycles.space import CocycleSpace
from btquotient.overconvergent.automorphic import classical_forms, up_terms
from btquotient.overconvergent.contraction import iteration_count, moment_count
from btquotient.overconvergent.lift import Lift
from btquotient.progress import Progress, silent
from btquotient.tree.adjacency import parity


def fast_lift(space: CocycleSpace, precision: int, progress: Progress = silent) -> Lift:
    """The lift of a nonzero space to a precision ≥ 1."""
    p, n, floor = space.domain.group.p, space.n, moment_floor(space)
    digits = precision - floor
    size, ring = moment_count(n, digits), fmpz_mod_ctx(p**digits)

    operator = []
    for terms in (all_terms := up_terms(space, digits)):
        joined: dict[int, list[Matrix]] = {}
        for index, s in terms:
            joined.setdefault(index, []).append(s)
        operator.append({index: _block(joined[index], p, n, digits, ring) for index in joined})
        progress("building U_p", len(operator), len(all_terms))

    known = [fmpz_mod_mat(size, space.dimension, ring) for _ in operator]
    for start, value in zip(known, classical_forms(space, precision), strict=True):
        for i in range(n + 1):
            for j in range(space.dimension):
                start[i, j] = value.real[i, j] * p ** (i + value.exponent - floor)

    # Ũ_p reads odd edges to write even ones, and the other way round. So half a step, on each
    # parity in turn, gains as much as a whole one.
    parities = [parity(b, p) for b in oriented_representatives(space)]
    current, steps = list(known), iteration_count(n, digits) + 1
    for step in range(steps):
        for j, blocks in enumerate(operator):
            if parities[j] == step % 2:
                current[j] = sum((block * current[i] for i, block in blocks.items()), known[j])
        progress("iterating U_p", step + 1, steps)

    integers = (fmpz_mat(size, space.dimension, list(map(int, m.entries()))) for m in current)
    scaled = tuple(BallMatrix.of_integers(p, m, floor, precision) for m in integers)
    return Lift(space, scaled, floor, precision)


def operator_megabytes(p: int, edges: int, n: int, digits: int) -> int:
    """The memory that Ũ_p will take, roughly: half of each block is big integers."""
    entries = 2 * edges * min(p, edges) * moment_count(n, digits) ** 2
    return entries * (32 + digits * p.bit_length() // 8) // 10**6


def _block(
    terms: Sequence[Matrix], p: int, n: int, digits: int, ring: fmpz_mod_ctx
) -> fmpz_mod_mat:
    """The sum of the actions of the terms on scaled moments, with rows 0 to n left at zero.

    Row i is a multiple of p^(i - n/2), and so is the scaled moment i that a column meets. So the
    entries with i + j ≥ digits + n never matter, and each series is one term shorter than the last.
    """
    size, series_ring = moment_count(n, digits), fmpz_mod_poly_ctx(ring)
    rows = [series_ring.zero()] * size
    for s in terms:
        upper, lower = series_ring([s.b, s.a // p]), series_ring([s.d, s.c // p])
        step = upper.mul_low(lower.inverse_series_trunc(size), size)
        series = upper**n * (ring(s.det // p) ** (n // 2)).inverse()
        for i in range(n + 1, size):
            series = series.mul_low(step, digits + n - i)
            rows[i] += series
    block = fmpz_mod_mat(size, size, ring)
    for i in range(n + 1, size):
        for j, entry in enumerate((rows[i] * p ** (i - n // 2)).coeffs()):
            block[i, j] = entry
    return block
