"""The quotient graph for other programs, and pictures as files."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from btquotient.errors import BadInput, LimitExceeded
from btquotient.files import require_writable, write_atomically
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.graph import Covering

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


def require_drawable(path: Path, edges: int) -> None:
    """Raise BadInput now if `save` would, so that no work is lost."""
    if path.suffix.lower() not in (".svg", ".png", ".pdf", ".dot"):
        raise BadInput(f"cannot tell the format of {path}: end it in .svg, .png, .pdf or .dot")
    require_writable(path)
    if path.suffix.lower() != ".dot":
        _require_extra("matplotlib", "networkx")
        if edges > DRAWING_LIMIT:
            raise LimitExceeded(
                f"{edges} edges are past the {DRAWING_LIMIT} of a picture: use .dot"
            )


def save(domain: FundamentalDomain, path: Path, show: str, cover: Covering | None) -> None:
    """Write the file in the format that its name ends in."""
    require_drawable(path, len(domain.edges))
    if not isinstance(show, str) or show not in PANELS:
        raise BadInput('a picture shows the "domain", the "quotient" or "both"')
    if path.suffix.lower() == ".dot":
        write_atomically(path, to_dot(domain))
        return
    from btquotient.pictures.drawing import render

    write_atomically(path, render(domain, PANELS[show], cover, path.suffix[1:].lower()))


def inline_svg(domain: FundamentalDomain) -> str | None:
    """A picture for a notebook, or None if it would be too crowded or cannot be drawn."""
    if len(domain.edges) > 200 or not (find_spec("matplotlib") and find_spec("networkx")):
        return None
    from btquotient.pictures.drawing import render

    return render(domain, PANELS["both"], None, "svg").decode()


def _require_extra(*libraries: str) -> None:
    for library in libraries:
        if find_spec(library) is None:
            raise BadInput(f"this needs {library}: install btquotient with its 'plot' extra")
