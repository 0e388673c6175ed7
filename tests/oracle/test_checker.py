import json
import subprocess
import sys
from copy import deepcopy
from fractions import Fraction
from functools import cache
from importlib.resources import files

import jsonschema
import pytest
from flint import fmpq, fmpq_mat, fmpz, fmpz_mat
from hypothesis import assume, given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.integers import hilbert_symbol, kronecker, primes
from btquotient.arithmetic.lattices import multiples, rows
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.rational import rational_matrix
from btquotient.oracle.certificates import setting_fields
from btquotient.oracle.checker.fields import Field
from btquotient.oracle.checker.order import ramified, symbol
from btquotient.quotient.homs import vertex_homs
from btquotient.tree.adjacency import edges_from, opposite, target
from btquotient.tree.normalization import normalize_edge, normalize_vertex
from tests.support import cocycles, domain, examples, integers_at, levels, small_primes, spaces

many = examples(200)


@cache
def _text(level, weight):
    if weight is None:
        return json.dumps(btq.certificate(domain(level)))
    return json.dumps(
        btq.certificate(cocycles(level, weight), [next(primes(level[0] * level[1] * level[2]))])
    )


def certificate(level, weight=None):
    return json.loads(_text(level, weight))


def roomy(level):
    """With digits to spare, so that nothing is rejected merely for want of them."""
    return certificate(level) | setting_fields(domain(level)._domain.group, 40)


def rejected(given, cause=None):
    with pytest.raises(btq.ClaimFails, match=cause):
        btq.check(given)


def failure(given, kind=btq.ClaimFails):
    with pytest.raises(kind) as caught:
        btq.check(given)
    return str(caught.value)


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))
    else:
        yield path


def with_entry(document, path, change):
    *parents, last = path
    holder = document
    for key in parents:
        holder = holder[key]
    holder[last] = change(holder[last])
    return document


def schema(name):
    return json.loads((files("btquotient.oracle") / "schemas" / f"{name}.json").read_text())


@many
@given(small_primes, st.data())
def test_the_checkers_own_symbols(q, data):
    a, b = (data.draw(integers_at(q).filter(bool)) for _ in range(2))
    assert (symbol(a, q), ramified(a, b, q)) == (kronecker(a, q), hilbert_symbol(a, b, q) == -1)


@given(levels())
def test_true_domains_are_accepted(level):
    assert (
        btq.check(certificate(level))
        == f"a fundamental domain for Gamma{level}, of genus {domain(level).genus}"
    )


@examples(50)
@given(spaces())
def test_true_cocycles_are_accepted(pair):
    assert btq.check(certificate(*pair)).endswith(
        f"{cocycles(*pair).dimension} cocycles of weight {pair[1]}; Hecke matrices: 1"
    )


@examples(10)
@given(spaces(most_dimension=8))
def test_certificates_fit_their_schemas(pair):
    jsonschema.validate(certificate(pair[0]), schema("domain"))
    jsonschema.validate(certificate(*pair), schema("cocycles"))


def still_true(level, given, path):
    """Whether a changed matrix or element happens to be as good, by the lattice criterion."""
    found, p = domain(level), level[0]
    group, part, index, key = found._domain.group, *path[:3]
    entry, original = given[part][index], getattr(found, part)[index]
    if key == "matrix":
        g, normalize = (
            Matrix(*entry["matrix"]),
            normalize_edge if part == "edges" else normalize_vertex,
        )
        if part == "edges" and g.det:  # another edge of the orbit may serve, with the same pairing
            e, end = normalize(g, p), found.vertices[original.target].matrix
            moved = group.move_vertex(original.pairing, target(e, p))
            return moved == end and normalize_vertex(e, p) == found.vertices[original.origin].matrix
        return g.det != 0 and normalize(g, p) == original.matrix
    if key == "pairing":
        x, homs = (
            entry[key],
            vertex_homs(group, target(original.matrix, p), found.vertices[original.target].matrix),
        )
        return (
            any(x)
            and group.product(tuple(x)) in homs
            and group.order.norm(x) in [p ** (2 * k) for k in range(30)]
        )
    if key == "stabilizer":
        x, was = entry[key][path[3]], original.stabilizer[path[3]]
        return (
            any(x)
            and group.product(tuple(x)) == was
            and group.order.norm(x) in [p ** (2 * k) for k in range(30)]
        )
    return False


