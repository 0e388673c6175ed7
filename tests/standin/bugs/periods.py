"""Bugs in Tate periods and in what comes from the L-operator."""

from tests.standin.planting import Bug
from tests.standin.questions import at

ELEVEN = [0, -1, 1, 0, 0]


def scaled(curve, u):
    return [a * u**i for a, i in zip(curve, (1, 2, 3, 4, 6), strict=True)]


BUGS = [
    Bug(
        "minimised-once", "tate_period",
        "The valuation is read from the discriminant, after only one step towards a minimal model.",
        "tate", "    modulus = p ** (order + digits)\n",
        "    order = valuation(discriminant, p) - (12 if c4 % p == 0 else 0)\n"
        "    modulus = p ** (order + digits)\n",
        lambda: [{"p": 11, "curve": scaled(ELEVEN, 121), "digits": 5}],
    ),
    Bug(
        "twenty-terms-of-j", "tate_period", "The expansion of j comes from a table of 20 terms.",
        "tate", "range(1, terms + 1)", "range(1, min(terms, 20) + 1)",
        lambda: [{"p": 11, "curve": ELEVEN, "digits": 30}],
    ),
    Bug(
        "j-is-zero", "tate_period", "It divides by c4 before it knows that j is not integral.",
        "tate", "order = -valuation(j, p)", "order = valuation(1 / j, p)",
        lambda: [{"p": 3, "curve": [0, 0, 1, 0, 0], "digits": 5}],
    ),
    Bug(
        "one-step-short", "tate_period",
        "It takes one step too few, which shows unless the valuation divides the digits.",
        "tate", "steps = terms = digits // order", "steps = terms = digits // order - 1",
        lambda: [{"p": 11, "curve": [0, -1, 1, -10, -20], "digits": 7}],
    ),
    Bug(
        "first-eigenvalue-only", "l_invariant", "A form is chosen by its first eigenvalue alone.",
        "borrowed", "for ell, a in wanted)", "for ell, a in wanted[:1])",
        lambda: [at(7, 2, weight=2, eigenvalues={"3": -2, "5": 1}, digits=5)],
    ),
    Bug(
        "old-forms-skipped", "l_invariant", "Only eigenspaces of dimension one are searched.",
        "borrowed", "if form.degree == 1]", "if len(form.basis) == 1]",
        lambda: [at(7, 2, 3, weight=2, eigenvalues={"5": 0}, digits=5)],
    ),
    Bug(
        "pivot-is-no-unit", "l_invariant",
        "The eigenvalue is read at the first nonzero coordinate, which p may divide.",
        "borrowed", "key=lambda i: valuation(vector[i], p))", "key=lambda i: vector[i] == 0)",
        lambda: [at(3, 7, weight=6, eigenvalues={"17": -2022, "19": 1732}, digits=5)],
    ),
    Bug(
        "cache-forgets-n-plus", "optimal_period", "The cache of spaces is not keyed on N⁺.",
        "borrowed", "key = p, n_minus, n_plus, even", "key = p, n_minus, even",
        lambda: [
            at(7, 2, eigenvalues={"5": 0}, digits=5), at(7, 2, 3, eigenvalues={"5": -2}, digits=5)
        ],
    ),
    Bug(
        "period-in-128-bits", "optimal_period", "The residue of the period is kept in 128 bits.",
        "borrowed", "ball(period.residue,", "ball(period.residue % 2**128,",
        lambda: [at(7, 2, eigenvalues={"3": -2}, digits=50)],
    ),
    Bug(
        "empty-space", "l_polynomial", "A space with no form is a crash.",
        "borrowed", "        return [Fraction(1)]\n", "        return [Fraction(1, size)]\n",
        lambda: [at(2, 3, weight=2, digits=5)],
    ),
    Bug(
        "guard-of-two-poles", "l_polynomial",
        "The guard digits allow for the two worst poles, though a product may meet more.",
        "borrowed", "guard = sum(poles[1:])", "guard = sum(poles[-2:])",
        lambda: [at(2, 3, weight=24, digits=5)],
    ),
    Bug(
        "polygon-uncertain", "slopes", "The polygon is drawn from ten digits, certain or not.",
        "borrowed", "if heights[0] < digits:", "if heights[0] <= digits:",
        lambda: [at(2, 13, 9, weight=2)],
    ),
    Bug(
        "slopes-in-halves", "slopes", "A slope is a float, and is recognised only as a half.",
        "borrowed", "[str(slope)]", "[str(Fraction(round(2 * float(slope)), 2))]",
        lambda: [at(2, 73, weight=2)],
    ),
]  # fmt: skip
