"""Fundamental domains and quotient graphs."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from btquotient.api.conversions import ElementLike, MatrixLike, to_element, to_function, to_matrix
from btquotient.api.limits import DEFAULT_LIMITS, Limits, to_limits
from btquotient.api.orders import AlgebraLike, OrderLike, Presentation, presented_group
from btquotient.arithmetic.lattices import rows
from btquotient.arithmetic.level import Level
from btquotient.cocycles import monodromy
from btquotient.fast import domain as fast
from btquotient.files import to_path
from btquotient.inputs.kinds import as_instance
from btquotient.inputs.numbers import IntegerLike, as_integer
from btquotient.pictures import export
from btquotient.progress import Progress, silent
from btquotient.quaternions.order import Element
from btquotient.quotient import algorithm, formulas, graph, homs
from btquotient.quotient.domain import EdgeOrbit, FundamentalDomain, Reduced, VertexOrbit
from btquotient.tree.normalization import normalize_edge, normalize_vertex

if TYPE_CHECKING:
    from btquotient.analytic.points import Point


@dataclass(frozen=True, eq=False, repr=False)
class Domain:
    """A fundamental domain for Γ/{±1} in the tree, made by `domain`.

    Vertices and edges of the tree are matrices (a, b, c, d). An element γ of Γ is the tuple of
    integer coordinates, in the basis of the order, of its multiple by a power of p.
    """

    _domain: FundamentalDomain
    _limits: Limits
    _presentation: Presentation

    @property
    def level(self) -> tuple[int, int, int]:
        """(p, N⁻, N⁺)."""
        level = self._domain.group.level
        return level.p, level.n_minus, level.n_plus

    @property
    def genus(self) -> int:
        """The genus of the quotient graph, and of the Shimura curve."""
        return self._domain.genus

    @property
    def vertices(self) -> tuple[VertexOrbit, ...]:
        """The orbits of vertices, each with ``matrix`` and ``stabilizer``."""
        return self._domain.vertices

    @property
    def edges(self) -> tuple[EdgeOrbit, ...]:
        """The orbits of edges: ``matrix``, ``origin``, ``target``, ``stabilizer``, ``pairing``."""
        return self._domain.edges

    @property
    def generators(self) -> list[Element]:
        """Generators of Γ/{±1}: the pairings, then the elements that fix a vertex."""
        return list(self._domain.generators)

    def quaternion(self, gamma: ElementLike) -> tuple[Fraction, ...]:
        """The coefficients of 1, i, j, k in γ, which has norm one."""
        group = self._domain.group
        return self._presentation.theirs(group.quaternion(to_element(group, gamma)))

    def reduce_vertex(self, vertex: MatrixLike) -> tuple[int, Element]:
        """The index of the orbit of any vertex, and a γ that takes it to the representative."""
        return self._domain.reduce_vertex(to_matrix(vertex))

    def reduce_edge(self, edge: MatrixLike) -> Reduced:
        """(orbit, sign, gamma): γ takes the edge to the representative, or its opposite if -1."""
        return self._domain.reduce_edge(to_matrix(edge))

    def homs(self, u: MatrixLike, v: MatrixLike, *, edges: bool = False) -> list[Element]:
        """Hom_Γ(u, v) modulo ±1, for vertices or ordered edges, by the lattice criterion."""
        group, g, h = self._domain.group, to_matrix(u), to_matrix(v)
        if edges:
            return homs.edge_homs(group, normalize_edge(g, group.p), normalize_edge(h, group.p))
        return homs.vertex_homs(group, normalize_vertex(g, group.p), normalize_vertex(h, group.p))

    def covering(self, lower: "Domain") -> graph.Covering:
        """The images, in a level whose N⁺ divides this one's, of ``vertices`` and ``edges``."""
        return graph.covering(self._domain, to_domain(lower)._domain)

    def brandt_matrix(self) -> list[tuple[int, ...]]:
        """The rows of the Brandt matrix B(p)."""
        return rows(graph.brandt_matrix(self._domain))

    def cycles(self) -> list[tuple[int, ...]]:
        """A Z-basis of the cycles of the quotient, as rows of coefficients of its edges."""
        self._limits.require("dimension", self.genus)
        return rows(monodromy.cycle_matrix(self._domain))

    def monodromy_pairing(self) -> list[tuple[int, ...]]:
        """The Gram matrix of `cycles`, each edge having the order of its stabiliser for length."""
        self._limits.require("dimension", self.genus)
        return rows(monodromy.monodromy_pairing(self._domain))

    def component_group(self) -> list[int]:
        """The invariant factors of the component group of the Jacobian at p."""
        self._limits.require("dimension", self.genus)
        return monodromy.component_group(self._domain)

    def cm_points(self, discriminant: IntegerLike) -> list["Point"]:
        """One CM point for each Γ-orbit. Raises BadInput, with the proof, if there is none."""
        from btquotient.analytic.cm import cm_points

        return list(cm_points(self._domain, as_integer("the discriminant", discriminant)))

    def to_networkx(self) -> Any:
        """The quotient as a MultiGraph, with ``stabilizer_order`` and ``length`` attributes."""
        return export.to_networkx(self._domain)

    def to_dot(self) -> str:
        """The quotient in Graphviz's DOT language."""
        return export.to_dot(self._domain)

    def plot(self, path: str | Path, *, show: str = "both", over: "Domain | None" = None) -> None:
        """Draw the "domain", the "quotient" or "both", as .svg, .png or .pdf; or write .dot.

        Given a lower level ``over``, colours follow the covering map.
        """
        cover = None if over is None else self.covering(over)
        export.save(self._domain, to_path(path), show, cover)

    def _repr_svg_(self) -> str | None:
        return export.inline_svg(self._domain)

    def __repr__(self) -> str:
        sizes = f"{len(self.vertices)} vertices, {len(self.edges)} edges, genus {self.genus}"
        return f"<Domain {self.level}: {sizes}>"


def domain(
    p: IntegerLike,
    n_minus: IntegerLike,
    n_plus: IntegerLike = 1,
    *,
    exact: bool = False,
    algebra: AlgebraLike | None = None,
    order: OrderLike | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = silent,
) -> Domain:
    """The fundamental domain of Γ(p, N⁻, N⁺). Raises BadInput for a triple that is no level.

    ``exact`` runs the paper's Algorithm 1. To bring your own ``algebra``, give (i², j²); to bring
    an ``order`` in it too, give quaternions that span it, as rows of coefficients of 1, i, j, k or
    as text. Sage's algebras and orders will do as well. The ``limits`` pass on to all that is made
    from the domain. ``progress`` is called with a stage, its steps done, and its steps in all.
    """
    level = Level(*(as_integer(*pair) for pair in (("p", p), ("N-", n_minus), ("N+", n_plus))))
    limits, progress = to_limits(limits), to_function("progress", progress)
    limits.require("exact_edges" if exact else "edges", formulas.edge_count(level))
    group, presentation = presented_group(level, algebra, order)
    found = (algorithm if exact else fast).fundamental_domain(group, progress)
    return Domain(found, limits, presentation)


def to_domain(given: object) -> Domain:
    return as_instance("the domain", given, Domain, "make one with btq.domain(p, n_minus, n_plus)")
