"""From the rational normal curve that a hyperelliptic curve maps onto, to y² = f(x).

The twist X' has the rational base point, so it has such a model. Its differentials are the
x^k·dx/y; so x is the ratio of two of them, and y is dx divided by the first.
"""

from collections.abc import Sequence
from fractions import Fraction
from operator import sub

from flint import fmpq_mat, fmpz_mat

from btquotient.analytic.points import Point
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.integers import squarefree_part
from btquotient.arithmetic.lattices import rows
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.rational import diagonal, image, kernel, select_rows
from btquotient.curves import binary
from btquotient.curves.frame import Frame, sample_points
from btquotient.curves.graded import Form, coefficient_matrix, forms_of, ring
from btquotient.curves.models import HyperellipticModel
from btquotient.curves.recognition import FRESH_POINTS, integer_relations


def twisted_model(frame: Frame, quadrics: Sequence[Form]) -> HyperellipticModel | None:
    """X' with its involutions; None if the precision is too low."""
    genus = len(frame.characters)
    vanishing = integer_relations([frame.coordinates(frame.base)], fresh=0)
    if len(vanishing) != genus - 1:
        return None
    forms = rows(_parametrization(quadrics, fmpz_mat(vanishing)))
    change = binary.reducing_change(forms, int(fmpz_mat(forms).det()))
    # Row i is the coordinate x_i as a combination of the x^k·dx/y.
    in_powers = fmpq_mat([binary.transform(form, change) for form in forms])
    in_coordinates = in_powers.inv()
    first_two = select_rows(in_coordinates, [0, 1]).transpose()

    def scaled_powers(z: Point) -> list[Ball]:
        """The x^k/y², up to one constant."""
        rates = [frame.coordinates(z, order) for order in (0, 1)]
        (u, v), (du, dv) = (BallMatrix.of_balls(rates) @ first_two).rows()
        return [(v / u) ** k * (u**3 / (u * dv - v * du)) ** 2 for k in range(2 * genus + 3)]

    # Σ f_k·x^k/y² is constant, so its differences vanish.
    points = sample_points(frame.forms.p, 2 * genus + 4 + FRESH_POINTS)
    reference, *others = map(scaled_powers, points)
    relations = integer_relations([list(map(sub, row, reference)) for row in others])
    if len(relations) != 1:
        return None
    # The base point was at infinity, and it is rational: that fixes the constant.
    constant = squarefree_part(binary.value(relations[0], change.d, -change.c))
    f = tuple(c * constant for c in relations[0])
    on_powers = (
        in_coordinates * diagonal(s) * in_powers for s in zip(*frame.characters, strict=True)
    )
    return HyperellipticModel(f, list(map(_involution, on_powers)))


def _parametrization(quadrics: Sequence[Form], vanishing: fmpz_mat) -> fmpz_mat:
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


def _involution(on_powers: fmpq_mat) -> tuple[Matrix, Fraction]:
    """The map whose pull-back of x^k·dx/y is row k.

    For k = 0 that is (det/κ)·(cx + d)^(g-1)·dx/y.
    """
    numerators, denominator = on_powers.numer_denom()
    first, second, *_ = rows(numerators)
    g = binary.moebius_of_ratio(second, first)
    power = binary.transform([1] + [0] * (len(first) - 1), g)
    k = next(k for k, c in enumerate(first) if c)
    return g, Fraction(g.det * power[k] * int(denominator), first[k])
