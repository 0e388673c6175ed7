"""Questions that supply their own domain and cocycle: writing those in, and reading them back."""

from collections.abc import Sequence
from fractions import Fraction

from btquotient.analytic.points import Point, depth_of, exact_point
from btquotient.api.single_cocycle import Cocycle
from btquotient.api.single_form import RigidForm
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.notation import decimal
from btquotient.arithmetic.rational import to_fraction
from btquotient.cocycles.padic import chart_moments, moment_floor
from btquotient.cocycles.polynomials import action
from btquotient.errors import BadInput
from btquotient.oracle.certificates import domain_certificate
from btquotient.oracle.documents import (
    Document,
    padic,
    polynomial_of_w,
    rationals,
    with_plain_integers,
)
from btquotient.oracle.questions.kinds import SPARE_DIGITS
from btquotient.oracle.questions.levels import at, triple_of
from btquotient.oracle.questions.objects import form_of, space_at
from btquotient.tree.adjacency import ROOT, distance

Coordinates = tuple[Fraction, Fraction]
"""(a, b), for the point a + b·w."""


def splitting_precision(digits: int, weight: int, order: int, depth: int, floor: int) -> int:
    """The digits of the splitting that settle every digit on which an answer may be judged.

    Two splittings that agree modulo p^K are conjugate by a σ ≡ 1 modulo p^K, and so their forms
    differ by σ. In the chart of a vertex ``depth`` steps from v₀, σ is 1 modulo p^(K - depth). The
    moments there have valuation at least ``floor``; and the way back from the chart costs
    weight/2 + order digits a step, as in `evaluation_precision`. The rest is margin, which a
    program needs to carry edges to the domain.
    """
    return digits + SPARE_DIGITS - floor + (depth + 2) * (weight + order + 2)


def about_form(cocycle: Cocycle, digits: int, order: int = 0, **points: Coordinates) -> Document:
    """The input of a question about the form of a cocycle, at some named points."""
    space, single = cocycle.space, cocycle._alone
    domain, p = single.domain, space.domain.level[0]
    of_points = [depth_of(exact_point(p, a, b), p) for a, b in points.values() if b]
    depth = max(of_points, default=0) + _depth([v.matrix for v in domain.vertices], p)
    precision = splitting_precision(digits, space.weight, order, depth, moment_floor(single))
    return at(
        space.domain.level,
        weight=space.weight,
        domain=domain_certificate(domain, precision),
        cocycle=rationals(cocycle.values()),
        measures=_measures(cocycle, precision),
        modulus=polynomial_of_w(p),
        **{name: {"a": decimal(a), "b": decimal(b)} for name, (a, b) in points.items()},
        digits=digits,
    )


def supplied_form(question: Document) -> RigidForm:
    """The form that `about_form` wrote into a question. Raises BadInput for any other."""
    space = space_at(triple_of(question), question["weight"])
    exact, values = space._hecke.space, [Fraction(x) for row in question["cocycle"] for x in row]
    diagonal = (to_fraction(exact.basis[row, j]) for j, row in enumerate(exact.pivots))
    cocycle = space.cocycle(
        [values[row] / d for row, d in zip(exact.pivots, diagonal, strict=True)]
    )
    ours = domain_certificate(exact.domain, question["domain"]["splitting"]["precision"] - 1)
    supplied = with_plain_integers([question["domain"], question["cocycle"]])
    if with_plain_integers([ours, rationals(cocycle.values())]) != supplied:
        raise BadInput("the question does not supply a cocycle on our domain")
    return form_of(cocycle)


def supplied_point(question: Document, name: str) -> Point:
    """Raises BadInput if it lies in Q_p."""
    return exact_point(question["p"], Fraction(question[name]["a"]), Fraction(question[name]["b"]))


def _depth(vertices: Sequence[Matrix], p: int) -> int:
    return max((distance(ROOT, v, p) for v in vertices), default=0)


def _measures(cocycle: Cocycle, precision: int) -> list[list[Document]]:
    """For each edge g of the domain, μ(U_g). It is -g times the measure of g·Z_p in its chart."""
    single = cocycle._alone
    edges, p = [e.matrix for e in single.domain.edges], single.domain.group.p
    lost = single.n // 2 * (_depth(edges, p) + 1)  # to det(g)^(-n/2)
    measures = []
    for g, moments in zip(edges, chart_moments(single, edges, precision + lost), strict=True):
        column = -(action(g, single.n) @ moments)
        measures.append([padic(x.rounded(precision)) for (x,) in column.rows()])
    return measures
