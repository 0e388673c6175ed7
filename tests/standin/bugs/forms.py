"""Bugs in the lift, and in the values and integrals of a form."""

from tests.standin.planting import Bug
from tests.standin.questions import form, point

W = point(0, 1)

BUGS = [
    Bug(
        "fixed-guard-for-deep-points", "value",
        "Four guard digits stand in for those that a point near the boundary needs.",
        "integrals", "max(digits - valuation(scale, p), 1)", "digits + 4",
        lambda: [form((7, 2, 1), z=point(1, 7**8), digits=3)],
    ),
    Bug(
        "cache-forgets-the-cocycle", "value", "The cache of lifts is not keyed on the cocycle.",
        "lift", "json.dumps(domain), json.dumps(measures)", "json.dumps(domain), self.n",
        lambda: [form((13, 2, 1), 2, c, z=W, digits=3) for c in ((1, 0), (0, 1))],
    ),
    Bug(
        "walk-of-six-steps", "value", "The walk to the domain gives up after six steps.",
        "domain", "        while True:\n", "        for _ in range(6):\n",
        lambda: [form((7, 2, 1), z=point(1, 7**8), digits=3)],
    ),
    Bug(
        "determinant-of-weight-4", "value",
        "In U_p the factor det^(-n/2) is det^(-1) in every weight above 2.",
        "lift", "pow(a * d - b * c, -h, modulus)", "pow(a * d - b * c, -min(h, 1), modulus)",
        lambda: [form((3, 2, 1), 6, z=W, digits=10)],
    ),
    Bug(
        "order-for-factorial", "derivative", "The factor r! is r.",
        "integrals", "factorial(order)", "max(order, 1)",
        lambda: [form((7, 2, 1), z=W, order=3, digits=3)],
    ),
    Bug(
        "guard-of-a-first-derivative", "derivative",
        "The guard digits are those of a first derivative, whatever the order.",
        "integrals", "max(digits - valuation(scale, p), 1)",
        "max(digits + form.shift + (n // 2 + 2) * max(valuation(z.b, p), 0), 1)",
        lambda: [form((7, 2, 1), z=point(1, 49), order=3, digits=3)],
    ),
    Bug(
        "guard-ignores-depth", "coleman", "The guard digits do not grow with the depth of a disc.",
        "integrals", "h * (depth + 1)", "h * 3",
        lambda: [form((5, 2, 1), 4, start=W, end=point(1, 5**9), digits=3)],
    ),
    Bug(
        "three-digits-for-the-logarithm", "coleman",
        "Three guard digits pay for the denominators of the logarithm, however long its series.",
        "integrals", "needed + log_guard(p, needed + n)", "needed + 3",
        lambda: [form((2, 7, 1), start=W, end=point(1, 2), digits=32)],
    ),
    Bug(
        "path-from-the-root", "coleman", "The path is taken to start at v0.",
        "integrals", "(vertex_under(start), vertex_under(end), p)\n    charts",
        "((1, 0, 0, 1), vertex_under(end), p)\n    charts",
        lambda: [form((7, 2, 1), start=point(1, 7), end=W, digits=3)],
    ),
    Bug(
        "exponential-at-2", "multiplicative",
        "At p = 2 the discs are not halved, so the exponential need not converge.",
        "integrals", "if p == 2:", "if p < 2:",
        lambda: [form((2, 7, 1), start=W, end=point(1, 1), digits=6)],
    ),
    Bug(
        "twenty-terms-of-exp", "multiplicative", "The exponential has a fixed 20 terms.",
        "quadratic", "range(1, 2 * digits)", "range(1, 20)",
        lambda: [form((7, 2, 1), start=W, end=point(1, 7), digits=30)],
    ),
    Bug(
        "start-unchecked", "multiplicative", "Only the end of the path is checked to lie off Q_p.",
        "integrals", "start, end, digits, p = point(form, start),",
        "start, end, digits, p = Number(*map(Fraction, start.values()), *form.polynomial[:2]),",
        lambda: [form((7, 2, 1), start=point(1, 0), end=W, digits=3)],
    ),
]  # fmt: skip
