from dataclasses import replace
from fractions import Fraction

import networkx
import pytest
from flint import fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.oracle.invariants import isomorphic, weighted_graph
from btquotient.quotient.domain import mass
from btquotient.quotient.homs import edge_homs, vertex_homs
from btquotient.tree.adjacency import ROOT, distance, edges_from, neighbours, origin, target
from btquotient.tree.normalization import normalize_edge, normalize_vertex
from tests.support import domain, examples, label, levels, matrices, outside, triple, words


@pytest.mark.checks("1.1", "2.4", "3.8")
@pytest.mark.parametrize("case", outside("graphs"), ids=label)
def test_outside_graphs(case):
    found = btq.domain(*triple(case))
    assert (len(found.vertices), len(found.edges), found.genus) == (
        case["vertices"],
        case["edges"],
        case["genus"],
    )
    assert mass(found.vertices) == Fraction(case["vertex_mass"])
    assert mass(found.edges) == Fraction(case["edge_mass"])
    if "brandt_charpoly" in case:
        assert fmpz_mat(found.brandt_matrix()).charpoly().coeffs() == case["brandt_charpoly"]


@pytest.mark.checks("A1", "1.1")
@given(levels())
def test_the_exact_and_fast_paths_agree(level):
    exact, fast = btq.domain(*level, exact=True), domain(level)
    assert isomorphic(weighted_graph(exact), weighted_graph(fast))
    assert exact.vertices == fast.vertices
    assert [e[:4] for e in exact.edges] == [e[:4] for e in fast.edges]
    assert btq.check(btq.certificate(exact)) == btq.check(btq.certificate(fast))


@pytest.mark.checks("1.1", "3.6")
@given(levels())
def test_the_domain_is_a_subtree_and_its_boundary_is_paired(level):
    found, p = domain(level), level[0]
    group, tree = found._domain.group, networkx.Graph()
    for e in found.edges:
        tree.add_edge(origin(e.matrix, p), target(e.matrix, p))
        assert origin(e.matrix, p) == found.vertices[e.origin].matrix
        assert group.move_vertex(e.pairing, target(e.matrix, p)) == found.vertices[e.target].matrix
        assert group.order.algebra.norm(found.quaternion(e.pairing)) == 1
    assert networkx.is_tree(tree)
    assert tree.number_of_edges() == len(found.edges)


@pytest.mark.checks("1.1", "3.7")
@examples(80)
@given(levels(), st.data())
def test_reduction_is_constant_on_orbits_and_returns_gamma(level, data):
    found, p = domain(level), level[0]
    inner, group = found._domain, found._domain.group
    g, gamma = data.draw(matrices(p)), data.draw(words(found))
    orbit, sign, back = found.reduce_edge(moved := group.move_edge(gamma, g))
    assert (orbit, sign) == found.reduce_edge(g)[:2]
    assert group.move_edge(back, moved) == inner.representative(orbit, sign)
    index, back = found.reduce_vertex(moved)
    assert index == found.reduce_vertex(g)[0]
    assert back in found.homs(moved, found.vertices[index].matrix)


@pytest.mark.checks("3.1", "3.3", "3.4", "3.5")
@examples(60)
@given(levels(most_p=3), st.data())
def test_the_lattice_criterion_agrees_with_brute_force(level, data):
    group, p = domain(level)._domain.group, level[0]
    near = sorted({w for v in neighbours(ROOT, p) for w in (v, *neighbours(v, p))})
    u = data.draw(st.sampled_from(near))
    e = data.draw(st.sampled_from(edges_from(u, p)))
    everything = group.filtration(2)  # γ moves v₀ by twice its depth, and here by at most 4
    for v in near:
        assert vertex_homs(group, u, v) == [g for g in everything if group.move_vertex(g, u) == v]
    images = [group.move_edge(g, e) for g in everything]
    for f in (f for v in near for f in edges_from(v, p)):
        assert edge_homs(group, e, f) == [
            g for g, image in zip(everything, images, strict=True) if image == f
        ]


@pytest.mark.checks("3.3", "3.4")
@given(levels(), st.data())
def test_the_lattice_criterion_works_far_from_the_root(level, data):
    found, p = domain(level), level[0]
    group, g, gamma = found._domain.group, data.draw(matrices(p, 30)), data.draw(words(found, 8))
    assert gamma in vertex_homs(group, normalize_vertex(g, p), group.move_vertex(gamma, g))
    assert gamma in edge_homs(group, normalize_edge(g, p), group.move_edge(gamma, g))
    assert distance(ROOT, group.move_vertex(gamma, ROOT), p) == 2 * group.depth(gamma)


@pytest.mark.checks("2.4")
@pytest.mark.parametrize("level", [(2, 13, 1), (2, 3, 5), (3, 2, 1), (3, 5, 2)])
def test_the_generators_generate(level):
    found = domain(level)
    group = found._domain.group
    letters = found.generators + [group.inverse(g) for g in found.generators]
    reached, wanted = {group.identity}, set(group.filtration(1))
    for _ in range(4):
        products = (group.product(g, h) for g in reached for h in letters)
        reached |= {g for g in products if group.depth(g) <= 3}
    assert wanted <= reached


@pytest.mark.parametrize(
    ("upper", "lower", "degree"),
    [((2, 13, 3), (2, 13, 1), 4), ((3, 2, 25), (3, 2, 5), 5), ((5, 3, 28), (5, 3, 2), 16)],
)
def test_a_covering_respects_incidence_and_has_its_degree(upper, lower, degree):
    top, bottom = domain(upper), domain(lower)
    cover = top.covering(bottom)
    for k, f in enumerate(bottom.edges):
        above = [e for e, image in zip(top.edges, cover.edges, strict=True) if image == k]
        assert mass(above) == degree * mass([f])
        assert all(
            {cover.vertices[e.origin], cover.vertices[e.target]} == {f.origin, f.target}
            for e in above
        )


@pytest.mark.parametrize("lower", [(2, 13, 5), (2, 3, 1), (5, 13, 1)])
def test_there_is_no_covering_of_an_unrelated_level(lower):
    with pytest.raises(btq.BadInput):
        domain((2, 13, 3)).covering(domain(lower))


def test_the_formulas_reject_a_wrong_domain():
    inner = domain((2, 19, 1))._domain
    with pytest.raises(btq.ClaimFails, match="number of edges"):
        replace(inner, edges=inner.edges[1:])
    with pytest.raises(btq.ClaimFails, match="vertex mass"):
        replace(
            inner, vertices=tuple(v._replace(stabilizer=v.stabilizer[:1]) for v in inner.vertices)
        )


@pytest.mark.parametrize("gamma", [(0, 0, 0, 0), (1, 0, 0), (3, 0, 0, 0), (1.0, 0, 0, 0)])
def test_what_is_not_in_the_group_is_refused(gamma):
    with pytest.raises(btq.BadInput):
        domain((2, 13, 1)).quaternion(gamma)


def test_a_size_past_the_limit_is_refused_until_the_limit_is_raised():
    with pytest.raises(btq.LimitExceeded, match="--max-edges"):
        btq.domain(53, 2, limits=btq.Limits(edges=4))
    assert btq.domain(53, 2, limits=btq.Limits(edges=5)).genus == 4


@pytest.mark.parametrize("matrix", [(1, 2, 3), (1, 2, 2, 4), (1.5, 0, 0, 1), "abcd"])
def test_a_bad_matrix_is_refused(matrix):
    with pytest.raises(btq.BadInput):
        domain((2, 13, 1)).reduce_edge(matrix)
