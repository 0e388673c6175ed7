from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient import Ball, Disc, Piece
from btquotient.analytic.integrals import principal_part
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.elementary import log
from btquotient.cocycles.rational_form import to_rational_form
from btquotient.cocycles.riemann import poisson_riemann_sum
from btquotient.tree.adjacency import ROOT, edges_from, opposite
from btquotient.tree.reduction import moebius
from tests.support import cocycles, domain, examples, forms, matrices, points, spaces, words

small = spaces(most_dimension=6, most_p=11, weights=(2, 4, 6))
weight_two = spaces(most_dimension=5, most_p=11, weights=(2,))


def flat(values):
    return [x for item in values for x in flat(item)] if isinstance(values, list) else [values]


def fresh(pair):
    """Forms that have lifted nothing yet, so that a coarse answer is not cut from a fine one."""
    return btq.rigid_forms(cocycles(*pair))


ABSOLUTE = {
    "values": lambda f, z, y, g, n: f.values(z, n),
    "derivative": lambda f, z, y, g, n: f.derivative(z, 3, n),
    "shimura_maass": lambda f, z, y, g, n: f.shimura_maass(z, 2, n),
    "moments": lambda f, z, y, g, n: f.moments(g, 5, n),
    "residues": lambda f, z, y, g, n: f.residues(g, n),
    "integral": lambda f, z, y, g, n: f.integral(
        [Piece(Disc(1, 2), [1, 2, 3, 4]), Piece(Disc(0, -1, True), [1, 0, 0, 5])], n
    ),
    "coleman_integral": lambda f, z, y, g, n: f.coleman_integral(z, y, n),
    "l_operator": lambda f, z, y, g, n: f.l_operator(n),
    "l_polynomial": lambda f, z, y, g, n: f.l_polynomial(n),
    "l_invariant": lambda f, z, y, g, n: [
        f.l_invariant(e, n) for e in f.cocycles.eigenforms() if e.degree == 1
    ],
    "padic_basis": lambda f, z, y, g, n: f.cocycles.padic_basis(n),
}
RELATIVE = {
    "multiplicative_integral": lambda f, z, y, n: f.multiplicative_integral(z, y, n),
    "period_matrix": lambda f, z, y, n: f.period_matrix(n),
    "tate_period": lambda f, z, y, n: [
        f.tate_period(e, n) for e in f.cocycles.eigenforms() if len(e.basis) == 1
    ],
}


@pytest.mark.checks("6.4")
@pytest.mark.parametrize("name", ABSOLUTE)
@given(pair=small, digits=st.integers(1, 8), more=st.integers(1, 6), data=st.data())
def test_results_are_nested_and_have_the_digits_asked(name, pair, digits, more, data):
    p = pair[0][0]
    arguments = data.draw(points(p)), data.draw(points(p)), data.draw(matrices(p, 2))
    coarse, fine = (
        flat(ABSOLUTE[name](fresh(pair), *arguments, n)) for n in (digits, digits + more)
    )
    assert coarse == [x.rounded(digits) for x in fine]


@pytest.mark.parametrize("name", RELATIVE)
@given(pair=weight_two, digits=st.integers(1, 8), more=st.integers(1, 6), data=st.data())
def test_multiplicative_results_are_nested_and_keep_their_valuation(name, pair, digits, more, data):
    arguments = data.draw(points(pair[0][0])), data.draw(points(pair[0][0]))
    coarse, fine = (
        flat(RELATIVE[name](fresh(pair), *arguments, n)) for n in (digits, digits + more)
    )
    assert coarse == [x.rounded(x.valuation + digits) for x in fine]


def test_two_points_near_the_same_end_at_19():
    ends, pair = ("7 + 2*19 + 19^2*w", "7 + 2*19 + 19^2*(3 + 19*w)"), ((19, 2, 1), 2)
    coarse, fine = (fresh(pair).multiplicative_integral(*ends, n) for n in (6, 10))
    assert all(b in a and a.precision == b.valuation + 6 for a, b in zip(coarse, fine, strict=True))
    assert any(x.valuation for x in fine)


