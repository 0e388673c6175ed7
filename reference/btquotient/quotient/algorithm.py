"""Algorithm 1, mended: a fundamental domain by breadth-first search and the lattice criterion.

Two things differ from the printed algorithm. The end of a new edge is compared with every orbit
seen so far, not only with those still in the queue. And each edge is recorded at both its ends,
so that it is not found again from the other side.
"""

from functools import partial

from btquotient.arithmetic.lattices import flint_reducer
from btquotient.progress import Progress, silent
from btquotient.quaternions.order import Element
from btquotient.quotient import homs
from btquotient.quotient.domain import EdgeOrbit, FundamentalDomain, VertexOrbit
from btquotient.quotient.formulas import edge_count
from btquotient.quotient.group import Group
from btquotient.tree.adjacency import ROOT, edges_from, opposite, target
from btquotient.tree.normalization import Edge, Vertex

# Any LLL gives the same sets. fplll is in another process, too far away for this many questions.
vertex_homs = partial(homs.vertex_homs, reducer=flint_reducer)
edge_homs = partial(homs.edge_homs, reducer=flint_reducer)


def fundamental_domain(group: Group, progress: Progress = silent) -> FundamentalDomain:
    """The domain, in time quadratic in its size."""
    p, expected = group.p, edge_count(group.level)
    vertices: list[VertexOrbit] = []
    edges: list[EdgeOrbit] = []
    known_edges: list[list[Edge]] = []  # at each vertex, one edge from each orbit met there

    def locate(w: Vertex) -> tuple[int, Element]:
        for index, v in enumerate(vertices):
            if found := vertex_homs(group, w, v.matrix):
                return index, found[0]
        vertices.append(VertexOrbit(w, tuple(vertex_homs(group, w, w))))
        known_edges.append([])
        return len(vertices) - 1, group.identity

    locate(ROOT)
    for here, v in enumerate(vertices):  # the list grows as we go: it is the queue
        for e in edges_from(v.matrix, p):
            if any(edge_homs(group, e, known) for known in known_edges[here]):
                continue
            there, gamma = locate(target(e, p))
            edges.append(EdgeOrbit(e, here, there, tuple(edge_homs(group, e, e)), gamma))
            known_edges[here].append(e)
            known_edges[there].append(group.move_edge(gamma, opposite(e, p)))
            progress("edges", len(edges), expected)
    return FundamentalDomain(group, tuple(vertices), tuple(edges))
