"""True certificates of lifts are accepted, and one changed digit or field is rejected."""

import json
from fractions import Fraction
from functools import cache

import jsonschema
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.matrices import Matrix
from btquotient.oracle.certificates import setting_fields
from btquotient.oracle.documents import unramified
from btquotient.tree.adjacency import target
from tests.oracle.test_checker import leaves, rejected, schema, with_entry
from tests.support import cocycles, domain, examples, forms, points, run, spaces

# p = 2 and 3, torsion of orders 2 and 3, squares in N⁺, and floors below 0.
CASES = [
    ((2, 13, 1), 2), ((2, 3, 1), 8), ((2, 5, 9), 2), ((2, 7, 1), 4), ((3, 2, 1), 6),
    ((3, 5, 4), 2), ((5, 3, 1), 4), ((7, 2, 1), 2), ((7, 2, 1), 4), ((13, 2, 1), 2),
]  # fmt: skip
cases = st.sampled_from(CASES)


@cache
def _text(level, weight, digits):
    at = ["w", f"1/3 + {level[0]}*w", f"5 + w/{level[0]}"]
    return json.dumps(btq.certificate(forms(level, weight), digits=digits, at=at))


def certificate(level, weight=2, digits=6):
    return json.loads(_text(level, weight, digits))


@pytest.mark.parametrize(("level", "weight"), CASES)
def test_the_exact_and_the_fast_lift_give_one_true_certificate(level, weight):
    exact = btq.rigid_forms(btq.harmonic_cocycles(domain(level), weight, exact=True))
    given = btq.certificate(exact, digits=5, at=["1 + w"])
    assert given == btq.certificate(forms(level, weight), digits=5, at=["1 + w"])
    assert btq.check(given).endswith(
        f"cocycles of weight {weight}: {cocycles(level, weight).dimension}; "
        f"their moments modulo Fil^{4 + weight // 2}; points with values: 1"
    )


@examples(30)
@given(spaces(most_dimension=8, most_p=13), st.integers(1, 8), st.data())
def test_true_lifts_are_accepted_and_their_values_have_the_digits_asked(pair, digits, data):
    space, p = cocycles(*pair), pair[0][0]
    size, scale = space.dimension, Fraction(p) ** data.draw(st.integers(-3, 4)) / 11
    coordinates = data.draw(st.lists(st.integers(-3, 3), min_size=size, max_size=size))
    form = btq.rigid_form(space.cocycle(coordinates) * scale)
    at = data.draw(st.lists(points(p, deepest=3), max_size=2))
    given = btq.certificate(form, digits=digits, at=at)
    assert btq.check(given)
    assert [x["values"] for x in given["points"]] == [[unramified(form(z, digits))] for z in at]
    assert given["precision"] >= digits and (at or given["precision"] == digits)


def test_the_moments_are_those_that_the_form_gives():
    given, form = certificate((2, 7, 1), 4), forms((2, 7, 1), 4).basis[1]
    assert given["floor"] < 0
    jsonschema.validate(given, schema("lift"))
    for disc in given["discs"]:
        stated = disc["moments"][1]
        true = form.moments(disc["matrix"], len(stated) + 3, given["precision"])
        least = [x.rounded(given["precision"] - i).residue for i, x in enumerate(true)]
        assert least == [*map(Fraction, stated), 0, 0, 0]


@pytest.mark.parametrize(
    ("level", "weight", "z"),
    [
        ((2, 13, 1), 2, "1/3 + 2^40*w"),
        ((2, 13, 1), 2, "w/2^300"),
        ((3, 2, 1), 6, "1/3^50 + w"),
        ((3, 2, 1), 6, "-7/5 - 2/3^9*w"),
    ],
)
def test_deep_points_and_points_near_infinity(level, weight, z):
    given = btq.certificate(forms(level, weight), digits=4, at=[z])
    assert btq.check(given) and "precision" not in given["points"][0]["point"]


