"""How each entry of the page on Sage is read, so that the two sides can be compared.

`READINGS` has a function of a result and its `Side`, or a pair of them: Sage's, and ours. It is
keyed by Sage's call, or by its name alone. An entry that has none is compared as it stands.
"""

import re
from collections import Counter
from itertools import pairwise

import sympy

from tests.peer import invariants as of
from tests.peer.sides import plain


def _each(names, reading):
    return dict.fromkeys(names.split(), reading)


def _as_it_stands(r, side):
    return r


def _sages_groups(r, side):
    # A trivial stabiliser comes wrapped in one more tuple than the others.
    groups = [[x[0] if isinstance(x, tuple) else x for x, *_ in group] for group in r]
    return of.groups(groups, side)


def _degrees(edges):
    return sorted(Counter(str(end) for edge in edges for end in edge[:2]).values())


def _representative(side):
    orbit, sign, _ = side.r
    edge = side.representatives[orbit]
    return edge if sign > 0 else side.tree.opposite(edge)


def _sage_reaches_e(gamma, side):
    image = gamma * side.X.get_list()[side.D.label].rep
    return side.BT.edge(side.matrix([a.lift() for a in image.list()])) == side.e


def _we_reach_e(gamma, side):
    (a, b, c, d), (e, f, g, h) = gamma, _representative(side)
    image = a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h
    return side.tree.normalize_edge(image) == side.e


def _our_forms(r, side):
    pairs = zip(side.c.coordinates, r.values(side.z, 8), strict=True)
    return of.analytic(2, 8)(sum(a * value for a, value in pairs), side)


_TREE = {
    "BruhatTitsTree": (
        lambda r, s: len(r.edges_leaving_origin()),
        lambda r, s: len(r.edges_from(r.root)),
    ),
    **_each("BT.opposite BT.edge_between_vertices", of.edge),
    **_each("BT.edges_leaving_origin BT.leaving_edges BT.entering_edges", of.edge_set),
    **_each("BT.subdivide BT.get_balls BT.find_covering", of.edge_set),
    "BT.find_geodesic": (lambda r, s: pairwise(r), lambda r, s: map(s.ends, r)),
    "BT.find_path": (lambda r, s: pairwise([*r[0], r[1]]), lambda r, s: map(s.ends, r)),
}

_QUOTIENT = {
    "BruhatTitsQuotient(5, 11)": (
        lambda r, s: [len(r.get_vertex_list()), len(r.get_edge_list())],
        lambda r, s: [len(r.vertices), len(r.edges)],
    ),
    "X.get_vertex_list": (
        lambda r, s: sorted(s.stabilizer_order(v.rep) for v in r),
        lambda r, s: sorted(s.stabilizer_order(v.matrix) for v in r),
    ),
    "X.get_vertex_dict": lambda r, s: sorted(map(s.stabilizer_order, r)),
    "X.get_edge_list": (
        lambda r, s: of.edge_kinds([e.rep for e in r], s),
        lambda r, s: of.edge_kinds([e.matrix for e in r], s),
    ),
    "X.get_list": (lambda r, s: of.edge_kinds([e.rep for e in r], s), of.edge_kinds),
    **_each(
        "X.get_vertex_stabs X.get_edge_stabilizers X.get_stabilizers", (_sages_groups, of.groups)
    ),
    "X.get_generators": of.generators,
    "X.get_nontorsion_generators": lambda r, s: (len(r), of.generators(r, s)),
    "X.fundom_rep": (
        lambda r, s: sorted(s.stabilizer_order(s.again(v=v).rep) for v in of.two_steps_out(s)),
        lambda r, s: sorted(
            len(s.domain.vertices[s.again(v=v)[0]].stabilizer) for v in of.two_steps_out(s)
        ),
    ),
    "X.get_graph": lambda r, s: _degrees(r.edges()),
    "X.get_fundom_graph": (
        lambda r, s: _degrees(r.edges()),
        lambda r, s: _degrees({tuple(sorted(map(str, s.ends(e)))) for e in r}),
    ),
    **_each(
        "X.plot X.plot_fundom",
        (lambda r, s: isinstance(r, s.Graphics), lambda r, s: len(r.figure().axes) == 1),
    ),
    "X.get_quaternion_algebra": (lambda r, s: r.invariants(), lambda r, s: r.constants),
    **_each(
        "X.get_eichler_order X.get_maximal_order",
        (
            lambda r, s: of.lattice(r.basis()),
            lambda r, s: of.lattice(x.coefficients for x in r.basis),
        ),
    ),
    "X.get_eichler_order_basis": (
        lambda r, s: of.lattice(r),
        lambda r, s: of.lattice(x.coefficients for x in r),
    ),
    "X.get_eichler_order_quadmatrix": lambda r, s: of.norm_form(r),
    "X.get_eichler_order_quadform": (
        lambda r, s: of.norm_form(r.matrix()),
        lambda r, s: of.norm_form(r),
    ),
    "X.get_units_of_order": (
        lambda r, s: sorted([*map(abs, s.quaternion(u))] for u in r),
        lambda r, s: sorted([*map(abs, u.coefficients)] for u in r),
    ),
    "X.B_one": (lambda r, s: s.quaternion(r[0]), lambda r, s: s.quaternion(r)),
    **_each("X.embed_quaternion X.embed X.get_embedding", of.trace_and_det),
    "H.embed_quaternion": (lambda r, s: of.trace_and_det(r.matrix(), s), of.trace_and_det),
    "X.get_embedding_matrix": (lambda r, s: of.images_of_basis(r.columns(), s), of.images_of_basis),
}

