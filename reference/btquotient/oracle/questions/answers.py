"""Our answer to each kind of conformance case. No answer depends on a choice that we make."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpz_mat

from btquotient.analytic.cm import embeddings
from btquotient.api.cocycles import Cocycles, harmonic_cocycles
from btquotient.api.domains import Domain, domain
from btquotient.api.forms import rigid_forms
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.notation import decimal
from btquotient.arithmetic.rational import fraction_rows, rational_matrix
from btquotient.cocycles.dimension import dimension
from btquotient.oracle.documents import Document, integers, padic
from btquotient.overconvergent.moments import modulo_filtration, tate_action
from btquotient.quotient.formulas import genus
from btquotient.tree.normalization import normalize_edge, normalize_vertex
from btquotient.tree.reduction import reduction


def _level(case: Document) -> Level:
    return Level(case["p"], case["n_minus"], case["n_plus"])


def _domain(case: Document) -> Domain:
    return domain(case["p"], case["n_minus"], case["n_plus"])


def _space(case: Document) -> Cocycles:
    return harmonic_cocycles(_domain(case), case["weight"])


def _normalization(case: Document) -> Any:
    normalize = normalize_edge if case["kind"] == "edge" else normalize_vertex
    return integers(normalize(Matrix(*case["matrix"]), case["p"]))


def _reduction(case: Document) -> Any:
    z = Ball.of(case["p"], Fraction(case["a"]), Fraction(case["b"]), precision=case["precision"])
    return integers(reduction(z))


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
    space = _space(case)
    form = space.eigenform({int(ell): a for ell, a in case["eigenvalues"].items()})
    return padic(rigid_forms(space).l_invariant(form, case["digits"]))


ANSWERS: dict[str, Callable[[Document], Any]] = {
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
    "slopes": lambda case: list(map(decimal, rigid_forms(_space(case)).l_slopes)),
    "embeddings": lambda case: len(embeddings(_domain(case)._domain, case["discriminant"])),
}