@pytest.mark.parametrize(
    ("level", "weight", "z"),
    [
        ((7, 2, 1), 4, lambda: "(1 + 7*sqrt(-11))/2"),
        ((2, 3, 1), 8, lambda: "sqrt(5)"),
        ((7, 2, 1), 2, lambda: "3 + w + O(7^20)"),
        ((7, 2, 1), 2, lambda: "1/3^9000 + w"),
        ((7, 2, 1), 2, lambda: domain((7, 2, 1)).cm_points(-11)[0]),
    ],
)
def test_any_other_point_becomes_a_ball_with_no_digit_to_spare(level, weight, z):
    given = btq.certificate(forms(level, weight), digits=5, at=[z()])
    (item,), p = given["points"], level[0]
    a, b, precision = (
        Fraction(item["point"]["a"]),
        Fraction(item["point"]["b"]),
        item["point"]["precision"],
    )
    assert btq.check(given)
    assert btq.Ball.of(p, a, b, precision=precision) == btq.point(p, z()).at_precision(precision)
    elsewhere = f"{a + p**precision} + ({b - p**precision})*w"
    assert item["values"] == list(map(unramified, forms(level, weight).values(elsewhere, 5)))

    coarser = btq.Ball.of(p, a, b, precision=precision - 1)
    item["point"] = dict(zip("ab", map(str, coarser.coordinates), strict=True))
    item["point"]["precision"] = precision - 1
    rejected(given, "give only precision 4$")
    with pytest.raises(btq.InsufficientPrecision, match=f"the certificate needs {precision}$"):
        btq.certificate(forms(level, weight), digits=5, at=[coarser])


def with_digit_changed(residue, p, position, step):
    """Change the digit at p^position, to another digit."""
    unit = Fraction(p) ** position
    digit = Fraction(residue) // unit % p
    return str(Fraction(residue) + ((digit + step) % p - digit) * unit)


ends_and_middle = st.sampled_from([0, 1]) | st.fractions(0, 1)


def between(first, last, share):
    return first + int(share * (last - first))


