"""The hypotheses of coq/Statements/Contraction.v, held against the real functions."""

from hypothesis import given
from hypothesis import strategies as st

from btquotient.arithmetic.integers import rational_valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.rational import fraction_rows
from btquotient.cocycles.padic import moment_floor, oriented_representatives
from btquotient.overconvergent.automorphic import locate
from btquotient.overconvergent.contraction import moment_count
from btquotient.overconvergent.lift import lift_by_zeros
from tests.support import cocycles, spaces

small_spaces = spaces(most_dimension=8, most_p=13).map(lambda pair: cocycles(*pair)._hecke.space)


@given(small_spaces)
def test_oriented_representatives_contract(space):
    representatives = oriented_representatives(space)
    assert representatives
    assert representatives == oriented_representatives(space)


@given(small_spaces, st.integers(0, 12), st.integers(0, 40))
def test_locate_contract(space, precision, finer_by):
    p, representatives = space.domain.group.p, oriented_representatives(space)
    for g in (b @ Matrix(p, a, 0, 1) for b in representatives for a in range(p)):
        found, truth = (locate(space.domain, g, k) for k in (precision, precision + finer_by))
        for index, tau in (found, truth):
            assert 0 <= index < len(representatives)
            assert tau.det % p != 0
            assert tau.c % p == 0
        assert found.at == truth.at
        for name in "abcd":
            difference = getattr(found.matrix, name) - getattr(truth.matrix, name)
            assert difference % p ** (precision + 1) == 0


@given(small_spaces, st.integers(1, 12))
def test_ready_to_lift(space, precision):
    """What exact_lift hands to iterates is a stored lift by zeros, in Fil^floor."""
    p, n, floor = space.domain.group.p, space.n, moment_floor(space)
    assert n >= 0
    assert n % 2 == 0
    assert floor <= precision
    start = lift_by_zeros(space, floor, precision)
    assert len(start) == len(oriented_representatives(space))
    for value in start:
        assert value.nrows() == moment_count(n, precision - floor)
        assert value.ncols() == space.dimension
        for i, row in enumerate(fraction_rows(value)):
            assert all(x == 0 or (i <= n and rational_valuation(x, p) >= floor - i) for x in row)