@examples(600)
@given(levels(20), st.sampled_from([1, -1, 2, 3]), st.data())
def test_a_changed_entry_of_a_domain_is_rejected_exactly_if_it_is_false(level, step, data):
    given = roomy(level)
    path = data.draw(
        st.sampled_from(
            [path for path in leaves(given) if path[0] in ("vertices", "edges", "genus")]
        )
    )
    with_entry(given, path, lambda value: value + step)
    if len(path) > 2 and still_true(level, given, path):
        assert btq.check(given)
    else:
        rejected(given)


@many
@given(levels(20), st.data())
def test_a_changed_setting_is_rejected(level, data):
    given = roomy(level)
    parts = ("p", "n_minus", "n_plus", "algebra", "order", "splitting")
    path = data.draw(
        st.sampled_from(
            [path for path in leaves(given) if path[0] in parts and path[-1] != "precision"]
        )
    )
    rejected(with_entry(given, path, lambda value: str(Fraction(value) + 1)))


@many
@given(spaces(most_dimension=8), st.data())
def test_a_changed_hecke_matrix_or_term_is_rejected(pair, data):
    given = certificate(*pair)
    path = data.draw(
        st.sampled_from([path for path in leaves(given) if path[0] in ("hecke", "dimension")])
    )
    if path[-2:-1] == ("element",):
        rejected(with_entry(given, path, lambda value: int(value) + 1 + 4 * abs(int(value)) * 1009))
    else:
        rejected(with_entry(given, path, lambda value: str(Fraction(value) + 1)))


@many
@given(spaces(most_dimension=8), st.data())
def test_a_changed_cocycle_is_rejected_exactly_if_it_is_no_basis(pair, data):
    given, true = certificate(*pair) | {"hecke": []}, cocycles(*pair)._hecke.space.basis.transpose()
    with_entry(
        given,
        data.draw(st.sampled_from([path for path in leaves(given) if path[0] == "basis"])),
        lambda value: str(Fraction(value) + 1),
    )
    if rational_matrix(map(Fraction, row) for row in given["basis"]).rref() == true.rref():
        assert btq.check(given)
    else:
        rejected(given, r"\$\.basis")


@given(levels(), st.data())
def test_a_dropped_or_doubled_edge_is_rejected(level, data):
    given = roomy(level)
    k = data.draw(st.integers(0, len(given["edges"]) - 1))
    rejected(
        given
        | {"edges": given["edges"][:k] + given["edges"][k + 1 :], "genus": given["genus"] - 1},
        ": some edges at this vertex are in no listed orbit$",
    )
    rejected(
        given | {"edges": given["edges"] + [given["edges"][k]], "genus": given["genus"] + 1},
        ": this orbit of edges is listed already$",
    )


def rebuilt(level, stabilizers):
    """A certificate that is right at every vertex, for any list of vertices and of subgroups."""
    found, p = domain(level), level[0]
    group, edges, seen = found._domain.group, [], set()

    for i, (v, subgroup) in enumerate(stabilizers):
        for e in edges_from(v, p):
            if (i, e) in seen:
                continue
            fixed = [s for s in subgroup if group.move_edge(s, e) == e]
            for j, (w, other) in enumerate(stabilizers):
                options = [
                    (g, group.move_edge(g, opposite(e, p)))
                    for g in vertex_homs(group, target(e, p), w)
                ]
                options.sort(key=lambda option: option[0] != group.identity)
                if options := [(g, back) for g, back in options if (j, back) not in seen]:
                    gamma, back = options[0]
                    seen |= {(i, group.move_edge(s, e)) for s in subgroup} | {
                        (j, group.move_edge(s, back)) for s in other
                    }
                    entry = {
                        "matrix": list(e),
                        "stabilizer": list(map(list, fixed)),
                        "stabilizer_order": len(fixed),
                    }
                    edges.append(entry | {"origin": i, "target": j, "pairing": list(gamma)})
                    break
    vertices = [
        {"matrix": list(v), "stabilizer": list(map(list, s)), "stabilizer_order": len(s)}
        for v, s in stabilizers
    ]
    return roomy(level) | {
        "vertices": vertices,
        "edges": edges,
        "genus": 1 - len(vertices) + len(edges),
    }