def assert_modular(pair, z, gamma, digits, order=0):
    f, (p, *_), weight = forms(*pair), pair[0], pair[1] + 2 * order
    group = domain(pair[0])._domain.group
    _, _, c, d = group.splitting.modulo(400)(gamma)
    factor = ((btq.point(p, z).at_precision(300) * c + d) / p ** group.depth(gamma)) ** weight
    here = f.shimura_maass(z, order, max(digits - factor.valuation, 1))
    assert f.shimura_maass(f.move(gamma, z), order, digits) == [
        (factor * x).rounded(digits) for x in here
    ]


@pytest.mark.checks("4.3")
@examples(40)
@given(small, st.integers(0, 2), st.data())
def test_forms_and_their_shimura_maass_derivatives_are_modular(pair, order, data):
    assert_modular(
        pair, data.draw(points(pair[0][0], 2)), data.draw(words(domain(pair[0]), 2)), 8, order
    )


def test_modularity_at_level_14_in_weight_4_to_20_digits():
    for gamma in domain((7, 2, 1)).generators[:5]:
        assert_modular(((7, 2, 1), 4), "3 + 2*w", gamma, 20)


@pytest.mark.checks("4.3", "4.2")
@given(spaces(most_dimension=5, most_p=3, weights=(2, 4, 6)), st.data())
def test_values_are_the_limits_of_riemann_sums(pair, data):
    p, space = pair[0][0], cocycles(*pair)._hecke.space
    z = btq.point(p, data.draw(points(p, 1)))
    coarse, fine = (poisson_riemann_sum(space, z.at_precision(80), depth) for depth in (2, 4))
    assert fine[0].precision - coarse[0].precision == pair[1]
    for value, *sums in zip(forms(*pair).values(z, 40), coarse, fine, strict=True):
        assert all(value in s for s in sums)


def test_riemann_sums_say_something():
    z = Ball.of(3, 0, 1, precision=30)
    assert not poisson_riemann_sum(cocycles((3, 5, 1))._hecke.space, z, 5)[0].contains_zero


@given(small, st.integers(0, 3))
def test_a_derivative_is_the_limit_of_difference_quotients(pair, order):
    f, p = forms(*pair), pair[0][0]
    ends = (f.derivative(z, order, 40) for z in ("1 + w", f"1 + {p}^20 + w"))
    for slope, a, b in zip(f.derivative("1 + w", order + 1, 6), *ends, strict=True):
        assert (b - a) / p**20 in slope


@pytest.mark.checks("4.3")
@given(small, st.data())
def test_the_residues_give_back_the_cocycle(pair, data):
    space, p = cocycles(*pair)._hecke.space, pair[0][0]
    e = data.draw(matrices(p, 1))
    found = to_rational_form(space.domain.group.splitting, space.n, 90) @ BallMatrix.of_balls(
        forms(*pair).residues(e, 12)
    )
    assert found.precision == 12 and found.overlaps(BallMatrix.of_rationals(p, space.values(e), 12))


@pytest.mark.checks("4.3")
@given(weight_two)
def test_a_form_is_the_sum_of_its_principal_parts(pair):
    """So the residues, which are read off those, are residues of the function that we evaluate."""
    f, p = forms(*pair), pair[0][0]
    z, total = Ball.of(p, 1, 1, precision=40), [0] * cocycles(*pair).dimension
    for e in edges_from(ROOT, p):
        g = opposite(e, p)
        inner, slope = moebius(g.adjugate, z), g.det / (g.a - z * g.c) ** 2
        for i, row in enumerate(principal_part(f._forms, e, 10, 10)):
            # dz/(z - gx) = d(inner)/(inner - x) + dz/(z - g∞)
            term = slope / inner ** (i + 1) + (g.c / (z * g.c - g.a) if i == 0 else 0)
            total = [s + c * term for s, c in zip(total, row, strict=True)]
    assert [x.rounded(6) for x in total] == f.values(z, 6)


@pytest.mark.checks("6.5", "4.2")
@given(small)
def test_integrating_the_kernel_by_hand_gives_the_value(pair):
    f, p, n, terms = forms(*pair), pair[0][0], pair[1] - 2, 24
    z = Ball.of(p, 0, 1, precision=80)
    pieces = [
        Piece(Disc(a, 1), [(z - a) ** -(j + 1) for j in range(terms)], error=terms)
        for a in range(p)
    ]
    pieces.append(
        Piece(
            Disc(0, 0, outside=True), [0] * (n + 1) + [-(z**j) for j in range(terms)], error=terms
        )
    )
    assert f.integral(pieces, 6) == f.values(z, 6)
    with pytest.raises(btq.InsufficientPrecision):
        f.integral([Piece(Disc(0, 0), [1], error=3)], 10)


