"""The verdict on one answer."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from btquotient.oracle.conformance.judging import Case, judge
from btquotient.oracle.conformance.program import Reply
from btquotient.oracle.questions.answers import answer
from tests.support import pari

CURVE = [0, -1, 1, -10, -20]


def period(digits):
    question = {"p": 11, "curve": CURVE, "digits": digits}
    return Case("tate_period", question, answer("tate_period", question))


def true_period():
    """From PARI. Its valuation is 5."""
    return int(pari()(f"lift(ellinit({CURVE}, O(11^90)).tate[3])"))


def verdict(case, got):
    return judge(case, Reply(got)).verdict


@given(st.integers(1, 12), st.integers(-3, 70), st.integers(-50, 50))
def test_a_ball_that_holds_the_truth_never_fails(digits, precision, multiple):
    residue = true_period() + multiple * Fraction(11) ** precision
    found = verdict(period(digits), {"residue": str(residue), "precision": precision})
    beyond_valuation = precision - 5
    if beyond_valuation < digits:
        assert found == ("short" if beyond_valuation > 0 else "empty")
    else:
        assert found == ("right" if beyond_valuation <= digits + 32 else "beyond")


@given(st.integers(1, 12), st.data())
def test_a_ball_with_one_wrong_digit_always_fails(digits, data):
    place = data.draw(st.integers(-3, 5 + digits + 31))
    precision = place + data.draw(st.integers(1, 5))
    residue = true_period() + data.draw(st.integers(1, 10)) * Fraction(11) ** place
    outcome = judge(period(digits), Reply({"residue": str(residue), "precision": precision}))
    nearly = place >= 5 + digits or (place > 5 and precision - place <= 2)
    assert outcome.verdict == ("overstated" if nearly else "wrong")
    assert outcome.detail == f"$ is right only modulo 11^{place}, not 11^{precision}"
    assert outcome.expected["precision"] > place


@pytest.mark.parametrize(
    ("got", "found"),
    [
        (lambda q: {"residue": q % 11**9, "precision": 10**100}, "overstated"),
        (lambda q: {"residue": 1, "precision": -(10**100)}, "empty"),
        (lambda q: {"residue": "1/" + "9" * 10**5, "precision": 9}, "wrong"),
        (lambda q: {"residue": q, "precision": "9"}, "right"),
        (lambda q: q % 11**9, "right"),
        (lambda q: q % 11**8, "overstated"),
        (lambda q: {"residue": "1/0", "precision": 9}, "garbage"),
        (lambda q: {"residue": q}, "garbage"),
        (lambda q: {"residue": q, "precision": None}, "garbage"),
        (lambda q: [q], "garbage"),
    ],
)
def test_odd_balls(got, found):
    assert verdict(period(4), got(true_period())) == found


def test_each_ball_of_a_list_is_judged_by_its_own_precision():
    question = {"p": 7, "n_minus": 2, "n_plus": 1, "weight": 4, "digits": 5}
    case = Case("l_polynomial", question, answer("l_polynomial", question))
    fine = answer("l_polynomial", question | {"digits": 9})
    coarse = answer("l_polynomial", question | {"digits": 2})
    assert verdict(case, [fine[0], case.expected[1]["residue"], 1]) == "right"
    assert verdict(case, [fine[0], coarse[1], 1]) == "short"
    assert verdict(case, [coarse[0], fine[1] | {"precision": 12}, 1]) == "overstated"
    assert verdict(case, [fine[0], fine[1], -1]) == verdict(case, fine[:2]) == "wrong"


@pytest.mark.parametrize(
    ("expected", "got", "found"),
    [
        (["1" + "0" * 20, 1], [10**20, "1"], "right"),
        (["-1/2", "3"], ["-2/4", 3], "right"),
        ({"a": [1], "b": []}, {"b": [], "a": [1]}, "right"),
        ([1, 2], [2, 1], "wrong"),
        ([1, 2], [1, 2, 0], "wrong"),
        (1, True, "garbage"),
        (0, [], "garbage"),
        ({"a": 1}, {"a": 1, "b": 1}, "garbage"),
        (0, None, "refused"),
        (None, 0, "accepted"),
        (None, None, "right"),
        (None, {"out_of_scope": "p = 2"}, "out_of_scope"),
    ],
)
def test_exact_answers_are_compared_by_value(expected, got, found):
    assert verdict(Case("hecke", {}, expected), got) == found
