"""The fast routes to Hecke polynomials and to one newform, against the whole exact matrices."""

import pickle
from itertools import islice
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.integers import primes
from btquotient.arithmetic.rational import characteristic_polynomial, select_rows
from btquotient.cocycles import eigenforms, space
from btquotient.cocycles.hecke import HeckeAlgebra
from btquotient.cocycles.rational_form import rational_action
from btquotient.fast.brandt import brandt_polynomial
from btquotient.fast.newforms import _action_row, eigenvalue_by_one_entry
from tests.support import cocycles, domain, examples, levels, spaces
from tests.twins.independence import never_calling


def good_primes(level, count):
    return list(islice(primes(prod(level)), count))


def both_paths(level, weight=2):
    """Fresh spaces, so that neither has any form yet."""
    return [btq.harmonic_cocycles(domain(level), weight, exact=exact) for exact in (False, True)]


def described(form):
    """Whatever can be said without the other forms comes first."""
    eigenvalues = [form.eigenvalue(m) for m in range(1, 8) if not form._orbit.is_old_at(m)]
    alone = form.level, form.degree, form.multiplicity, form.atkin_lehner, eigenvalues
    return alone, form.field, form.basis, form.cocycles, repr(form)


@examples(40)
@given(spaces(most_dimension=40, weights=(4, 6, 8, 10, 14)), st.integers(0, 2))
def test_brandt_matrices_give_the_polynomial_of_the_cocycles(pair, which):
    level, weight = pair
    ell, inner = good_primes(level, 3)[which], domain(level)._domain
    with never_calling(space):
        found = brandt_polynomial(inner, weight, ell)
    assert found == characteristic_polynomial(cocycles(*pair)._hecke.operator(ell))


@pytest.mark.parametrize("level", [(2, 3, 1), (3, 2, 1), (13, 2, 1), (2, 7, 9), (5, 2, 9)])
@pytest.mark.parametrize("weight", [4, 6, 12])
def test_brandt_matrices_with_large_stabilisers_and_empty_blocks(level, weight):
    (ell,) = good_primes(level, 1)
    fast, exact = both_paths(level, weight)
    assert fast.hecke_polynomial(ell) == exact.hecke_polynomial(ell)


@given(spaces(), st.integers(1, 12))
def test_an_operator_on_a_subspace_is_the_restriction_of_the_whole(pair, m):
    whole = cocycles(*pair)._hecke
    for orbit in cocycles(*pair)._orbits[-2:]:
        found = HeckeAlgebra(whole.space).restricted(m, orbit.subspace)
        assert orbit.subspace.basis * found == whole.operator(m) * orbit.subspace.basis


@given(spaces(), st.data())
def test_eigenvalues_choose_the_same_form_or_fail_alike(pair, data):
    rational = [f for f in cocycles(*pair).eigenforms() if f.degree == 1]
    table = {ell: data.draw(st.integers(-2, 2)) for ell in data.draw(st.sets(st.integers(2, 7)))}
    if rational and data.draw(st.integers(0, 3)):
        form = data.draw(st.sampled_from(rational))
        chosen = good_primes(pair[0], data.draw(st.integers(1, 4)))
        table = {ell: form.eigenvalue(ell) for ell in chosen}

    def outcome(found):
        try:
            return described(found.eigenform(table))
        except btq.BadInput as error:
            return str(error)

    fast, exact = both_paths(*pair)
    assert outcome(fast) == outcome(exact)


@pytest.mark.parametrize(
    ("level", "curve"),
    [
        ((7, 2, 1), [1, 0, 1, 4, -6]),
        ((2, 13, 1), [1, 0, 1, -5, -8]),
        ((2, 13, 1), [1, -1, 1, -3, 3]),
        ((2, 13, 3), [1, 1, 0, -19, 685]),
        ((5, 2, 9), [1, -1, 0, 6, 0]),
        ((5, 3, 8), [0, 1, 0, -15, 18]),
        ((19, 2, 51), [1, 0, 0, 6, 36]),
    ],
)
def test_the_form_of_a_curve_is_found_without_the_others(level, curve):
    fast, exact = both_paths(level)
    with never_calling(eigenforms):
        form = fast.eigenform_of_curve(curve)
    copy = pickle.loads(pickle.dumps(form))
    assert described(form) == described(exact.eigenform_of_curve(curve)) == described(copy)
    assert fast.eigenforms().count(form) == 1


@given(spaces(weights=(4, 6, 8, 12, 16)), st.sampled_from([2, 3, 5, 7, 11]))
def test_one_entry_gives_the_eigenvalue(pair, ell):
    for orbit in cocycles(*pair)._orbits:
        if orbit.subspace.dimension == 1:
            assert (eigenvalue_by_one_entry(orbit, ell),) == orbit.eigenvalue(ell)


@given(levels(), st.tuples(*[st.integers(-9, 9)] * 4).filter(any), st.integers(1, 6))
def test_the_rows_of_an_action_one_at_a_time(level, x, h):
    order = domain(level)._domain.group.order
    whole = rational_action(order, x, 2 * h)
    for entry in range(2 * h + 1):
        assert _action_row(order, x, h, entry) == select_rows(whole, [entry])
