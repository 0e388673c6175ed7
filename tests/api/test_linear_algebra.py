"""Single cocycles, operators and single rigid forms."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.integers import primes
from tests.support import cocycles, examples, forms, matrices, points, rationals_at, spaces

small = spaces(most_dimension=6, most_p=7, weights=(2, 4, 6))


def combinations(space):
    coordinates = [rationals_at(space.domain.level[0], 2)] * space.dimension
    return st.tuples(*coordinates).map(space.cocycle)


def dot(first, second):
    return sum(x * y for x, y in zip(first, second, strict=True))


@given(spaces(), st.data())
def test_cocycles_are_a_vector_space_of_harmonic_functions(pair, data):
    space, p = cocycles(*pair), pair[0][0]
    c, d = data.draw(combinations(space)), data.draw(combinations(space))
    e, tree = data.draw(matrices(p, 1)), space.domain.tree
    assert dot(c.coordinates, space.basis) == c and c in space
    assert (3 * c - d / 2)(e) == tuple(3 * x - y / 2 for x, y in zip(c(e), d(e), strict=True))
    assert c(e) == tuple(dot(row, c.coordinates) for row in space.values(e))
    assert c(e) == (-c)(tree.opposite(e)) == c.measure([tree.disc(e)])
    assert not any(map(sum, zip(*map(c, tree.edges_from(e)), strict=True)))
    assert not c - c and bool(c) == any(c.coordinates) == any(map(any, c.values()))
    assert len({c, c + 0, c * 1, d + c - d}) == 1
    assert space.span([c.primitive(), d]) == space.span([d, c, c + d])


@given(spaces(), st.data())
def test_operators_compose_as_the_hecke_algebra_does(pair, data):
    space, (p, n_minus, n_plus) = cocycles(*pair), pair[0]
    ell, c = next(primes(p * n_minus * n_plus)), data.draw(combinations(space))
    t, w = space.hecke(ell), space.involution(p)
    assert t @ t - ell ** (space.weight - 1) == space.hecke(ell**2) == t**2 - ell ** (pair[1] - 1)
    assert t * space.hecke(p) == space.hecke(ell * p) and w**-1 == w and w @ w == space.hecke(1)
    assert len({w @ w, 1}) == len({c - c, 0}) == 1 and t - t == 0 != w != 2 and c != 1
    assert (t @ w)(c) == t(w(c)) == t @ (w * c)
    assert (t * 2)(c) == (2 * t)(c) == (t + t)(c) == 2 * t(c) and (1 - t / 3)(c) == c - t(c) / 3
    assert t(c).coordinates == tuple(dot(row, c.coordinates) for row in space.hecke_matrix(ell))
    assert t.charpoly() == space.hecke_polynomial(ell) and t.trace() == -t.charpoly()[-2]
    assert not dot(t.charpoly(), [t**i for i in range(space.dimension + 1)])
    assert (w - 1).kernel() == (w + 1).image()
    assert space.involution(p, on_curve=True) == -w


def test_eigenforms_are_eigenvectors():
    space = cocycles((5, 13, 1))
    t, (rational, *_, quadratic) = space.hecke(2), space.eigenforms()
    assert (t - rational.eigenvalue(2)).kernel() == space.span(rational.cocycles)
    (a, b), (c, d) = t.restrict(quadratic.cocycles)
    assert (a * d - b * c, -a - d, 1) == quadratic.field
    assert [c.coordinates for c in quadratic.cocycles] == quadratic.basis


def test_the_zero_space():
    space = cocycles((3, 2, 1))
    zero, t = space.cocycle([]), space.hecke(5)
    assert (space.basis, t.kernel(), t.charpoly(), t(zero), t.restrict([])) == (
        (),
        (),
        [1],
        zero,
        [],
    )
    assert zero(space.domain.tree.root_edge) == (0,)
    assert btq.rigid_form(zero).value("w", 5) == btq.Ball.of(3, 0, precision=5)


@pytest.mark.checks("4.3", "6.4")
@examples(15)
@given(small, st.data())
def test_a_single_form_is_that_combination_of_the_basis(pair, data):
    space, whole, p = cocycles(*pair), forms(*pair), pair[0][0]
    c, z, e = data.draw(combinations(space)), data.draw(points(p, 2)), data.draw(matrices(p, 1))
    f, piece = btq.rigid_form(c), btq.Piece(btq.Disc(1, 1), [1, 2, 3, 4, 5, 6, 7])

    def combined(balls):
        return dot(balls, c.coordinates).rounded(5)

    assert f.value(z, 5) == f(z, 5) == combined(whole.values(z, 12))
    assert f.derivative(z, 2, 5) == combined(whole.derivative(z, 2, 12))
    assert f.shimura_maass(z, 1, 5) == combined(whole.shimura_maass(z, 1, 12))
    assert f.integral([piece], 5) == combined(whole.integral([piece], 12))
    assert f.moments(e, 3, 5) == [*map(combined, whole.moments(e, 3, 12))]
    assert f.residues(e, 5) == [*map(combined, whole.residues(e, 12))]
    assert f.coleman_integral("w", z, 5) == [*map(combined, whole.coleman_integral("w", z, 12))]
    assert dot(c.coordinates, whole.basis) == f and (f - f)(z, 5).contains_zero


def test_the_form_of_an_eigenform_has_its_signs_and_its_period():
    space = cocycles((53, 2, 1))
    for form in space.eigenforms():
        f = btq.rigid_form(form)
        assert f.cocycle.coordinates == form.basis[0]
        assert space.hecke(3)(f) == form.eigenvalue(3) * f
    space = cocycles((2, 13, 1))
    for form in space.eigenforms():
        f = btq.rigid_form(form.cocycles[0].primitive())
        gamma = space.domain.short_generators()[0]
        period = f.multiplicative_integral("w", gamma("w"), 20)
        invariant = btq.rigid_forms(space).l_invariant(form, 15)
        assert period.valuation and period.log().overlaps(invariant * period.valuation)


@pytest.mark.checks("4.2")
@examples(15)
@given(small, st.integers(1, 3), st.data())
def test_a_riemann_sum_contains_the_value_and_gains_half_the_weight_a_step(pair, depth, data):
    p, weight = pair[0][0], pair[1]
    f, z = btq.rigid_form(data.draw(combinations(cocycles(*pair)))), data.draw(points(p, 3))
    depth = min(depth, 1 if p > 3 else 3)
    coarse, fine = f.riemann_sum(z, depth), f.riemann_sum(z, depth + 1)
    assert fine.precision >= coarse.precision + weight // 2
    assert f(z, max(fine.precision, 1)) in fine and fine in coarse
    assert f.riemann_sum(btq.point(p, z).at_precision(300), depth) == coarse


@pytest.mark.checks("6.1", "6.3")
@examples(15)
@given(small, st.integers(1, 7), st.data())
def test_the_iterates_contract_to_the_moments_of_the_fast_lift(pair, digits, data):
    space = cocycles(*pair)
    f, tree = btq.rigid_form(data.draw(combinations(space))), space.domain.tree
    steps = f.iterates(digits)
    charts = [g for e in space.domain.edges for g in (e.matrix, tree.opposite(e.matrix))]
    count = len(steps[0].moments[0])
    true = [f.moments(g, count, digits) for g in charts]
    for k, step in enumerate(steps):
        rows = zip(step.moments, true, strict=True)
        errors = [
            i + (y - x).valuation for r in rows for i, (x, y) in enumerate(zip(*r, strict=True))
        ]
        assert step.step == k and step.level == min(digits, *errors) >= step.guaranteed
    assert steps[-1].guaranteed == digits


def test_the_contraction_can_be_watched():
    (f,) = forms((3, 5, 1)).basis
    assert [step.level for step in f.iterates(6)] == [1, 2, 3, 4, 5, 6]


def first(level, weight=2):
    return cocycles(level, weight).basis[0]


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: first((7, 2, 1)) + first((7, 2, 1), 4), "another space"),
        (lambda: first((7, 2, 1)) + 1, "class Cocycle"),
        (lambda: first((7, 2, 1)) * 0.5, "float"),
        (lambda: first((7, 2, 1)) / 0, "by zero"),
        (lambda: cocycles((7, 2, 1)).cocycle([1, 2]), "1 coordinates, not 2"),
        (lambda: cocycles((7, 2, 1)).hecke(3)(first((2, 7, 1))), "another space"),
        (lambda: cocycles((7, 2, 1)).hecke(3) @ cocycles((2, 7, 1)).hecke(3), "different spaces"),
        (lambda: (cocycles((7, 2, 1)).hecke(3) + 2) ** -1, "not invertible"),
        (lambda: cocycles((5, 13, 1)).hecke(2).restrict([first((5, 13, 1))]), "not preserve"),
        (lambda: cocycles((7, 2, 1)).hecke(3).restrict([first((7, 2, 1))] * 2), "dependent"),
        (lambda: btq.rigid_form(cocycles((7, 2, 1))), "space's basis"),
        (lambda: btq.rigid_form(cocycles((5, 13, 1)).eigenforms()[1]), "irrational or old"),
        (lambda: btq.rigid_form(cocycles((2, 13, 3)).eigenforms()[0]), "irrational or old"),
        (lambda: btq.rigid_form(first((7, 2, 1)) / Fraction(7) ** 2000), "limit"),
        (lambda: btq.rigid_form(first((7, 2, 1))).riemann_sum("w", 40), "limit"),
        (lambda: btq.rigid_form(first((7, 2, 1))).riemann_sum("w", 0), "at least 1"),
        (
            lambda: btq.rigid_form(first((7, 2, 1)) / 5).multiplicative_integral("w", "2*w", 3),
            "integer values",
        ),
    ],
)
def test_what_does_not_fit_is_refused(action, cause):
    with pytest.raises(btq.BadInput, match=cause):
        action()
