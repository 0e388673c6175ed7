from fractions import Fraction

import pytest
from flint import fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.elimination import eliminate
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.rational import identity, stack
from btquotient.cocycles.dimension import cusp_form_dimension, dimension, eigensystem_count
from btquotient.cocycles.padic import chart_moments
from btquotient.cocycles.polynomials import action
from btquotient.cocycles.rational_form import rational_action, to_rational_form
from btquotient.tree.adjacency import edges_from, onward_edges, opposite, origin
from btquotient.tree.ends import ends_through
from btquotient.tree.normalization import normalize_edge
from tests.cocycles.classical import newspaces
from tests.support import (
    cocycles,
    domain,
    examples,
    levels,
    matrices,
    pari,
    small_primes,
    spaces,
    words,
)


@pytest.mark.checks("4.4")
def test_dimensions_of_cusp_forms_are_paris():
    for level in range(1, 200):
        for weight in (2, 4, 6, 8, 10, 12, 14, 26):
            assert cusp_form_dimension(weight, level) == pari()(f"mfdim([{level}, {weight}], 1)")


@pytest.mark.checks("4.4")
@given(levels(), st.sampled_from([2, 4, 6, 8, 10]))
def test_the_space_has_the_dimension_of_the_formula_and_of_pari(level, weight):
    new = [(times, int(space.mfdim())) for _, times, space in newspaces(level, weight)]
    assert cocycles(level, weight)._hecke.space.basis.rank() == sum(t * size for t, size in new)
    assert dimension(Level(*level), weight) == sum(t * size for t, size in new)
    assert eigensystem_count(Level(*level), weight) == sum(size for _, size in new)


@pytest.mark.parametrize("weight", [3, 1, 0, -2, 2.0, 10**30])
def test_a_bad_weight_is_refused(weight):
    with pytest.raises(btq.BadInput, match="weight"):
        btq.harmonic_cocycles(domain((7, 2, 1)), weight)


@pytest.mark.checks("5.1", "5.2")
@given(small_primes, st.sampled_from([0, 2, 6]), st.data())
def test_matrices_act_on_the_left_and_scalars_trivially(p, n, data):
    g, h = data.draw(matrices(p)), data.draw(matrices(p))
    assert action(g @ h, n) == action(g, n) * action(h, n)
    assert action(g @ g.adjugate, n) == identity(n + 1)


@pytest.mark.checks("4.5")
@given(levels(), st.sampled_from([2, 4, 8]), st.tuples(*[st.integers(-9, 9)] * 4).filter(any))
def test_the_rational_form_is_v_n(level, n, x):
    group = domain(level)._domain.group
    change = to_rational_form(group.splitting, n, 30)
    local = action(group.splitting.modulo(200)(x), n)
    assert change.inverse().precision > 0
    assert (rational_action(group.order, x, n) @ change).overlaps(change @ local)


@pytest.mark.checks("4.1", "3.7")
@given(spaces(), st.data())
def test_cocycles_are_harmonic_and_invariant(pair, data):
    (p, *_), space = pair[0], cocycles(*pair)._hecke.space
    group, e = space.domain.group, normalize_edge(data.draw(matrices(p)), p)
    gamma, zero = data.draw(words(domain(pair[0]))), fmpq_mat(space.n + 1, space.dimension)
    assert space.values(opposite(e, p)) == -space.values(e)
    assert sum(map(space.values, edges_from(origin(e, p), p)), zero) == zero
    assert space.values(group.move_edge(gamma, e)) == rational_action(
        group.order, gamma, space.n
    ) * space.values(e)


@pytest.mark.checks("4.5")
@given(spaces(), st.integers(1, 12))
def test_the_exact_basis_spans_the_fast_one(pair, digits):
    public, p = cocycles(*pair), pair[0][0]
    space, fast = public._hecke.space, BallMatrix.of_balls(public.padic_basis(digits))
    blocks = chart_moments(space, [e.matrix for e in space.domain.edges], 120)
    exact = BallMatrix.of_balls([row for block in blocks for row in block.rows()])
    # The pivot rows are a basis of the integral vectors in the span of the exact cocycles.
    saturated = [pivot.row for pivot in eliminate(exact.real.transpose(), p, 60)]
    both = stack([fmpq_mat(saturated), fmpq_mat(fast.real.transpose())]).numer_denom()[0]
    assert fast.precision == digits
    assert len(saturated) == space.dimension
    assert [pivot.valuation for pivot in eliminate(fast.real, p, 1)] == [0] * space.dimension
    assert len(eliminate(both, p, digits)) == space.dimension


@pytest.mark.checks("4.1")
@examples(50)
@given(spaces(most_p=5), st.data())
def test_the_measure_of_a_union_counts_overlaps_once(pair, data):
    public, p = cocycles(*pair), pair[0][0]
    e, f = (normalize_edge(data.draw(matrices(p, 1)), p) for _ in range(2))
    children = [ends_through(child, p) for child in onward_edges(e, p)]
    whole, other = ends_through(e, p), ends_through(f, p)
    assert public.measure(children) == public.measure([whole, children[0]]) == public.values(e)
    assert public.measure([whole, other]) == public.measure([other, *children])
    assert public.measure([whole, ends_through(opposite(e, p), p)]) == public.measure([])


@given(spaces())
def test_a_distribution_gives_back_its_cocycle(pair):
    public = cocycles(*pair)
    weights = tuple(Fraction(j + 1, 3) for j in range(public.dimension))

    def mu(disc):
        return [
            sum(c * x for c, x in zip(weights, row, strict=True)) for row in public.measure([disc])
        ]

    assert public.coordinates(mu) == weights


def test_a_distribution_that_is_no_cocycle_is_refused():
    with pytest.raises(btq.BadInput):
        cocycles((2, 13, 1)).coordinates(lambda disc: [1])


@pytest.mark.parametrize(
    ("level", "group"), [((2, 13, 1), [3]), ((13, 2, 1), [21]), ((7, 2, 1), [6]), ((3, 2, 1), [])]
)
def test_component_groups(level, group):
    """Two vertices joined by lengths a and b give order a + b; by a, b and c, ab + bc + ca."""
    found = domain(level)
    assert found.component_group() == group
    assert len(found.cycles()) == len(found.monodromy_pairing()) == found.genus
