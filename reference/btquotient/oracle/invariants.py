"""Comparing by invariants, for programs that cannot write a certificate.

Unlike `checker`, this trusts our own computation: it recomputes, and compares.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from btquotient.api.cocycles import Cocycles, harmonic_cocycles
from btquotient.api.domains import Domain, domain
from btquotient.api.forms import Forms, rigid_forms
from btquotient.api.limits import DEFAULT_LIMITS, Limits
from btquotient.arithmetic.notation import decimal
from btquotient.oracle.checker.fields import Field

WeightedGraph = tuple[Sequence[int], Sequence[tuple[int, int, int]]]
"""The stabiliser order of each vertex; and the two ends and the stabiliser order of each edge."""

_CLAIMS = "genus", "graph", "hecke", "slopes", "l_invariants"


def compare(invariants: object, *, limits: Limits = DEFAULT_LIMITS) -> str:
    """Compare a document of invariants, parsed from JSON, with our own values.

    Raises ClaimFails, naming the first that differs, or BadInput if it is malformed.
    """
    root = Field(invariants)
    root.kind("btquotient.invariants")
    fields = root.record("schema", "version", "p", "n_minus", "n_plus", optional=_CLAIMS)
    lists = {key: fields.get(key, Field([])).items() for key in _CLAIMS[2:]}
    count = ("genus" in fields) + ("graph" in fields) + sum(map(len, lists.values()))
    if count == 0:
        root.malformed(f"there is nothing to compare: give one of {', '.join(_CLAIMS)}")
    ours = domain(*(fields[key].integer() for key in ("p", "n_minus", "n_plus")), limits=limits)

    @cache
    def space(weight: int) -> Cocycles:
        return harmonic_cocycles(ours, weight)

    @cache
    def forms(weight: int) -> Forms:
        return rigid_forms(space(weight))

    if genus := fields.get("genus"):
        genus.claim(genus.integer() == ours.genus, f"the genus is {ours.genus}")
    if graph := fields.get("graph"):
        graph.claim(
            isomorphic(_graph(graph), weighted_graph(ours)), "it is not isomorphic to the quotient"
        )
    for claim in (item.record("weight", "ell", "charpoly") for item in lists["hecke"]):
        polynomial = space(claim["weight"].integer()).hecke_polynomial(claim["ell"].integer())
        claim["charpoly"].claim(
            list(claim["charpoly"].integers()) == polynomial, "it is not the Hecke polynomial"
        )
    for claim in (item.record("weight", "valuations") for item in lists["slopes"]):
        weight, given = (
            claim["weight"].integer(),
            sorted(x.rational() for x in claim["valuations"].items()),
        )
        slopes = list(forms(weight).l_slopes) if space(weight).dimension else []
        claim["valuations"].claim(
            given == slopes, f"they are {', '.join(map(decimal, slopes)) or 'none'}"
        )
    for claim in (item.record("weight", "eigenvalues", "value") for item in lists["l_invariants"]):
        _compare_l_invariant(forms(claim["weight"].integer()), claim["eigenvalues"], claim["value"])
    return f"agreement on {count} invariants of Gamma{ours.level}"


def weighted_graph(of: Domain) -> WeightedGraph:
    return [len(v.stabilizer) for v in of.vertices], [
        (e.origin, e.target, len(e.stabilizer)) for e in of.edges
    ]


def isomorphic(first: WeightedGraph, second: WeightedGraph) -> bool:
    """BLISS decides this, once each bundle of parallel edges is made a coloured vertex."""
    import igraph

    graphs, labels = [], []
    for vertices, edges in (first, second):
        bundles = defaultdict(list)
        for u, v, length in edges:
            bundles[min(u, v), max(u, v)].append(length)
        if any(u == v for u, v in bundles):
            return False  # Γ preserves parity, so no quotient has a loop
        halves = [(end, len(vertices) + k) for k, ends in enumerate(bundles) for end in ends]
        graphs.append(igraph.Graph(len(vertices) + len(bundles), halves))
        labels.append(
            [(0, size) for size in vertices] + [(1, *sorted(b)) for b in bundles.values()]
        )
    if sorted(labels[0]) != sorted(labels[1]):
        return False
    palette = {label: colour for colour, label in enumerate(dict.fromkeys(labels[0]))}
    color1, color2 = ([palette[label] for label in own] for own in labels)
    return bool(graphs[0].isomorphic_bliss(graphs[1], color1=color1, color2=color2))


def _graph(graph: Field) -> WeightedGraph:
    fields = graph.record("vertices", "edges")
    vertices = [
        v.record("stabilizer_order")["stabilizer_order"].integer()
        for v in fields["vertices"].items()
    ]
    edges = (e.record("origin", "target", "stabilizer_order") for e in fields["edges"].items())
    count = len(vertices)
    return vertices, [
        (e["origin"].index(count), e["target"].index(count), e["stabilizer_order"].integer())
        for e in edges
    ]


def _compare_l_invariant(forms: Forms, eigenvalues: Field, value: Field) -> None:
    table = {Field(ell, a.path).integer(): a.integer() for ell, a in eigenvalues.mapping().items()}
    fields = value.record("residue", "precision")
    ours = forms.l_invariant(forms.cocycles.eigenform(table), fields["precision"].integer())
    right = (ours - fields["residue"].rational()).valuation
    value.claim(
        right >= ours.precision, f"it is right only modulo p^{right}, not p^{ours.precision}"
    )
