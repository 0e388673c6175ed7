"""Ramified balls keep the contract of all balls. Exact surds, and PARI, say what is true."""

import operator
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import btquotient as btq
from btquotient import Ball, RamifiedBall
from btquotient.arithmetic.ramified import any_square_root, radicand_of, radicands
from btquotient.arithmetic.surds import Surd
from tests.support import examples, pari, ramified_fields, rationals_at

HALF = Fraction(1, 2)


@st.composite
def with_a_member(draw, p, r):
    """A ball of any precision, whole or not, and an exact number anywhere in it."""
    member = Surd(p, draw(rationals_at(p)), draw(rationals_at(p).filter(bool)), r)
    fine = member.at_precision(40)
    return fine.rounded(fine.valuation + draw(st.integers(0, 12)) * HALF), member


@pytest.mark.parametrize("p", [2, 3, 5, 7, 13])
def test_there_is_one_radicand_for_each_ramified_field(p):
    def discriminant_is_ramified(x):
        return pari().quaddisc(x) % p == 0

    numbers = [x for x in range(-150, 150) if x]
    assert all((radicand_of(x, p) is not None) == discriminant_is_ramified(x) for x in numbers)
    assert [radicand_of(r, p) for r in radicands(p)] == list(radicands(p))
    assert len(radicands(p)) == (6 if p == 2 else 2)


@examples(200)
@given(st.sampled_from([2, 3, 5, 7]), st.integers(-3, 20), st.data())
def test_square_roots_square_and_nest(p, digits, data):
    x = data.draw(rationals_at(p).filter(bool))
    coarse, fine = any_square_root(x, p, digits), any_square_root(x, p, 40)
    assert x in fine * fine
    assert fine.rounded(digits) == coarse


@examples(400)
@given(ramified_fields, st.data())
def test_arithmetic_holds_the_exact_result_and_loses_nothing(field, data):
    (s, x), (t, y) = (data.draw(with_a_member(*field)) for _ in "st")
    assert x + y in s + t and x + -y in s - t and x * y in s * t
    assert (s + t).precision == min(s.precision, t.precision)
    assert (s * t).precision == min(s.valuation + t.precision, t.valuation + s.precision)
    assert Surd(x.p, x.x, -x.y, x.radicand) in s.conjugate()
    if s.contains_zero:
        with pytest.raises(btq.InsufficientPrecision):
            s.inverse()
    else:
        assert x.inverse() in s.inverse()
        assert s.inverse().precision == s.precision - 2 * s.valuation
        norm = x.x**2 - x.radicand * x.y**2
        assert 2 * s.valuation == pari().valuation(pari()(str(norm)), s.p)


@examples(200)
@given(ramified_fields, st.sampled_from([operator.add, operator.sub, operator.mul]), st.data())
def test_an_unramified_ball_mixes_in_on_either_side(field, operation, data):
    (s, x), p = data.draw(with_a_member(*field)), field[0]
    a, b = data.draw(rationals_at(p)), data.draw(rationals_at(p))
    t, fine = Ball.of(p, a, b, precision=data.draw(st.integers(0, 8))), x.at_precision(60)
    member = Ball.of(p, a, b, precision=60)
    assert operation(fine, member) in operation(s, t)
    assert operation(member, fine) in operation(t, s)
    assert (member + fine - member).overlaps(x)


@pytest.mark.parametrize(("p", "r", "other"), [(7, 7, 21), (2, -1, 3), (2, 2, -6), (2, -2, 6)])
def test_two_fields_meet_once_w_is_adjoined(p, r, other):
    s, t = any_square_root(r, p, 20), any_square_root(other, p, 20)
    assert r + other in (s + t) ** 2 - 2 * s * t
    assert r * other in (s * t) ** 2
    assert s + t == t + s and (s + t).precision == 20


def test_two_of_the_three_fields_over_q4_do_not():
    with pytest.raises(btq.BadInput, match="no one quadratic extension"):
        any_square_root(-1, 2, 9) + any_square_root(2, 2, 9)


@examples(150)
@given(ramified_fields, st.data())
def test_the_logarithm_and_the_exponential(field, data):
    (s, x), (_, y), p = *(data.draw(with_a_member(*field)) for _ in "st"), field[0]
    assume(not s.contains_zero)
    x, y = x.to_digits(20), y.to_digits(20)
    assert x.log() in s.log()
    assert s.log().precision >= s.precision - s.valuation - HALF
    assert (x * y).log().overlaps(x.log() + y.log())
    norm = (x * x.conjugate()).x
    assert norm.log().overlaps(x.log() + x.conjugate().log())
    small = x * Fraction(p) ** (2 - int(x.valuation // 1))
    assert small.exp().log().overlaps(small) and small.exp().precision == small.precision


@examples(100)
@given(ramified_fields, st.data())
def test_text_pickles_and_exports_hold_the_same_number(field, data):
    (s, x), (p, r) = data.draw(with_a_member(*field)), field
    assert pickle.loads(pickle.dumps(s)) == s and hash(s.recentred(s.precision)) == hash(s)
    fine = x.at_precision(12)
    assert btq.point(p, str(fine)) == fine
    assert fine in btq.point(p, str(fine.rounded(11 + HALF)))
    assert pari()(btq.to_pari(fine)) == pari()(f"Mod({x.x} + ({x.y})*'s, 's^2 - ({r}))")
    expression = btq.to_sympy(fine)
    centre = sympy.expand(expression.subs(dict.fromkeys(expression.free_symbols, 0)))
    of_root = sympy.expand((centre - centre.as_coeff_Add()[0]) / sympy.sqrt(r))
    assert Surd(p, Fraction(str(centre.as_coeff_Add()[0])), Fraction(str(of_root)), r) in fine


def test_how_it_shows():
    z = btq.point(7, "3 + 2*sqrt(21)").at_precision(3)
    assert isinstance(z, RamifiedBall) and isinstance(z, Ball)
    assert str(z) == "3 + 2*sqrt(21) + O(7^3)"
    assert str((z - 3) * z) == "84 + 6*sqrt(21) + O(7^3)"
    assert str((z - 3) ** 2) == "84 + O(7^(7/2))"
    assert z._latex_() == r"3 + 2 \sqrt{21} + O(7^{3})"


@pytest.mark.parametrize(
    "misuse",
    [
        lambda z: z.coordinates,
        lambda z: z.residue,
        lambda z: z.sqrt(),
        lambda z: Ball.of(7, z, precision=2),
        lambda z: btq.Tree(7).normalize_vertex([1, z, 0, 1]),
    ],
)
def test_it_is_never_taken_for_an_unramified_ball(misuse):
    with pytest.raises(btq.BadInput, match="ramified"):
        misuse(btq.point(7, "1 + sqrt(7)").at_precision(5))
