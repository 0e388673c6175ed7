"""The tree, by its public names."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.matrices import Matrix
from btquotient.tree.ends import disc_contains
from tests.support import examples, matrices, pari, rationals_at, small_primes


def rational_matrices(p):
    return st.tuples(*[rationals_at(p, 2)] * 4).filter(lambda g: g[0] * g[3] != g[1] * g[2])


@pytest.mark.checks("2.2", "2.3")
@examples(60)
@given(small_primes, st.data())
def test_a_witness_takes_a_rational_matrix_to_its_normal_form(p, data):
    tree, g = btq.Tree(p), data.draw(rational_matrices(p))
    for normalize, witness in (
        (tree.normalize_vertex, tree.vertex_witness),
        (tree.normalize_edge, tree.edge_witness),
    ):
        scalar, t = witness(g)
        assert tuple(scalar * x for x in Matrix(*g) @ t) == normalize(g)
        assert t.det % p
        assert normalize([btq.Ball.of(p, x, precision=40) for x in g]) == normalize(g)
    assert tree.edge_witness(g).t.c % p == 0


def test_balls_of_any_library_or_too_few_digits():
    tree = btq.Tree(3)
    assert tree.normalize_edge(pari()("[6, 45; 21, 9] * (1 + O(3^9))")) == (1, 0, 17, 9)
    coarse = [[1, 0], [btq.Ball.of(3, 17, precision=2), 9]]
    assert tree.normalize_vertex(coarse) == (1, 0, 8, 9)
    with pytest.raises(btq.InsufficientPrecision):
        tree.normalize_edge(coarse)


@pytest.mark.checks("2.1")
@given(small_primes, st.data())
def test_a_geodesic_joins_neighbours_and_the_discs_off_it_partition_the_boundary(p, data):
    tree, u, v = btq.Tree(p), data.draw(matrices(p, 2)), data.draw(matrices(p, 2))
    path = tree.geodesic(u, v)
    stops = [tree.normalize_vertex(u), *map(tree.target, path)]
    assert stops[-1] == tree.normalize_vertex(v)
    assert len(set(stops)) == len(stops) == tree.distance(u, v) + 1
    for e, here, there in zip(path, stops, stops[1:], strict=False):
        assert tree.origin(e) == here == tree.target(tree.opposite(e))
        assert e in tree.edges_from(here) and there in tree.neighbours(here)
    off, t = tree.edges_off(u, v), data.draw(st.none() | rationals_at(p))
    for edges in (off, tree.subdivide(off)):
        discs = [tree.disc(e) for e in edges]
        assert sum(disc_contains(disc, t, p) for disc in discs) == 1
        assert [tree.edge_of(disc) for disc in discs] == edges


@pytest.mark.checks("2.5")
def test_reduction_takes_points_of_every_kind():
    tree = btq.Tree(3)
    assert tree.reduction("w") == tree.root == tree.origin(tree.root_edge)
    assert tree.reduction("2 + 9*w") == tree.normalize_vertex((9, 2, 0, 1))
    assert tree.reduction(btq.Ball.of(3, 2, 9, precision=3)) == tree.reduction("2 + 9*w")
    for z in btq.domain(3, 13).cm_points(-7):
        assert tree.reduction(z) == z.vertex


def test_the_action_on_polynomials_is_a_corner_of_that_on_moments():
    tree, s = btq.Tree(3), (3, 1, 3, 2)
    corner = [row[:3] for row in tree.action(s, 4, moments=6)[:3]]
    assert corner == tree.action(s, 4) == tree.action([Fraction(x, 9) for x in s], 4)
    assert tree.action((1, 1, 0, 1), 4) == [(1, 0, 0), (1, 1, 0), (1, 2, 1)]


@pytest.mark.parametrize(
    ("action", "error", "cause"),
    [
        (lambda: btq.Tree(6), btq.BadInput, "prime"),
        (lambda: btq.Tree(3).normalize_edge((1, 2, 2, 4)), btq.BadInput, "singular"),
        (lambda: btq.Tree(3).origin((btq.Ball.of(5, 1, precision=3), 0, 0, 1)), btq.BadInput, "5-"),
        (lambda: btq.Tree(3).origin((btq.point(3, "w"), 0, 0, 1)), btq.BadInput, "irrational"),
        (lambda: btq.Tree(3).reduction("1"), btq.BadInput, "boundary"),
        (lambda: btq.Tree(3).edge_of((0, 0)), btq.BadInput, "Disc"),
        (lambda: btq.Tree(3).action((0, 1, 1, 0), 2, moments=3), btq.BadInput, "monoid"),
        (lambda: btq.Tree(3).subdivide([], -1), btq.BadInput, "at least 0"),
        (lambda: btq.Tree(3).subdivide([], 10**30), btq.LimitExceeded, "edges"),
        (lambda: btq.Tree(2**61 - 1).neighbours((1, 0, 0, 1)), btq.LimitExceeded, "edges"),
    ],
)
def test_what_cannot_be_done_is_refused_at_once(action, error, cause):
    with pytest.raises(error, match=cause):
        action()
