"""An answer belongs to the object, and not to the way in which the object is written down."""

from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.matrices import Matrix
from tests.support import cocycles, domain, examples, forms, levels

# Minimal models from Cremona's tables, each with a level that holds its form.
CURVES = [
    ((7, 2, 1), [1, 0, 1, 4, -6]),
    ((2, 7, 3), [1, 0, 1, -36, -70]),
    ((2, 13, 1), [1, 0, 1, -5, -8]),
    ((13, 2, 1), [1, -1, 1, -3, 3]),
    ((5, 2, 3), [1, 0, 1, 1, 2]),
    ((19, 2, 1), [1, 0, 1, 9, 90]),
    ((19, 2, 5), [1, 1, 1, 0, 1]),
    ((3, 19, 1), [0, -1, 1, -2, 2]),
    ((3, 19, 1), [1, 0, 1, -7, 5]),
    ((19, 3, 1), [0, 1, 1, 20, -32]),
    ((19, 2, 5), [1, -1, 1, -48, 147]),
    ((19, 2, 5), [1, 1, 0, 2, 2]),
    ((2, 5, 19), [1, 0, 0, -30, -100]),
]


def fractions(numerators, denominators):
    return st.builds(Fraction, st.sampled_from(numerators), st.sampled_from(denominators))


shifts = fractions(range(-9, 10), [1, 1, 2, 3, 5])
scales = fractions([1, -1, 2, 3, 5, 6, 7, 19, 10**30 + 57], [1, 1, 2, 3, 5, 7, 36, 10**25 + 13])


def changed(curve, u, r, s, t):
    """The model in which x is u²x + r, and y is u³y + su²x + t."""
    a1, a2, a3, a4, a6 = curve
    return [
        (a1 + 2 * s) / u,
        (a2 - s * a1 + 3 * r - s * s) / u**2,
        (a3 + r * a1 + 2 * t) / u**3,
        (a4 - s * a3 + 2 * r * a2 - (t + r * s) * a1 + 3 * r * r - 2 * s * t) / u**4,
        (a6 + r * a4 + r * r * a2 + r**3 - t * a3 - t * t - r * t * a1) / u**6,
    ]


def points_modulo(curve, ell):
    a1, a2, a3, a4, a6 = curve
    pairs = ((x, y) for x in range(ell) for y in range(ell))
    return 1 + sum(
        (y * y + a1 * x * y + a3 * y - x**3 - a2 * x * x - a4 * x - a6) % ell == 0 for x, y in pairs
    )


def test_models_that_are_not_minimal_at_3():
    assert cocycles((19, 2, 5)).eigenform_of_curve([0, 0, 0, 1917, 61182]).eigenvalue(2) == -1
    space = cocycles((19, 2, 1))
    assert space.eigenform_of_curve([-27, 55350]) == space.eigenform_of_curve([1, 1, 1, 0, 1])


@examples(150)
@given(st.sampled_from(CURVES), scales, shifts, shifts, shifts)
def test_the_model_of_a_curve_makes_no_difference(case, u, r, s, t):
    level, curve = case
    model = changed(curve, u, r, s, t)
    form = cocycles(level).eigenform_of_curve(model)
    for ell in (11, 17, 23):
        assert form.eigenvalue(ell) == ell + 1 - points_modulo(curve, ell)
    assert forms(level).tate_period_of_curve(model, 5) == forms(level).tate_period_of_curve(
        curve, 5
    )


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ([-27 * 25, 55350 * 125], "conductor 950"),
        ([2**255 + 95, 3**160 + 2], "a prime that is off the level"),
        ([2**20000, 1], "past the limit"),
        ([-3, 2], "singular"),
    ],
)
def test_a_curve_of_another_level_is_refused_without_factoring(curve, cause):
    with pytest.raises(btq.BadInput, match=cause):
        cocycles((19, 2, 1)).eigenform_of_curve(curve)


