"""The contracts of coq/Statements/Dimension.v, and its notion of a level, against the real code."""

from math import gcd, prod

from hypothesis import example, given
from hypothesis import strategies as st

from btquotient.arithmetic.integers import factor, kronecker
from btquotient.arithmetic.level import Level
from btquotient.errors import BadInput, LimitExceeded
from tests.support import examples, pari

LIMIT = 2**64
LAST_PRIME = LIMIT - 59

numbers = st.integers(1, 200) | st.integers(1, LIMIT - 1)
smooth = st.lists(st.integers(1, 30), max_size=12).map(prod)
primes = numbers.map(lambda n: int(pari().precprime(max(n, 2))))


@examples(100)
@given(numbers | smooth)
@example(1)
@example(2**63)
@example(LIMIT - 1)
@example(LAST_PRIME)
@example((2**32 - 5) ** 2)
@example((2**32 - 5) * (2**32 - 17))
def test_factor_contract(n):
    for q, e in factor(n).items():
        assert pari().isprime(q)
        assert e >= 1
        n, remainder = divmod(n, q**e)
        assert remainder == 0
        assert n % q != 0
    assert n == 1


@examples(100)
@given(primes)
@example(2)
@example(3)
@example(LAST_PRIME)
def test_kronecker_contract(q):
    for k in (3, 4):
        assert kronecker(-k, q) == {1: 1, k - 1: -1}.get(q % k, 0)


def is_accepted_level(p, minus, plus):
    return (
        min(p, minus, plus) > 0
        and pari().isprime(p)
        and pari().moebius(minus) == -1
        and minus % p != 0
        and gcd(p * minus, plus) == 1
        and p * minus * plus < LIMIT
    )


small = st.integers(-2, 110)


@examples(200)
@given(small | st.sampled_from([2, 3, 5, 7]), small, small | numbers)
@example(5, 23, 1)
@example(2, 3, 25)
@example(7, 30, 1)
@example(2, 3, LIMIT // 6 - 1)
@example(2, 3, LIMIT // 6 + 3)
def test_accepted_level(p, minus, plus):
    """The constructor is not translated, so the statement has its own list of conditions."""
    try:
        Level(p, minus, plus)
    except (BadInput, LimitExceeded):
        assert not is_accepted_level(p, minus, plus)
    else:
        assert is_accepted_level(p, minus, plus)
