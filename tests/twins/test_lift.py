"""Each way in which the fast lift saves work, against the exact lift."""

from unittest.mock import patch

import pytest
from flint import fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.rational import diagonal
from btquotient.cocycles.padic import oriented_representatives
from btquotient.cocycles.rational_form import from_rational_form, to_rational_form
from btquotient.fast import up_operator
from btquotient.fast.folding import FoldedForms
from btquotient.fast.lift import fast_lift
from btquotient.overconvergent import moments
from btquotient.overconvergent.lift import exact_lift
from tests.support import cocycles, domain, examples, levels, matrices, spaces
from tests.twins.independence import never_calling

tiny = spaces(most_dimension=5, most_p=7, weights=(2, 4, 6))
only_series, mixed, only_blocks = 0, 3, 10**6


def on_domain(lift):
    return [lift.at(b).rows() for b in oriented_representatives(lift.space)]


@st.composite
def subspaces(draw):
    """A whole space, the cocycles of a Hecke orbit, or some cocycles with no symmetry."""
    found = cocycles(*draw(tiny))
    space = found._hecke.space
    orbits = st.sampled_from(found._orbits).map(lambda orbit: orbit.subspace.basis)
    row = st.lists(st.integers(-9, 9), min_size=2, max_size=2)
    any_two = st.lists(row, min_size=space.dimension, max_size=space.dimension).map(fmpq_mat)
    return draw(st.just(space) | (orbits | any_two).map(space.combinations))


@pytest.mark.checks("6.1", "6.3")
@given(subspaces(), st.integers(1, 26), st.sampled_from([only_series, mixed, only_blocks]))
def test_doubling_on_the_folded_graph_gives_the_exact_lift(space, precision, crossover):
    with never_calling(moments), patch.object(up_operator, "MOMENTS_PER_SUBSTITUTION", crossover):
        fast = fast_lift(space, precision)
        found = on_domain(fast)
    exact = exact_lift(space, precision)
    assert (fast.floor, found) == (exact.floor, [m.rows() for m in exact.scaled])


@given(
    subspaces(), st.lists(st.integers(1, 40), min_size=2, max_size=3), st.sampled_from([0, 3, 30])
)
def test_a_refined_lift_is_the_lift(space, steps, crossover):
    lift, precision = None, 0
    with patch.object(up_operator, "MOMENTS_PER_SUBSTITUTION", crossover):
        for step in steps:
            precision += step
            lift = fast_lift(space, precision, earlier=lift)
    assert on_domain(lift) == on_domain(fast_lift(space, precision))


@examples(15)
@given(subspaces(), st.integers(1, 8), st.data())
def test_the_moments_agree_in_any_chart(space, precision, data):
    g = data.draw(matrices(space.domain.group.p))
    cut = fast_lift(space, precision + 3).truncated(precision)
    assert cut.moments(g) == exact_lift(space, precision).moments(g)


@given(spaces())
def test_a_newform_is_unknown_on_one_edge_of_each_atkin_lehner_orbit(pair):
    found = cocycles(*pair)
    for orbit in (orbit for orbit in found._orbits if orbit.multiplicity == 1):
        folded = FoldedForms(found._hecke.space.combinations(orbit.subspace.basis))
        assert len(folded.values) == len(folded.folding.leaders)
        assert 2 * len(folded.values) <= len(folded.folding.edges)


def test_forms_of_different_signs_are_folded_together():
    found = cocycles((13, 23, 1))
    columns = [
        list(map(int, form.cocycles[0].primitive().coordinates)) for form in found.eigenforms()
    ]
    space = found._hecke.space.combinations(fmpq_mat(columns).transpose())
    folded = FoldedForms(space)
    assert len(folded.values) == len(folded.folding.leaders)
    assert any(set(signs) == {1, -1} for _, signs in folded.copies.values())
    assert on_domain(fast_lift(space, 3)) == [m.rows() for m in exact_lift(space, 3).scaled]


def test_more_digits_start_from_those_at_hand():
    reports = []
    forms = btq.rigid_forms(cocycles((3, 5, 1)), progress=lambda *report: reports.append(report))
    forms._forms.lift(100)
    reports.clear()
    forms._forms.lift(40), forms._forms.lift(100)
    assert reports == []
    forms._forms.lift(103)
    assert [report for report in reports if report[0] == "iterating U_p"] == [
        ("iterating U_p", 103, 103)
    ]


@given(levels(), st.sampled_from([0, 2, 4, 10, 30]), st.integers(-3, 30))
def test_the_change_from_the_rational_form_is_the_inverse(level, n, precision):
    splitting, p = domain(level)._domain.group.splitting, level[0]
    found = from_rational_form(splitting, n, precision)
    assert found.precision >= precision
    product = found @ to_rational_form(splitting, n, found.precision - found.exponent)
    assert product.overlaps(BallMatrix.of_rationals(p, diagonal([1] * (n + 1)), found.precision))
    inverse = to_rational_form(
        splitting, n, 3 * (found.precision - found.exponent) + 20 * n
    ).inverse()
    assert inverse.at_precision(found.precision).rows() == found.rows()
