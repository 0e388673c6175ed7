"""Values and integrals over the middles of edges, held against routes that do not know of them."""

import json
from fractions import Fraction
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.ramified import radicands
from btquotient.arithmetic.surds import Surd
from btquotient.tree.reduction import moebius
from tests.analytic.test_containment import ASKED_OF_POINTS, most_digits
from tests.support import (
    domain,
    examples,
    forms,
    matrices,
    points,
    ramified_fields,
    rationals_at,
    run,
    spaces,
    words,
)

small = spaces(most_dimension=4, most_p=7, weights=(2, 4, 6))
of_weight_two = spaces(most_dimension=4, most_p=7, weights=(2,))


def fields_at(p):
    return st.sampled_from(list(radicands(p)))


def ramified_points(p, r):
    heights = st.builds(
        lambda y, e: (p * y + 1) * Fraction(p) ** e, st.integers(0, 9), st.integers(-2, 2)
    )
    return st.builds(lambda x, y: Surd(p, x, y, r), rationals_at(p, 1), heights)


def draw_points(data, p, count):
    r = data.draw(fields_at(p))
    return [data.draw(ramified_points(p, r)) for _ in range(count)]


@pytest.mark.checks("2.5")
@examples(150)
@given(ramified_fields, st.data())
def test_the_reduction_is_a_midpoint_and_is_equivariant(field, data):
    p, z = field[0], data.draw(ramified_points(*field))
    tree, g = btq.Tree(p), data.draw(matrices(p))
    here, there = tree.reduction(z), tree.reduction(moebius(g, z.at_precision(90)))
    assert (tree.origin(here.edge), tree.target(here.edge)) == (here.origin, here.target)
    assert tree.distance(tree.root, here.origin) % 2 == 0
    assert tree.normalize_edge(g @ here.edge) in (there.edge, tree.opposite(there.edge))


@pytest.mark.checks("2.5")
def test_a_uniformiser_is_over_the_edge_between_zp_and_p_zp():
    for p, text in [(7, "sqrt(7)"), (7, "sqrt(21)"), (2, "sqrt(-2)"), (2, "1 + sqrt(3)")]:
        tree = btq.Tree(p)
        assert tree.disc(tree.reduction(text).edge) == btq.Disc(0, 1)


@pytest.mark.checks("6.4")
@examples(40)
@given(small, st.integers(0, 2), st.integers(1, 8), st.data())
def test_derivatives_are_integrals_of_functions_over_q(pair, order, digits, data):
    """1/(z - t) is (z̄ - t) over the minimal polynomial of z, and so has rational parts."""
    f, (z,) = forms(*pair), draw_points(data, pair[0][0], 1)
    norm = f"(({z.x}) - t)^2 - ({z.radicand})*({z.y})^2"
    of_one, of_root = "1", "0"
    for _ in range(order + 1):
        of_one, of_root = (
            f"({of_one})*(({z.x}) - t) - ({z.radicand})*({z.y})*({of_root})",
            f"({of_root})*(({z.x}) - t) - ({z.y})*({of_one})",
        )
    scale = (-1) ** order * factorial(order)
    expected = (
        f.rational_integral(f"({scale})*({part})/({norm})^{order + 1}", digits)
        for part in (of_one, of_root)
    )
    assert [x.parts for x in f.derivative(z, order, digits)] == list(zip(*expected, strict=True))


@examples(25)
@given(small, st.integers(1, 3), st.data())
def test_riemann_sums_hold_the_values(pair, depth, data):
    f, (z,) = forms(*pair), draw_points(data, pair[0][0], 1)
    sums = f.riemann_sum(z, depth)
    values = f.values(z, max(sums[0].precision, 1))
    assert all(value in total for value, total in zip(values, sums, strict=True))


