"""Proposition 6.7: the monomials in the coefficients that rescaling the variables leaves alone.

The coefficient of x^I has weight I. Fix some coefficients whose weights generate all the others
over Z. Then each other coefficient, times a unique monomial in those, is invariant; and these
invariants generate the rest.
"""

from collections.abc import Sequence

from flint import fmpq_mat

from btquotient.arithmetic.lattices import Vector, rows
from btquotient.curves.models.graded import Monomial
from btquotient.errors import BadInput


def invariant_exponents(weights: Sequence[Monomial], fixed: Sequence[int]) -> dict[int, Vector]:
    """For each coefficient that is not fixed, the exponents of its invariant.

    Raises BadInput unless the fixed weights are a basis of the lattice of all the weights.
    """
    basis = fmpq_mat([weights[i] for i in fixed])
    if basis.nrows() != basis.ncols() or basis.det() == 0:
        raise BadInput("the weights of the fixed coefficients are not a basis")
    coordinates, denominator = (fmpq_mat(list(weights)) * basis.inv()).numer_denom()
    if denominator != 1:
        raise BadInput("the weights of the fixed coefficients do not generate the others")
    exponents = {}
    for i, row in enumerate(rows(coordinates)):
        if i not in fixed:
            powers = {i: 1} | {j: -c for j, c in zip(fixed, row, strict=True)}
            exponents[i] = tuple(powers.get(j, 0) for j in range(len(weights)))
    return exponents
