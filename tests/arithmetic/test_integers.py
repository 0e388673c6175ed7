from itertools import product

import pytest
from flint import fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

from btquotient import BadInput, LimitExceeded
from btquotient.arithmetic.integers import hilbert_symbol, kronecker
from btquotient.arithmetic.lattices import (
    flint_reducer,
    fpylll_reducer,
    multiples,
    short_vectors,
    span,
)
from btquotient.arithmetic.level import Level
from tests.support import examples, integers_at, pari, small_primes


@examples(300)
@given(small_primes, st.data())
def test_symbols_are_paris(q, data):
    a, b = (data.draw(integers_at(q).filter(bool)) for _ in range(2))
    assert hilbert_symbol(a, b, q) == pari().hilbert(a, b, q)
    assert kronecker(a, q) == pari().kronecker(a, q)


@given(st.lists(st.integers(-3, 3), min_size=9, max_size=9), st.integers(0, 16))
def test_short_vectors_are_all_found_whatever_the_reduction(entries, bound):
    m, basis = fmpz_mat(3, 3, entries), span(multiples(1, 3))
    form = m * m.transpose() + basis  # at least the standard form, so a box of side 4 holds them
    box = (x for x in product(range(-4, 5), repeat=3) if x > (0, 0, 0))
    expected = [x for x in box if (fmpz_mat([x]) * form * fmpz_mat([x]).transpose())[0, 0] <= bound]
    for reducer in (flint_reducer, fpylll_reducer, lambda gram: basis):
        assert short_vectors(basis, form, bound, reducer) == expected


@pytest.mark.parametrize(
    ("level", "cause"),
    [
        ((4, 3, 1), "not prime"),
        ((1, 3, 1), "not prime"),
        ((5, 6, 1), "indefinite"),
        ((5, 1, 1), "indefinite"),
        ((5, 12, 1), "squarefree"),
        ((3, 3, 1), "coprime"),
        ((3, 2, 9), "coprime"),
        ((3, 2, 0), "at least 1"),
        ((3.0, 2, 1), "integer"),
        ((3, True, 1), "integer"),
    ],
)
def test_a_bad_level_is_refused_with_its_cause(level, cause):
    with pytest.raises(BadInput, match=cause):
        Level(*level)


def test_a_number_too_large_to_factor_is_refused():
    with pytest.raises(LimitExceeded, match="too large to factor"):
        Level(3, 10**5000 + 1)
