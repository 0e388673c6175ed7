from fractions import Fraction
from itertools import product
from math import lcm

import pytest
from hypothesis import given
from hypothesis import strategies as st

from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.matrices import Matrix
from btquotient.errors import BadInput, InsufficientPrecision
from btquotient.fast.normalization import edge_of_balls, vertex_of_balls
from btquotient.tree import normalization
from btquotient.tree.normalization import normalize_edge, normalize_vertex
from tests.support import examples, matrices, rationals_at, small_primes
from tests.twins.independence import never_calling

both = pytest.mark.parametrize(
    ("twin", "exact"),
    [(edge_of_balls, normalize_edge), (vertex_of_balls, normalize_vertex)],
    ids=["edge", "vertex"],
)


def entries_at(p):
    numbers = st.one_of(rationals_at(p), rationals_at(p), st.just(0))
    balls = st.builds(lambda x, n: Ball.of(p, x, precision=n), numbers, st.integers(-3, 9))
    return st.tuples(*[st.one_of(balls, balls, numbers)] * 4)


def member(x, step):
    """The point of a ball that is so many radii from its centre. An exact number is itself."""
    return x.residue + step * Fraction(x.p) ** x.precision if isinstance(x, Ball) else x


def exact_form(exact, entries, p):
    """The exact module's answer for four rationals, or None if they are singular."""
    scale = lcm(*(x.denominator for x in entries))
    g = Matrix(*(int(x * scale) for x in entries))
    return exact(g, p) if g.det else None


def corners(entries):
    return product(*({member(x, 0), member(x, 1)} for x in entries))


def holds_a_singular_matrix(entries):
    """From each corner, solve det = 0 for one entry, and see whether that is in its ball."""
    return any(
        g[3 - i] and isinstance(entries[i], Ball) and g[j] * g[3 - j] / g[3 - i] in entries[i]
        for g in (list(map(Fraction, corner)) for corner in corners(entries))
        for i, j in ((0, 1), (1, 0), (2, 0), (3, 1))
    )


def check_against_the_exact_module(twin, exact, entries, p, steps=()):
    """An answer must hold at each matrix tried, and a refusal must have a witness."""
    inside = [*corners(entries), *(list(map(member, entries, step)) for step in steps)]
    forms = {exact_form(exact, g, p) for g in inside}
    try:
        answer = twin(entries, p)
    except InsufficientPrecision:
        assert forms != {None}
        assert len(forms) > 1 or holds_a_singular_matrix(entries)
        return "refused"
    except BadInput:
        assert forms == {None}
        return "singular"
    assert forms == {answer}
    assert not holds_a_singular_matrix(entries)
    return "answered"


@pytest.mark.checks("2.2")
@both
@examples(200)
@given(small_primes, st.data())
def test_the_twin_answers_exactly_when_the_digits_determine_the_form(twin, exact, p, data):
    steps = data.draw(st.lists(st.tuples(*[st.integers(-99, 99)] * 4), min_size=2, max_size=2))
    check_against_the_exact_module(twin, exact, data.draw(entries_at(p)), p, steps)


@pytest.mark.checks("2.2")
@both
@pytest.mark.parametrize("p", [2, 3])
def test_every_matrix_of_a_few_coarse_entries(twin, exact, p):
    balls = [Ball.of(p, x, precision=n) for x, n in ((0, 0), (0, 1), (1, 1), (p, 2), (1 + p, 2))]
    outcomes = {
        check_against_the_exact_module(twin, exact, entries, p)
        for entries in product([0, 1, *balls], repeat=4)
    }
    assert outcomes == {"answered", "refused", "singular"}


@pytest.mark.checks("2.2")
@both
@given(small_primes, st.integers(-40, 40), st.data())
def test_the_twin_agrees_far_from_the_root_and_calls_nothing_exact(twin, exact, p, shift, data):
    g = data.draw(matrices(p, 30)) @ data.draw(matrices(p, 30))
    scaled = [x * Fraction(p) ** shift for x in g]
    balls = [Ball.of(p, x, precision=shift + 200) for x in scaled]
    with never_calling(normalization, Matrix):
        answers = {twin(g, p), twin(scaled, p), twin(balls, p)}
    assert answers == {exact(g, p)}


def test_an_edge_needs_a_digit_that_its_origin_does_not():
    entries = 1, 0, Ball.of(5, 7, precision=2), 25
    assert vertex_of_balls(entries, 5) == (1, 0, 7, 25)
    with pytest.raises(InsufficientPrecision, match=r"7 \+ O\(5\^2\) is needed to O\(5\^3\)"):
        edge_of_balls(entries, 5)


@pytest.mark.parametrize("twin", [edge_of_balls, vertex_of_balls])
@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ((1, 2, 2, 4), "singular"),
        ((0, Ball.of(5, 1, precision=3), 0, Ball.of(5, 2, precision=3)), "singular"),
        ((1, 0, 0, Ball.of(5, 1, 1, precision=3)), "does not lie in Q_5"),
        ((1, 0, 0, Ball.of(7, 1, precision=3)), "does not lie in Q_5"),
        ((1, 0, 1), "four entries"),
    ],
)
def test_what_more_digits_cannot_mend_is_bad_input(twin, entries, cause):
    with pytest.raises(BadInput, match=cause) as raised:
        twin(entries, 5)
    assert raised.type is BadInput
