"""What the marks of a picture mean, and the legend that says so.

A number names an orbit of vertices, and its shape gives its parity. In the domain, a hollow vertex
is on the boundary, and is paired with the solid one of the same number. An orbit has the same
colour in both panels; under a covering, it has the colour that its image has in its own picture.
"""

from collections.abc import Iterator
from typing import Any

from matplotlib import colormaps
from matplotlib.lines import Line2D

from btquotient.pictures.layout import parities
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.graph import Covering

SHAPES = "o", "s"
"""Matplotlib's markers for the even and the odd vertices."""

_TABLEAU = colormaps["tab20"]
_EDGE_COLOURS = [_TABLEAU(i) for i in (*range(0, 20, 2), *range(1, 20, 2))]
_VERTEX_COLOURS = ["#222222", "#7a5195", "#00695c", "#8d4004", "#1a4a8d", "#9c1c4e"]
_INK = _VERTEX_COLOURS[0]


def edge_colour(orbit: int) -> Any:
    return _EDGE_COLOURS[orbit % len(_EDGE_COLOURS)]


def tag_colour(orbit: int) -> tuple[float, ...]:
    """The edge's colour, pale enough to print its length on."""
    return tuple(0.55 + 0.45 * part for part in edge_colour(orbit))


def vertex_colour(orbit: int) -> str:
    return _VERTEX_COLOURS[orbit % len(_VERTEX_COLOURS)]


def legend(
    domain: FundamentalDomain, cover: Covering | None, has_boundary: bool, has_table: bool
) -> Iterator[Line2D]:
    """A sample of each mark, labelled with its meaning."""
    yield _vertex("solid: an orbit of vertices, with its number")
    if has_boundary:
        yield _vertex("hollow: paired with the solid one of that number", markerfacecolor="white")
    yield _vertex("square: at an odd distance from vertex 0", shape=SHAPES[1])
    yield _edge("an orbit of edges" + (", from its row to its column" if has_table else ""), 0)
    yield _vertex("on an edge: its length (stabiliser order), if not 1", shape="$2$", mew=0)
    if cover is None:
        yield _edge("colour: one for each orbit, though colours repeat", 1)
    else:
        yield from _covering(domain, cover)


def _covering(domain: FundamentalDomain, cover: Covering) -> Iterator[Line2D]:
    """The colour of each orbit below, if there are enough colours to tell them apart."""
    parity_below = dict(zip(cover.vertices, parities(domain), strict=True))
    if len(parity_below) <= len(_VERTEX_COLOURS):
        for v, odd in sorted(parity_below.items()):
            yield _vertex(f"covers vertex {v} of the lower level", vertex_colour(v), SHAPES[odd])
    else:
        yield _vertex("colour: of the vertex that it covers; colours repeat", vertex_colour(1))
    if len(below := sorted(set(cover.edges))) <= len(_EDGE_COLOURS):
        yield from (_edge(f"covers edge {i} of the lower level", i) for i in below)
    else:
        yield _edge("colour: of the edge that it covers; colours repeat", 1)


def _vertex(label: str, colour: str = _INK, shape: str = SHAPES[0], **style: Any) -> Line2D:
    return Line2D([], [], label=label, color=colour, marker=shape, linestyle="", ms=9, **style)


def _edge(label: str, orbit: int) -> Line2D:
    return Line2D([], [], label=label, color=edge_colour(orbit), linewidth=2)
