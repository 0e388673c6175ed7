"""Where the vertices of a picture go. Positions are complex numbers."""

from cmath import rect
from math import pi, tau

import networkx

from btquotient.quotient.domain import FundamentalDomain


def tree_layout(domain: FundamentalDomain) -> tuple[list[complex], list[complex]]:
    """The positions of the representatives, and of the far end of each edge.

    Distance from the centre is distance from v₀, and the leaves share the full angle equally.
    """
    boundary = set(domain.boundary_edges)
    below: list[list[int]] = [[] for _ in domain.vertices]
    leaves = [0] * len(domain.vertices)

    def width(i: int) -> int:
        return 1 if i in boundary else max(leaves[domain.edges[i].target], 1)

    for i, e in reversed(list(enumerate(domain.edges))):
        below[e.origin].insert(0, i)
        leaves[e.origin] += width(i)
    vertices, ends = [0j] * len(domain.vertices), [0j] * len(domain.edges)
    sectors = {0: (0, 0)}  # a depth, and the leaves that come before
    for v, edges in enumerate(below):
        depth, before = sectors[v]
        for i in edges:
            ends[i] = rect(depth + 1, pi / 2 + tau * (before + width(i) / 2) / leaves[0])
            if i not in boundary:
                vertices[domain.edges[i].target] = ends[i]
                sectors[domain.edges[i].target] = depth + 1, before
            before += width(i)
    return vertices, ends


def graph_layout(domain: FundamentalDomain) -> list[complex]:
    """Positions for the quotient, by a spring model with a fixed seed."""
    if len(domain.vertices) == 2:
        return [-1 + 0j, 1 + 0j]
    graph = networkx.Graph((e.origin, e.target) for e in domain.edges)
    if len(graph) > 400:  # beyond this the spring model needs SciPy
        return [rect(1, tau * v / len(graph)) for v in range(len(graph))]
    positions = networkx.spring_layout(graph, seed=1, iterations=300)
    return [complex(*positions[v]) for v in range(len(graph))]
