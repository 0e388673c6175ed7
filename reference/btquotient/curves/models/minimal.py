"""A small canonical model."""

from dataclasses import replace
from itertools import accumulate
from math import isqrt

from flint import fmpz_mat

from btquotient.arithmetic.integers import squarefree_part
from btquotient.arithmetic.lattices import multiples, reduced_span, rows
from btquotient.curves.models.graded import (
    Form,
    coefficient_matrix,
    ideal_in_degree,
    ring,
    small_generators,
    substitute,
    terms,
)
from btquotient.curves.models.heights import lowering_change
from btquotient.curves.models.shapes import CanonicalModel
from btquotient.curves.models.sublattices import Operators


def minimal_model(model: CanonicalModel, operators: Operators) -> CanonicalModel:
    """An isomorphic model of lower height, on which W acts in the same way."""
    count, equations = model.genus, model.equations
    squared = [i for i in range(count) if all(m[i] in (0, 2) for f in equations for m in terms(f))]
    if count >= 6 and squared:
        change = _bielliptic_change(model, operators, squared[0])
    else:
        change = lowering_change(equations, operators, model.suspect_primes)
    return replace(model, equations=small_generators(substitute(equations, change), count))


def _bielliptic_change(model: CanonicalModel, operators: Operators, vertex: int) -> fmpz_mat:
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
    change = lowering_change(cone, on_cone, model.suspect_primes)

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
