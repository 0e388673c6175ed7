from fractions import Fraction
from functools import cache

import pytest
from flint import fmpz_mat

from btquotient import BadInput
from btquotient.arithmetic.integers import primes_below
from btquotient.curves.example.fibre import special_fibre
from btquotient.curves.example.invariants import invariant_exponents
from btquotient.curves.example.paper import derive
from btquotient.curves.models.graded import ring, substitute
from btquotient.curves.models.shapes import CanonicalModel
from btquotient.curves.models.twisting import untwist
from btquotient.curves.traces import fixed_discriminants
from tests.support import cocycles, forms, pari

# Cremona's curves 106a1 to 106d1.
CURVES = [1, 0, 0, 1, 1], [1, 1, 0, -7, 5], [1, 0, 0, -283, -2351], [1, 1, 0, -27, -67]


@cache
def derivation():
    return derive(forms((53, 2, 1))._forms, 30)


@pytest.mark.checks("6.7")
def test_the_six_invariants():
    assert derivation().invariants == [
        Fraction(x) for x in ("25/9", "10/3", "-17/18", "125/27", "55/9", "16/135")
    ]
    for weights in ([(1, 0), (2, 0), (0, 1)], [(2, 0), (0, 1), (1, 0)]):
        with pytest.raises(BadInput):
            invariant_exponents(weights, (0, 1))


@pytest.mark.checks("6.8")
def test_class_fields_and_valuations_pin_the_twists():
    assert derivation().candidates == {"A": [-6, 318], "B": [-3, 318]}
    assert derivation().twists == {"A": -6, "B": -3}


@pytest.mark.checks("6.8")
@pytest.mark.parametrize("level", [(53, 2, 1), (5, 7, 1), (3, 19, 1), (7, 30, 1)])
def test_the_fixed_points_are_as_many_as_lefschetz_says(level):
    space, primes = cocycles(level), primes_below(60)
    primes = [q for q in primes if level[0] * level[1] % q == 0]
    for d in pari()(level[0] * level[1]).divisors()[1:]:
        trace = sum(row[i] for i, row in enumerate(space.atkin_lehner(int(d), on_curve=True)))
        fixed = 0
        for delta in fixed_discriminants(int(d)):
            core = pari()(delta).coredisc()
            local = [0 if delta // int(core) % q**2 == 0 else 1 - core.kronecker(q) for q in primes]
            fixed += pari()(delta).qfbclassno() * pari()(local).vecprod()
        assert fixed == 2 - 2 * trace


def test_the_equations_are_the_papers_after_rescaling():
    x0, x1, x2, x3 = ring(4).gens()
    quadric = 2 * x0**2 + 12 * x0 * x2 - 6 * x1**2 - 17 * x2**2 - 108 * x3**2
    cubic = 5 * x0**3 + 33 * x0**2 * x2 - 9 * x0 * x1**2 - 45 * x1**2 * x2 + 16 * x2**3
    rescaling = fmpz_mat([[5, 0, 0, 0], [0, 3, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    assert substitute([quadric, cubic], rescaling) == [derivation().quadric, derivation().cubic]
    assert CanonicalModel([quadric, cubic], [()] * 4).bad_primes([]) == [2, 3, 53]


def test_the_fibre_at_53_is_two_rational_curves_that_cross_five_times():
    equations = [derivation().quadric, derivation().cubic]
    assert special_fibre(*equations, 53) is None  # Frobenius swaps the two
    over_the_quadratic_field = untwist(equations, [(1,), (-1,), (1,), (1,)], {2: 1})
    assert special_fibre(*over_the_quadratic_field, 53) == ([(1, 2), (2, 1)], 5)
    smooth = (special_fibre(*equations, q) for q in (7, 11, 13, 17, 19))
    assert {tuple(fibre.bidegrees) for fibre in smooth if fibre} == {((3, 3),)}


@pytest.mark.parametrize("bound", [300, pytest.param(5000, marks=pytest.mark.slow)])
def test_point_counts_are_those_of_the_four_elliptic_curves(bound):
    model = CanonicalModel([derivation().quadric, derivation().cubic], [()] * 4)
    curves = [pari()(c).ellinit() for c in CURVES]
    assert {int(e.ellglobalred()[0]) for e in curves} == {106}
    for ell in primes_below(bound, 30 * 53):
        assert model.point_count(ell) == ell + 1 - sum(e.ellap(ell) for e in curves)
