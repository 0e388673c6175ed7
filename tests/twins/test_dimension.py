import pytest
from hypothesis import given
from hypothesis import strategies as st

from btquotient.arithmetic.level import Level
from btquotient.arithmetic.rational import identity, stack
from btquotient.cocycles import dimension as exact
from btquotient.cocycles import space
from btquotient.cocycles.rational_form import rational_action
from btquotient.errors import BadInput, ClaimFails
from btquotient.fast import dimension as twin
from btquotient.fast.dimension import dimension_bounds, dimension_by_rank, fixed_dimension
from btquotient.quotient import formulas
from tests.support import domain, examples, levels
from tests.twins.independence import never_calling

weights = st.sampled_from([2, 4, 6, 8, 10])


@pytest.mark.checks("4.4")
@examples(40)
@given(levels(most_edges=16), weights)
def test_the_rank_gives_the_dimension_of_the_formula(level, weight):
    assert dimension_by_rank(domain(level)._domain, weight) == exact.dimension(
        Level(*level), weight
    )


@pytest.mark.checks("4.4")
@pytest.mark.parametrize("level", [(2, 3, 1), (3, 2, 1), (13, 2, 1), (2, 7, 9)])
@pytest.mark.parametrize("weight", [2, 4, 12])
def test_the_rank_needs_no_formula(level, weight):
    inner = domain(level)._domain
    exact.new_dimension.cache_clear()
    with never_calling(exact, formulas, space):
        found = dimension_by_rank(inner, weight)
    assert found == exact.dimension(Level(*level), weight)


@pytest.mark.checks("4.4")
@given(levels(most_edges=8), weights)
def test_the_bounds_hold_at_every_precision_and_only_narrow(level, weight):
    bounds = [dimension_bounds(domain(level)._domain, weight, digits) for digits in (1, 2, 4, 8)]
    true, uppers = exact.dimension(Level(*level), weight), [upper for _, upper in bounds]
    assert all(lower <= true <= upper for lower, upper in bounds)
    assert uppers == sorted(uppers, reverse=True)


def test_too_few_digits_leave_a_gap_and_are_then_raised():
    inner, true = domain((2, 3, 1))._domain, exact.dimension(Level(2, 3, 1), 12)
    lower, upper = dimension_bounds(inner, 12, 1)
    assert lower == true < upper
    assert dimension_by_rank(inner, 12) == true


@pytest.mark.parametrize("level", [(2, 3, 1), (13, 2, 1), (5, 11, 1)])
@pytest.mark.parametrize("n", [0, 2, 4, 6, 12])
def test_the_character_counts_the_exact_fixed_vectors(level, n):
    inner = domain(level)._domain
    for orbit in (*inner.vertices, *inner.edges):
        actions = [rational_action(inner.group.order, s, n) for s in orbit.stabilizer]
        moved = stack([action - identity(n + 1) for action in actions])
        assert fixed_dimension(inner.group, orbit.stabilizer, n) == n + 1 - moved.rank()


def test_bounds_that_cross_are_reported(monkeypatch):
    monkeypatch.setattr(twin, "padic_relations", lambda *_: identity(5).numer_denom()[0])
    with pytest.raises(ClaimFails, match="at least 4 and at most 0"):
        dimension_by_rank(domain((53, 2, 1))._domain, 2)


@pytest.mark.parametrize(("weight", "digits"), [(3, 5), (0, 5), (4, 0)])
def test_a_bad_weight_or_precision_is_refused(weight, digits):
    with pytest.raises(BadInput):
        dimension_bounds(domain((3, 2, 1))._domain, weight, digits)
