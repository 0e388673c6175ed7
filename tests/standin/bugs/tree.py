"""Bugs in normal forms, reduction, homs and the action on moments."""

from tests.standin.planting import Bug
from tests.standin.questions import homs

BUGS = [
    Bug(
        "product-overflows", "normalization", "A product wraps around at 64 bits.",
        "tree", "c * inverse % modulus", "((c * inverse + 2**63) % 2**64 - 2**63) % modulus",
        lambda: [{"p": 7, "kind": "vertex", "matrix": [3, 0, 7**13 - 1, 7**13]}],
    ),
    Bug(
        "float-division", "normalization", "Powers of p are divided out in floating point.",
        "tree", "g = [x // p for x in g]", "g = [int(x / p) for x in g]",
        lambda: [{"p": 3, "kind": "vertex", "matrix": [3, 0, 3**36 + 3, 3**38]}],
    ),
    Bug(
        "zero-matrix-loops", "normalization",
        "Powers of p are divided out before the test for a singular matrix, so 0 never returns.",
        "tree", "require(det(g) != 0,", "require(det(_without_p(g, p)) != 0,",
        lambda: [{"p": 2, "kind": "vertex", "matrix": [0, 0, 0, 0]}],
    ),
    Bug(
        "twenty-digit-inverse", "normalization", "Units are inverted to a fixed 20 digits.",
        "tree", "pow(a // p**m, -1, modulus)", "pow(a // p**m, -1, p**20)",
        lambda: [{"p": 2, "kind": "vertex", "matrix": [3, 0, 1, 2**22]}],
    ),
    Bug(
        "boundary-by-remainder", "reduction",
        "Whether the ball meets Q_p is tested with a remainder, which fails for fractions.",
        "tree", "require(valuation(b, p) < precision,", "require(b % Fraction(p) ** precision,",
        lambda: [{"p": 2, "a": "0", "b": "2/3", "precision": 1}],
    ),
    Bug(
        "one-denominator", "reduction", "Only the denominator of a is cleared, and b is truncated.",
        "tree", "primitive((b, a, 0, 1))", "[int(x * a.denominator) for x in (b, a, 0, 1)]",
        lambda: [{"p": 2, "a": "0", "b": "3/2", "precision": 4}],
    ),
    Bug(
        "norm-keeps-units", "homs", "The norm that is sought keeps the units of the determinants.",
        "homs", "2 * p**distance) // 2", "2 * abs(det(u) * det(v))) // 2",
        lambda: [homs((5, 2, 1), "vertex", [1, 0, 0, 1], [3, 0, 0, 1])],
    ),
    Bug(
        "gram-overflows", "homs", "The reduced Gram matrix is stored in 32 bits.",
        "homs", "[[int(x) for x in row] for row in gram",
        "[[(int(x) + 2**31) % 2**32 - 2**31 for x in row] for row in gram",
        lambda: [homs((5, 2, 1), "vertex", [1, 0, 0, 5**7], [1, 0, 0, 5**7])],
    ),
    Bug(
        "eight-digit-splitting", "homs", "The splitting is kept to a fixed 8 digits.",
        "homs", "times(adjugate(v), image, u)", "times(adjugate(v), [x % p**8 for x in image], u)",
        lambda: [homs((2, 19, 1), "vertex", [1, 0, 0, 2**12], [1, 0, 0, 2**12])],
    ),
    Bug(
        "determinant-unsigned", "contraction", "The factor det^(-n/2) loses its sign.",
        "moments", "det(s) ** (n // 2)", "abs(det(s)) ** (n // 2)",
        lambda: [{"p": 3, "weight": 4, "moments": [1], "level": 1, "matrix": [-1, 0, 0, 1]}],
    ),
    Bug(
        "corner-unchecked", "contraction", "Nothing checks that p divides c.",
        "moments", "c % p == 0 and d % p != 0", "d % p != 0",
        lambda: [{"p": 2, "weight": 2, "moments": [1], "level": 1, "matrix": [1, 0, 1, 1]}],
    ),
    Bug(
        "series-cut-at-level", "contraction",
        "The series stops at the level, though the determinant brings later terms back.",
        "moments", "terms = len(moments)", "terms = level",
        lambda: [{"p": 2, "weight": 4, "moments": [0, 1], "level": 1, "matrix": [2, 1, 2, 3]}],
    ),
]  # fmt: skip
