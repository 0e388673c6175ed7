from collections import Counter
from fractions import Fraction
from itertools import islice

import pytest
from flint import fmpq_poly, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.integers import factor, prime_powers, primes
from btquotient.arithmetic.rational import identity, polynomial_at, rational_matrix
from tests.cocycles import classical
from tests.support import cocycles, domain, label, outside, pari, spaces, triple


def conductor(level):
    return level[0] * level[1] * level[2]


def trace(rows):
    return sum(row[i] for i, row in enumerate(rows))


@pytest.mark.checks("4.4")
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("case", outside("hecke"), ids=label)
def test_outside_polynomials_and_traces(case, exact):
    space = btq.harmonic_cocycles(domain(triple(case)), case["weight"], exact=exact)
    assert space.dimension == case["dimension"]
    assert {ell: space.hecke_polynomial(int(ell)) for ell in case["charpolys"]} == case["charpolys"]
    assert {q: trace(space.atkin_lehner(int(q))) for q in case["atkin_lehner_traces"]} == case[
        "atkin_lehner_traces"
    ]


@given(spaces(), st.data())
def test_polynomials_are_paris(pair, data):
    level, weight = pair
    m = data.draw(
        st.sampled_from([m for m in range(1, 20) if not set(factor(m)) & set(factor(level[2]))])
    )
    assert cocycles(*pair).hecke_polynomial(m) == classical.hecke_polynomial(level, weight, m)


@given(spaces(), st.integers(1, 12), st.integers(1, 12))
def test_operators_commute_and_involutions_are_involutions(pair, m, n):
    hecke = cocycles(*pair)._hecke
    assert hecke.operator(m) * hecke.operator(n) == hecke.operator(n) * hecke.operator(m)
    good = hecke.operator(next(primes(conductor(pair[0]))))
    assert hecke.operator(1) == identity(hecke.space.dimension)
    for w in map(hecke.atkin_lehner, prime_powers(conductor(pair[0]))):
        assert (w * w, w * good) == (hecke.operator(1), good * w)


@given(spaces())
def test_newforms_have_paris_operators_and_signs_at_the_level(pair):
    level, weight = pair
    space, (*_, (_, _, new)) = cocycles(*pair), classical.newspaces(level, weight)
    ours = [form for form in space.eigenforms() if form.multiplicity == 1]
    for q in prime_powers(conductor(level)) if ours else []:
        _, matrix, scale, *_ = new.mfatkininit(q)
        assert sum(form.atkin_lehner[q] * form.degree for form in ours) == (matrix / scale).trace()
        (ell,) = factor(q)
        traces = (
            form._orbit.subspace.restrict(space._hecke.operator(ell)).tolist() for form in ours
        )
        assert int(sum(map(trace, traces))) == new.mfheckemat(ell).trace()


@given(spaces())
def test_orbits_are_paris(pair):
    level, weight = pair
    space = cocycles(*pair)
    theirs = [
        (n, int(f.poldegree()), times)
        for n, times, new in classical.newspaces(level, weight)
        if new.mfdim()
        for f in new.mffields()
    ]
    assert Counter((f.level, f.degree, f.multiplicity) for f in space.eigenforms()) == Counter(
        theirs
    )
    for form in space.eigenforms():
        assert len(fmpz_poly(list(form.field)).factor()[1]) == 1
        for ell in islice(primes(conductor(level)), 2):
            a, basis = form.eigenvalue(ell), rational_matrix(form.basis).transpose()
            coefficients = rational_matrix([[a] if form.degree == 1 else a]).entries()
            scalar = polynomial_at(fmpq_poly(coefficients).coeffs(), form._orbit.theta)
            assert rational_matrix(space.hecke_matrix(ell)) * basis == basis * scalar


def test_u_at_the_eichler_level_on_old_forms():
    """On the two copies of a form of level 26, U₃ has the polynomial x² - a₃x + 3."""
    expected = fmpz_poly([3, -1, 1]) * fmpz_poly([3, 3, 1]) * fmpz_poly([1, 1])
    assert cocycles((2, 13, 3)).hecke_polynomial(3) == expected.coeffs()


def test_signs_at_level_14_in_weight_4():
    signs = [form.atkin_lehner for form in cocycles((7, 2, 1), 4).eigenforms()]
    assert sorted(signs, key=str) == [{2: -1, 7: -1}, {2: 1, 7: 1}]


def test_the_curves_involution_differs_by_a_sign_at_each_ramified_prime():
    space = cocycles((2, 13, 3))
    for m, sign in ((2, -1), (13, -1), (3, 1), (26, 1), (39, -1)):
        assert (
            rational_matrix(space.atkin_lehner(m, on_curve=True))
            == rational_matrix(space.atkin_lehner(m)) * sign
        )
    with pytest.raises(btq.BadInput, match="exactly"):
        cocycles((2, 13, 9)).atkin_lehner(3)


def test_a_large_polynomial_has_the_trace_of_the_trace_formula():
    polynomial = cocycles((31, 503, 1)).hecke_polynomial(2)
    assert len(polynomial) == 1256
    assert -polynomial[-2] == pari()("mfcoef(mftraceform([31 * 503, 2], 0), 2)")


def test_the_eigenform_of_a_curve_or_of_eigenvalues():
    space = cocycles((2, 13, 3))
    form = space.eigenform_of_curve([1, 0, 1, -5, -8])
    assert (form.level, form.multiplicity, form.eigenvalue(5)) == (26, 2, -3)
    assert space.eigenform({5: -3}) == form
    assert all(isinstance(x, Fraction) for row in form.basis for x in row)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda s: s.eigenform({5: 4}), "none fits a_5"),
        (lambda s: s.eigenform({}), "3 rational eigenforms"),
        (lambda s: s.eigenform({4: 1}), "not one"),
        (lambda s: s.eigenform({3: 1}), "old at 3"),
        (lambda s: s.eigenform_of_curve([0, -1, 1, -10, -20]), "conductor 11"),
        (lambda s: s.eigenform_of_curve([0, 0, 0, 0, 0]), "singular"),
        (lambda s: s.eigenform_of_curve([1, 2, 3]), r"or \[a4, a6\]"),
        (lambda s: s.eigenforms()[0].eigenvalue(3), "not a scalar"),
        (lambda s: s.hecke_matrix(0), "at least 1"),
        (lambda s: s.hecke_polynomial(10**9), "--max-ell"),
    ],
)
def test_what_does_not_exist_is_refused(ask, cause):
    with pytest.raises(btq.BadInput, match=cause):
        ask(cocycles((2, 13, 3)))
