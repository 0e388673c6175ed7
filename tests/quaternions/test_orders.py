from fractions import Fraction
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.integers import factor
from btquotient.arithmetic.lattices import multiples
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.matrices import IDENTITY
from btquotient.quaternions.algebra import Algebra, definite_algebra
from btquotient.quaternions.eichler import require_eichler
from btquotient.quaternions.maximal import maximal_order
from btquotient.quotient.group import arithmetic_group
from tests.support import domain, examples, levels, pari

constants = st.builds(lambda a, b: -a * b * b, st.integers(1, 10**5), st.integers(1, 60))
HURWITZ = [[Fraction(1, 2)] * 4, [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]


@examples(100)
@given(constants, constants)
def test_every_algebra_gets_a_maximal_order(a, b):
    ramified = [q for q in {2, *factor(a), *factor(b)} if pari().hilbert(a, b, q) == -1]
    assert maximal_order(Algebra(a, b)).discriminant == prod(ramified)


@pytest.mark.parametrize(("a", "b", "discriminant"), [(-4, -28, 7), (-292, -732, 3)])
def test_algebras_with_square_factors(a, b, discriminant):
    assert prod(q for q in (2, 3, 7, 61, 73) if pari().hilbert(a, b, q) == -1) == discriminant
    assert maximal_order(Algebra(a, b)).discriminant == discriminant


def test_no_definite_algebra_has_an_even_discriminant():
    with pytest.raises(btq.BadInput):
        definite_algebra(6)


@given(levels(200, 200))
def test_eichler_orders_have_their_level_and_are_the_same_every_time(level):
    first, second = (arithmetic_group(Level(*level)).order for _ in range(2))
    require_eichler(first, *level[1:])
    assert first.basis == second.basis


@pytest.mark.checks("3.2")
@given(levels(200, 200), st.integers(1, 30))
def test_the_splitting_is_a_ring_map_and_its_approximations_agree(level, digits):
    group = arithmetic_group(Level(*level))
    order, iota, finer = (
        group.order,
        group.splitting.modulo(digits),
        group.splitting.modulo(digits + 7),
    )
    assert iota(order.one) == IDENTITY
    for x in multiples(1):
        assert [c % iota.modulus for c in finer(x)] == list(iota(x))
        for y in multiples(1):
            assert [c % iota.modulus for c in iota(x) @ iota(y)] == list(iota(order.product(x, y)))


def test_the_hurwitz_units_are_twelve_modulo_sign_in_a_fixed_order():
    units = domain((5, 2, 1)).vertices[0].stabilizer
    assert len(set(units)) == 12
    assert list(units) == sorted(units)


def test_a_user_may_bring_an_algebra_or_an_order():
    for found in (
        btq.domain(53, 2, algebra=(-1, -1), order=HURWITZ),
        btq.domain(53, 2, algebra=(-9, -4)),
    ):
        assert "genus 4" in btq.check(btq.certificate(found))
        assert btq.harmonic_cocycles(found).hecke_polynomial(3) == [4, 0, -5, 0, 1]


def test_a_users_order_need_not_be_comparable_with_that_of_i_and_j():
    standard = btq.rigid_forms(btq.harmonic_cocycles(domain((5, 2, 1)), 6))
    order = [[a, Fraction(b) / 5, c, Fraction(d) / 5] for a, b, c, d in HURWITZ]
    group = btq.domain(5, 2, algebra=(-25, -1), order=order)._domain.group
    x = group.order.element((2, 0, 1, 0))  # of norm 5, so conjugating by it moves the order at p
    conjugated = [
        group.order.quaternion(
            group.order.product(group.order.product(x, e), group.order.conjugate(x))
        )
        for e in multiples(1)
    ]
    moved = [[c / group.order.norm(x) for c in row] for row in conjugated]
    for basis in (order, moved):
        own = btq.rigid_forms(
            btq.harmonic_cocycles(btq.domain(5, 2, algebra=(-25, -1), order=basis), 6)
        )
        assert own.l_polynomial(8) == standard.l_polynomial(8)


@pytest.mark.parametrize(
    ("n_plus", "options", "cause"),
    [
        (1, {"algebra": (-1, 1)}, "not definite"),
        (1, {"algebra": (-1, -3)}, "discriminant 3"),
        (1, {"order": HURWITZ}, "needs its algebra"),
        (1, {"algebra": (-1, -1), "order": HURWITZ[:3]}, "four basis"),
        (1, {"algebra": (-1, -1), "order": [[0.5] * 4, *HURWITZ[1:]]}, "fractions"),
        (1, {"algebra": (-1, -1), "order": multiples(2)}, "contain 1"),
        (1, {"algebra": (-1, -1), "order": [*multiples(1)[:3], (0, 0, 0, 2)]}, "multiplication"),
        (1, {"algebra": (-1, -1), "order": multiples(1)}, "level 2"),
        (
            27,
            {
                "algebra": (-1, -1),
                "order": [[1, 0, 0, 0], *([3 * c for c in x] for x in HURWITZ[:3])],
            },
            "not an Eichler",
        ),
    ],
)
def test_a_bad_order_is_refused_with_its_cause(n_plus, options, cause):
    with pytest.raises(btq.BadInput, match=cause):
        btq.domain(5, 2, n_plus, **options)
