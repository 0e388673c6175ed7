import pytest
from hypothesis import given
from hypothesis import strategies as st

from btquotient.arithmetic import lattices
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.matrices import IDENTITY, Matrix
from btquotient.errors import BadInput
from btquotient.fast import homs as twin
from btquotient.fast.domain import fundamental_domain
from btquotient.quotient import homs as exact
from btquotient.quotient.group import arithmetic_group
from btquotient.tree.adjacency import opposite
from btquotient.tree.normalization import normalize_edge, normalize_vertex
from tests.support import domain, examples, levels, matrices, words
from tests.twins.independence import never_calling


def agreed_homs(inner, u, v):
    """The sets for the vertices and for the edges, on which both modules must agree."""
    group, p = inner.group, inner.group.p
    with never_calling(exact, lattices):
        found = twin.vertex_homs(inner, u, v), twin.edge_homs(inner, u, v)
    assert found == (
        exact.vertex_homs(group, normalize_vertex(u, p), normalize_vertex(v, p)),
        exact.edge_homs(group, normalize_edge(u, p), normalize_edge(v, p)),
    )
    return found


@pytest.mark.checks("3.1", "3.3")
@examples(60)
@given(levels(), st.sampled_from([1, 3, 20]), st.data())
def test_reduction_and_the_lattice_give_the_same_sets(level, depth, data):
    inner, p = domain(level)._domain, level[0]
    u, gamma = data.draw(matrices(p, depth)), data.draw(words(domain(level)))
    v = inner.group.translate(gamma, u)
    assert all(gamma in found for found in agreed_homs(inner, u, v))
    assert agreed_homs(inner, u, opposite(v, p)) == ([], [])
    agreed_homs(inner, u, data.draw(matrices(p, depth)))


@pytest.mark.checks("3.1", "3.3")
@pytest.mark.parametrize("level", [(2, 3, 1), (3, 2, 1), (13, 2, 1), (3, 2, 25), (2, 5, 7)])
def test_the_sets_agree_on_every_orbit_where_there_is_torsion(level):
    inner = domain(level)._domain
    group, gamma = inner.group, inner.group.product(*inner.generators)
    edges = [inner.representative(i, sign) for i in range(len(inner.edges)) for sign in (1, -1)]
    sets = [agreed_homs(inner, e, group.translate(gamma, e)) for e in edges]
    assert max(len(of_vertices) for of_vertices, _ in sets) > 1
    for e, f in zip(edges, edges[2:], strict=False):
        assert agreed_homs(inner, e, group.translate(gamma, f))[1] == []


def test_the_fast_domain_owes_nothing_to_the_lattice_criterion():
    with never_calling(exact):
        inner = fundamental_domain(arithmetic_group(Level(5, 2, 1)))
        assert len(twin.vertex_homs(inner, IDENTITY, IDENTITY)) == 12


def test_a_call_to_the_exact_module_would_be_noticed():
    with pytest.raises(AssertionError, match="hom_lattice"), never_calling(exact):
        exact.vertex_homs(domain((3, 2, 1))._domain.group, IDENTITY, IDENTITY)


@pytest.mark.parametrize("homs", [twin.vertex_homs, twin.edge_homs])
def test_a_singular_matrix_is_refused(homs):
    with pytest.raises(BadInput, match="singular"):
        homs(domain((3, 2, 1))._domain, IDENTITY, Matrix(1, 2, 2, 4))
