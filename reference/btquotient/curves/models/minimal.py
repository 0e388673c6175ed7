"""A small canonical model."""

from itertools import accumulate
from math import isqrt

from flint import fmpq_mat, fmpz_mat

from btquotient.arithmetic.integers import prime_support, squarefree_part
from btquotient.arithmetic.lattices import multiples, reduced_span, rows
from btquotient.curves.models.changes import Substitution
from btquotient.curves.models.graded import (
    Form,
    coefficient_matrix,
    degree,
    ideal_in_degree,
    ring,
    small_generators,
    substitute,
    terms,
)
from btquotient.curves.models.heights import lowering_change
from btquotient.curves.models.shapes import LARGEST_BOUNDED_GENUS, CanonicalModel
from btquotient.curves.models.sublattices import Operators

_LARGEST_EXHAUSTIVE_GENUS = 7
_SMALL_PRIMES = 2 * 3 * 5 * 7 * 11 * 13


def minimal_model(model: CanonicalModel, operators: Operators, known: int) -> CanonicalModel:
    """An isomorphic model of lower height, on which the involutions act in the same way.

    The primes of ``known`` are among those that are worth trying.
    """
    tried = _promising_primes(model, known)
    small = _lowered(model, operators, tried)
    if _LARGEST_EXHAUSTIVE_GENUS < model.genus <= LARGEST_BOUNDED_GENUS:
        missed = [q for q in small.bad_primes(tried) or () if q not in tried]
        return _lowered(model, operators, [*tried, *missed]) if missed else small
    return small


def _lowered(model: CanonicalModel, operators: Operators, primes: list[int]) -> CanonicalModel:
    count, equations = model.genus, model.equations
    squared = [i for i in range(count) if all(m[i] in (0, 2) for f in equations for m in terms(f))]
    if count >= 6 and squared:
        change = _bielliptic_change(model, operators, primes, squared[0])
    else:
        change = lowering_change(equations, operators, primes)
    history = *model.history, Substitution(fmpq_mat(change))
    return CanonicalModel(
        small_generators(substitute(equations, change), count), model.characters, history
    )


def _promising_primes(model: CanonicalModel, known: int) -> list[int]:
    """In high genus it takes too long to find all the bad primes of a model that is not yet small.

    But a large one mostly comes from one coordinate that is too small by that factor. The equations
    then lose that variable, so that modulo the prime their derivatives are dependent.
    """
    if model.genus <= _LARGEST_EXHAUSTIVE_GENUS:
        return model.suspect_primes
    quadrics = [f for f in model.equations if degree(f) == 2]
    by_each = ([f.derivative(i) for f in quadrics] for i in range(model.genus))
    derivatives = fmpz_mat(
        [coefficient_matrix(forms, model.genus, 1).entries() for forms in by_each]
    )
    large = prime_support(2 * known * int(reduced_span(derivatives.transpose()).det()))
    small = (q for q in prime_support(_SMALL_PRIMES) if q in large or model.smooth_count(q) is None)
    return sorted({*small, *large})


def _bielliptic_change(
    model: CanonicalModel, operators: Operators, primes: list[int], vertex: int
) -> fmpz_mat:
    """For the curve a·x² + b·Q = 0 on the cone over an elliptic curve, where x is the vertex.

    From genus 7 on its height falls without end as x shrinks. So reduce the cone alone, and then
    scale x to make a/b squarefree.
    """
    count, others = model.genus, model.genus - 1
    square = tuple(2 * (i == vertex) for i in range(count))
    last = next(f for f in model.equations if f[square])
    a = int(last[square])
    cone = [_without(vertex, f * a - last * f[square]) for f in model.equations if f is not last]
    starts = accumulate((block[0].nrows() for block in operators), initial=0)
    on_cone = [block for block, start in zip(operators, starts, strict=False) if start != vertex]
    change = lowering_change(cone, on_cone, primes)

    *cone, rest = substitute([*cone, _without(vertex, last)], change)
    spanned = rows(ideal_in_degree(cone, others, 2)) + rows(coefficient_matrix([rest], others, 2))
    b = abs(int(reduced_span(fmpz_mat(spanned).transpose()).det()))  # the index in its saturation
    scaled = rows(change * isqrt(a * b // squarefree_part(a * b)))
    widened = [[*row[:vertex], 0, *row[vertex:]] for row in scaled]
    return fmpz_mat([*widened[:vertex], multiples(b, count)[vertex], *widened[vertex:]])


def _without(variable: int, form: Form) -> Form:
    """The form with a variable set to zero, in a ring that lacks it."""
    kept = {m[:variable] + m[variable + 1 :]: c for m, c in terms(form).items() if not m[variable]}
    return ring(form.context().nvars() - 1).from_dict(kept)
