"""The quotient graph for other programs, and pictures, as objects and as files."""

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from btquotient.errors import BadInput, LimitExceeded
from btquotient.files import require_writable, to_path, write_atomically
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.graph import Covering

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DRAWING_LIMIT = 2_000
"""The most edges that a picture may have."""
PANELS = {"domain": ["domain"], "quotient": ["quotient"], "both": ["domain", "quotient"]}


def to_networkx(domain: FundamentalDomain) -> Any:
    """A MultiGraph whose nodes and edge keys are the indices of the orbits."""
    _require_extra("networkx")
    import networkx

    graph = networkx.MultiGraph()
    for i, v in enumerate(domain.vertices):
        graph.add_node(i, stabilizer_order=len(v.stabilizer))
    for i, e in enumerate(domain.edges):
        size = len(e.stabilizer)
        graph.add_edge(e.origin, e.target, key=i, stabilizer_order=size, length=size)
    return graph


def to_dot(domain: FundamentalDomain) -> str:
    """DOT text, in which edges longer than 1 are labelled with their length."""
    lines = [f'graph "{domain.group.level}" {{']
    lines += [
        f"  {i} [stabilizer_order={len(v.stabilizer)}];" for i, v in enumerate(domain.vertices)
    ]
    for e in domain.edges:
        size = len(e.stabilizer)
        label = f", label={size}" if size > 1 else ""
        lines.append(f"  {e.origin} -- {e.target} [stabilizer_order={size}{label}];")
    return "\n".join([*lines, "}", ""])


@dataclass(frozen=True, eq=False, repr=False)
class Picture:
    """A drawing of a domain, of its quotient, or of both. A notebook shows it."""

    _domain: FundamentalDomain
    _show: str
    _cover: Covering | None

    def save(self, path: str | Path) -> None:
        """Write it as .svg, .png or .pdf, or its graph as .dot: the whole file, or nothing."""
        save(self._domain, to_path(path), self._show, self._cover)

    def figure(self) -> "Figure":
        """A new Matplotlib figure, to change as you like."""
        from btquotient.pictures.drawing import draw

        return draw(self._domain, PANELS[self._show], self._cover)

    def _encoded(self, kind: str) -> bytes:
        from btquotient.pictures.drawing import encode

        return encode(self.figure(), kind)

    def _repr_svg_(self) -> str:
        return self._encoded("svg").decode()

    def _repr_png_(self) -> bytes:
        return self._encoded("png")

    def _key(self) -> tuple[object, ...]:
        return self._domain.group.level, self._domain.edges, self._show, self._cover

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Picture) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        panels, level = " and ".join(PANELS[self._show]), self._domain.group.level
        covering = ", with a covering" if self._cover else ""
        return f'<Picture of the {panels} for {level}{covering}: .save("a.png") writes it>'


def picture(domain: FundamentalDomain, show: str, cover: Covering | None) -> Picture:
    """Raises now whatever drawing it would raise later."""
    _require_room(len(domain.edges))
    _require_panels(show)
    return Picture(domain, show, cover)


def require_drawable(path: Path, edges: int) -> None:
    """Raise BadInput now if `save` would, so that no work is lost."""
    if path.suffix.lower() not in (".svg", ".png", ".pdf", ".dot"):
        raise BadInput(f"cannot tell the format of {path}: end it in .svg, .png, .pdf or .dot")
    require_writable(path)
    if path.suffix.lower() != ".dot":
        _require_room(edges)


def file_content(
    domain: FundamentalDomain, path: Path, show: str, cover: Covering | None
) -> str | bytes:
    """What belongs in a file of that name, in the format that the name ends in."""
    require_drawable(path, len(domain.edges))
    _require_panels(show)
    kind = path.suffix[1:].lower()
    return to_dot(domain) if kind == "dot" else Picture(domain, show, cover)._encoded(kind)


def save(domain: FundamentalDomain, path: Path, show: str, cover: Covering | None) -> None:
    write_atomically(path, file_content(domain, path, show, cover))


def inline_svg(domain: FundamentalDomain) -> str | None:
    """A picture for a notebook, or None if it would be too crowded or cannot be drawn."""
    if len(domain.edges) > 200 or not find_spec("matplotlib"):
        return None
    return Picture(domain, "both", None)._repr_svg_()


def _require_room(edges: int) -> None:
    _require_extra("matplotlib")
    if edges > DRAWING_LIMIT:
        raise LimitExceeded(f"{edges} edges are past the {DRAWING_LIMIT} of a picture: use .dot")


def _require_panels(show: object) -> None:
    if not isinstance(show, str) or show not in PANELS:
        raise BadInput('a picture shows the "domain", the "quotient" or "both"')


def _require_extra(library: str) -> None:
    if find_spec(library) is None:
        raise BadInput(f"this needs {library}: install btquotient with its 'plot' extra")
