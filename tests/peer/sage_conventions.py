"""What the page on Sage claims beyond its rows. `test_beside_sage` preparses this, and runs it."""
# ruff: noqa: F821

import pytest

import btquotient as btq


@pytest.mark.parametrize(
    ("level", "weight"), [((5, 11), 2), ((5, 11), 4), ((3, 2), 4), ((3, 2), 6), ((3, 5), 8)]
)
def test_sages_atkin_lehner_signs_are_those_on_the_curve(level, weight):
    theirs = BruhatTitsQuotient(*level).harmonic_cocycles(weight, 30)
    ours = btq.harmonic_cocycles(btq.domain(*level), weight)
    for m in (*level, prod(level)):
        trace = theirs.atkin_lehner_operator(m).matrix().trace().rational_reconstruction()
        assert trace == QQ(ours.involution(m, on_curve=True).trace())
        assert trace == moebius(m) * QQ(ours.involution(m).trace())


def test_sages_operators_act_on_rows():
    space = BruhatTitsQuotient(5, 11).harmonic_cocycles(2, 20)
    images = matrix([space.T(2)(c).element() for c in space.basis()])
    assert images == space.hecke_matrix(2) != images.transpose()


def test_sage_leaves_the_factor_at_p_out_of_its_elliptic_points():
    for p in (3, 5, 7, 11, 13):
        theirs, ours = BruhatTitsQuotient(p, 2), btq.sizes(p, 2)
        assert ours.e3 == theirs.e3 * (1 - kronecker(-3, p))
        assert ours.e4 == theirs.e4 * (1 - kronecker(-4, p))


def test_sage_admits_no_field_that_is_ramified_in_the_discriminant():
    assert not BruhatTitsQuotient(5, 11).is_admissible(-88)
    assert btq.domain(5, 11).cm_points(-88)


def test_sages_multiplicative_integral_may_fail_between_two_vertices():
    quotient, curve = BruhatTitsQuotient(5, 11), EllipticCurve([1, -1, 0, -4, 3])
    cocycle = quotient.harmonic_cocycle_from_elliptic_curve(curve, 10)
    form = quotient.padic_automorphic_forms(2, 5, overconvergent=True).lift(cocycle)
    w = Qq(25, 20, names="w").gen()
    with pytest.raises(ValueError, match="negative valuation"):
        form.coleman(w, 1 + 5 * w, mult=True)


def test_the_methods_that_are_constant():
    for level in ((5, 11), (7, 2)):
        space = BruhatTitsQuotient(*level).harmonic_cocycles(2, 10)
        assert space.is_ambient() and space.is_full_hecke_module() and space.is_submodule(space)
        assert (space.factor_number(), space.monomial_coefficients()) == (-1, {})
