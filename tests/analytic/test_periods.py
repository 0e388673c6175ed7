from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.analytic.cm import embeddings, obstruction
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.elementary import log
from btquotient.arithmetic.integers import kronecker, primes
from btquotient.arithmetic.level import Level
from btquotient.tree.reduction import moebius
from tests.support import cocycles, domain, forms, label, levels, outside, pari, spaces, triple


@pytest.mark.checks("6.1", "6.2")
@pytest.mark.parametrize("case", outside("tate"), ids=label)
def test_outside_l_invariants_to_every_digit(case):
    space, f = cocycles(triple(case)), forms(triple(case))
    for expected in case["forms"]:
        form = space.eigenform({int(ell): a for ell, a in expected["eigenvalues"].items()})
        assert f.l_invariant(form, expected["precision"]).residue == Fraction(expected["residue"])
        q = f.tate_period(form, 12)
        assert Fraction(expected["residue"]) in log(q) / q.valuation


@pytest.mark.checks("6.1", "6.2")
@pytest.mark.parametrize("case", outside("l_slopes"), ids=label)
def test_outside_slopes(case):
    assert list(map(str, forms(triple(case), case["weight"]).l_slopes)) == case["valuations"]


@pytest.mark.parametrize(
    ("level", "curve"),
    [
        ((7, 2, 1), [1, 0, 1, 4, -6]),
        ((2, 7, 1), [1, 0, 1, 4, -6]),
        ((3, 5, 1), [1, 1, 1, -10, -10]),
        ((2, 13, 1), [1, -1, 1, -3, 3]),
        ((3, 2, 7), [1, 1, 1, -4, 5]),
    ],
)
def test_a_tate_period_has_the_j_invariant_of_an_isogenous_curve(level, curve):
    q = forms(level).tate_period(cocycles(level).eigenform_of_curve(curve), 20)
    series = [int(c) for c in pari()("Vec(ellj(x + O(x^42)))")]
    j = sum(q ** (k - 1) * c for k, c in enumerate(series) if k != 1) + series[1]
    isogenous = pari()(f"[ellinit(e).j | e <- ellisomat(ellinit({curve}), 0, 1)[1]]")
    assert j.precision - j.valuation == 20
    assert any(Fraction(str(candidate)) in j for candidate in isogenous)


@pytest.mark.parametrize(
    ("level", "curve"),
    [
        ((5, 2, 3), [1, 0, 1, 1, 2]),
        ((3, 2, 5), [1, 0, 1, 1, 2]),
        ((2, 3, 5), [1, 0, 1, 1, 2]),
        ((2, 7, 1), [1, 0, 1, 4, -6]),
        ((3, 5, 1), [1, 1, 1, -10, -10]),
        ((13, 2, 1), [1, -1, 1, -3, 3]),
    ],
)
def test_each_curve_of_a_class_has_its_own_period_and_one_has_the_optimal(level, curve):
    f, form, periods = forms(level), cocycles(level).eigenform_of_curve(curve), []
    for model in pari()(f"ellisomat(ellinit({curve}), 0, 1)[1]"):
        periods.append(q := f.tate_period_of_curve(model, 15))
        # PARI's own period is no judge: at p = 2 it is wrong when its valuation is 1.
        ratio = pari()(f"ellj({q}) / ellinit({model}).j")
        assert btq.Ball.of(q.p, 1, precision=15) == btq.Ball.of(q.p, ratio, precision=15)
        assert q.precision == q.valuation + 15
        assert f.l_invariant(form, 20) in log(q) / q.valuation
    assert f.optimal_tate_period(form, 15) in periods and len(set(periods)) > 1


@given(spaces(most_dimension=6, most_p=13, weights=(2,)))
def test_periods_are_symmetric_rational_and_valued_by_monodromy(pair):
    periods = forms(*pair).period_matrix(6)
    assert periods == [list(column) for column in zip(*periods, strict=True)]
    assert [tuple(q.valuation for q in row) for row in periods] == domain(
        pair[0]
    ).monodromy_pairing()
    assert not any(q.b for row in periods for q in row)


@given(spaces(most_dimension=8, most_p=7))
def test_the_l_operator_commutes_with_hecke(pair):
    operator, hecke = BallMatrix.of_balls(forms(*pair).l_operator(25)), cocycles(*pair)._hecke
    t = hecke.operator(next(primes(hecke.level.conductor)))
    assert (t @ operator).precision > 5 and (t @ operator).overlaps(operator @ t)


def test_periods_are_refused_where_they_make_no_sense():
    with pytest.raises(btq.BadInput, match="weight 2"):
        forms((7, 2, 1), 4).period_matrix(5)
    with pytest.raises(btq.BadInput, match="rational"):
        forms((5, 13, 1)).l_invariant(cocycles((5, 13, 1)).eigenforms()[1], 5)
    with pytest.raises(btq.BadInput, match="another space"):
        forms((7, 2, 1)).l_invariant(cocycles((5, 13, 1)).eigenforms()[0], 5)
    with pytest.raises(btq.BadInput, match="no forms"):
        forms((3, 2, 1))


@given(
    levels(),
    st.lists(
        st.sampled_from([d for d in range(-3, -260, -1) if d % 4 < 2]), min_size=8, max_size=8
    ),
)
def test_embeddings_exist_unless_obstructed_and_fix_their_points(level, discriminants):
    inner, p = domain(level)._domain, level[0]
    for d in discriminants:
        found = embeddings(inner, d)  # which checks Eichler's count
        assert bool(found) == (obstruction(Level(*level), d) is None)
        for z in found[:2]:
            order = inner.group.order
            assert (order.trace(z.root), order.norm(z.root)) == (0, -d * z.vertex.det**2)
            if kronecker(d, p) == -1:
                image = moebius(inner.group.splitting.modulo(200)(z.root), z.at_precision(60))
                assert image.rounded(15) == z.at_precision(15)


@pytest.mark.parametrize(
    ("d", "cause"),
    [
        (-3, "13 divides N- and splits"),
        (-4 * 169, "the conductor"),
        (-11, "not inert"),
        (-5, "discriminant"),
        (-(10**8), "limit"),
    ],
)
def test_absent_cm_points_come_with_the_reason(d, cause):
    with pytest.raises(btq.BadInput, match=cause):
        domain((5, 13, 1)).cm_points(d)
