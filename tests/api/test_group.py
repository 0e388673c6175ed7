"""The algebra, its orders and the group, by their public names."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.matrices import Matrix
from tests.support import cocycles, domain, examples, levels, matrices, points, spaces, words

OWN = {"algebra": (Fraction(-1, 4), Fraction(-3, 2))}
quaternions = st.tuples(*[st.fractions(-9, 9, max_denominator=10)] * 4)


def overlap(first, second):
    return all(x.overlaps(y) for x, y in zip(first, second, strict=True))


@given(quaternions, quaternions.filter(any), st.sampled_from([{}, OWN]))
def test_quaternions_are_a_division_algebra_that_the_splitting_respects(x, y, own):
    found = btq.domain(5, 3, **own)
    (one, i, j, k), (a, b) = found.algebra.basis, found.algebra.constants
    assert (one, i * i, j**2, i * j, j @ i) == (1, a, b, k, -k)
    assert not own or (a, b) == own["algebra"]
    x, y = found.algebra(x), found.algebra(y)
    assert x * x - x.trace * x + x.norm == 0 == x + x.conjugate() - x.trace
    assert x / y * y == x and 1 / y == y**-1 and 2 - x == -(x - 2)
    assert found.algebra(repr(x)) == found.algebra(x.coefficients) == x
    g, h = found.splitting(x, 20), found.splitting(y, 20)
    assert overlap(Matrix(*g) @ Matrix(*h), found.splitting(x * y, 20))
    assert x.norm in Matrix(*g).det and x.trace in g.a + g.d
    assert {entry.precision for entry in g} == {20}


@pytest.mark.checks("2.4", "3.2")
@given(levels(), st.data())
def test_elements_multiply_and_act_as_their_matrices_do(level, data):
    found, p = domain(level), level[0]
    g, h = (found.element(data.draw(words(found, 3))) for _ in range(2))
    assert g * g.inverse() == g**0 == found.element("1") and (g * h) ** -2 == (h**-1 @ g**-1) ** 2
    assert (g * h).quaternion in (g.quaternion * h.quaternion, -g.quaternion * h.quaternion)
    assert found.element(repr(g)) == found.element(-g.quaternion) == g
    digits = 30 + 4 * (g.depth + h.depth)
    matrix = Matrix(*g.matrix(digits))
    assert 1 in matrix.det and min(x.valuation for x in matrix) == -g.depth
    e = data.draw(matrices(p, 1))
    assert found.tree.normalize_edge(matrix @ e) == g.move_edge(e)
    assert (g * h).move_vertex(e) == g.move_vertex(h.move_vertex(e))
    z = btq.point(p, data.draw(points(p, 2)))
    ball = z.at_precision(digits)
    assert (
        g(z).at_precision(9).overlaps((ball * matrix.a + matrix.b) / (ball * matrix.c + matrix.d))
    )
    assert found.tree.reduction(g(z)) == g.move_vertex(found.tree.reduction(z))


def test_the_matrix_has_the_sign_of_the_quaternion():
    found = domain((7, 2, 1))
    for gamma in (found.generators[0], [-7 * c for c in found.generators[0]]):
        a, _, _, d = found.matrix(gamma, 9)
        assert 2 * found.quaternion(gamma)[0] in a + d


@given(spaces(), st.data())
def test_cocycles_are_equivariant(pair, data):
    space = cocycles(*pair)
    g, e = space.domain.element(data.draw(words(space.domain))), data.draw(matrices(pair[0][0], 1))
    c = sum(space.basis)
    moved = [sum(x * y for x, y in zip(row, c(e), strict=True)) for row in space.action(g)]
    assert list(c(g.move_edge(e))) == moved


@given(levels(), st.data())
def test_the_units_of_a_local_order_are_the_stabiliser(level, data):
    found, (p, _, n_plus) = domain(level), level
    g = data.draw(matrices(p, 2))
    for order, edges in ((found.vertex_order(g), False), (found.edge_order(g), True)):
        assert order.level == n_plus * p**edges
        stabiliser = found.homs_by_reduction(g, g, edges=edges)
        assert sorted(found.element(u).coordinates for u in order.units()) == stabiliser
    assert found.vertex_order(found.tree.root) == found.order
    assert all(x in found.vertex_order(g) for x in found.edge_order(g).basis)


@pytest.mark.checks("3.3")
@given(levels(), st.booleans(), st.data())
def test_the_homs_are_the_shortest_vectors_of_the_lattice(level, edges, data):
    found = domain(level)
    normalize = found.tree.normalize_edge if edges else found.tree.normalize_vertex
    g, u = found.element(data.draw(words(found))), normalize(data.draw(matrices(level[0], 1)))
    v = g.move_edge(u) if edges else g.move_vertex(u)
    homs, least = found.homs(u, v, edges=edges), abs(u.det * v.det)
    assert g.coordinates in homs and homs == found.homs_by_reduction(u, v, edges=edges)
    norms = [x.norm for x in found.hom_lattice(u, v, edges=edges)]
    assert len(norms) == 4 and all(norm % least == 0 for norm in norms)
    assert min(norms) <= 3 * least  # LLL's bound, in rank 4


@examples(15)
@given(levels(most_p=5), st.integers(0, 2))
def test_the_filtration_is_what_listing_the_lattice_gives(level, n):
    found, n = domain(level), min(n, 2 if level[0] == 2 else 1)
    elements = found.filtration(n)
    assert sorted(g.coordinates for g in elements) == found._domain.group.filtration(n)
    assert [g.depth for g in elements] == sorted(g.depth for g in elements)


def test_three_elements_generate_where_twenty_are_listed():
    found = btq.domain(3, 2)
    assert (len(found.generators), len(found.short_generators())) == (20, 3)


def test_our_own_algebra_and_orders_make_domains():
    found = btq.domain(5, 3, **OWN)
    order = found.vertex_order(found.vertices[1].matrix)
    other = btq.domain(5, 3, order=order)
    assert (other.order, other.algebra) == (order, found.algebra) and order != found.order
    assert btq.domain(5, 3, algebra=found.algebra) == found
    assert order.coordinates(order.basis[2]) == (0, 0, 1, 0)
    assert order.gram_matrix()[2][2] == 2 * order.basis[2].norm


def test_an_element_of_a_subgroup_is_in_the_group():
    upper, lower = domain((2, 13, 3)), domain((2, 13, 1))
    for g in upper.short_generators():
        assert lower.element(g).quaternion in (g.quaternion, -g.quaternion)
    with pytest.raises(btq.BadInput, match=r"not in R\[1/2\]"):
        [upper.element(g) for g in lower.short_generators()]


def element():
    return domain((7, 2, 1)).short_generators()[0]


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: domain((7, 2, 1)).element("1 + i"), "norm is not 1"),
        (lambda: domain((7, 2, 1)).element("(3 + 4*i)/5"), "not in R"),
        (lambda: domain((7, 2, 1)).element((1, 1, 0, 0)), "not in the group"),
        (lambda: domain((2, 13, 1)).element(element()), "another algebra"),
        (lambda: element() * 2, "GroupElement"),
        (lambda: element() ** 10**9, "limit"),
        (lambda: element().quaternion / 0, "by zero"),
        (lambda: element().quaternion + domain((2, 13, 1)).algebra("i"), "another algebra"),
        (lambda: domain((7, 2, 1)).filtration(50), "limit"),
        (lambda: domain((7, 2, 1)).dimension_by_rank(3), "even"),
    ],
)
def test_what_is_not_in_the_group_is_refused(action, cause):
    with pytest.raises(btq.BadInput, match=cause):
        action()
