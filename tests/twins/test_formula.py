from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from btquotient.arithmetic import factoring
from btquotient.arithmetic.factoring import quick_factors
from btquotient.arithmetic.integers import primes_below
from btquotient.arithmetic.level import Level
from btquotient.cocycles import dimension as recursion
from btquotient.errors import BadInput, LimitExceeded
from btquotient.fast.formula import closed_dimension
from btquotient.quotient import formulas
from tests.support import examples, pari
from tests.twins.independence import never_calling

SMALL_PRIMES = primes_below(45)


def next_prime(n):
    return int(pari().nextprime(n))


@st.composite
def triples(draw):
    p, *others = draw(st.permutations(SMALL_PRIMES[: draw(st.integers(8, len(SMALL_PRIMES)))]))
    ramified, exponents = draw(st.sampled_from([1, 3, 5])), st.integers(0, 3)
    n_plus = prod(q ** draw(exponents) for q in others[ramified : ramified + 2])
    return p, prod(others[:ramified]), n_plus


def dimension_by_pari(ramified, n_plus, weight):
    """The forms new at the ramified primes, from PARI's new spaces and the count of old copies."""
    return sum(
        int(pari().numdiv(n_plus // m) * pari().mfdim([prod(ramified) * m, weight], 0))
        for m in map(int, pari().divisors(n_plus))
    )


@pytest.mark.checks("4.4")
@examples(150)
@given(triples(), st.one_of(st.integers(1, 13), st.integers(1, 10**30)))
def test_the_closed_formula_is_the_recursion(level, half_weight):
    with never_calling(recursion, formulas):
        found = closed_dimension(*level, 2 * half_weight)
    assert found == recursion.dimension(Level(*level), 2 * half_weight)


@pytest.mark.checks("4.4")
@pytest.mark.parametrize("weight", [2, 4, 6, 12])
@pytest.mark.parametrize(
    ("ramified", "n_plus"),
    [
        ([2, 1000000007], 5**3),
        ([1000003, 11], 2**20),
        ([1000000007, 1000151], 1),
        ([2, 3, 5, 11, 17, 23, 29, 41], 7**2),
        ([3, 7, 11, 19, 23, 31], 2 * 13**3),
    ],
)
def test_large_levels_have_paris_dimensions(ramified, n_plus, weight):
    found = closed_dimension(ramified[0], prod(ramified[1:]), n_plus, weight)
    assert found == dimension_by_pari(ramified, n_plus, weight)


@pytest.mark.checks("4.4")
def test_levels_past_any_machine_word():
    """PARI's mfdim stops at a word. These are Ogg's formula, simplified for each shape."""
    p = next(q for q in map(next_prime, range(10**99, 10**99 + 9000, 300)) if q % 12 == 11)
    assert closed_dimension(p, 2, 1, 2) == (p - 11) // 12  # e₄ = 2 and e₃ = 4
    assert closed_dimension(2, p, 1, 4) == (p + 1) // 4
    ramified = primes_below(132)  # with 13, at which both Z[i] and Z[ζ₃] split
    assert len(ramified) == 1 + 31
    assert closed_dimension(2, prod(ramified[1:]), 1, 2) == 1 + prod(q - 1 for q in ramified) // 12
    assert closed_dimension(2, 5, 3**100_000, 8) == 7 * 4 * 4 * 3**99_999 // 12


@examples(200)
@given(st.integers(-1, 12), st.integers(0, 40), st.integers(0, 12))
def test_what_is_no_level_is_refused_in_the_words_of_level(p, n_minus, n_plus):
    def outcome(function):
        try:
            return function(p, n_minus, n_plus)
        except BadInput as error:
            return type(error), str(error)

    assert outcome(lambda *level: closed_dimension(*level, 4)) == outcome(
        lambda *level: recursion.dimension(Level(*level), 4)
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((10**300 + 1, 2, 1, 2), "^p is not prime"),
        ((2, 3**20_000, 1, 2), "^N- is not squarefree"),
        ((2, 3 * (2**521 - 1), 1, 2), "^N- has an even number"),
        ((2, 3, 6**20_000, 2), "^N[+] and p N- = 6 are not coprime"),
        ((2, 3, 1.0, 2), "N[+] must be an integer"),
        ((2, 3, 1, 10**50 + 1), "must be even"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_large_bad_input_gets_a_short_message(arguments, cause):
    with pytest.raises(BadInput, match=cause) as raised:
        closed_dimension(*arguments)
    assert raised.type is BadInput


@pytest.mark.parametrize(
    ("level", "cause"),
    [
        ((2, 3, (2**127 - 1) * (2**107 - 1)), "N[+] cannot be factored quickly: a factor of 234"),
        ((2, 2**9689 - 1, 1), "N- cannot be factored quickly"),
        ((2, 2**1279 - 1, 1), "a factor of N- is too large to certify"),
        ((2**1279 - 1, 2, 1), "p is too large to certify"),
        ((3, 5, 1 << factoring.TRIAL_BITS), "N[+] is too large to factor"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_would_be_slow_to_factor_is_refused(level, cause):
    with pytest.raises(LimitExceeded, match=cause):
        closed_dimension(*level, 2)


@pytest.mark.parametrize(
    "near",
    [
        {},
        {2: 500, 104_729: 2, 104_730: 1},
        {10**20: 1, 10**21: 1},
        {10**60: 35},
        {3: 1, 10**7: 3, 10**8: 1, 10**70: 2},
        {10**6: 6, 10**19: 4, 10**18: 4},
    ],
    ids=["one", "trial", "sieve", "power", "search", "all"],
)
def test_each_way_of_factoring_finds_the_primes(near):
    chosen = sorted((next_prime(n), e) for n, e in near.items())
    assert list(quick_factors("n", prod(q**e for q, e in chosen)).items()) == chosen
