"""Our answer to each kind of question. No answer depends on a choice that we make."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpz_mat

from btquotient.analytic.cm import embeddings
from btquotient.analytic.tate import period_of_j
from btquotient.api.cocycles import Cocycles
from btquotient.api.domains import Domain
from btquotient.api.eigenforms import Eigenform
from btquotient.api.forms import Forms
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.notation import decimal
from btquotient.arithmetic.rational import fraction_rows, rational_matrix
from btquotient.cocycles.dimension import dimension
from btquotient.cocycles.elliptic import EllipticCurve
from btquotient.errors import BadInput, LimitExceeded
from btquotient.oracle.documents import Document, integers, padic, unramified
from btquotient.oracle.questions.levels import triple_of
from btquotient.oracle.questions.objects import domain_at, forms_at, space_at
from btquotient.oracle.questions.supplied import supplied_form, supplied_point
from btquotient.overconvergent.moments import modulo_filtration, tate_action
from btquotient.quotient.formulas import genus
from btquotient.tree.normalization import normalize_edge, normalize_vertex
from btquotient.tree.reduction import vertices_under


def _level(case: Document) -> Level:
    return Level(*triple_of(case))


def _domain(case: Document) -> Domain:
    return domain_at(triple_of(case))


def _space(case: Document) -> Cocycles:
    return space_at(triple_of(case), case["weight"])


def _forms(case: Document) -> Forms:
    return forms_at(triple_of(case), case["weight"])


def _eigenform(case: Document) -> Eigenform:
    return _space(case).eigenform({int(ell): a for ell, a in case["eigenvalues"].items()})


def _normalization(case: Document) -> Any:
    normalize = normalize_edge if case["kind"] == "edge" else normalize_vertex
    return integers(normalize(Matrix(*case["matrix"]), case["p"]))


def _reduction(case: Document) -> Any:
    z = Ball.of(case["p"], Fraction(case["a"]), Fraction(case["b"]), precision=case["precision"])
    return integers(vertices_under(z)[0])


def _graph(case: Document) -> Any:
    found = _domain(case)
    return {
        "vertex_stabilizers": sorted(len(v.stabilizer) for v in found.vertices),
        "edge_stabilizers": sorted(len(e.stabilizer) for e in found.edges),
        "brandt_charpoly": integers(map(int, fmpz_mat(found.brandt_matrix()).charpoly().coeffs())),
    }


def _atkin_lehner(case: Document) -> Any:
    return int(sum(row[i] for i, row in enumerate(_space(case).atkin_lehner(case["q"]))))


def _contraction(case: Document) -> Any:
    p, moments = case["p"], rational_matrix([Fraction(m)] for m in case["moments"])
    image = tate_action(Matrix(*case["matrix"]), p, case["weight"] - 2, moments.nrows()) * moments
    return [decimal(x) for (x,) in fraction_rows(modulo_filtration(image, p, case["level"]))]


def _l_invariant(case: Document) -> Any:
    form = _eigenform(case)
    return padic(_forms(case).l_invariant(form, case["digits"]))


def _tate_period(case: Document) -> Any:
    p, j = case["p"], EllipticCurve.of(*case["curve"]).j_invariant
    if j.denominator % p:
        raise BadInput("a curve with an integral j-invariant has no Tate period")
    return padic(period_of_j(j, p, case["digits"]))


def _optimal_period(case: Document) -> Any:
    case = case | {"weight": 2}
    form = _eigenform(case)
    return padic(_forms(case).optimal_tate_period(form, case["digits"]))


def _l_polynomial(case: Document) -> Any:
    if _space(case).dimension == 0:
        return [padic(Ball.of(case["p"], 1, precision=case["digits"]))]
    return list(map(padic, _forms(case).l_polynomial(case["digits"])))


def _derivative(case: Document) -> Any:
    z = supplied_point(case, "z")
    return unramified(supplied_form(case).derivative(z, case.get("order", 0), case["digits"]))


def _coleman(case: Document) -> Any:
    ends = supplied_point(case, "start"), supplied_point(case, "end")
    return list(map(unramified, supplied_form(case).coleman_integral(*ends, case["digits"])))


def _multiplicative(case: Document) -> Any:
    ends = supplied_point(case, "start"), supplied_point(case, "end")
    return unramified(supplied_form(case).multiplicative_integral(*ends, case["digits"]))


_ANSWERS: dict[str, Callable[[Document], Any]] = {
    "normalization": _normalization,
    "reduction": _reduction,
    "homs": lambda case: len(
        _domain(case).homs(case["u"], case["v"], edges=case["kind"] == "edge")
    ),
    "genus": lambda case: genus(_level(case)),
    "graph": _graph,
    "dimension": lambda case: dimension(_level(case), case["weight"]),
    "hecke": lambda case: integers(_space(case).hecke_polynomial(case["ell"])),
    "atkin_lehner": _atkin_lehner,
    "contraction": _contraction,
    "l_invariant": _l_invariant,
    "slopes": lambda case: list(map(decimal, _forms(case).l_slopes)),
    "embeddings": lambda case: len(embeddings(_domain(case)._domain, case["discriminant"])),
    "tate_period": _tate_period,
    "optimal_period": _optimal_period,
    "l_polynomial": _l_polynomial,
    "value": _derivative,
    "derivative": _derivative,
    "coleman": _coleman,
    "multiplicative": _multiplicative,
}


def answer(kind: str, question: Document) -> Any:
    """Our answer, as JSON; None if the input is invalid. Raises LimitExceeded."""
    try:
        return _ANSWERS[kind](question)
    except LimitExceeded:
        raise
    except BadInput:
        return None
