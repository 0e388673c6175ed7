"""The dual graph of X₀^D(N)/W at a prime p of D, after Cerednik, Drinfeld and Kurihara.

Over Q_{p²} the curve is the quotient of the upper half plane by the group Γ_W that Γ and W
generate. So its special fibre has a rational curve for each vertex of the tree modulo Γ_W, and a
node xy = p^length for each edge, whose length is the order of its stabiliser. An edge that Γ_W
turns round gives no node. Frobenius acts as w_p.

The *oriented* edge 2i is edge i, and 2i + 1 is its opposite.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from btquotient.arithmetic.integers import prime_powers
from btquotient.cocycles.hecke import normalizer
from btquotient.curves.quotients import Quotient
from btquotient.errors import require
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain, Reduced


def oriented(edge: Reduced) -> int:
    return 2 * edge.orbit + (edge.sign < 0)


class Symmetries:
    """The Atkin-Lehner group, acting on the quotient of the tree by Γ. Its elements are masks."""

    def __init__(self, domain: FundamentalDomain) -> None:
        self.domain, group = domain, domain.group
        self.elements: list[Element] = [group.identity]
        self.permutations = [list(range(2 * len(domain.edges)))]
        """For each mask, the image of each oriented edge."""
        for q in prime_powers(group.level.conductor):
            x = normalizer(domain, q)
            images = [
                oriented(domain.reduce_edge(group.translate(x, e.matrix))) for e in domain.edges
            ]
            basic = [image ^ turned for image in images for turned in (0, 1)]
            self.elements += [group.product(x, y) for y in self.elements]
            self.permutations += [[basic[e] for e in other] for other in self.permutations]


class Node(NamedTuple):
    """An edge of a dual graph."""

    origin: int
    target: int
    length: int


class Shape(NamedTuple):
    """The lengths, ascending, in a stable graph. Up to genus 2 they determine it."""

    loops: tuple[int, ...]
    links: tuple[int, ...]
    """The edges that join two different vertices."""


@dataclass(frozen=True)
class DualGraph:
    """The vertices are numbered from 0. Frobenius is the image of each oriented edge."""

    vertices: int
    edges: tuple[Node, ...]
    frobenius: tuple[int, ...]

    @property
    def genus(self) -> int:
        return 1 - self.vertices + len(self.edges)

    def origin(self, edge: int) -> int:
        """The vertex that an oriented edge leaves."""
        return self.edges[edge // 2][edge % 2]

    @property
    def has_index_one(self) -> bool:
        """Whether Frobenius fixes a component of the regular model.

        There an edge of length n is a chain of n edges. Up to genus 1, this is to have a Q_p-point.
        """
        for edge, image in enumerate(self.frobenius):
            fixes_the_middle = image == edge ^ 1 and self.edges[edge // 2].length % 2 == 0
            if fixes_the_middle or self.origin(image) == self.origin(edge):
                return True
        return not self.edges

    @cached_property
    def stable_edges(self) -> list[Node]:
        """What is left when vertices of degree 1 are cut off, and those of degree 2 smoothed."""
        edges = list(self.edges)
        while True:
            degrees = Counter(end for e in edges for end in e[:2])
            spare = (v for v in degrees if degrees[v] < 3 and (v, v) not in (e[:2] for e in edges))
            if (v := next(spare, None)) is None:
                return edges
            at_v, edges = [e for e in edges if v in e[:2]], [e for e in edges if v not in e[:2]]
            if len(at_v) == 2:
                first, second = (e.origin + e.target - v for e in at_v)
                edges.append(Node(first, second, sum(e.length for e in at_v)))

    @property
    def shape(self) -> Shape:
        loops = (e.length for e in self.stable_edges if e.origin == e.target)
        links = (e.length for e in self.stable_edges if e.origin != e.target)
        return Shape(tuple(sorted(loops)), tuple(sorted(links)))

    def cycles(self) -> dict[int, list[int]]:
        """For each edge outside the first spanning tree, the cycle that it closes, as a vector."""
        # The edges are in the order of a search from vertex 0, so each starts where one has ended.
        from_root, cycles = {0: [0] * len(self.edges)}, {}
        for i, e in enumerate(self.edges):
            path = [c + (j == i) for j, c in enumerate(from_root[e.origin])]
            if e.target in from_root:
                cycles[i] = [c - d for c, d in zip(path, from_root[e.target], strict=True)]
            else:
                from_root[e.target] = path
        return cycles


def dual_graph(symmetries: Symmetries, quotient: Quotient) -> tuple[DualGraph, dict[int, int]]:
    """The graph; and the image in it of each oriented edge of the domain that W does not turn."""
    domain = symmetries.domain
    group = [symmetries.permutations[quotient.mask(m)] for m in quotient.group]
    origins = [end for e in domain.edges for end in (e.origin, e.target)]
    least = {v: min(origins[w[edge]] for w in group) for edge, v in enumerate(origins)}
    number = {v: i for i, v in enumerate(sorted(set(least.values())))}

    edges, images, leaders = list[Node](), dict[int, int](), list[int]()
    for i, e in enumerate(domain.edges):
        orbit = {w[2 * i] for w in group}
        if 2 * i in images or 2 * i + 1 in orbit:
            continue
        images |= {edge ^ turned: 2 * len(edges) + turned for edge in orbit for turned in (0, 1)}
        leaders += [2 * i, 2 * i + 1]
        length = len(e.stabilizer) * len(group) // len(orbit)
        edges.append(Node(number[least[e.origin]], number[least[e.target]], length))

    w_p = symmetries.permutations[quotient.mask(domain.group.p)]
    graph = DualGraph(len(number), tuple(edges), tuple(images[w_p[edge]] for edge in leaders))
    require(graph.genus == quotient.genus, f"the dual graph of {quotient} has the wrong genus")
    return graph, images
