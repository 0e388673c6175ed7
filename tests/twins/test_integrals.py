"""The fast integrals, periods and L-operator, against the plain ones of `analytic`."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.analytic import coleman, evaluation, l_operator, periods
from btquotient.analytic.forms import RigidForms
from btquotient.arithmetic.elementary import log
from btquotient.fast.coleman import fast_additive_integral, fast_multiplicative_integral
from btquotient.fast.l_operator import paired_l_operator
from btquotient.fast.lift import fast_lift
from btquotient.fast.logarithms import unit_logarithm
from btquotient.fast.periods import edge_periods
from tests.support import cocycles, examples, forms, points, small_primes, spaces
from tests.twins.independence import never_calling

small = spaces(most_dimension=8, most_p=13)
of_weight_two = spaces(most_dimension=8, most_p=13, weights=(2,))
WITH_TORSION = [(2, 3, 1), (3, 2, 1), (13, 2, 1), (7, 3, 1), (5, 2, 1), (2, 3, 5), (3, 2, 13)]


def plain_forms(pair):
    return RigidForms(cocycles(*pair)._hecke.space, fast_lift, evaluation.poisson_integral)


def outcome(compute, *arguments):
    try:
        return compute(*arguments)
    except btq.InsufficientPrecision as refusal:
        return str(refusal)


@st.composite
def exact_or_coarse(draw, p):
    z = btq.point(p, draw(points(p, deepest=3)))
    return draw(st.just(z) | st.integers(4, 16).map(z.at_precision))


@given(small_primes, st.integers(-99, 99), st.integers(-99, 99), st.integers(1, 80))
def test_the_logarithm_of_a_unit(p, a, b, digits):
    a, b = (p * a + 1, b) if a % p == b % p == 0 else (a, b)
    for x, y in {(a, b), (a if a % p else -1, 0)}:
        found = btq.Ball.of(p, *unit_logarithm(x, y, p, digits), precision=digits)
        assert found == log(btq.Ball.of(p, x, y, precision=digits))


@pytest.mark.checks("6.4")
@examples(40)
@given(small, st.integers(0, 4), st.integers(1, 20), st.data())
def test_derivatives(pair, order, digits, data):
    z = data.draw(exact_or_coarse(pair[0][0]))
    fast = outcome(evaluation.derivative, forms(*pair)._forms, z, order, digits)
    assert fast == outcome(evaluation.derivative, plain_forms(pair), z, order, digits)


@examples(40)
@given(small, st.integers(1, 20), st.data())
def test_coleman_integrals(pair, digits, data):
    given_forms, ends = forms(*pair)._forms, [data.draw(exact_or_coarse(pair[0][0])) for _ in "ab"]
    fast = outcome(lambda: fast_additive_integral(given_forms, *ends, digits))
    assert fast == outcome(lambda: coleman.additive_integral(given_forms, *ends, digits))


@examples(40)
@given(of_weight_two, st.integers(1, 20), st.data())
def test_multiplicative_integrals(pair, digits, data):
    given_forms, ends = forms(*pair)._forms, [data.draw(exact_or_coarse(pair[0][0])) for _ in "ab"]
    fast = outcome(fast_multiplicative_integral, given_forms, *ends, digits)
    assert fast == outcome(coleman.multiplicative_integral, given_forms, *ends, digits)


@pytest.mark.parametrize("method", [fast_additive_integral, fast_multiplicative_integral])
def test_exact_points_never_go_to_the_plain_path(method, monkeypatch):
    given_forms, ends = forms((3, 5, 1))._forms, (btq.point(3, "w/27"), btq.point(3, "1 + 81*w"))
    monkeypatch.delattr(coleman, "_expansions")
    assert method(given_forms, *ends, 10)


@examples(40)
@given(of_weight_two, st.integers(1, 20))
def test_periods_by_edges_and_by_paths(pair, digits):
    with never_calling(periods):
        fast = edge_periods(forms(*pair)._forms, digits)
    assert fast == periods.period_matrix(plain_forms(pair), digits)


@examples(40)
@given(small, st.integers(1, 20))
def test_the_l_operator_by_the_pairing_and_by_cohomology(pair, digits):
    with never_calling(l_operator, evaluation):
        fast = paired_l_operator(forms(*pair)._forms, digits)
    assert fast.rows() == l_operator.l_operator(plain_forms(pair), digits).rows()


@pytest.mark.parametrize("level", WITH_TORSION)
def test_the_l_operator_where_edges_have_stabilisers(level):
    pair = level, 8
    assert max(len(e.stabilizer) for e in cocycles(*pair).domain.edges) > 1
    fast = paired_l_operator(forms(*pair)._forms, 6)
    assert fast.rows() == l_operator.l_operator(plain_forms(pair), 6).rows()


@examples(30)
@given(small, st.integers(1, 12))
def test_one_form_alone_has_the_invariants_that_the_whole_space_gives_it(pair, digits):
    space, whole = cocycles(*pair), plain_forms(pair)
    alone = btq.rigid_forms(space)
    for form in (form for form in space.eigenforms() if form.degree == 1):
        orbit = form._orbit
        operator = l_operator.l_operator(whole, digits + l_operator.invariant_loss(orbit, whole.p))
        expected = l_operator.l_invariant(operator, orbit).rounded(digits)
        assert alone.l_invariant(form, digits) == expected
        if space.weight == 2 and form.multiplicity == 1:
            assert alone.tate_period(form, digits) == periods.tate_period(whole, orbit, digits)
    assert alone._forms._finest is None
