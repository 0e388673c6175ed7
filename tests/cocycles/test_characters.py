"""Cocycles with a character, against PARI. Polynomials over Q cannot tell χ from its conjugates,
nor an operator from some of its twists, so the operators are compared jointly with ⟨d⟩."""

from collections import Counter
from functools import cache
from math import gcd, prod

import pytest
from flint import fmpq_mat, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.characters import even_character
from btquotient.arithmetic.integers import divisors, factor, primes
from btquotient.arithmetic.rational import rational_matrix
from btquotient.tree.adjacency import edges_from, opposite, origin
from btquotient.tree.normalization import normalize_edge
from tests.cocycles.classical import Twisted
from tests.support import domain, examples, label, matrices, outside, pari, triple, words

ALGEBRAS = [(2, 3), (3, 2), (2, 5), (5, 2), (3, 5), (5, 3), (2, 7), (7, 2), (7, 3), (13, 2)]


def units(modulus):
    return [c for c in range(1, modulus + 1) if gcd(c, modulus) == 1]


@cache
def even_indices(modulus):
    group = pari().znstar(modulus, 1)
    return [c for c in units(modulus) if not pari().zncharisodd(group, c)]


@cache
def twisted(level, weight, index):
    return btq.harmonic_cocycles(domain(level), weight, character=index)