@examples(300)
@given(
    cases,
    st.integers(0, 99),
    st.integers(0, 99),
    ends_and_middle,
    ends_and_middle,
    st.integers(0, 99),
)
@example(CASES[1], 1, 0, 1, 1, 0)
def test_one_changed_digit_of_a_moment_is_rejected(case, disc, form, degree, place, step):
    given, p = certificate(*case) | {"points": []}, case[0][0]
    disc, form = disc % len(given["discs"]), form % len(given["cocycles"])
    row = given["discs"][disc]["moments"][form]
    i = between(0, len(row) - 1, degree)
    position = between(given["floor"] - case[1] // 2 + 1, given["precision"] - i - 1, place)
    row[i] = with_digit_changed(row[i], p, position, 1 + step % (p - 1))
    rejected(given, r"^\$\.discs\[\d+\]\.moments")


@pytest.mark.parametrize("case", [((2, 3, 1), 8), ((3, 2, 1), 6), ((7, 2, 1), 2)])
def test_the_last_digit_of_every_moment_is_checked(case):
    true, p = btq.certificate(forms(*case), digits=4), case[0][0]
    for path in (path for path in leaves(true) if path[2:3] == ("moments",)):
        given, last = json.loads(json.dumps(true)), 3 - path[-1]
        rejected(with_entry(given, path, lambda x, k=last: with_digit_changed(x, p, k, 1)))


@examples(150)
@given(
    cases,
    st.integers(0, 2),
    st.integers(0, 99),
    st.sampled_from("ab"),
    ends_and_middle,
    st.integers(0, 99),
)
def test_one_changed_digit_of_a_value_is_rejected(case, point, form, key, place, step):
    given, p = certificate(*case), case[0][0]
    value = given["points"][point]["values"][form % len(given["cocycles"])][key]
    position = between(-3, value["precision"] - 1, place)
    value["residue"] = with_digit_changed(value["residue"], p, position, 1 + step % (p - 1))
    rejected(given, rf"^\$\.points\[{point}\]\.values.*{key}\.residue")


@examples(150)
@given(
    cases,
    st.sampled_from(["discs", "points"]),
    st.integers(0, 10**6),
    st.integers(0, 99),
    st.integers(1, 9),
)
def test_one_changed_decimal_digit_is_rejected(case, part, index, place, step):
    given = certificate(*case)
    paths = [x for x in leaves(given[part], (part,)) if "moments" in x or "residue" in x]

    def changed(text):
        places = [k for k, character in enumerate(text) if character.isdigit()]
        k = places[place % len(places)]
        return f"{text[:k]}{(int(text[k]) + step) % 10}{text[k + 1 :]}"

    with pytest.raises((btq.ClaimFails, btq.BadInput), match=rf"^\$\.{part}"):
        btq.check(with_entry(given, paths[index % len(paths)], changed))


def is_the_same_disc(level, given, first, second):
    """By the library's own action, whether a changed term is as good a witness."""
    group, p = domain(level)._domain.group, level[0]

    def image(term):
        x = tuple(term["element"])
        if term["sign"] not in (1, -1) or not 0 <= term["edge"] < len(given["discs"]) // 2:
            return None
        if group.order.norm(x) not in [p ** (2 * k) for k in range(30)]:
            return None
        chart = Matrix(*given["discs"][2 * term["edge"] + (term["sign"] < 0)]["matrix"])
        return group.move_edge(x, chart)

    assert target(image(first), p) in [v.matrix for v in domain(level).vertices]
    return image(first) == image(second)


@examples(150)
@given(cases, st.integers(0, 10**6), st.sampled_from([1, -1, 2, -2]))
def test_one_changed_field_of_a_term_is_rejected_unless_it_is_as_good(case, index, step):
    given, true = certificate(*case), certificate(*case)
    given["domain"] |= setting_fields(domain(case[0])._domain.group, 60)
    paths = list(leaves(given["terms"], ("terms",)))
    _, vertex, k, *_ = path = paths[index % len(paths)]
    with_entry(given, path, lambda value: value + step)
    if is_the_same_disc(case[0], given, true["terms"][vertex][k], given["terms"][vertex][k]):
        assert btq.check(given)
    else:
        rejected(given, rf"^\$\.terms\[{vertex}\]")


@pytest.mark.parametrize(
    ("arguments", "kind", "cause"),
    [
        ({"digits": 0}, btq.BadInput, "at least 1"),
        ({"digits": 5, "hecke": [3]}, btq.BadInput, "a lift has no operators"),
        ({"digits": 5, "atkin_lehner": [2]}, btq.BadInput, "a lift has no operators"),
        ({"digits": 5, "at": ["3"]}, btq.BadInput, "boundary"),
        ({"digits": 1001}, btq.LimitExceeded, "--max-digits"),
    ],
)
def test_what_makes_no_sense_is_refused(arguments, kind, cause):
    with pytest.raises(kind, match=cause):
        btq.certificate(forms((7, 2, 1)), **arguments)


def test_what_the_checker_could_not_read_is_refused_before_the_lift():
    with pytest.raises(btq.LimitExceeded, match="13000 bits"):
        btq.certificate(forms((7, 2, 1), 8), digits=900, at=["7^900*w"])


def test_the_command():
    words = "lift", 7, 2, "--digits", 6, "--at", "w", "1/3 + 7*w", "--at", "5 + w/7"
    written = run(*words, "--json").stdout
    assert json.loads(written) == certificate((7, 2, 1))
    assert run("check", "-", input=written).stdout.endswith("points with values: 3\n")
    assert f"  at w:\n    f_0: {forms((7, 2, 1)).values('w', 6)[0]}\n" in run(*words).stdout
    assert json.loads(run("schema", "lift").stdout) == schema("lift")
    empty = run("lift", 3, 2, "--digits", 5)
    assert empty.returncode == 2 and "there are no forms" in empty.stderr


@pytest.mark.slow
@examples(400)
@given(spaces(weights=(2, 4, 6, 8, 12, 20)), st.integers(1, 40), st.data())
def test_larger_lifts_are_accepted_and_their_last_digits_are_checked(pair, digits, data):
    p = pair[0][0]
    given = btq.certificate(forms(*pair), digits=digits, at=[data.draw(points(p, deepest=2))])
    assert btq.check(given)
    row = data.draw(st.sampled_from([row for disc in given["discs"] for row in disc["moments"]]))
    i = data.draw(st.integers(0, len(row) - 1))
    row[i] = with_digit_changed(row[i], p, given["precision"] - i - 1, 1)
    rejected(given, r"^\$\.discs")
