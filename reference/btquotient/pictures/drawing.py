"""The domain with its pairing, and the quotient graph, drawn with Matplotlib.

A number names an orbit of vertices. In the domain, a hollow vertex is on the boundary, and is
paired with the solid one of the same number. An edge has the same colour in both pictures; under a
covering, it has the colour of its image. Edges longer than 1 show their length.
"""

from collections import defaultdict
from collections.abc import Sequence
from io import BytesIO
from threading import Lock

from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from btquotient.pictures.layout import graph_layout, tree_layout
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.graph import Covering

_TABLEAU = colormaps["tab20"]
_EDGE_COLOURS = [_TABLEAU(i) for i in (*range(0, 20, 2), *range(1, 20, 2))]
_VERTEX_COLOURS = ["#222222", "#7a5195", "#00695c", "#8d4004", "#1a4a8d", "#9c1c4e"]
_SETTINGS = Lock()  # Matplotlib's are global, and two threads would restore each other's
_UNDATED: dict[str, dict[str, str | None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def draw(domain: FundamentalDomain, panels: Sequence[str], cover: Covering | None) -> Figure:
    colours = cover or Covering(tuple(range(len(domain.vertices))), tuple(range(len(domain.edges))))
    side = min(3.2 + len(domain.edges) / 12, 12)
    figure = Figure(figsize=(side * len(panels), side), layout="constrained")
    for k, panel in enumerate(panels):
        axes = figure.add_subplot(1, len(panels), k + 1)
        (_draw_domain if panel == "domain" else _draw_quotient)(axes, domain, colours)
        axes.set_title(f"{panel.capitalize()} for Γ{domain.group.level}", fontsize=11)
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.1)
        axes.set_axis_off()
    return figure


def encode(figure: Figure, kind: str) -> bytes:
    """The bytes of an SVG, PNG or PDF file; the same bytes every time."""
    output = BytesIO()
    with _SETTINGS, rc_context({"svg.hashsalt": "btquotient"}):
        figure.savefig(output, format=kind, dpi=130, metadata=_UNDATED.get(kind))
    return output.getvalue()


def _draw_domain(axes: Axes, domain: FundamentalDomain, colours: Covering) -> None:
    vertices, ends = tree_layout(domain)
    for i, e in enumerate(domain.edges):
        _edge(axes, vertices[e.origin], ends[i], 0, colours.edges[i], len(e.stabilizer))
    for v, position in enumerate(vertices):
        _vertex(axes, position, v, colours.vertices[v], solid=True)
    for i in domain.boundary_edges:
        partner = domain.edges[i].target
        _vertex(axes, ends[i], partner, colours.vertices[partner], solid=False)


def _draw_quotient(axes: Axes, domain: FundamentalDomain, colours: Covering) -> None:
    positions, parallel = graph_layout(domain), defaultdict(list)
    for i, e in enumerate(domain.edges):
        parallel[min(e.origin, e.target), max(e.origin, e.target)].append(i)
    fan = 0.9 if len(positions) == 2 else 0.3
    for (u, v), edges in parallel.items():
        for k, i in enumerate(edges):
            bend = fan * (k - (len(edges) - 1) / 2) / len(edges)
            _edge(
                axes,
                positions[u],
                positions[v],
                bend,
                colours.edges[i],
                len(domain.edges[i].stabilizer),
            )
    for v, position in enumerate(positions):
        _vertex(axes, position, v, colours.vertices[v], solid=True)


def _edge(axes: Axes, start: complex, end: complex, bend: float, colour: int, length: int) -> None:
    times = [k / 24 for k in range(25)] if bend else [0, 0.5, 1]
    arc = [start + (end - start) * (t + 4j * bend * t * (1 - t)) for t in times]
    shade = _EDGE_COLOURS[colour % len(_EDGE_COLOURS)]
    axes.plot([z.real for z in arc], [z.imag for z in arc], color=shade, linewidth=2)
    if length > 1:
        middle, box = arc[len(arc) // 2], {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes.text(middle.real, middle.imag, str(length), ha="center", va="center", size=8, bbox=box)


def _vertex(axes: Axes, at: complex, number: int, colour: int, solid: bool) -> None:
    shade = _VERTEX_COLOURS[colour % len(_VERTEX_COLOURS)]
    fill, ink = (shade, "white") if solid else ("white", shade)
    disc = {"boxstyle": "circle,pad=0.25", "facecolor": fill, "edgecolor": shade}
    axes.text(at.real, at.imag, str(number), color=ink, ha="center", va="center", size=9, bbox=disc)
