"""The hypotheses of coq/Statements/Balls.v, held against the real functions."""

from hypothesis import example, given
from hypothesis import strategies as st

from btquotient.arithmetic.balls import Ball, generator
from btquotient.arithmetic.integers import primes_below

primes = st.sampled_from(primes_below(3000)) | st.sampled_from([2, 3, 5, 7])


@st.composite
def well_formed(draw, p):
    """A ball made from the invariant alone, with none of the package's constructors."""
    valuation, digits = draw(st.integers(-12, 12)), draw(st.integers(0, 12))
    if digits == 0:
        return Ball(p, 0, 0, valuation, valuation)
    residues = st.integers(0, p**digits - 1)
    a, b = draw(st.tuples(residues, residues).filter(lambda pair: pair[0] % p or pair[1] % p))
    return Ball(p, a, b, valuation, valuation + digits)


@given(primes)
@example(2)
@example(7)
def test_generator_contract(p):
    t, d = generator(p)
    assert type(t) is type(d) is int
    assert all((w * w - t * w - d) % p for w in range(p))


@given(primes.flatmap(lambda p: st.tuples(well_formed(p), well_formed(p))))
def test_Ball_term_contract(balls):
    ball, other = balls
    assert ball._term(other) == other


def test_the_example_has_the_real_generators():
    assert (generator(2), generator(7)) == ((-1, -1), (0, 3))