@pytest.mark.checks("4.3")
@examples(40)
@given(small, st.integers(0, 2), st.data())
def test_forms_and_their_maass_derivatives_are_modular(pair, order, data):
    (level, weight), f = pair, forms(*pair)
    (z,), gamma = draw_points(data, level[0], 1), data.draw(words(domain(level), longest=2))
    _, _, c, d = domain(level).matrix(gamma, 80)
    factor = (c * z.at_precision(80) + d) ** (weight + 2 * order)
    here, there = f.shimura_maass(z, order, 10), f.shimura_maass(f.move(gamma, z), order, 10)
    assert all(y.overlaps(factor * x) for x, y in zip(here, there, strict=True))
    assert {x.precision for x in here + there} == {10}


@pytest.mark.parametrize("name", ASKED_OF_POINTS)
def test_results_nest_and_a_coarse_point_stands_for_its_members(name):
    answered = []

    @examples(25)
    @given(of_weight_two if "multiplicative" in name else small, st.integers(0, 2), st.data())
    def check(pair, order, data):
        f, ask, members = forms(*pair), ASKED_OF_POINTS[name], draw_points(data, pair[0][0], 2)
        digits = data.draw(st.integers(1, 6))
        coarse, fine = (flat(ask(f, *members, order, n)) for n in (digits, digits + 5))
        assert all(
            y in x and y.precision == x.precision + 5 for x, y in zip(coarse, fine, strict=True)
        )

        known = (Fraction(data.draw(st.integers(8, 24)), 2) for _ in members)
        balls = [z.at_precision(20).rounded(n) for z, n in zip(members, known, strict=True)]
        if found := most_digits(lambda n: ask(f, *balls, order, n), 12):
            assert found[1] == ask(f, *members, order, found[0])
        answered.append(bool(found))

    def flat(answer):
        return [x for row in answer for x in row] if isinstance(answer[0], list) else answer

    check()
    assert sum(answered) >= len(answered) // 4


@examples(30)
@given(small, st.data())
def test_integrals_add_through_any_point_and_have_the_form_for_a_derivative(pair, data):
    f, p = forms(*pair), pair[0][0]
    a, b, (z,) = data.draw(points(p, 2)), data.draw(points(p, 2)), draw_points(data, p, 1)
    whole, first, second = (f.coleman_integral(*ends, 6) for ends in ((a, b), (a, z), (z, b)))
    for rows in zip(whole, first, second, strict=True):
        assert all(total in x + y for total, x, y in zip(*rows, strict=True))

    step = p**40
    near = f.coleman_integral(z, z + Surd(p, step), 46)[0]
    assert [(x / step).rounded(6) for x in near] == f.values(z, 6)


@examples(30)
@given(of_weight_two, st.data())
def test_periods_do_not_depend_on_the_field_of_the_base_point(pair, data):
    f, (z, y) = forms(*pair), draw_points(data, pair[0][0], 2)
    gamma = data.draw(words(domain(pair[0]), longest=2))
    at_w, at_z = (f.multiplicative_integral(x, f.move(gamma, x), 8) for x in ("w", z))
    assert all(x in y and x.precision == y.precision for x, y in zip(at_w, at_z, strict=True))
    products, (sums,) = f.multiplicative_integral(z, y, 8), f.coleman_integral(z, y, 8)
    assert [x.log() for x in products] == sums


def test_the_command_names_the_field():
    found = json.loads(run("evaluate", 7, 2, "--digits", 5, "--at", "sqrt(-7)", "--json").stdout)
    (value,), (written,) = forms((7, 2, 1)).values("sqrt(-7)", 5), found["values"]
    assert found["modulus"] == [-21, 0, 1]
    assert [Fraction(written[key]["residue"]) for key in "ab"] == [x.residue for x in value.parts]


def test_what_stays_unramified_says_so():
    f = forms((7, 2, 1))
    with pytest.raises(btq.BadInput, match="ramified"):
        btq.certificate(f, digits=3, at=["sqrt(7)"])
    for function in "1/(t - sqrt(7))", ([1], [domain((7, 2, 1)).cm_points(-7 * 8)[0], 1]):
        with pytest.raises(btq.BadInput, match="ramified"):
            f.rational_integral(function, 3)
    done = run("evaluate", 7, 2, "--digits", 2, "--at", "sqrt(7) + (1 + O(7^9))*w")
    assert done.returncode == 2 and "two irrationalities" in done.stderr