@given(small, st.data())
def test_coleman_integrals_add_along_paths(pair, data):
    f, (a, b, c) = forms(*pair), (data.draw(points(pair[0][0], 3)) for _ in range(3))
    first, second, whole = (flat(f.coleman_integral(*ends, 8)) for ends in ((a, b), (b, c), (a, c)))
    assert [x + y for x, y in zip(first, second, strict=True)] == whole


@given(small)
def test_a_coleman_integral_is_a_primitive(pair):
    f, p = forms(*pair), pair[0][0]
    z = btq.point(p, "2 + w").at_precision(60)
    for i, row in enumerate(f.coleman_integral("2 + w", f"2 + {p}^20 + w", 30)):
        assert [(x / p**20).rounded(6) for x in row] == [
            (v * z**i).rounded(6) for v in f.values(z, 6)
        ]


@given(weight_two, st.data())
def test_the_multiplicative_integral_multiplies_and_has_the_additive_for_logarithm(pair, data):
    f, (a, b, c) = forms(*pair), (data.draw(points(pair[0][0], 3)) for _ in range(3))
    first, second, whole = (
        f.multiplicative_integral(*ends, 8) for ends in ((a, b), (b, c), (a, c))
    )
    assert [x * y for x, y in zip(first, second, strict=True)] == whole
    assert list(map(log, whole)) == f.coleman_integral(a, c, 8)[0]


@pytest.mark.parametrize("pair", [((2, 13, 1), 2), ((3, 2, 1), 6)])
def test_the_exact_path_gives_the_same_digits(pair):
    exact = btq.rigid_forms(
        btq.harmonic_cocycles(btq.domain(*pair[0], exact=True), pair[1], exact=True)
    )
    assert exact.values("1 + w", 6) == forms(*pair).values("1 + w", 6)
    assert exact.l_polynomial(3) == forms(*pair).l_polynomial(3)


@given(small, st.integers(1, 12), st.integers(0, 3), st.integers(0, 50))
def test_a_coarse_point_gives_an_error_or_digits_that_hold_on_the_whole_ball(
    pair, known, depth, shift
):
    f, p = forms(*pair), pair[0][0]
    centre = f"1 + {p}^{depth}*w"
    other = f"{centre} + {p}^{known + depth}*({shift} + {p}*w)"
    for ask in (lambda z: f.values(z, 3), lambda z: f.coleman_integral("w", z, 3)):
        try:
            answer = ask(f"{centre} + O({p}^{known + depth})")
        except btq.InsufficientPrecision:
            continue
        assert answer == ask(other)


@pytest.mark.parametrize(
    ("z", "digits", "cause"),
    [
        ("3/4", 5, "boundary"),
        ("sqrt(2)", 5, "boundary"),
        ("1 + 7^3*sqrt(7) + O(7^3)", 5, "boundary"),
        ("1 + 7^3*w + O(7^3)", 5, "boundary"),
        ("1 + w + O(7^3)", 5, "too coarsely"),
        ("w + O(5^9)", 5, "power of p"),
        ("w", 0, "at least 1"),
        ("w", 10**6, "--max-digits"),
        ("7^5000*w", 5, "nearer the boundary"),
        ("9^9^9^9*w", 5, "limit"),
        ("1/(w - w)", 5, "zero"),
        ("w^(1/2)", 5, "exponent"),
        ("w + sqrt(3)", 5, "mixes"),
        ("__import__('os').getcwd()", 5, "cannot read"),
        ("(" * 5000 + "w" + ")" * 5000, 5, "cannot read"),
        ("1.5 + w", 5, "cannot read"),
        (Fraction(1, 2), 5, "a point is text"),
        (Ball.of(5, 0, 1, precision=9), 5, "5-adic"),
    ],
)
def test_a_bad_point_is_refused_with_its_cause(z, digits, cause):
    with pytest.raises(btq.BadInput, match=cause):
        forms((7, 2, 1)).values(z, digits)
