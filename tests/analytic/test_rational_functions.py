"""Integrals of rational functions, against values, measures and series expanded by hand."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient import Disc, Piece
from btquotient.arithmetic.balls import generator
from tests.support import examples, forms, pari, points, rationals_at, spaces

pytestmark = pytest.mark.checks("6.5")
small = spaces(most_dimension=6, most_p=7, weights=(2, 4, 6))


@examples(30)
@given(small, st.integers(0, 2), st.integers(1, 12), st.data())
def test_powers_of_the_poisson_kernel_give_the_derivatives(pair, order, digits, data):
    f, z = forms(*pair), data.draw(points(pair[0][0]))
    kernel = f"{[1, -1, 2][order]}/(({z}) - t)^{order + 1}"
    assert f.rational_integral(kernel, digits) == f.derivative(z, order, digits)


@examples(15)
@given(small, st.data())
def test_a_function_over_q_is_the_sum_of_its_partial_fractions(pair, data):
    f, p = forms(*pair), pair[0][0]
    x, y = data.draw(rationals_at(p, 1)), data.draw(rationals_at(p, 2).filter(bool))
    z, (s, d) = btq.Ball.of(p, x, y, precision=90), generator(p)
    trace, norm = 2 * x + s * y, x * x + s * x * y - d * y * y
    # A polynomial of degree at most n has integral zero, so one may be added.
    t = sympy.Symbol("t")
    function = (2 * t - trace) / (t * t - trace * t + norm) + 5 * t ** (pair[1] - 2)
    expected = [-value - value.conjugate() for value in f.values(z, 8)]
    assert f.rational_integral(function, 8) == expected


@examples(10)
@given(small, st.integers(-2, 3), st.data())
def test_on_a_disc_it_is_the_geometric_series(pair, exponent, data):
    f, p = forms(*pair), pair[0][0]
    centre, radius = data.draw(rationals_at(p, 1)), Fraction(p) ** exponent
    pole = centre + radius / p  # just outside the disc
    series = [(p / radius) ** (j + 1) for j in range(24)]
    disc = Disc(centre, exponent)
    expected = f.integral([Piece(disc, series, error=25 - exponent)], 6)
    assert f.rational_integral(([1], [pole, -1]), 6, over=[disc]) == expected
    assert (
        f.rational_integral(([1], [pole, -1]), 6, over=[disc, Disc(centre, exponent + 2)])
        == expected
    )
    with pytest.raises(btq.BadInput, match="pole in the region"):
        f.rational_integral(([1], [pole, -1]), 6, over=[Disc(centre, exponent - 1)])


def test_polynomials_and_poles_at_infinity():
    f, outside = forms((7, 2, 1), 4), Disc(0, 0, outside=True)
    assert f.rational_integral("t^5", 6, over=[Disc(0, 0)]) == f.moments((1, 0, 0, 1), 6, 6)[5]
    by_hand = f.integral([Piece(outside, [1, 0, 0, 3])], 6)
    assert f.rational_integral("t^2 + 3/t", 6, over=[outside]) == by_hand
    zeros = [btq.Ball.of(7, 0, precision=6)] * 2
    assert f.rational_integral("t^2", 6) == f.rational_integral(0, 6) == zeros
    assert f.rational_integral("1/t", 6, over=[]) == zeros
    with pytest.raises(btq.BadInput, match="order 3, and the weight allows only 2"):
        f.rational_integral("t^3", 6)


@pytest.mark.parametrize(
    "function",
    [
        lambda: "x/(2*x^2 + 2)",
        lambda: "(t^2 - t)/(t - 1)/(t^2 + 1)/2",
        lambda: "(1/(t - sqrt(-1)) + (t + sqrt(-1))^-1)/4",
        lambda: ([0, Fraction(1, 2), 0], [1, 0, 1, 0]),
        lambda: ([0, 1], [btq.Ball.of(7, 2, precision=30), 0, 2]),
        lambda: sympy.Symbol("w") / (2 * sympy.Symbol("w") ** 2 + 2),
        lambda: pari()("p/(2*p^2 + 2)"),
        lambda: pari()("x/(2*x^2 + 2 + O(7^30))"),
    ],
)
def test_every_way_to_write_a_function(function):
    f = forms((7, 2, 1))
    values = f.values("sqrt(-1)", 8)
    assert f.rational_integral(function(), 8) == [-(x + x.conjugate()) / 4 for x in values]


def test_a_pole_at_a_cm_point_or_in_a_ramified_field():
    f, (z, *_) = forms((7, 2, 1)), btq.domain(7, 2).cm_points(-11)
    assert f.rational_integral(([1], [z, -1]), 9) == f.values(z, 9)
    # Outside 7·Z_7 the series is in 7/t², and inside it is in t²/7.
    inner = Piece(
        Disc(0, 1), [0 if j % 2 else -(Fraction(7) ** (-j // 2 - 1)) for j in range(24)], 11
    )
    outer = Piece(
        Disc(0, 1, True), [0 if j % 2 or not j else 7 ** (j // 2 - 1) for j in range(24)], 11
    )
    assert f.rational_integral("1/(t^2 - 7)", 9) == f.integral([inner, outer], 9)


@pytest.mark.parametrize(
    ("function", "error", "cause"),
    [
        ("1/(t^2 - 2)", btq.BadInput, "pole in the region"),
        ("1/(t - 3)^4/(t - w)", btq.BadInput, "pole in the region"),
        ("1/(t^100 - 1)", btq.BadInput, "pole in the region"),
        ("1/(t - 7^2000*w)", btq.BadInput, "to 1024 digits"),
        ("1/(t - O(7^4))", btq.InsufficientPrecision, "room for a pole"),
        ("1/(t - w + O(7^4))", btq.InsufficientPrecision, "too coarsely"),
        ("1/(t - t)", btq.BadInput, "by zero"),
        (([1], [0, 0]), btq.BadInput, "is zero"),
        ("1/(t*u)", btq.BadInput, "2 variables"),
        ("t^(1/2)", btq.BadInput, "not rational"),
        ("sqrt(t)", btq.BadInput, "not rational"),
        ("__import__('os')", btq.BadInput, "cannot read"),
        ("t^10^9", btq.LimitExceeded, "limit"),
        ("(t^60)^60", btq.LimitExceeded, "limit"),
        (([0.5], [1]), btq.BadInput, "float"),
        ([1, 2], btq.BadInput, "must be rational"),
        (lambda t: 1 / t, btq.BadInput, "not function"),
        (sympy.sin(sympy.Symbol("t")), btq.BadInput, "SymPy's sin"),
    ],
)
def test_what_has_no_integral_is_refused_with_the_cause(function, error, cause):
    with pytest.raises(error, match=cause):
        forms((7, 2, 1)).rational_integral(function, 9)
