"""The smallest input on which a bug shows, by trying every one. It uses no list of the hunt's.

Inputs are ordered as the hunt orders them: by pN⁻N⁺, then by the level, then by the other keys.
"""

from itertools import count, product
from math import gcd

from tests.standin.planting import answers, reply
from tests.standin.program.arithmetic import divisors
from tests.standin.questions import at

_WEIGHTS = range(2, 26, 2)
OTHER_KEYS = {
    "genus": lambda whole: {},
    "graph": lambda whole: {},
    "dimension": lambda whole: {"weight": _WEIGHTS},
    "embeddings": lambda whole: {"discriminant": range(-1, -501, -1)},
    "atkin_lehner": lambda whole: {"weight": _WEIGHTS, "q": range(1, whole + 1)},
    "hecke": lambda whole: {
        "weight": _WEIGHTS,
        "ell": [ell for ell in range(1, 50) if gcd(ell, whole) == 1],
    },
}


def inputs(kind):
    for whole in count(1):
        others = OTHER_KEYS[kind](whole)
        for p in divisors(whole):
            for n_minus, values in product(divisors(whole // p), product(*others.values())):
                keys = dict(zip(others, values, strict=True))
                yield at(p, n_minus, whole // (p * n_minus), **keys)


def smallest(bug):
    right, wrong = answers(), answers(bug)
    differing = (
        q for q in inputs(bug.kind) if reply(right, bug.kind, q) != reply(wrong, bug.kind, q)
    )
    return next(differing)