_REDUCTION = {
    "DoubleCosetReduction": (
        lambda r, s: _sage_reaches_e(s.image(r.gamma), s),
        lambda r, s: s.domain.element(r.gamma).move_edge(s.e) == _representative(s),
    ),
    "D.sign": of.signs,
    "D.igamma": (_sage_reaches_e, _we_reach_e),
}

_SPACES = {
    **_each(
        "BruhatTitsHarmonicCocycles X.harmonic_cocycles "
        "H.ambient H.ambient_module H.ambient_hecke_module H.intersection c.ambient_module",
        (
            lambda r, s: [r.weight(), r.dimension(), r.hecke_matrix(s.ZZ(7)).trace()],
            lambda r, s: [r.weight, r.dimension, r.hecke(7).trace()],
        ),
    ),
    "BruhatTitsQuotient(3, 2, character=chi).harmonic_cocycles(4, 20)": (
        lambda r, s: r.dimension(),
        lambda r, s: len(r.basis),
    ),
    "H.character": (lambda r, s: r(7), _as_it_stands),
    **_each("H.basis H.gens", of.basis),
    "H.gen": lambda r, s: s.coordinates(r),
    "H.basis_matrix": (
        lambda r, s: of.shape_and_rank(plain(r)),
        lambda r, s: of.shape_and_rank([[a for (a,) in values] for values in r]),
    ),
    **_each("H.hecke_operator H.T H.atkin_lehner_operator H.hecke_matrix", of.charpoly),
    **_each("H.diamond_bracket_operator H.diamond_bracket_matrix", of.charpoly),
    "H.hecke_matrix(2)": of.hecke_matrix,
    "H.dual_hecke_matrix": lambda r, s: of.hecke_matrix(zip(*plain(r), strict=True), s),
    "H.fcp": (
        lambda r, s: sorted(plain(r)),
        lambda r, s: sorted([q.all_coeffs()[::-1], n] for q, n in r[1]),
    ),
    "H.hecke_images": (
        of.images_of_first,
        lambda r, s: of.images_of_first(map(s.coordinates, r), s),
    ),
    "H.decomposition": lambda r, s: sorted(
        of.charpoly(s.space.hecke(2).restrict(part), s) for part in r
    ),
    "H.decomposition_matrix": lambda r, s: sympy.Matrix(r).rank(),
    **_each("H.new_submodule H.old_submodule", lambda r, s: sum(len(form.basis) for form in r)),
    **_each(
        "H.submodule H.zero_submodule H.submodule_from_nonembedded_module", lambda r, s: len(r)
    ),
}

_COCYCLE = {
    **dict.fromkeys(["c + c", "c - 3*c", "-c", "c / 5", "H.T(13)(c)"], of.cocycle),
    "X.harmonic_cocycle_from_elliptic_curve": of.cocycle,
    "c.evaluate": (
        lambda r, s: of.evaluation(s, lambda value: plain(value.moment(0))),
        lambda r, s: of.evaluation(s, lambda value: value[0]),
    ),
    "c.print_values": (
        lambda r, s: sorted(not re.search(r"\|[0O]", line) for line in r.splitlines()),
        lambda r, s: sorted(map(any, r)),
    ),
    **_each("H.coordinate_vector c.element", of.coordinates),
    "c.monomial_coefficients": lambda r, s: (all(r.values()), of.combination(r.items(), s)),
    "c.valuation": lambda r, s: [r, s.again(c=s.c / 25)],
    **_each("c.modular_form c.riemann_sum", of.analytic(2, 3)),
    "c.derivative": of.analytic(4, 3),
}

_FORMS = {
    **_each(
        "pAdicAutomorphicForms X.padic_automorphic_forms",
        (lambda r, s: of.form(r.lift(s.c), s), _our_forms),
    ),
    **dict.fromkeys(["A.lift", "F + F", "F - 3*F"], of.form),
    "A.zero": lambda r, s: bool(r),
    **_each(
        "F.evaluate F[g]",
        (
            lambda r, s: of.moments(s, lambda mu: [mu.moment(j) for j in range(10)]),
            lambda r, s: of.moments(s, list),
        ),
    ),
    "F.valuation": (lambda r, s: [r, s.again(F=25 * s.F)], lambda r, s: [r, s.again(f=25 * s.f)]),
    **_each("F.modular_form F.integrate", of.analytic(2, 8)),
    "F.derivative": of.analytic(4, 8),
    "F.coleman": of.coleman,
    "F.coleman(z, z.frobenius(), mult=True)": lambda r, s: of.coleman(r.log(), s),
}

READINGS = _TREE | _QUOTIENT | _REDUCTION | _SPACES | _COCYCLE | _FORMS


def answer(side, entry):
    """What one side says for an entry, as JSON holds it."""
    code, index = (entry.sage, 0) if side.name == "Sage" else (entry.ours, 1)
    reading = READINGS.get(entry.sage) or READINGS.get(entry.sage.split("(")[0], _as_it_stands)
    side.again = lambda **changes: side.evaluate(code, **changes)
    return written((reading[index] if isinstance(reading, tuple) else reading)(side.again(), side))


def written(value):
    """With each number as text."""
    value = plain(value)
    if isinstance(value, list):
        return [written(item) for item in value]
    return value if isinstance(value, bool) else str(value)
