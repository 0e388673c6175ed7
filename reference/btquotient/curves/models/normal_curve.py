"""A rational normal curve, from its quadrics: a rational point, and a parametrization."""

from collections.abc import Sequence
from itertools import product

from flint import fmpq_mat, fmpz, fmpz_mat

from btquotient.arithmetic.lattices import rows, saturation
from btquotient.arithmetic.rational import image, kernel, select_rows
from btquotient.curves.models.graded import Form, coefficient_matrix, forms_of, ring
from btquotient.curves.models.local_points import point_on_conic
from btquotient.errors import Undecided


def vanishing_at_a_point(quadrics: Sequence[Form], count: int) -> fmpz_mat:
    """In rows, the linear forms that vanish at some rational point. Raises Undecided if none is.

    The matrices of trace 0 that preserve the curve, to first order, are a form of sl₂. A nilpotent
    one is a zero of the form tr(st), and its kernel is a point of the curve.
    """
    x = ring(count).gens()
    outside = coefficient_matrix(quadrics, count, 2).nullspace()[0]
    conditions: list[list[int | fmpz]] = []
    for i, j in product(range(count), repeat=2):  # the matrix that adds x_j to x_i
        moved = coefficient_matrix([f.derivative(i) * x[j] for f in quadrics], count, 2)
        conditions.append([int(i == j), *(moved * outside).entries()])
    solutions = kernel(fmpq_mat(conditions).transpose())[0].transpose().numer_denom()[0]
    algebra = [fmpz_mat(count, count, row) for row in rows(saturation(solutions))]
    pairing = [[int(sum((s * t)[i, i] for i in range(count))) for s in algebra] for t in algebra]
    if len(algebra) != 3 or not (zero := point_on_conic(pairing)):
        raise Undecided("the quadrics are not those of a rational normal curve")
    nilpotent = sum((t * c for t, c in zip(algebra, zero, strict=True)), algebra[0] * 0)
    return saturation(image(fmpq_mat(nilpotent).transpose())[0].transpose().numer_denom()[0])


def parametrization(quadrics: Sequence[Form], vanishing: fmpz_mat) -> fmpz_mat:
    """The coordinates as polynomials in an x with its pole where the given forms vanish."""
    genus = vanishing.ncols()
    at_point, everything = forms_of(vanishing, genus, 1), list(ring(genus).gens())
    unit = _outside(at_point, everything)

    def solutions(unknown: Sequence[Form], factor: Form, known: Sequence[Form]) -> fmpq_mat:
        """Columns (u, k) of coefficients with factor·(u·unknown) + k·known = 0 on the curve."""
        products = [factor * form for form in unknown] + [*known, *quadrics]
        return kernel(fmpq_mat(coefficient_matrix(products, genus, 2).transpose()))[0]

    # The forms that vanish to order k + 1 are those whose product with a unit is in V₁·V_k.
    flag = [everything, at_point]
    while len(last := flag[-1]) > 1:
        found = solutions(last, unit, [a * b for a in at_point for b in last])
        combinations = image(select_rows(found, range(len(last))))[0].transpose().numer_denom()[0]
        flag.append(forms_of(combinations * coefficient_matrix(last, genus, 1), genus, 1))
    (lower,) = flag[-1]
    upper, powers = _outside([lower], flag[-2]), [lower]
    # x = upper/lower, and each next form is x times the last.
    for _ in range(genus - 1):
        found = solutions(everything, lower, [-upper * powers[-1]])
        *next_power, weight = found.entries()[: genus + 1]
        numerators, denominator = (fmpq_mat([next_power]) / weight).numer_denom()
        powers = [form * denominator for form in powers] + forms_of(numerators, genus, 1)
    return fmpq_mat(coefficient_matrix(powers, genus, 1)).inv().numer_denom()[0]


def _outside(independent: Sequence[Form], candidates: Sequence[Form]) -> Form:
    """A linear form that is not in the span of some others."""
    count = candidates[0].context().nvars()
    ranks = (coefficient_matrix([*independent, f], count, 1).rank() for f in candidates)
    return candidates[list(ranks).index(len(independent) + 1)]
