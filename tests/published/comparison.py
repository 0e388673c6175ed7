"""One row of ours against what others have published. Each check returns what agrees, or raises."""

from itertools import combinations_with_replacement
from math import prod

import sympy
from flint import fmpq_mat

from btquotient.curves.models.local_points import quartic_obstructions
from tests.published.isomorphisms import (
    PLANE,
    are_one_curve,
    binary,
    change_of_plane,
    change_of_scales,
    change_of_variables,
)
from tests.support import pari


class Disagreement(Exception):
    pass


def require(condition, failure):
    if not condition:
        raise Disagreement(failure)


def integers(values):
    return [int(c) for c in values]


def with_model(row, case):
    """For a case of quotients.json."""
    model = case["model"]
    require(row["genus"] == case["genus"], "the genus")
    if case["genus"] == 0:
        theirs = model.get("no_local_points_at", [])
        ours = _conic_places(integers(row["diagonal"])) if row["model"] == "conic" else []
        require(ours == theirs == row["no_local_points_at"], "the places with no point")
        return "the same places"
    if case["genus"] == 1:
        return _of_genus_one(row, model)
    if "f" in row and "f" in model:
        require(change_of_variables(row["f"], model["f"]), "no isomorphism")
    elif row["model"] == "canonical":
        require(change_of_scales(*_polynomials(row), _even_quartic(*model["fs"])), "no isomorphism")
    else:
        require(change_of_plane(_cover(row), _cover(model)), "no isomorphism")
    return "an isomorphism"


def _conic_places(diagonal):
    a, b, c = diagonal
    finite = sympy.primefactors(2 * prod(diagonal))
    return [q or "oo" for q in [*finite, 0] if pari().hilbert(-a * c, -b * c, q) < 0]


def _of_genus_one(row, model):
    require(integers(row["jacobian"]) == model.get("ainvs", model.get("jacobian")), "the Jacobian")
    if model["type"] == "elliptic":
        require(row["model"] == "elliptic", "we found no point")
        return "an isomorphism"
    f = tuple([*model["f"], 0][:5])
    bad = sympy.primefactors(2 * int(pari().poldisc(pari().Polrev(list(f)))) * (f[4] or f[3]))
    require(quartic_obstructions(f, bad) == row["no_local_points_at"], "the local points")
    require(are_one_curve(_quartic(row), f), "another torsor")
    return "an isomorphism"


def _quartic(row):
    if row["model"] == "quartic":
        return row["f"]
    curve = pari().ellinit(integers(row["jacobian"]))
    b2, b4, b6 = (int(curve[i]) for i in (5, 6, 7))
    return [b6, 2 * b4, b2, 4, 0]


def _cover(model):
    """Genus 3, as a conic and a branch quartic."""
    x0, x1, x2 = PLANE.gens()
    if "f" in model:
        f = integers(model["f"])
        powers = (x0 ** (k // 2) * x1 ** (k % 2) * x2 ** (4 - (k + 1) // 2) for k in range(9))
        return x0 * x2 - x1**2, sum(c * power for c, power in zip(f, powers, strict=False))
    if "fs" in model:
        quadratic, other = map(binary, sorted(model["fs"], key=len))
        quartic = other if other.total_degree() == 4 else other / quadratic
        conic, branch = (form.compose(x0, x1) for form in (quadratic, quartic))
        return conic - x2**2, branch
    return _polynomials(model)


def _polynomials(row):
    """Our equations, with y set to 0 and their signs turned."""
    names, forms = sympy.symbols(row["variables"][:3]), []
    for text in row["equations"]:
        terms = sympy.Poly(-sympy.sympify(text).subs("y", 0), *names).terms()
        forms.append(PLANE.from_dict({m: int(c) for m, c in terms}))
    return forms


def _even_quartic(f, g):
    """If y² = AB and z² = AC for quadratics, then (A : B : C) are the squares of a plane curve."""
    f, g = binary(f), binary(g)
    quadratics = f.gcd(g), f / f.gcd(g), g / f.gcd(g)
    pairs = list(combinations_with_replacement(range(3), 2))
    products = [[(quadratics[i] * quadratics[j])[k, 4 - k] for i, j in pairs] for k in range(5)]
    relation = fmpq_mat(products).numer_denom()[0].nullspace()[0]
    x = PLANE.gens()
    return sum(relation[k, 0] * (x[i] * x[j]) ** 2 for k, (i, j) in enumerate(pairs))


def with_symbols(row, case):
    """For a case of kodaira.json."""
    require(integers(row["jacobian"]) == case["jacobian"], "the Jacobian")
    discriminant = pari().ellinit(case["jacobian"])[11]
    for p, n in case["I_n"].items():
        require(
            _cycle_length(row["dual_graphs"][p]) == n == discriminant.valuation(int(p)),
            f"I_n at {p}",
        )
    require(case["has_rational_point"] in (None, row["model"] == "elliptic"), "a rational point")
    return "the same symbols"


def _cycle_length(graph):
    edges = graph["edges"]
    while True:
        ends = [end for e in edges for end in e[:2]]
        kept = [e for e in edges if min(ends.count(e[0]), ends.count(e[1])) > 1]
        if kept == edges:
            return sum(length for *_, length in edges)
        edges = kept


def with_what_is_known(row, case):
    """For a case of open_quotients.json."""
    require(row["genus"] == case["genus"], "the genus")
    known = {"no_rational_point": False, "has_rational_point": True}.get(case["status"])
    require(known in (None, row["model"] in ("line", "elliptic")), "a rational point")
    if "jacobian" in case:
        require(integers(row["jacobian"]) == case["jacobian"], "the Jacobian")
    if other := case.get("jacobian_isogenous_to"):
        curves = pari()(
            "a -> [ellminimalmodel(ellinit(e))[1..5] | e <- ellisomat(ellinit(a), 0, 1)[1]]"
        )
        require(integers(row["jacobian"]) in map(integers, curves(other)), "the isogeny class")
    if "candidates" not in case:
        return "a model where it has none"
    ours, test = (
        (_quartic(row), are_one_curve) if row["genus"] == 1 else (row["f"], change_of_variables)
    )
    require(any(test(ours, f) for f in case["candidates"]), "none of the candidates")
    return "one of the candidates"
