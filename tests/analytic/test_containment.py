"""Whatever is given with an error term stands for all its exact members.

So an answer, if one is given, must be the answer for each of them. Each test asks for the most
digits that are granted, since that is where an error bound can be wrong.
"""

from fractions import Fraction

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

import btquotient as btq
from btquotient import Ball, Disc, Piece
from btquotient.arithmetic.elementary import exp, log
from tests.support import domain, examples, forms, rationals_at, small_primes, spaces, words

small = spaces(most_dimension=4, most_p=7, weights=(2, 4, 6, 8))
integral_parts = st.integers(-60, 60)


def most_digits(ask, ceiling):
    """(digits, answer) for the most digits, up to the ceiling, that are granted; or None."""
    for digits in range(ceiling, 0, -1):
        try:
            return digits, ask(digits)
        except btq.InsufficientPrecision:
            continue
    return None


def test_the_error_on_an_outside_disc_at_level_14():
    f, disc = forms((7, 2, 1), 4), Disc(2, 3, outside=True)
    members = f.integral([Piece(disc, [0, 0, 7**5])], 6)
    assert 7889 in [x.residue for x in members]
    with pytest.raises(btq.InsufficientPrecision):
        f.integral([Piece(disc, [0, 0], error=5)], 6)
    digits, answer = most_digits(lambda n: f.integral([Piece(disc, [0, 0], error=5)], n), 6)
    assert answer == [x.rounded(digits) for x in members]


@examples(150)
@given(small, st.booleans(), st.integers(-3, 4), st.integers(0, 6), st.data())
def test_a_piece_stands_for_every_series_that_fits_it(pair, outside, exponent, length, data):
    (p, *_), n = pair[0], pair[1] - 2
    disc = Disc(data.draw(rationals_at(p, 2)), exponent, outside)

    def size(j):
        """The valuation, in the coordinate x, of the term that c_j multiplies."""
        return (exponent - 1) * (n - j) if outside else exponent * j

    # Large enough that some digits are left, whatever the disc.
    error = data.draw(st.integers(2, 8)) + n // 2 * (exponent + 1) - forms(*pair)._forms.floor
    given, member = [], []
    for j in range(length + 3):
        unit, nudge = Fraction(p) ** -size(j), data.draw(integral_parts) * Fraction(p) ** error
        centre = data.draw(integral_parts) * unit if j < length else 0
        is_exact = j < length and data.draw(st.booleans())
        member.append(centre if is_exact else centre + nudge * unit)
        given.append(centre if is_exact else Ball.of(p, centre, precision=error - size(j)))
    piece = Piece(disc, given[:length], error)
    digits, answer = most_digits(lambda d: forms(*pair).integral([piece], d), 16)
    assert answer == forms(*pair).integral([Piece(disc, member)], digits)


@st.composite
def coarse_points(draw, p):
    """A ball at any height and distance from 0, with one of its exact members."""
    height, known = draw(st.integers(-2, 3)), draw(st.integers(1, 9))
    x, y = draw(rationals_at(p, 2)), (p * draw(st.integers(0, 9)) + 1) * Fraction(p) ** height
    dx, dy = (draw(integral_parts) * Fraction(p) ** (height + known) for _ in range(2))
    return Ball.of(p, x, y, precision=height + known), f"{x + dx} + ({y + dy})*w"


ASKED_OF_POINTS = {
    "derivative": lambda f, z, y, r, n: f.derivative(z, r, n),
    "shimura_maass": lambda f, z, y, r, n: f.shimura_maass(z, r, n),
    "coleman_integral": lambda f, z, y, r, n: f.coleman_integral(z, y, n),
    "multiplicative_integral": lambda f, z, y, r, n: f.multiplicative_integral(z, y, n),
}


@pytest.mark.parametrize("name", ASKED_OF_POINTS)
def test_a_coarse_point_stands_for_all_its_members(name):
    answered = []
    weights = (2,) if name.startswith("multiplicative") else (2, 4, 6)

    @examples(40)
    @given(spaces(most_dimension=4, most_p=7, weights=weights), st.integers(0, 2), st.data())
    def check(pair, order, data):
        f, ask = forms(*pair), ASKED_OF_POINTS[name]
        (z, z_member), (y, y_member) = (data.draw(coarse_points(pair[0][0])) for _ in range(2))
        if found := most_digits(lambda n: ask(f, z, y, order, n), 12):
            assert found[1] == ask(f, z_member, y_member, order, found[0])
        answered.append(bool(found))

    check()
    assert sum(answered) >= len(answered) // 4


@examples(60)
@given(small, st.integers(-3, 20), st.data())
def test_the_image_of_a_ball_holds_the_images_of_its_members(pair, precision, data):
    f, gamma = forms(*pair), data.draw(words(domain(pair[0])))
    z, member = data.draw(coarse_points(pair[0][0]))
    assert f.move(gamma, member).at_precision(40) in f.move(gamma, z).at_precision(precision)


@examples(200)
@given(st.sampled_from([(2, "w"), (2, "sqrt(-3)"), (3, "(w/3)"), (7, "sqrt(-11)")]), st.data())
def test_text_with_error_terms_holds_its_members(case, data):
    p, irrational = case
    coarse, exact = [], []
    for _ in range(4):
        centre, known = data.draw(rationals_at(p, 2).filter(bool)), data.draw(st.integers(9, 16))
        coarse.append(f"({centre} + O({p}^{known}))")
        exact.append(f"({centre} + {data.draw(integral_parts)}*{p}^{known})")
    shape = "({0} + {1}*{z})^2/{2} - {3}*{z}/(1 + {z})"
    try:
        ball = btq.point(p, shape.format(*coarse, z=irrational))
    except btq.InsufficientPrecision:
        reject()
    assert btq.point(p, shape.format(*exact, z=irrational)).at_precision(60) in ball


@examples(100)
@given(st.sampled_from([(2, 1, 1), (2, 3, 5), (3, 0, 1), (7, 6, 3), (7, 0, 49)]), st.data())
def test_a_coarse_minimal_polynomial_stands_for_its_members(case, data):
    p, b, c = case
    known = data.draw(st.integers(6, 12))
    u, v, t = (data.draw(integral_parts) * p**known for _ in range(3))
    error = f"O({p}^{known})"
    ball = btq.point(p, f"Mod(3*x + 1, (1 + {error})*x^2 + ({b} + {error})*x + {c} + {error})")
    member = btq.point(p, f"Mod(3*x + 1, (1 + {t})*x^2 + ({b} + {u})*x + {c} + {v})")
    assert member.at_precision(30) in ball and ball.precision >= known - 3


@examples(200)
@given(small_primes, st.integers(-3, 3), st.integers(1, 8), st.integers(-5, 5), st.data())
def test_functions_of_a_ball_hold_their_values_at_its_members(p, size, known, n, data):
    x, y, dx, dy = (data.draw(integral_parts) for _ in range(4))
    scale = Fraction(p) ** size
    ball = Ball.of(p, (p * x + 1) * scale, y * scale, precision=size + known)
    member = ball.recentred(40) + Ball.of(p, dx, dy, precision=60) * scale * p**known
    assert member**n in ball**n
    assert member.conjugate() in ball.conjugate()
    assert log(member) in log(ball)
    assert exp(member * p**2 / scale) in exp(ball * p**2 / scale)
