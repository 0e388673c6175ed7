import operator
from fractions import Fraction

import pytest
from flint import fmpq_mat
from hypothesis import assume, given
from hypothesis import strategies as st

from btquotient import BadInput, Ball, InsufficientPrecision
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import generator
from btquotient.arithmetic.elementary import exp, log, square_root
from btquotient.arithmetic.elimination import ball_charpoly, root_valuations
from btquotient.arithmetic.integers import rational_valuation
from btquotient.arithmetic.rational import rational_matrix, to_fraction
from tests.support import examples, pari, rationals_at, small_primes


def exact_product(p, x, y):
    t, d = generator(p)
    return x[0] * y[0] + d * x[1] * y[1], x[0] * y[1] + x[1] * y[0] + t * x[1] * y[1]


def holds(ball, x):
    errors = (c - exact for c, exact in zip(ball.coordinates, x, strict=True))
    return all(e == 0 or rational_valuation(e, ball.p) >= ball.precision for e in errors)


@examples(400)
@given(small_primes, st.data())
def test_operations_contain_the_exact_result(p, data):
    x, y = (data.draw(st.tuples(rationals_at(p), rationals_at(p))) for _ in range(2))
    a, b = (Ball.of(p, *z, precision=data.draw(st.integers(-3, 8))) for z in (x, y))
    assert holds(a, x)
    for op in (operator.add, operator.sub):
        assert holds(op(a, b), map(op, x, y))
    assert holds(a * b, exact_product(p, x, y))
    assert holds(a * y[0], exact_product(p, x, (y[0], 0)))
    assert holds(a**3, exact_product(p, x, exact_product(p, x, x)))
    if not b.contains_zero:
        product = Ball.of(p, *exact_product(p, x, y), precision=20)
        assert holds(product / b, x)
        assert (b * b.conjugate()).b == 0


def test_division_by_a_ball_around_zero_is_refused():
    with pytest.raises(InsufficientPrecision):
        Ball.of(3, 9, precision=2).inverse()


def test_primes_do_not_mix():
    with pytest.raises(BadInput):
        Ball.of(3, 1, precision=2) * Ball.of(5, 1, precision=2)


def test_rounding_never_invents_digits():
    with pytest.raises(InsufficientPrecision):
        Ball.of(3, 1, precision=2).rounded(3)


def test_a_huge_ball_prints():
    assert str(Ball.of(1009, -1, precision=2000)).endswith("O(1009^2000)")


@given(small_primes, st.integers(1, 40), st.data())
def test_logarithm_is_paris(p, digits, data):
    x = data.draw(rationals_at(p).filter(bool))
    ours = log(Ball.of(p, x, precision=rational_valuation(x, p) + digits))
    theirs = pari()(f"lift(log({x} + O({p}^60)))")
    assert ours.precision == digits
    assert Fraction(str(theirs)) in ours


@given(small_primes, st.integers(3, 30), st.integers(-99, 99), st.integers(-99, 99))
def test_exponential_inverts_the_logarithm(p, digits, a, b):
    x = Ball.of(p, a, b, precision=digits) * (4 if p == 2 else p)
    assert log(exp(x)) == x
    assert exp(x + x) == exp(x) * exp(x)


def test_exponential_of_zero_in_q9_is_one():
    assert exp(Ball.of(3, 0, 0, precision=10)) == Ball.of(3, 1, precision=10)


def test_exponential_refuses_to_diverge():
    with pytest.raises(BadInput):
        exp(Ball.of(2, 2, precision=10))


@examples(200)
@given(small_primes, st.integers(-2, 20), st.data())
def test_square_roots_square_and_nest(p, digits, data):
    x = data.draw(rationals_at(p).filter(bool))
    unit = x / Fraction(p) ** rational_valuation(x, p)
    if rational_valuation(x, p) % 2 or (p == 2 and unit.numerator * unit.denominator % 4 == 3):
        with pytest.raises(BadInput):
            square_root(x, p, digits)
    else:
        assert x in square_root(x, p, 40) ** 2
        assert square_root(x, p, 40).rounded(digits) == square_root(x, p, digits)


@examples(300)
@given(small_primes, st.integers(3, 25), st.data())
def test_a_ball_has_a_root_of_every_square_in_it_and_the_roots_nest(p, digits, data):
    x, y = data.draw(st.tuples(rationals_at(p), rationals_at(p)).filter(any))
    z = Ball.of(p, x, y, precision=60)
    square = (z * z).rounded(2 * z.valuation + digits)
    root = square.sqrt()
    assert root.precision == z.valuation + digits - (p == 2)
    assert z in root or -z in root
    assert (z * z).sqrt() in root
    if (z * z).b == 0:
        assert square_root((z * z).residue, p, 50) in root


@pytest.mark.parametrize(("p", "digits"), [(2, 3), (2, 4), (3, 2), (5, 1), (7, 1)])
def test_exactly_the_squares_have_a_root(p, digits):
    pairs = [(a, b) for a in range(p**digits) for b in range(p**digits) if a % p or b % p]
    units = [Ball.of(p, a, b, precision=digits) for a, b in pairs]
    squares = {u * u for u in units}
    for u in units:
        if u in squares:
            assert (u.sqrt() ** 2).overlaps(u)
        for other in [u * p] + [u] * (u not in squares):
            with pytest.raises(BadInput, match="no square root"):
                other.sqrt()


def test_the_functions_of_a_ball_that_says_too_little():
    assert Ball.of(5, 0, precision=7).sqrt() == Ball.of(5, 0, precision=4)
    with pytest.raises(InsufficientPrecision):
        Ball.of(2, 1, precision=2).sqrt()
    with pytest.raises(InsufficientPrecision):
        Ball.of(5, 0, precision=2).log()
    assert Ball.of(5, 6, 5, precision=9).log().exp() == Ball.of(5, 6, 5, precision=9)


@examples(100)
@given(small_primes, st.integers(0, 9), st.data())
def test_matrix_operations_contain_the_exact_result(p, digits, data):
    a, b = (
        rational_matrix(
            data.draw(st.lists(st.tuples(*[rationals_at(p, 2)] * 3), min_size=3, max_size=3))
        )
        for _ in range(2)
    )
    ball = BallMatrix.of_rationals(p, a, digits)

    def contains(found, exact):
        return all(to_fraction(exact[i, j]) in found[i, j] for i in range(3) for j in range(3))

    assert contains(ball @ b, a * b)
    assert contains(b @ ball - ball, b * a - a)
    for found, exact in zip(ball_charpoly(ball), a.charpoly().coeffs(), strict=True):
        assert to_fraction(exact) in found
    try:
        inverse = ball.inverse()
    except InsufficientPrecision:
        assume(False)
    assert contains(inverse, a.inv())


def test_a_singular_matrix_has_no_inverse():
    with pytest.raises(InsufficientPrecision):
        BallMatrix.of_rationals(3, fmpq_mat([[1, 2], [2, 4 + 3**5]]), 5).inverse()


def test_newton_polygon_is_reported_only_when_certain():
    def polygon(digits):
        return root_valuations([Ball.of(3, c, precision=digits) for c in (27, 81, 1)])

    assert polygon(4) == [Fraction(3, 2)] * 2
    assert polygon(3) is None