def test_a_curve_and_its_optimal_quotient_have_their_own_periods():
    curve, f = [1, 0, 1, 1, 2], forms((5, 2, 3))
    form = cocycles((5, 2, 3)).eigenform_of_curve(curve)
    own, optimal = f.tate_period_of_curve(curve, 8), f.optimal_tate_period(form, 8)
    assert (own.valuation, own.precision, optimal.valuation) == (1, 9, 2)
    assert f.tate_period(form, 8) == optimal
    with pytest.raises(btq.BadInput, match="conductor 14"):
        f.tate_period_of_curve([1, 0, 1, 4, -6], 8)


def invariants(found):
    """Some of each kind of answer that depends on no choice."""
    space = btq.harmonic_cocycles(found, 4)
    assert btq.check(btq.certificate(found))
    return (
        sorted(len(v.stabilizer) for v in found.vertices),
        sorted(len(e.stabilizer) for e in found.edges),
        found.component_group(),
        [(f.level, f.degree, f.atkin_lehner) for f in space.eigenforms()],
        space.hecke_polynomial(6),
        btq.rigid_forms(space).l_polynomial(3) if space.dimension else None,
    )


@cache
def standard(level):
    given = btq.certificate(domain(level))
    return invariants(domain(level)), given["algebra"], given["order"]


small_levels = levels(most_edges=5, most_p=7)


@examples(30)
@given(small_levels, fractions([1, 2, 3, 5, 7], [1, 2, 3, 5]), shifts, st.booleans())
def test_the_constants_of_an_algebra_make_no_difference(level, scale, shift, swap):
    """j may be multiplied by any element of Q(i), and i by any rational."""
    expected, (a, b), _ = standard(level)
    constants = [a * scale * scale, b * (shift * shift - a)]
    algebra = constants[::-1] if swap else constants
    found = btq.domain(*level, algebra=algebra)
    assert invariants(found) == expected
    a, b = algebra
    for x, y, z, t in map(found.quaternion, found.generators):
        assert x * x - a * y * y - b * z * z + a * b * t * t == 1


@examples(30)
@given(small_levels, fractions([1, 2, 3], [1, 2, 5]), st.booleans(), st.data())
def test_the_generators_of_an_order_make_no_difference(level, scale, as_text, data):
    expected, (a, b), order = standard(level)
    rows = [[Fraction(c) for c in row] for row in order]
    rows = [[x, y / scale, z, t / scale] for x, y, z, t in rows]  # i becomes scale·i
    rows += [[0] * 4] * data.draw(st.integers(0, 2))
    places = st.permutations(range(len(rows)))
    for i, j, *_ in data.draw(st.lists(places, max_size=8)):
        factor = data.draw(st.integers(-3, 3))
        rows[i] = [x + factor * y for x, y in zip(rows[i], rows[j], strict=True)]
    rows = data.draw(st.permutations(rows))
    if as_text:
        rows = ["{} + {}*i + {}*j + {}*i*j".format(*row) for row in rows]
    assert invariants(btq.domain(*level, algebra=(a * scale * scale, b), order=rows)) == expected


@examples(50)
@given(st.sampled_from([(2, 13, 1), (7, 2, 1)]), scales, shifts, st.data())
def test_the_matrix_of_an_edge_and_the_centre_of_a_disc_make_no_difference(level, u, centre, data):
    p, space, whole = level[0], cocycles(level, 4), st.integers(-20, 20)
    b, c, shift = (data.draw(whole) for _ in range(3))
    edge = Matrix(3, 1, p * p, 5)
    moved = edge @ Matrix(1, b, p * c, 1 + p * b * c)
    assert space.values([u * x for x in moved]) == space.values(edge)
    discs = btq.Disc(centre, 2), btq.Disc(centre + shift * p * p, 2)
    assert space.measure(discs[:1]) == space.measure(discs[1:]) == space.measure(discs)


@pytest.mark.parametrize(
    "text",
    ["2*w + 3/7", "(3 + 14*w)/p", "3/7 + sqrt(12)", "--w*2+7^-1*3", "6/w + 3*7**(-1)", "3/7 − −2*w",
     "Mod(2*a + 3/7, a^2 - 3)"],
)  # fmt: skip
def test_the_spelling_of_a_point_makes_no_difference(text):
    assert btq.point(7, text).at_precision(9) == btq.Ball.of(7, Fraction(3, 7), 2, precision=9)
