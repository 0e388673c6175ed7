"""Our CM points against published ones. A coordinate is known only up to an automorphism."""

from fractions import Fraction
from itertools import permutations

import btquotient as btq
from tests.published.comparison import require
from tests.support import pari


def with_cm_values(case):
    """For a case of cm_values.json, of any genus. It returns what agrees, or raises."""
    published = {}
    for d, value in case["points"]:
        published.setdefault(d, []).append(value)
    curve = btq.equations(case["D"], case["N"], quotient=case["W"], cm=published)
    ours = {d: [x.value for x in points if x.degree == 1] for d, points in curve.cm.items()}
    if curve.genus == 1:
        require(curve.jacobian == case["ainvs"], "the curve")
        require(are_translates(case, ours, published), "the differences of the points")
        return "the same differences"
    if curve.genus == 2:
        ours = {d: [x for x, _ in points] for d, points in ours.items()}
    require(have_the_same_cross_ratios(ours, published), "the cross-ratios")
    return "the same cross-ratios"


def have_the_same_cross_ratios(first, second):
    """Whether one Möbius map takes each set of values of the first to that of the second."""
    first, second = ({d: set(map(_vector, xs)) for d, xs in t.items()} for t in (first, second))
    if {d: len(xs) for d, xs in first.items()} != {d: len(xs) for d, xs in second.items()}:
        return False
    label = {x: d for d, xs in first.items() for x in sorted(xs)}
    frame = list(label)[:3]
    wanted = _cross_ratios(first, *frame)
    candidates = {x for point in frame for x in second[label[point]]}
    return any(_cross_ratios(second, *image) == wanted for image in permutations(candidates, 3))


def _vector(value):
    return (1, 0) if value == "oo" else Fraction(value).as_integer_ratio()


def _cross_ratios(table, a, b, c):
    def det(x, y):
        return x[0] * y[1] - x[1] * y[0]

    def ratio(x):
        top, bottom = det(x, a) * det(c, b), det(x, b) * det(c, a)
        return Fraction(top, bottom) if bottom else "oo"

    return {d: set(map(ratio, xs)) for d, xs in table.items()}


def are_translates(case, ours, multiples):
    """Whether our points are the published multiples of Q, after a translation and a sign."""
    curve = pari().ellinit(case["ainvs"])

    def offsets(sign):
        for d, (n,) in multiples.items():
            (value,) = ours[d]
            point = [0] if value == "oo" else [pari()(str(x)) for x in value]
            yield str(pari().ellsub(curve, point, pari().ellmul(curve, case["Q"], sign * n)))

    return any(len(set(offsets(sign))) == 1 for sign in (1, -1))
