"""The hypotheses of coq/Statements/Homs.v, held against the real functions."""

from functools import cache
from itertools import combinations, product
from math import gcd, isqrt

import pytest
from flint import fmpq_mat, fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

from btquotient.arithmetic.lattices import flint_reducer, fpylll_reducer, multiples, span
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.matrices import Matrix
from btquotient.quotient.group import arithmetic_group
from tests.support import levels

FAR = 60
"""The precision that stands for the true splitting."""


@cache
def group_of(level):
    return arithmetic_group(Level(*level))


def vectors(size):
    return st.tuples(*[st.integers(-size, size)] * 4)


groups = levels().map(group_of)


def linear_map(images, x):
    columns = zip(*images, strict=True)
    return Matrix(*(sum(c * g for c, g in zip(x, column, strict=True)) for column in columns))


def congruent(g, h, modulus):
    return all((a - b) % modulus == 0 for a, b in zip(g, h, strict=True))


def in_span(basis, x):
    return (fmpq_mat([list(x)]) * fmpq_mat(basis).inv()).numer_denom()[1] == 1


def index_of_span(generators):
    """The index in Z⁴, or 0 if the rank is less than 4."""
    return gcd(*(int(fmpz_mat(list(map(list, x))).det()) for x in combinations(generators, 4)))


def full_rank(least, most, size):
    return st.lists(vectors(size), min_size=least, max_size=most).filter(index_of_span)


@given(groups, vectors(10**6), st.integers(-50, 50), st.integers(1, FAR))
def test_split_order(group, x, c, k):
    p, norm, images = group.p, group.order.norm, group.splitting.modulo(k).images
    assert norm(tuple(c * a for a in x)) == c * c * norm(x)
    assert norm(x) > 0 or not any(x)
    assert (linear_map(images, x).det - norm(x)) % p**k == 0
    assert index_of_span(images) % p != 0


@given(groups, vectors(10**6), st.integers(1, FAR))
def test_modulo_contract(group, x, k):
    found, truth = group.splitting.modulo(k), group.splitting.modulo(FAR)
    assert found.modulus == group.p**k
    assert len(found.images) == 4
    assert congruent(linear_map(found.images, x), linear_map(truth.images, x), group.p**k)


@given(
    full_rank(4, 8, 30)
    | st.builds(
        lambda some, m: some + multiples(m), st.lists(vectors(5**9), max_size=4), st.just(5**9)
    )
)
def test_span_contract(generators):
    basis = span(generators)
    assert (basis.nrows(), basis.ncols()) == (4, 4)
    assert all(in_span(basis, x) for x in generators)
    assert abs(basis.det()) == index_of_span(generators)


def short_elements(order, bound):
    """By searching a box: xᵢ² is at most 2·nrd(x) times the i-th entry of the dual form."""
    dual = fmpq_mat(order.gram).inv()
    sizes = [isqrt(int((2 * bound * dual[i, i]).floor())) for i in range(4)]
    box = product(*(range(-size, size + 1) for size in sizes))
    return [x for x in box if any(x) and order.norm(x) <= bound]


@pytest.mark.parametrize("reducer", [flint_reducer, fpylll_reducer])
@given(
    levels(most_edges=12).map(group_of),
    full_rank(4, 4, 2).map(lambda some: fmpz_mat(list(map(list, some))))
    | st.builds(lambda x, m: span([x, *multiples(m)]), vectors(3), st.integers(1, 3)),
    st.integers(1, 30),
)
def test_up_to_norm_contract(reducer, group, basis, bound):
    found = group.order.up_to_norm(basis, bound, reducer)
    negatives = {tuple(-c for c in x) for x in found}
    assert len(set(found)) == len(found)
    assert negatives.isdisjoint(found)
    short = {x for x in short_elements(group.order, bound) if in_span(basis, x)}
    assert negatives.union(found) == short