@cache
def cases():
    """(level, weight, index), with equal shares for the hard kinds."""
    found = [
        ((*algebra, n_plus), weight, index)
        for algebra in ALGEBRAS
        for n_plus in range(5, 600 // prod(algebra))
        if gcd(n_plus, prod(algebra)) == 1
        for index in even_indices(n_plus)[1:]
        for weight in (2, 4, 6)
        if btq.dimension(*algebra, n_plus, weight, character=index) <= 24
    ]
    kinds = (
        lambda level, chi: chi.conductor < chi.modulus,
        lambda level, chi: chi.conductor % 4 == 0,
        lambda level, chi: len(factor(chi.conductor)) > 1,
        lambda level, chi: btq.sizes(*level).edge_mass < btq.sizes(*level).edges,
        lambda level, chi: level[0] == 2 and chi.order > 2,
    )
    parts = [[c for c in found if kind(c[0], even_character(c[2], c[0][2]))] for kind in kinds]
    return st.one_of([st.sampled_from(part) for part in [*parts, found]])


def in_field(form, coefficients):
    """The matrix of the multiplication by an element of the field of a form."""
    element, size = fmpq_poly(rational_matrix([coefficients]).entries()), range(form.degree)
    rows = [element.left_shift(i) % fmpq_poly(list(form.field)) for i in size]
    return fmpq_mat([[row[j] for j in size] for row in rows])


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("case", outside("characters"), ids=label)
def test_outside_dimensions_and_polynomials(case, exact):
    level, weight, index = triple(case), case["weight"], case["conrey"]
    space = btq.harmonic_cocycles(domain(level), weight, character=index, exact=exact)
    assert len(space.basis) == btq.dimension(*level, weight, character=index) == case["dimension"]
    assert {ell: space.hecke_polynomial(int(ell)) for ell in case["charpolys"]} == case["charpolys"]


@pytest.mark.parametrize("moduli", [range(1, 70), [81, 125, 128, 7 * 13 * 5, 16 * 9 * 5]], ids=str)
def test_characters_are_paris(moduli):
    gp = pari()
    for modulus in moduli:
        group = gp.znstar(modulus, 1)
        for index in set(units(modulus)) - set(even_indices(modulus)):
            with pytest.raises(btq.BadInput, match=f"character {modulus}.{index} is odd"):
                even_character(index, modulus)
        for index in even_indices(modulus):
            ours, theirs = even_character(index, modulus), gp.znconreylog(group, index)
            assert ours.order == gp.charorder(group, theirs)
            assert ours.conductor == gp.znchartoprimitive(group, theirs)[0][0][0]
            for x in units(modulus)[:12]:
                assert ours.exponent(x) == gp.chareval(group, theirs, x) * ours.order


@examples(150)
@given(st.sampled_from([*ALGEBRAS, (11, 23), (7, 30)]), st.sampled_from([2, 4, 6, 12]), st.data())
def test_the_formula_is_paris(algebra, weight, data):
    smooth = st.lists(st.sampled_from([2, 2, 3, 5, 7, 13, 17, 37]), min_size=1, max_size=3)
    n_plus = prod(q for q in data.draw(smooth) if prod(algebra) % q)
    index = data.draw(st.sampled_from(even_indices(n_plus)))
    theirs = Twisted((*algebra, n_plus), weight, index)
    assert btq.dimension(*algebra, n_plus, weight, character=index) == theirs.dimension()


def test_the_formula_at_a_level_too_large_for_any_domain():
    """Here χ is 1 at each elliptic point, so each conjugate has one form less than no character."""
    q = 84 * 10**16 + 673
    index = pow(2, (q - 1) // 7, q)
    assert (index != 1, pow(index, 7, q)) == (True, 1)
    assert btq.dimension(2, 3, q, character=index) == 6 * (btq.dimension(2, 3, q) - 1)


@examples(20)
@given(st.data())
def test_eigenforms_are_paris(data):
    case = data.draw(cases())
    theirs, forms, n_plus = Twisted(*case), twisted(*case).eigenforms(), case[0][2]
    assert Counter((f.level, f.degree, f.multiplicity) for f in forms) == theirs.orbits()
    d = data.draw(st.sampled_from(units(n_plus)))
    for m, new in theirs.newspaces.items():
        level = theirs.discriminant * m
        composite = data.draw(st.integers(1, 25).filter(lambda n, m=m: gcd(n, n_plus // m) == 1))
        ell = next(primes(prod(case[0])))
        for n in (composite, *(q for q in factor(level) if n_plus // m % q)):
            joint = (
                in_field(f, f.eigenvalue(n))
                + in_field(f, f.eigenvalue(ell)) * 3
                + in_field(f, f.character_value(d)) * 7
                for f in forms
                if f.level == level
            )
            expected = new.mfheckemat(n) + 3 * new.mfheckemat(ell) + 7 * theirs.value(d)
            assert prod(x.charpoly() for x in joint).coeffs() == theirs.norm(expected)


@pytest.mark.parametrize(
    "case",
    [((3, 2, 25), 2, 24), ((2, 3, 35), 2, 11), ((5, 2, 27), 2, 10), ((3, 5, 16), 2, 9),
     ((5, 3, 14), 2, 9), ((3, 2, 7), 4, 2), ((7, 3, 10), 2, 9), ((2, 3, 13), 4, 12)],
    ids=str,
)  # fmt: skip
def test_operators_at_the_level_are_paris_on_old_forms_too(case):
    space, theirs, conductor = twisted(*case), Twisted(*case), prod(case[0])
    d = next(primes(conductor))
    ours, others = space.diamond(d) * 5, theirs.value(d) * 5
    for q in factor(conductor):
        ours, others = ours + q * space.hecke(q), others + q * theirs.hecke(q)
        assert ours.charpoly() == theirs.norm(others)
    for m in (m for m in divisors(conductor) if gcd(m, conductor // m) == 1):
        if theirs.has_involution(m):
            joint = theirs.norm(others + 9 * theirs.atkin_lehner(m))
            assert (ours + 9 * space.involution(m)).charpoly() == joint
        else:
            with pytest.raises(btq.BadInput, match=f"W_{m} is not an Atkin-Lehner involution"):
                space.involution(m)


@examples(15)
@given(st.data(), st.integers(1, 12), st.integers(1, 12))
def test_the_relations_of_the_hecke_algebra(data, m, n):
    case = data.draw(cases())
    space, (level, weight, _) = twisted(*case), case
    common = [d for d in divisors(gcd(m, n)) if gcd(d, prod(level)) == 1]
    terms = (d ** (weight - 1) * space.diamond(d) * space.hecke(m * n // d**2) for d in common)
    assert space.hecke(m) * space.hecke(n) == space.hecke(n) * space.hecke(m) == sum(terms)
    assert space.hecke_polynomial(m) == space.hecke(m).charpoly()
    for q in factor(level[0] * level[1]):
        assert space.hecke(q) ** 2 == q ** (weight - 2) * space.diamond(q)
    for form in space.eigenforms():
        for q, sign in form.atkin_lehner.items():
            assert all(space.involution(q)(c) == sign * c for c in form.cocycles)


@given(st.data())
def test_cocycles_are_harmonic_and_invariant(data):
    case = data.draw(cases())
    space, p = twisted(*case), case[0][0]
    e = normalize_edge(data.draw(matrices(p)), p)
    gamma = space.domain.element(data.draw(words(space.domain)))
    weights = st.lists(st.integers(-5, 5), min_size=space.dimension, max_size=space.dimension)
    c = space.cocycle(data.draw(weights))

    def value(edge):
        return rational_matrix([c(edge)]).transpose()

    assert value(opposite(e, p)) == -value(e)
    assert not any(map(sum, zip(*map(c, edges_from(origin(e, p), p)), strict=True)))
    assert value(gamma.move_edge(e)) == rational_matrix(space.action(gamma)) * value(e)
    assert space.coordinates(lambda disc: c.measure([disc])) == c.coordinates


@pytest.mark.parametrize(("level", "index"), [((3, 2, 35), 3), ((2, 5, 27), 10), ((5, 3, 16), 5)])
def test_a_callers_own_order_gives_the_same_operators(level, index):
    """Conjugates of the order, in other bases: these have other orientations."""
    standard = twisted(level, 2, index)
    algebra, basis = standard.domain.algebra, standard.domain.order.basis

    def joint(space):
        at_level = (q * space.hecke(q) for q in factor(prod(level)))
        return (sum(at_level) + space.hecke(11) + 4 * space.diamond(13)).charpoly()

    for x in map(algebra, ("1 + i", "2 + j - k", "i + 3*j")):
        rows = [(x * y.conjugate() / x).coefficients for y in reversed(basis)]
        own = btq.domain(*level, algebra=algebra.constants, order=rows)
        assert joint(btq.harmonic_cocycles(own, character=index)) == joint(standard)


def test_a_form_with_an_inner_twist_whose_first_eigenvalue_is_0():
    """So T₃ does not tell it from its conjugate, and the search must go on."""
    case = (2, 5, 17), 2, 16
    forms = twisted(*case).eigenforms()
    assert Counter((f.level, f.degree, f.multiplicity) for f in forms) == Twisted(*case).orbits()
    assert [f.eigenvalue(3) for f in forms].count((0, 0)) == 1


def test_involutions_are_made_even_of_operators_that_are_none():
    """χ is 1 at 3, and -1 at 2, 5 and 7. So W₃, W₁₀ and W₁₄ split the space."""
    space = twisted((7, 30, 13), 2, 12)
    expected = [space._hecke.atkin_lehner(m) for m in (3, 10, 14)]
    assert list(space._hecke.involutions([2, 3, 5, 7])) == expected
    assert all(space.involution(m) ** 2 == space.hecke(1) for m in (3, 10, 14))
