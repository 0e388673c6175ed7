"""Where the vertices and edges of a picture go.

Positions are complex numbers, and the unit is the room that a label takes: no two vertices are
closer than 1. The drawing then scales its labels to that unit, so they never collide.

Γ preserves the parity of the distance from v₀, so each edge of the quotient joins an even vertex
to an odd one. A dense quotient is drawn as two columns, and a large dense one as a table.
"""

from cmath import rect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import ceil, pi, sqrt, tau
from typing import NamedTuple, TypeVar

from btquotient.quotient.domain import FundamentalDomain
from btquotient.tree.adjacency import parity

_SPARSE_DEGREE = 4
"""Up to this mean degree, a spring model untangles a graph."""
_MOST_IN_COLUMNS = 120
"""The edges that the eye can follow between two columns."""
_LEAVES_IN_A_RING = 300
"""More leaves than this are staggered, in several rings."""
_BENDS = 0, 0.4, -0.4, 0.8, -0.8
_ARC_STEPS = 24
_T = TypeVar("_T")


class Layout(NamedTuple):
    """A place for each orbit of vertices, and a path for each orbit of edges.

    In a domain, the paths of the boundary edges end at further vertices. A table has ``rules``.
    """

    vertices: list[complex]
    paths: list[list[complex]]
    rules: Sequence[list[complex]] = ()


def parities(domain: FundamentalDomain) -> list[int]:
    return [parity(v.matrix, domain.group.p) for v in domain.vertices]


def tree_layout(domain: FundamentalDomain) -> Layout:
    """The domain grows outwards from v₀, and its leaves share the full angle equally."""
    boundary = set(domain.boundary_edges)
    below: list[list[int]] = [[] for _ in domain.vertices]
    leaves, heights = [0] * len(domain.vertices), [0] * len(domain.vertices)

    def width(i: int) -> int:
        return 1 if i in boundary else max(leaves[domain.edges[i].target], 1)

    for i, e in reversed(list(enumerate(domain.edges))):
        below[e.origin].insert(0, i)
        leaves[e.origin] += width(i)
        heights[e.origin] = max(heights[e.origin], 1 if i in boundary else heights[e.target] + 1)
    rim = 1.05 * leaves[0] / (tau * ceil(leaves[0] / _LEAVES_IN_A_RING))  # where the leaves fit
    step = max(rim / heights[0], 2)

    vertices, taken = [0j] * len(domain.vertices), [0j]
    paths: list[list[complex]] = [[] for _ in domain.edges]
    leaves_before = {0: 0}
    for v, edges in enumerate(below):
        before = leaves_before[v]
        for i in edges:
            angle = pi / 2 + tau * (before + width(i) / 2) / leaves[0]
            is_leaf = i in boundary or not below[domain.edges[i].target]
            radius = max(abs(vertices[v]) + step, rim if is_leaf else 0)
            end = _claim((rect(radius + k / 2, angle) for k in count()), taken)
            paths[i] = _arc(vertices[v], end, 0)
            if i not in boundary:
                vertices[domain.edges[i].target] = end
                leaves_before[domain.edges[i].target] = before
            before += width(i)
    return Layout(vertices, paths)


def graph_layout(domain: FundamentalDomain) -> Layout:
    """The quotient, in whichever of three ways suits its size and its density."""
    side = parities(domain)
    evens, odds = ([v for v, s in enumerate(side) if s == wanted] for wanted in (0, 1))
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    for i, e in enumerate(domain.edges):
        bundles[(e.target, e.origin) if side[e.origin] else (e.origin, e.target)].append(i)

    if len(side) > 6 and 2 * len(domain.edges) <= _SPARSE_DEGREE * len(side):
        vertices, gap = _by_springs(len(side), list(bundles)), 0.6
    elif len(side) == 2 or len(domain.edges) <= _MOST_IN_COLUMNS:
        span = max(1.5 * len(evens), min(len(domain.edges), _MOST_IN_COLUMNS) / 3, 4)
        vertices, gap = _in_columns(evens, odds, span), 0.85 * span / len(domain.edges)
    else:
        return _as_table(evens, odds, bundles)
    paths: dict[int, list[complex]] = {}
    for (u, v), bundle in bundles.items():
        paths |= dict(zip(bundle, _fan(vertices, u, v, len(bundle), gap), strict=True))
    return Layout(vertices, _in_order(paths))