@given(levels(20, 13))
def test_stabilisers_cut_to_subgroups_are_rejected_even_if_all_else_is_mended(level):
    found = domain(level)
    assert btq.check(rebuilt(level, list(found.vertices)))
    assume(any(len(v.stabilizer) > 1 for v in found.vertices))
    rejected(
        rebuilt(level, [(v.matrix, [found._domain.group.identity]) for v in found.vertices]),
        "mass|no listed orbit",
    )


def test_only_the_mass_sees_that_every_stabiliser_is_cut():
    found = domain((5, 2, 1))
    rejected(
        rebuilt((5, 2, 1), [(v.matrix, [found._domain.group.identity]) for v in found.vertices]),
        "the mass is 2, not 1/6",
    )


@given(levels())
def test_every_orbit_split_in_two_is_rejected(level):
    """A double cover of the quotient is right at every vertex."""
    given = roomy(level)
    count, crossed = len(given["vertices"]), set(domain(level)._domain.boundary_edges[:1])
    edges = [
        e
        | {
            "origin": e["origin"] + sheet * count,
            "target": e["target"] + (sheet ^ (k in crossed)) * count,
        }
        for sheet in (0, 1)
        for k, e in enumerate(given["edges"])
    ]
    rejected(
        given
        | {"vertices": given["vertices"] * 2, "edges": edges, "genus": 2 * given["genus"] - 1},
        "the mass",
    )


@given(levels(), st.data())
def test_one_orbit_split_in_two_is_rejected(level, data):
    given = roomy(level)
    e = data.draw(st.sampled_from(given["edges"]))
    given["vertices"].append(given["vertices"][e["target"]])
    e["target"] = len(given["vertices"]) - 1
    rejected(given | {"genus": given["genus"] - 1}, "no listed orbit")


@given(levels(), levels())
def test_the_wrong_level_is_rejected(level, other):
    assume(level != other)
    rejected(roomy(level) | dict(zip(("p", "n_minus", "n_plus"), other, strict=True)))


def test_representatives_that_are_not_connected_are_rejected():
    found = domain((2, 13, 1))
    far = found._domain.group.move_vertex(
        found._domain.group.product(*[found.generators[0]] * 2), found.vertices[1].matrix
    )
    rejected(
        rebuilt((2, 13, 1), [found.vertices[0], (far, found.vertices[1].stabilizer)]),
        ": the representatives are not connected$",
    )


unimodular = st.lists(
    st.tuples(st.integers(0, 3), st.integers(1, 3), st.integers(-3, 3)), max_size=6
)


@examples(60)
@given(
    levels(), unimodular, st.integers(-5, 5), st.integers(-5, 5), st.randoms(use_true_random=False)
)
def test_a_true_domain_stays_true_in_any_presentation(level, steps, s, t, random):
    given, p = roomy(level), level[0]
    change = fmpz_mat(multiples(1))
    for i, offset, c in steps:
        step = fmpz_mat(multiples(1))
        step[i, (i + offset) % 4] = c
        change = step * change
    h, back = Matrix(1, s, 0, 1) @ Matrix(1, 0, t, 1), fmpq_mat(change).inv().numer_denom()[0]
    order = change * rational_matrix(map(Fraction, row) for row in given["order"])
    images = rows(change * fmpz_mat([list(map(int, g)) for g in given["splitting"]["images"]]))
    given["order"] = [list(map(str, row)) for row in order.tolist()]
    given["splitting"]["images"] = [list(map(str, h @ Matrix(*g) @ h.adjugate)) for g in images]

    def element(x):
        return list(rows(fmpz_mat([x]) * back * random.choice([1, -1, p]))[0])

    for item in given["vertices"] + given["edges"]:
        item["matrix"] = list(
            h @ Matrix(*item["matrix"]) @ Matrix(-p, p * t, p * p, -p - p * p * t)
        )
        item["stabilizer"] = random.sample(
            list(map(element, item["stabilizer"])), item["stabilizer_order"]
        )
    places = random.sample(range(len(given["vertices"])), len(given["vertices"]))
    given["vertices"] = [given["vertices"][i] for i in places]
    for e in given["edges"]:
        e |= {
            "origin": places.index(e["origin"]),
            "target": places.index(e["target"]),
            "pairing": element(e["pairing"]),
        }
    random.shuffle(given["edges"])
    assert btq.check(given) == btq.check(certificate(level))


