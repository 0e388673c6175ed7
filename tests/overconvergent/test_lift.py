from dataclasses import replace
from itertools import islice

import pytest
from flint import fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.rational import select_rows
from btquotient.cocycles.padic import chart_moments, moment_floor, oriented_representatives
from btquotient.cocycles.polynomials import action
from btquotient.cocycles.rational_form import to_rational_form
from btquotient.fast.lift import fast_lift
from btquotient.overconvergent.automorphic import classical_forms, classical_up, edge_value
from btquotient.overconvergent.contraction import gain, iterates, iteration_count, moment_count
from btquotient.overconvergent.lift import exact_lift, lift_by_zeros
from btquotient.overconvergent.moments import filtration_level, specialize, tate_action
from tests.support import cocycles, examples, forms, matrices, small_primes, spaces

tiny = spaces(most_dimension=5, most_p=7, weights=(2, 4, 6))


def on_domain(lift):
    return [lift.at(b) for b in oriented_representatives(lift.space)]


def monoid(p):
    entries = st.integers(-20, 20)
    return st.builds(
        lambda a, b, c, d: Matrix(p * a, b, p * c, p * d + 1), entries, entries, entries, entries
    ).filter(lambda s: s.det)


@pytest.mark.checks("5.3", "5.4")
@given(small_primes, st.sampled_from([0, 2, 4]), st.data())
def test_the_action_on_moments_is_an_action_and_specializes(p, n, data):
    s, t, size = data.draw(monoid(p)), data.draw(monoid(p)), n + 8
    moments = fmpq_mat([[j * j + 1] for j in range(size)])
    twice = tate_action(s, p, n, size) * (tate_action(t, p, n, size) * moments)
    once = tate_action(s @ t, p, n, size) * moments
    scale = (s.det * t.det) ** (n // 2)
    assert filtration_level((once - twice) * scale, p) >= size
    assert specialize(tate_action(s, p, n, size) * moments, n) == action(s, n) * specialize(
        moments, n
    )


@pytest.mark.parametrize("s", [Matrix(1, 0, 1, 1), Matrix(1, 0, 0, 3), Matrix(3, 1, 3, 1)])
def test_only_the_monoid_acts(s):
    with pytest.raises(btq.BadInput):
        tate_action(s, 3, 0, 4)


@pytest.mark.checks("5.5", "5.6", "5.7", "5.8")
@given(spaces(most_p=13), st.data())
def test_cocycles_give_forms_that_are_fixed_and_give_them_back(pair, data):
    space, p = cocycles(*pair)._hecke.space, pair[0][0]
    classical, e = classical_forms(space, 60), data.draw(matrices(p, 1))
    for old, new in zip(classical, classical_up(space, classical), strict=True):
        assert new.precision > 40 and new.overlaps(old)
    back = to_rational_form(space.domain.group.splitting, space.n, 80) @ edge_value(
        space, classical, e
    )
    assert back.precision > 10 and back.overlaps(BallMatrix.of_rationals(p, space.values(e), 60))


@pytest.mark.checks("6.1", "6.3", "6.6")
@given(tiny, st.integers(0, 1000))
def test_different_lifts_converge_at_the_proved_rate(pair, seed):
    space, p = cocycles(*pair)._hecke.space, pair[0][0]
    floor, n = moment_floor(space), space.n
    precision = floor + 3 * gain(n) + n + 2
    plain = lift_by_zeros(space, floor, precision)
    noisy = [fmpq_mat(m) for m in plain]
    for k, m in enumerate(noisy):
        for i in range(n + 1, m.nrows()):
            m[i, 0] = fmpq_mat([[(seed + 7 * k + i) * p + 1]])[0, 0] / p ** (i - floor)
    runs = (islice(iterates(space, start, floor, precision), 4) for start in (plain, noisy))
    gaps = [
        min(filtration_level(a - b, p) for a, b in zip(*both, strict=True))
        for both in zip(*runs, strict=True)
    ]
    assert gaps[0] == floor
    assert all(gap >= floor + step * gain(n) for step, gap in enumerate(gaps))


def test_the_lifts_agree_where_the_moments_have_denominators():
    space = cocycles((3, 5, 1))._hecke.space
    space = replace(space, basis=space.basis / 3**8)
    assert moment_floor(space) == -8
    for exact, fast in zip(
        exact_lift(space, 14).scaled, on_domain(fast_lift(space, 14)), strict=True
    ):
        assert exact.rows() == fast.rows()


def test_the_gain_is_attained():
    space = cocycles((7, 2, 1))._hecke.space
    steps = list(islice(iterates(space, lift_by_zeros(space, 0, 8), 0, 8), 9))
    gaps = [
        min(filtration_level(a - b, 7) for a, b in zip(step, steps[-1], strict=True))
        for step in steps[:2]
    ]
    assert gaps[0] == gain(0)
    assert [gain(n) for n in (0, 2, 10)] == [1, 2, 6]
    assert [
        (moment_count(n, d), iteration_count(n, d)) for n, d in ((0, 8), (4, 2), (4, 3), (4, 4))
    ] == [(8, 7), (5, 0), (5, 0), (6, 1)]


@pytest.mark.checks("6.1", "6.3")
@given(tiny, st.integers(1, 7))
def test_the_exact_and_fast_lifts_agree_with_a_finer_one(pair, precision):
    space = cocycles(*pair)._hecke.space
    exact, fast, finer = (
        exact_lift(space, precision),
        fast_lift(space, precision),
        fast_lift(space, precision + 9),
    )
    for a, b, c in zip(exact.scaled, on_domain(fast), on_domain(finer), strict=True):
        assert a.rows() == b.rows() == c.top(fast.size).at_precision(precision).rows()
        assert all(x.valuation >= precision for row in c.rows()[fast.size :] for x in row)


@pytest.mark.checks("6.2", "4.2")
@examples(15)
@given(spaces(most_dimension=5, most_p=3, weights=(2, 4)), st.data())
def test_the_moments_are_the_limits_of_riemann_sums(pair, data):
    space, p, depth, count = cocycles(*pair)._hecke.space, pair[0][0], 4, 6
    g, n = data.draw(matrices(p, 1)), space.n
    steps = [Matrix(p**depth, a, 0, 1) for a in range(p**depth)]
    pieces = chart_moments(space, [g @ s for s in steps], 40)
    taylor = [
        select_rows(tate_action(s, p, n, count).transpose(), range(n + 1)).transpose()
        for s in steps
    ]
    first, *others = (t @ piece for t, piece in zip(taylor, pieces, strict=True))
    error = depth * gain(n) + moment_floor(space) - n // 2
    lifted = BallMatrix.of_balls(forms(*pair).moments(g, count, 12))
    assert sum(others, first).at_precision(error).overlaps(lifted)