def label_places(layout: Layout, edges: Iterable[int]) -> list[complex]:
    """A point on each of these edges: near its middle, but clear of the vertices and each other."""
    if layout.rules:
        return [layout.paths[i][1] for i in edges]
    taken = [*layout.vertices, *(path[-1] for path in layout.paths)]

    def clearance(z: complex) -> float:
        return min(1, *(abs(z - other) for other in taken))

    places = []
    for i in edges:
        path = layout.paths[i]
        from_the_middle = sorted(range(len(path)), key=lambda k: abs(k - len(path) // 2))
        places.append(max((path[k] for k in from_the_middle), key=clearance))
        taken.append(places[-1])
    return places


def _in_columns(evens: list[int], odds: list[int], span: float) -> list[complex]:
    places = {
        v: span * complex(x, -(row + 0.5) / len(column))
        for x, column in ((0, evens), (1, odds))
        for row, v in enumerate(column)
    }
    return _in_order(places)


def _by_springs(size: int, pairs: list[tuple[int, int]]) -> list[complex]:
    """Kamada and Kawai's model, from a fixed start. Vertices that then touch are moved apart."""
    from igraph import Graph

    start = [rect(sqrt(size), tau * v / size) for v in range(size)]
    settled = Graph(size, pairs).layout_kamada_kawai(seed=[(z.real, z.imag) for z in start])
    points = [complex(x, y) for x, y in settled]
    scale = 1.5 * sqrt(size) / max(abs(z - sum(points) / size) for z in points)
    taken: list[complex] = []
    return [_claim(_spiral(scale * z), taken) for z in points]


def _as_table(
    evens: list[int], odds: list[int], bundles: dict[tuple[int, int], list[int]]
) -> Layout:
    """A row for each even vertex and a column for each odd one. A cell has a dash for each edge."""
    across = ceil(sqrt(max(map(len, bundles.values()))))
    cell = 0.7 * across + 0.4
    places = {v: complex(-0.7, -(row + 0.5) * cell) for row, v in enumerate(evens)}
    places |= {v: complex((column + 0.5) * cell, 0.7) for column, v in enumerate(odds)}
    paths = {}
    for (u, v), bundle in bundles.items():
        columns = ceil(sqrt(len(bundle)))
        rows = ceil(len(bundle) / columns)
        for k, i in enumerate(bundle):
            offset = complex(k % columns - (columns - 1) / 2, (rows - 1) / 2 - k // columns)
            middle = complex(places[v].real, places[u].imag) + 0.7 * offset
            paths[i] = [middle - 0.25, middle, middle + 0.25]
    width, height = len(odds) * cell, -1j * len(evens) * cell
    rules = [[-1j * row * cell, -1j * row * cell + width] for row in range(len(evens) + 1)]
    rules += [[column * cell, column * cell + height] for column in range(len(odds) + 1)]
    return Layout(_in_order(places), _in_order(paths), rules)


def _fan(vertices: list[complex], u: int, v: int, size: int, gap: float) -> list[list[complex]]:
    """Parallel edges. They bend if they would pass under a vertex, and so seem to end there."""
    start, end = vertices[u], vertices[v]
    reach = abs(end - start) + 1
    others = (z for w, z in enumerate(vertices) if w not in (u, v))
    near = [z for z in others if abs(z - start) + abs(z - end) < reach]

    def clearance(arcs: list[list[complex]]) -> float:
        return min([0.6, *(abs(z - other) for other in near for arc in arcs for z in arc)])

    spread = [gap * (k - (size - 1) / 2) for k in range(size)]
    fans = ([_arc(start, end, bend + bulge) for bulge in spread] for bend in _BENDS)
    return max(fans, key=clearance)


def _arc(start: complex, end: complex, bulge: float) -> list[complex]:
    """A parabola, whose middle is that far to the left of the segment."""
    left = 1j * (end - start) / abs(end - start)
    times = (k / _ARC_STEPS for k in range(_ARC_STEPS + 1))
    return [start * (1 - t) + end * t + 4 * t * (1 - t) * bulge * left for t in times]


def _spiral(centre: complex) -> Iterator[complex]:
    return (centre + rect(k / 20, k) for k in count())


def _claim(candidates: Iterable[complex], taken: list[complex]) -> complex:
    """The first candidate that has room, which is then taken too."""
    taken.append(
        next(z for z in candidates if all(abs(z - other) >= 1 for other in reversed(taken)))
    )
    return taken[-1]


def _in_order(by_index: dict[int, _T]) -> list[_T]:
    return [by_index[i] for i in range(len(by_index))]
