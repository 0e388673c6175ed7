"""L-invariants in higher weight, against two things that PARI computes with no tree."""

from fractions import Fraction
from math import comb

import pytest

from btquotient import Ball
from btquotient.arithmetic.integers import primes_below
from tests.support import cocycles, forms, pari

DIGITS = 14

# For each rational newform whose symbol has this sign: its coefficients, its period polynomial, and
# the values of its p-adic L-function at t^0, ..., t^(k-2), with the derivative at the centre.
SYMBOLS = """(N, k, p, sign, digits) ->
    my(M = msinit(N, k, sign), Mp = mspadicinit(M, p, digits), found = List());
    foreach(mssplit(M, msnew(M), 1), line,
        my(phi = line[1][, 1], mu = mspadicmoments(Mp, phi));
        listput(found, [
            msqexpansion(M, line, 30), Vecrev(mseval(M, phi, [oo, 0]), k - 1),
            vector(k - 1, j, mspadicL(mu, j - 1)), mspadicL(mu, k / 2 - 1, 1)]));
    Vec(found)
"""


def newforms(p, n_minus, weight, sign):
    for a, period, values, slope in pari()(SYMBOLS)(p * n_minus, weight, p, sign, DIGITS):
        yield [None, *map(int, a)], [Fraction(str(c)) for c in period], list(values), slope


def moment(period, j):
    """The integral of t^j over Z_p. PARI's polynomial is that of (x - t)^n, whence the sign."""
    n = len(period) - 1
    return (-1) ** j * period[n - j] / comb(n, j)


def as_ball(p, x):
    return Ball.of(p, x, precision=x.padicprec(p))


@pytest.mark.parametrize(("p", "n_minus", "weight"), [(3, 2, 4), (3, 2, 8), (5, 2, 8), (7, 2, 6)])
def test_the_sign_belongs_to_paris_period_polynomial(p, n_minus, weight):
    """With no L-invariant in sight, PARI's own interpolation formula needs (-1)^j."""
    decisive = set()
    for sign in (1, -1):
        for a, period, values, _ in newforms(p, n_minus, weight, sign):
            for j, value in enumerate(values):
                expected = (1 - Fraction(p**j, a[p])) * moment(period, j)
                assert expected in as_ball(p, value)
                if -expected not in as_ball(p, value):
                    decisive.add(j % 2)
    assert decisive == {0, 1}


@pytest.mark.checks("6.1", "6.2")
@pytest.mark.parametrize(
    ("p", "n_minus", "weight"),
    [(3, 2, 8), (3, 2, 12), (5, 2, 4), (5, 2, 6), (5, 2, 8), (7, 2, 4), (7, 2, 6), (3, 5, 4),
     (3, 5, 6), (5, 3, 4), (13, 2, 4), (2, 3, 6), (2, 5, 4), (2, 7, 4), (2, 5, 6), (11, 2, 4)],
)  # fmt: skip
def test_the_derivative_at_an_exceptional_zero_is_l_times_the_value(p, n_minus, weight):
    """The formula of Mazur, Tate and Teitelbaum, with no further sign."""
    centre, level, compared = weight // 2 - 1, (p, n_minus, 1), 0
    for a, period, _, slope in newforms(p, n_minus, weight, (-1) ** centre):
        if a[p] == p**centre and (value := moment(period, centre)):
            table = {ell: a[ell] for ell in primes_below(30)}
            theirs = as_ball(p, slope) / value
            ours = forms(level, weight).l_invariant(cocycles(level, weight).eigenform(table), 20)
            assert ours in theirs and theirs.precision - theirs.valuation >= 4
            compared += 1
    assert compared


@pytest.mark.checks("6.1", "6.2")
@pytest.mark.parametrize(
    ("p", "weight", "step"), [(3, 4, 162), (3, 6, 162), (3, 8, 162), (5, 4, 100)]
)
def test_l_is_the_derivative_of_a_p_along_the_family(p, weight, step):
    """L = -2·a_p'(k)/a_p(k), by Greenberg, Stevens and Colmez. No convention changes its sign."""
    (form,) = cocycles((p, 2, 1), weight).eigenforms()
    polynomial = pari()(f"charpoly(mfheckemat(mfinit([2, {weight + step}], 1), {p}))")
    roots = polynomial.factorpadic(p, 40)[0]
    rational = [as_ball(p, -f.polcoef(0) / f.polcoef(1)) for f in roots if f.poldegree() == 1]
    change = max((a / form.eigenvalue(p) - 1 for a in rational), key=lambda x: x.valuation)
    quotient = change * Fraction(-2, step)
    ours = forms((p, 2, 1), weight).l_invariant(form, 10)
    # A difference quotient is near the derivative, and far from its negative.
    assert (quotient - ours).valuation >= ours.valuation + 2
    assert (quotient + ours).valuation == ours.valuation