@given(spaces(most_dimension=8), st.integers(-3, 3))
def test_true_cocycles_stay_true_in_another_basis(pair, c):
    given, size = certificate(*pair), cocycles(*pair).dimension
    change = fmpq_mat(
        [[(i + 2) * (i == j) + c * (i < j) for j in range(size)] for i in range(size)]
    )
    basis, matrix = (
        rational_matrix(map(Fraction, row) for row in m)
        for m in (given["basis"], given["hecke"][0]["matrix"])
    )
    given["basis"] = [list(map(str, row)) for row in (change.transpose() * basis).tolist()]
    given["hecke"][0]["matrix"] = [
        list(map(str, row)) for row in (change.inv() * matrix * change).tolist()
    ]
    assert btq.check(given)


def non_eichler():
    """Z + 3·(Hurwitz order) has the discriminant of level 27."""
    return {
        "n_plus": 27,
        "algebra": [-1, -1],
        "order": [[1, 0, 0, 0], [0, 3, 0, 0], [0, 0, 3, 0], ["3/2"] * 4],
    }


FALSE_DOMAINS = [
    ({"p": 25}, "$.p: p is not prime"),
    ({"n_minus": 4}, "$.n_minus: N- is 1, or is not squarefree"),
    ({"n_minus": 1}, "$.n_minus: N- is 1, or is not squarefree"),
    ({"n_minus": 5}, "$.n_minus: p divides N-"),
    ({"n_plus": 2}, "$.n_plus: N+ is not prime to p N-"),
    ({"n_plus": 5}, "$.n_plus: N+ is not prime to p N-"),
    ({"n_plus": 3}, "$.order: the discriminant is not N- N+"),
    ({"algebra": [0, -1]}, "$.algebra: the algebra is not definite"),
    ({"algebra": [-1, 3]}, "$.algebra: the algebra is not definite"),
    ({"algebra": [-1, -3]}, "$.algebra: the algebra is not ramified at 2"),
    ({"order": [[1, 0, 0, 0]] * 4}, "$.order: the basis is linearly dependent"),
    ({"order": [list(x) for x in multiples(2)]}, "$.order: the lattice is not a ring with 1"),
    (non_eichler(), "$.order: the order is not an Eichler order at 3"),
    (
        {"splitting": {"precision": 3, "images": [[0] * 4] * 4}},
        "$.splitting: it is not a ring homomorphism",
    ),
    (
        {"splitting": {"precision": 4333, "images": [[0] * 4] * 4}},
        "$.splitting: it is not a ring homomorphism",
    ),
    ({"n_plus": 2**64 // 10 // 10 * 10}, "$.n_plus: N+ is not prime to p N-"),
    (
        {"vertices": [], "edges": []},
        "$.vertices: the mass is 0, not 1/6: an orbit is doubled, or a stabiliser is cut",
    ),
    ({"genus": 1}, "$.genus: the graph has genus 0"),
]


@pytest.mark.parametrize(("change", "cause"), FALSE_DOMAINS)
def test_each_false_claim_about_the_setting_is_named(change, cause):
    assert failure(certificate((5, 2, 1)) | change) == cause


@pytest.mark.parametrize(
    ("path", "change", "cause"),
    [
        (
            ("splitting", "precision"),
            lambda _: 1,
            "$.vertices[1].stabilizer[0]: this needs the splitting to precision 2",
        ),
        (("splitting", "precision"), lambda n: n + 1, "$.splitting: it is not a ring homomorphism"),
        (
            ("vertices", 0, "stabilizer"),
            lambda s: [],
            "$.vertices[0].stabilizer: a stabiliser has from 1 to 12 elements",
        ),
        (
            ("vertices", 0, "stabilizer"),
            lambda s: [*s, s[0]],
            "$.vertices[0].stabilizer: a stabiliser has from 1 to 12 elements",
        ),
        (
            ("vertices", 0, "stabilizer"),
            lambda s: [*s[1:], [-5 * c for c in s[1]]],
            "$.vertices[0].stabilizer: an element is listed twice, modulo +-1",
        ),
        (
            ("vertices", 0, "stabilizer", 0),
            lambda x: [0] * 4,
            "$.vertices[0].stabilizer[0]: its norm is not 1 times an even power of p",
        ),
        (
            ("vertices", 0, "stabilizer", 0),
            lambda x: [2, 1, 0, 0],
            "$.vertices[0].stabilizer[0]: its norm is not 1 times an even power of p",
        ),
        (
            ("vertices", 0, "stabilizer", 0),
            lambda x: [2 * c for c in x],
            "$.vertices[0].stabilizer[0]: its norm is not 1 times an even power of p",
        ),
        (
            ("vertices", 0, "stabilizer", 0),
            lambda x: [3, 4, 0, 0],
            "$.vertices[0].stabilizer[0]: it moves the vertex",
        ),
        (
            ("vertices", 0, "stabilizer_order"),
            lambda n: 24,
            "$.vertices[0].stabilizer_order: 12 elements are listed",
        ),
        (
            ("vertices", 1, "matrix"),
            lambda g: [2, 3, 4, 6],
            "$.vertices[1].matrix: the matrix is singular",
        ),
        (("edges", 0, "origin"), lambda _: 1, "$.edges[0].origin: the edge does not start there"),
        (
            ("edges", 0, "origin"),
            lambda _: -1,
            "$.edges[0].origin: there is no entry with this index among 2",
        ),
        (
            ("edges", 0, "target"),
            lambda _: 2,
            "$.edges[0].target: there is no entry with this index among 2",
        ),
        (
            ("edges", 0, "target"),
            lambda _: 0,
            "$.edges[0].pairing: it does not take the end of the edge to the target",
        ),
        (
            ("edges", 0),
            lambda e: e | {"stabilizer": e["stabilizer"][:1], "stabilizer_order": 1},
            "$.edges[0].stabilizer: it is not the part of the origin's stabiliser "
            "that fixes the edge",
        ),
    ],
)
def test_each_false_claim_about_the_domain_is_named(path, change, cause):
    assert failure(with_entry(certificate((5, 2, 1)), path, change)) == cause


@pytest.mark.parametrize(
    ("path", "change", "cause"),
    [
        (("dimension",), lambda n: n + 1, "$.dimension: it is 2"),
        (("basis",), lambda b: b[:1], "$.basis: a basis has 2 vectors"),
        (("basis",), lambda b: [b[0], b[0]], "$.basis: the vectors are linearly dependent"),
        (
            ("basis", 0),
            lambda b: ["1"] * len(b),
            "$.basis: a value on edge 0 is not fixed by its stabiliser",
        ),
        (("hecke", 0, "ell"), lambda _: 9, "$.hecke[0].ell: it is not a prime"),
        (
            ("hecke", 0, "ell"),
            lambda _: 7,
            "$.hecke[0].terms[0][0].element: its norm is not 7 times an even power of p",
        ),
        (
            ("hecke", 0, "ell"),
            lambda _: 2,
            "$.hecke[0].terms[0][0].element: its norm is not 2 times an even power of p",
        ),
        (("hecke", 0, "ell"), lambda _: 2**62 + 135, "$.hecke[0].ell: it is not a prime"),
        (
            ("hecke", 0, "ell"),
            lambda _: 2**61 - 1,
            f"$.hecke[0].terms[0][0].element: its norm is not {2**61 - 1} times an even power of p",
        ),
        (
            ("hecke", 0, "terms", 0, 0, "edge"),
            lambda _: 2,
            "$.hecke[0].terms[0][0].edge: there is no entry with this index among 2",
        ),
        (("hecke", 0, "ell"), lambda _: -3, "$.hecke[0].ell: it is not a prime"),
        (
            ("hecke", 0, "terms", 0),
            lambda t: t[1:],
            "$.hecke[0].terms[0]: these are not 4 distinct ideals",
        ),
        (
            ("hecke", 0, "terms", 0),
            lambda t: [*t, t[0]],
            "$.hecke[0].terms[0]: these are not 4 distinct ideals",
        ),
        (
            ("hecke", 0, "terms", 0),
            lambda t: [t[1], *t[1:]],
            "$.hecke[0].terms[0]: these are not 4 distinct ideals",
        ),
        (
            ("hecke", 0, "terms", 0, 0, "sign"),
            lambda s: 2 * s,
            "$.hecke[0].terms[0][0].sign: a sign is 1 or -1",
        ),
        (
            ("hecke", 0, "terms", 0, 0, "sign"),
            lambda s: -s,
            "$.hecke[0].terms[0][0]: the element does not take that edge to edge 0",
        ),
        (
            ("hecke", 0, "terms", 0, 0, "edge"),
            lambda e: 1 - e,
            "$.hecke[0].terms[0][0]: the element does not take that edge to edge 0",
        ),
        (("hecke", 0, "matrix"), lambda m: m[::-1], "$.hecke[0].matrix: it is not T_3 on edge 0"),
        (("domain", "genus"), lambda g: 5, "$.domain.genus: the graph has genus 1"),
    ],
)
def test_each_false_claim_about_cocycles_is_named(path, change, cause):
    assert failure(with_entry(certificate((7, 2, 1), 4), path, change)) == cause


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (
            ("schema",),
            "other",
            '$: expected an object whose "schema" is btquotient.domain or btquotient.cocycles '
            "or btquotient.lift",
        ),
        (("version",), 2, "$: this release reads only version 1"),
        (("domain", "version"), 0, "$.domain: this release reads only version 1"),
        (
            ("domain", "schema"),
            "btquotient.cocycles",
            '$.domain: expected an object whose "schema" is btquotient.domain',
        ),
        (("weight",), 3, "$.weight: must be even, from 2 to 200"),
        (("weight",), 0, "$.weight: must be even, from 2 to 200"),
        (("domain", "order"), [[1, 0, 0, 0]], "$.domain.order: expected a list of 4"),
        (("domain", "order", 0), [1], "$.domain.order[0]: expected a list of 4"),
        (
            ("hecke", 0, "terms", 0, 0, "element"),
            [1, 0, 0],
            "$.hecke[0].terms[0][0].element: expected a list of 4",
        ),
        (
            ("domain", "vertices", 0, "matrix"),
            [1, 0, 0, 1, 0],
            "$.domain.vertices[0].matrix: expected a list of 4",
        ),
        (
            ("domain", "splitting", "images"),
            [[1, 0, 0, 1]],
            "$.domain.splitting.images: expected a list of 4",
        ),
        (
            ("domain", "splitting", "images", 0),
            [1, 0, 0],
            "$.domain.splitting.images[0]: expected a list of 4",
        ),
        (
            ("domain", "splitting", "precision"),
            4334,
            "$.domain.splitting.precision: must be positive, with p^precision within 13000 bits",
        ),
        (
            ("domain", "n_plus"),
            2**64 // 14 + 1,
            "$.domain.p: p, n_minus and n_plus must be positive, with product below 2^64",
        ),
        (("version",), None, "$.version: expected an integer of at most 4000 digits"),
        (("weight",), 202, "$.weight: must be even, from 2 to 200"),
        (
            ("domain", "p"),
            2**63,
            "$.domain.p: p, n_minus and n_plus must be positive, with product below 2^64",
        ),
        (
            ("domain", "n_plus"),
            0,
            "$.domain.p: p, n_minus and n_plus must be positive, with product below 2^64",
        ),
        (("domain", "p"), True, "$.domain.p: expected an integer of at most 4000 digits"),
        (("domain", "p"), "7.0", "$.domain.p: expected an integer of at most 4000 digits"),
        (("domain", "p"), "9" * 5000, "$.domain.p: expected an integer of at most 4000 digits"),
        (
            ("domain", "order", 0, 0),
            "1/0",
            '$.domain.order[0][0]: expected an integer, or a fraction such as "3/2"',
        ),
        (("domain", "algebra"), [-1], "$.domain.algebra: expected a list of 2"),
        (
            ("domain", "splitting", "precision"),
            10**9,
            "$.domain.splitting.precision: must be positive, with p^precision within 13000 bits",
        ),
        (
            ("domain", "splitting", "precision"),
            0,
            "$.domain.splitting.precision: must be positive, with p^precision within 13000 bits",
        ),
        (
            ("domain", "splitting"),
            {"precision": 3},
            '$.domain.splitting: the key "images" is missing',
        ),
        (
            ("domain", "splitting"),
            {"precision": 3, "images": [], "more": 1},
            "$.domain.splitting.more: unknown key",
        ),
        (("domain", "vertices", 0), [], "$.domain.vertices[0]: expected an object"),
        (("domain", "edges"), {}, "$.domain.edges: expected a list"),
    ],
)
def test_malformed_certificates_are_bad_input(path, value, cause):
    given = with_entry(certificate((7, 2, 1), 4), path, lambda _: value)
    assert failure(given, btq.BadInput) == cause


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("hecke", 0, "terms"), [], "$.hecke[0].terms: expected a list of 2"),
        (("hecke", 0, "matrix"), [[1, 2]], "$.hecke[0].matrix: expected a list of 2"),
        (("hecke", 0, "matrix", 0), [1], "$.hecke[0].matrix[0]: expected a list of 2"),
    ],
)
def test_a_length_that_other_fields_decide_is_a_claim(path, value, cause):
    given = with_entry(certificate((7, 2, 1), 4), path, lambda _: value)
    assert failure(given, btq.ClaimFails) == cause


