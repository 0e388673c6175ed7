"""CM points in every order where p does not split, and the groups that act on them."""

from math import gcd, prod

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.analytic.cm import class_group_orbit
from btquotient.arithmetic.integers import factor, prime_powers
from btquotient.arithmetic.level import Level
from btquotient.curves.quotients import generated
from btquotient.curves.traces import embeddings_away_from, fixed_discriminants
from btquotient.quaternions.quadratic_forms import QuadraticForm, class_group
from tests.support import domain, examples, levels, pari

DISCRIMINANTS = [d for d in range(-3, -600, -1) if d % 4 < 2]


@st.composite
def with_points(draw):
    """A level and a discriminant that has points. Half of the time p is ramified."""
    (p, n_minus, n_plus) = level = draw(levels())
    ramified = draw(st.booleans())
    possible = [
        d
        for d in DISCRIMINANTS
        if (d % p == 0) == ramified and embeddings_away_from(1, d, p * n_minus, n_plus)
    ]
    assume(possible)
    return level, draw(st.sampled_from(possible))


@pytest.mark.parametrize(("big_d", "n", "d", "count"), [(6, 35, -840, 8), (39, 10, -1560, 16)])
def test_the_fixed_points_of_the_full_involution(big_d, n, d, count):
    for p in factor(big_d):
        found = btq.domain(p, big_d // p, n).cm_points(d)
        assert len(found) == count
        assert all(z.under_involution(big_d * n) == z for z in found)


@examples(60)
@given(with_points())
def test_the_number_of_points_is_eichlers(case):
    (p, n_minus, n_plus), d = case
    assume(gcd(n_plus, d) == 1 or (pari().isfundamental(d) and pari().issquarefree(n_plus)))
    local = [1 - pari().kronecker(d, q) for q in factor(p * n_minus)]
    local += [1 + pari().kronecker(d, q) for q in factor(n_plus)]
    assert len(set(domain(case[0]).cm_points(d))) == pari().qfbclassno(d) * prod(local)


@examples(60)
@given(with_points(), st.integers(-2, 25), st.data())
def test_the_embedding_fixes_the_point_and_acts_by_the_root(case, digits, data):
    (level, d), found = case, domain(case[0])
    z = data.draw(st.sampled_from(found.cm_points(d)))
    assert z.embedding * z.embedding == found.algebra(d)
    (a, b, c, e), ball = found.splitting(z.embedding, 70), z.at_precision(60)
    assert ball.rounded(digits) == z.at_precision(digits)
    root = (c * ball + e).rounded(20)
    assert btq.point(level[0], f"sqrt({d})").at_precision(20) == root
    assert (a * ball + b).overlaps(root * ball)
    assert isinstance(found.tree.reduction(z), btq.Midpoint) == (d % level[0] == 0)


@examples(40)
@given(with_points(), st.data())
def test_the_class_group_acts_freely_and_commutes_with_the_involutions(case, data):
    (level, d), points = case, domain(case[0]).cm_points(case[1])
    z = data.draw(st.sampled_from(points))
    f, g = (data.draw(st.sampled_from(z.class_group)) for _ in "fg")
    composed = [int(x) for x in pari()(f"Vec(qfbcompraw(Qfb{f}, Qfb{g}))")[:3]]
    assert z.under_class(f).under_class(g) == z.under_class(composed)
    assert z.conjugates()[0] == z and set(z.conjugates()) <= set(points)
    assert len(set(z.conjugates())) == pari().qfbclassno(d)
    assert z.under_class(f).mirror() == z.mirror().under_class((f[0], -f[1], f[2]))

    m = data.draw(st.sampled_from(generated(prime_powers(prod(level)))))
    assert z.under_involution(m) in points and z.under_involution(m).under_involution(m) == z
    assert z.under_involution(m).under_class(f) == z.under_class(f).under_involution(m)
    if m > 1 and d not in fixed_discriminants(m):
        assert z.under_involution(m) != z


@examples(40)
@given(with_points())
def test_an_orbit_is_the_points_of_one_orientation(case):
    level, d = case
    assume(gcd(d, Level(*level).conductor) == 1)
    by_ideals = domain(level).cm_points(d)[0].conjugates()
    by_orientations = class_group_orbit(domain(level)._domain, d)
    assert {(z.vertex, z.root) for z in by_ideals} == {(z.vertex, z.root) for z in by_orientations}


@examples(40)
@given(with_points())
def test_a_ramified_prime_of_the_algebra_acts_as_its_ideal(case):
    (p, n_minus, _), d = case
    z = domain(case[0]).cm_points(d)[0]
    for q in (q for q in factor(p * n_minus) if d % q == 0):
        form = [int(x) for x in pari()(f"Vec(qfbprimeform({d}, {q}))")[:3]]
        assert z.under_class(form) == z.under_involution(q)


@given(st.sampled_from(DISCRIMINANTS), st.integers(1, 10**4))
def test_the_forms_of_the_class_group(d, n):
    assert len(class_group(d)) == pari().qfbclassno(d)
    for form in class_group(d):
        other = form.prime_to(n)
        assert gcd(other.a, n) == 1 and other.reduced() == form
        assert QuadraticForm(*map(int, pari()(f"Vec(qfbred(Qfb{tuple(other)}))")[:3])) == form


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda z: z.under_class((1, 1, 1)), "4ac = -35"),
        (lambda z: z.under_class((1, 1)), "4ac = -35"),
        (lambda z: z.under_class((-1, 1, -9)), "positive definite"),
        (lambda z: z.under_involution(3), "must divide 14"),
        (lambda z: z.domain.cm_points(-4 * 49), "those of -4"),
        (lambda z: z.domain.cm_points(-3), "7 splits"),
    ],
)
def test_refusals(misuse, cause):
    with pytest.raises(btq.BadInput, match=cause):
        misuse(domain((7, 2, 1)).cm_points(-35)[0])
