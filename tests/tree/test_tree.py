from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from btquotient import BadInput, Ball, Disc, InsufficientPrecision
from btquotient.arithmetic.integers import valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.tree.adjacency import (
    ROOT,
    ROOT_EDGE,
    distance,
    edges_from,
    geodesic,
    neighbours,
    onward_edges,
    opposite,
    origin,
    target,
)  # fmt: skip
from btquotient.tree.ends import disc_contains, edge_of, ends_through
from btquotient.tree.normalization import normalize_edge, normalize_vertex, witness
from btquotient.tree.reduction import moebius, reduction
from tests.support import examples, integers_at, matrices, rationals_at, small_primes

many = examples(300)


def same_coset(g, h, p, edges):
    t = (g.adjugate @ h).primitive(p)
    return t.det % p != 0 and (not edges or t.c % p == 0)


@pytest.mark.checks("2.2", "2.3")
@many
@given(small_primes, st.booleans(), st.data())
def test_normal_forms_are_constant_on_cosets_and_separate_them(p, edges, data):
    normalize = normalize_edge if edges else normalize_vertex
    g, step = data.draw(matrices(p)), data.draw(matrices(p, 1))
    scalar = data.draw(integers_at(p).filter(bool))
    h = g @ step @ Matrix(scalar, 0, 0, scalar)
    assert (normalize(g, p) == normalize(h, p)) == same_coset(g, h, p, edges)


@pytest.mark.checks("2.2")
@many
@given(small_primes, st.booleans(), st.data())
def test_the_normal_form_has_its_shape_and_its_witness(p, edges, data):
    g = data.draw(matrices(p))
    form = (normalize_edge if edges else normalize_vertex)(g, p)
    scalar, t = witness(g, form, p)
    assert [scalar * c for c in g @ t] == list(form)
    assert t.det % p and (not edges or t.c % p == 0)
    if form.b == 0:
        powers, r, bound = (form.a, form.d), form.c, form.d * (p if edges else 1)
    else:
        assert edges and form.a == 0
        powers, r, bound = (form.b, form.c), form.d, form.c
    assert all(n == p ** valuation(n, p) for n in powers)
    assert 0 <= r < bound
    assert any(c % p for c in form)


@pytest.mark.parametrize("normalize", [normalize_edge, normalize_vertex])
def test_a_singular_matrix_is_refused(normalize):
    with pytest.raises(BadInput, match=r"^a singular matrix represents no vertex or edge$"):
        normalize(Matrix(1, 2, 2, 4), 3)


@pytest.mark.checks("2.1")
@given(small_primes, st.data())
def test_the_graph_is_a_regular_tree(p, data):
    v, w = (normalize_vertex(data.draw(matrices(p)), p) for _ in range(2))
    around, steps = neighbours(v, p), distance(v, w, p)
    assert len(set(around)) == p + 1
    assert all(v in neighbours(u, p) for u in around)
    # Exactly one neighbour is nearer, so there is one path and no cycle.
    assert sorted(distance(u, w, p) - steps for u in around) == [-1 if steps else 1] + [1] * p
    path = geodesic(v, w, p)
    assert [v, *(target(e, p) for e in path)] == [*(origin(e, p) for e in path), w]
    assert len(path) == steps


@pytest.mark.checks("4.1")
@many
@given(small_primes, st.data())
def test_discs_partition_the_boundary(p, data):
    e, t = normalize_edge(data.draw(matrices(p)), p), data.draw(st.none() | rationals_at(p))

    def count(edges):
        return sum(disc_contains(ends_through(f, p), t, p) for f in edges)

    assert count([e, opposite(e, p)]) == 1
    assert count(edges_from(origin(e, p), p)) == 1
    assert count(onward_edges(e, p)) == count([e])
    assert edge_of(ends_through(e, p), p) == e


def test_the_ends_through_the_first_edge_are_outside_the_integers():
    assert ends_through(ROOT_EDGE, 3) == Disc(Fraction(0), 0, outside=True)


@pytest.mark.checks("2.5")
@many
@given(small_primes, st.data())
def test_reduction_is_equivariant(p, data):
    g = data.draw(matrices(p))
    z = Ball.of(
        p, data.draw(rationals_at(p)), data.draw(rationals_at(p).filter(bool)), precision=80
    )
    assert reduction(Ball.of(p, 0, 1, precision=1)) == ROOT
    assert reduction(moebius(g, z)) == normalize_vertex(g @ reduction(z), p)


def test_a_ball_that_meets_the_boundary_has_no_vertex():
    with pytest.raises(InsufficientPrecision, match="boundary"):
        reduction(Ball.of(3, 1, 27, precision=3))