def test_a_number_is_read_exactly_in_any_of_its_forms():
    assert [Field(x).integer() for x in (-7, "-07", -7.0, Fraction(-7), fmpz(-7))] == [-7] * 5
    assert [Field(x).rational() for x in ("-6/4", Fraction(-3, 2))] == [fmpq(-3, 2)] * 2
    for other in (0.5, float("inf"), Fraction(1, 2), True, "1/1", None, [1], b"1"):
        with pytest.raises(btq.BadInput, match="expected an integer"):
            Field(other).integer()


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=5,
)


def is_number_or_text(value):
    return type(value) in (int, str) or (type(value) is float and value.is_integer())


@many
@given(
    junk.filter(lambda value: not is_number_or_text(value) and value != []),
    st.integers(1, 6),
    st.data(),
)
def test_junk_anywhere_is_refused_without_a_crash(value, depth, data):
    given = certificate((7, 2, 1), 4)
    path = data.draw(st.sampled_from(list(leaves(given))))[:depth]
    with pytest.raises((btq.BadInput, btq.ClaimFails)):
        btq.check(with_entry(given, path, lambda _: deepcopy(value)))


def test_values_that_are_invariant_but_not_harmonic_are_named():
    rejected(
        with_entry(certificate((2, 13, 1), 2), ("basis", 0), lambda b: ["1"] * 3),
        "do not sum to zero",
    )


