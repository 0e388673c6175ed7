"""The ring of a canonical model as a module over k[x, y], built one degree at a time.

The last two variables are x and y; call the others z. A monomial is *standard* if it is x^a·y^b
times a member of the basis, which is made of monomials in the z. Each degree is spanned by the
variables times the standard monomials of the degree below. The only relations among those are the
equations of that degree, and z·(z'·m) = z'·(z·m). Both are few: far fewer than the multiples of
the equations, which span the same ideal.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from typing import Any

from flint import fmpq_mat, nmod_mat

from btquotient.arithmetic.rational import echelon
from btquotient.curves.models.graded import (
    Form,
    Monomial,
    coefficient_matrix,
    degree,
    last_variable,
    monomials,
    times,
)

FieldMatrix = Any
"""A matrix over k: an ``fmpq_mat``, or an ``nmod_mat``."""
_Maker = Callable[..., FieldMatrix]


@dataclass(frozen=True, eq=False)
class Layer:
    """One degree of the ring."""

    standard: Sequence[Monomial]
    """A basis over k. It starts with the `generators`."""
    steps: Sequence[FieldMatrix]
    """For each variable, its products with the standard monomials of the degree below, in rows."""
    eliminated: FieldMatrix
    """The relations that were solved, at the columns of the monomials that were solved for."""

    @property
    def generators(self) -> list[Monomial]:
        """The members of the basis over k[x, y] that have this degree."""
        return [m for m in self.standard if m[-2:] == (0, 0)]


def layers(equations: Sequence[Form], genus: int, modulus: int) -> list[Layer] | None:
    """Degrees 0 to 4 over F_modulus, or Q for 0; None unless they are those of a free module."""

    def matrix(*arguments: Any) -> FieldMatrix:
        with_modulus = [*arguments, modulus]
        return nmod_mat(*with_modulus) if modulus else fmpq_mat(*arguments)

    found = [Layer([(0,) * genus], [], matrix(0, 0, []))]
    for expected in (genus - 2, genus - 2, 1, 0):
        layer = _next_layer(found, equations, matrix)
        if layer is None or len(layer.generators) != expected:
            return None
        found.append(layer)
    return found


def _next_layer(lower: Sequence[Layer], equations: Sequence[Form], matrix: _Maker) -> Layer | None:
    """None if there is a relation among the multiples of x and y."""
    below, count = lower[-1], len(lower[0].standard[0])
    in_z = {times(m, z) for m in below.generators for z in range(count - 2)}
    with_x_or_y = {times(m, v) for m in below.standard for v in (count - 2, count - 1)}
    spanning = sorted(in_z | with_x_or_y, key=lambda m: m[::-1])  # so those in z come first
    products = _products(lower, spanning, matrix)

    entries = _equations(lower, equations, products, matrix) + _commutators(lower, products, matrix)
    relations = matrix(len(entries) // len(spanning), len(spanning), entries)
    reduced, pivots = echelon(relations)
    if pivots and pivots[-1] >= len(in_z):
        return None

    row_of = {j: i for i, j in enumerate(pivots)}
    free = [j for j in range(len(spanning)) if j not in row_of]
    normal_forms = matrix(
        [
            [-reduced[row_of[j], k] if j in row_of else int(j == k) for k in free]
            for j in range(len(spanning))
        ]
    )
    solved = [relations[i, j] for i in range(relations.nrows()) for j in pivots]
    return Layer(
        standard=[spanning[j] for j in free],
        steps=[each * normal_forms for each in products],
        eliminated=matrix(relations.nrows(), len(pivots), solved),
    )


def _products(
    lower: Sequence[Layer], spanning: Sequence[Monomial], matrix: _Maker
) -> list[FieldMatrix]:
    """Each variable times the last standard monomials, in terms of the spanning ones."""
    below, column = lower[-1], {m: j for j, m in enumerate(spanning)}
    variables = range(len(spanning[0]))
    products = [matrix(len(below.standard), len(spanning)) for _ in variables]
    for v, (i, m) in product(variables, enumerate(below.standard)):
        if v in variables[-2:] or m[-2:] == (0, 0):
            products[v][i, column[times(m, v)]] = 1
    # That leaves z·m for m = t·m', with t = x or y. It is t·(z·m'), and z·m' is known.
    for t in variables[-2:] if below.steps else ():
        quotients = matrix(len(below.standard), len(lower[-2].standard))
        for i, m in enumerate(below.standard):
            if last_variable(m) == t:
                quotients[i, lower[-2].standard.index(times(m, t, -1))] = 1
        for z in variables[:-2]:
            products[z] += quotients * (below.steps[z] * products[t])
    return products


def _equations(
    lower: Sequence[Layer],
    equations: Sequence[Form],
    products: Sequence[FieldMatrix],
    matrix: _Maker,
) -> list[Any]:
    """The equations of the new degree in terms of the spanning monomials, row after row."""
    count, new_degree = len(products), len(lower)
    steps = [*(layer.steps for layer in lower), products]

    @cache
    def value(m: Monomial) -> FieldMatrix:
        if not any(m):
            return matrix([[1]])
        v = last_variable(m)
        return value(times(m, v, -1)) * steps[sum(m)][v]

    if not (new := [f for f in equations if degree(f) == new_degree]):
        return []
    values = matrix([value(m).entries() for m in monomials(count, new_degree)])
    return list((matrix(coefficient_matrix(new, count, new_degree)) * values).entries())


def _commutators(
    lower: Sequence[Layer], products: Sequence[FieldMatrix], matrix: _Maker
) -> list[Any]:
    """Likewise z·(z'·m) - z'·(z·m), for the generators m that are two degrees down."""
    if len(lower) < 2:
        return []
    count = len(lower[-2].generators)
    once = [matrix(step.tolist()[:count]) for step in lower[-1].steps[:-2]]
    pairs = combinations(range(len(once)), 2)
    return [c for i, j in pairs for c in (once[i] * products[j] - once[j] * products[i]).entries()]