def test_a_prime_of_the_eichler_level_has_no_t():
    rejected(
        with_entry(certificate((2, 13, 3), 2), ("hecke", 0, "ell"), lambda _: 3),
        "an orientation goes with",
    )


def test_the_largest_weight_is_read():
    rejected(certificate((7, 2, 1), 4) | {"weight": 200}, "dimension: it is 100$")


def test_the_splitting_needs_exactly_the_digits_that_are_used():
    """The deepest claim is about a vertex one step from v₀, and an element of norm p²."""
    given, group = certificate((5, 2, 1)), domain((5, 2, 1))._domain.group
    assert btq.check(given | setting_fields(group, 3))
    rejected(given | setting_fields(group, 2), "to precision 3$")


def test_the_checkers_symbol_on_every_residue_and_at_a_large_prime():
    for q in (2, 3, 2**61 - 1):
        assert [symbol(d, q) for d in range(-8, 9)] == [kronecker(d, q) for d in range(-8, 9)]


def test_norms_are_exact_beyond_floating_point():
    given = certificate((5, 2, 1))
    assert btq.check(with_entry(given, ("edges", 0, "pairing"), lambda x: [c * 5**40 for c in x]))


def test_the_largest_modulus_is_read():
    given = with_entry(certificate((2, 13, 1)), ("splitting", "precision"), lambda _: 6500)
    rejected(given, "not a ring homomorphism")


def test_checking_loads_none_of_the_search_code():
    code = "import sys, btquotient; btquotient.check; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert {name.split(".")[1] for name in loaded if name.startswith("btquotient.")} == {
        "errors",
        "oracle",
    }
