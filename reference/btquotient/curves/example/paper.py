"""Section 6.2, step by step: the curve X₀^106(1) of genus 4, uniformised at 53.

This follows the paper's own route, which needs rational eigenforms and a choice made by eye.
`curves.equations` needs neither. The result is conjectural.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod

from flint import fmpz_poly

from btquotient.analytic.evaluation import values
from btquotient.analytic.forms import RigidForms
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball, power_product
from btquotient.arithmetic.integers import divisors, prime_support, valuation
from btquotient.arithmetic.rational import beside
from btquotient.cocycles.eigenforms import HeckeOrbit, hecke_orbits
from btquotient.cocycles.hecke import HeckeAlgebra
from btquotient.curves.example.fixed_points import square_classes
from btquotient.curves.example.invariants import invariant_exponents
from btquotient.curves.models.graded import Form, Monomial, monomials, ring, terms
from btquotient.curves.recognition.frame import sample_points
from btquotient.curves.recognition.guessing import rational
from btquotient.curves.traces import fixed_discriminants
from btquotient.errors import Undecided

Relation = dict[Monomial, Ball]

_FIXED = (2, 4, 7, 8)
"""The coefficients that the paper keeps free: a₂, a₄, b₂ and b₃, among a₀, ..., a₄, b₀, ..., b₄."""


@dataclass(frozen=True)
class Derivation:
    """What each step found."""

    supports: tuple[list[Monomial], list[Monomial]]
    invariants: list[Fraction]
    candidates: dict[str, list[int]]
    twists: dict[str, int]
    quadric: Form
    cubic: Form


def derive(forms: RigidForms, digits: int) -> Derivation:
    """All the steps, for the forms of weight 2 at (53, 2, 1)."""
    points = canonical_points(forms, ordered_eigenforms(HeckeAlgebra(forms.space)), digits)
    quadric = relation(points, monomials(4, 2))
    # The cubic is determined modulo the quadric: use that to clear x₃², as the paper does.
    cubic = relation(points, [m for m in monomials(4, 3) if m[3] < 2])
    weights, coefficients = [*quadric, *cubic], [*quadric.values(), *cubic.values()]
    exponents = invariant_exponents(weights, _FIXED)
    found = {i: rational(power_product(coefficients, e)) for i, e in exponents.items()}

    def equations(a: int, b: int) -> list[Form]:
        """Rescaling brings the free coefficients to (B, A, B, B), with A and B squarefree."""
        free = dict(zip(_FIXED, (b, a, b, b), strict=True))
        values = free | {
            i: x / prod(Fraction(free[j]) ** exponents[i][j] for j in free)
            for i, x in found.items()
        }
        parts = range(len(quadric)), range(len(quadric), len(weights))
        return [_integral({weights[i]: Fraction(values[i]) for i in part}) for part in parts]

    candidates = {
        "A": class_field_candidates(equations(1, 1), 53, 1, 3),
        "B": class_field_candidates(equations(1, 1), 106, 3, 1),
    }
    twists = {
        "A": with_parity_of(coefficients[_FIXED[1]], candidates["A"]),
        "B": with_parity_of(coefficients[_FIXED[0]], candidates["B"]),
    }
    supports, final = (list(quadric), list(cubic)), equations(twists["A"], twists["B"])
    return Derivation(supports, list(found.values()), candidates, twists, *final)


def ordered_eigenforms(hecke: HeckeAlgebra) -> list[HeckeOrbit]:
    """x₀ and x₂ share their signs; w₅₃ moves x₁ against those, and w₁₀₆ moves x₃."""
    orbits = hecke_orbits(hecke)
    signs = [orbit.atkin_lehner_signs for orbit in orbits]
    x0, x2 = (orbit for orbit, s in zip(orbits, signs, strict=True) if signs.count(s) == 2)
    (x1,) = (f for f in orbits if f.atkin_lehner_signs[53] != x0.atkin_lehner_signs[53])
    (x3,) = (f for f in orbits if f not in (x0, x1, x2))
    return [x0, x1, x2, x3]


def canonical_points(
    forms: RigidForms, eigenforms: Sequence[HeckeOrbit], digits: int
) -> list[list[Ball]]:
    """Points (f₀(z) : ... : f₃(z)), more of them than a cubic has coefficients."""
    change = beside([orbit.subspace.basis for orbit in eigenforms])
    return [
        (BallMatrix.of_balls([values(forms, z, digits)]) @ change).row(0)
        for z in sample_points(forms.p, 24)
    ]


def relation(points: Sequence[Sequence[Ball]], allowed: Sequence[Monomial]) -> Relation:
    """The one relation among some monomials, with its first coefficient 1.

    Coefficients that cannot be told from zero are dropped. Raises Undecided unless there is one.
    """
    allowed = sorted(allowed, reverse=True)
    rows = [[power_product(point, m) for m in allowed] for point in points]
    pivots: dict[int, list[Ball]] = {}
    for j in reversed(range(len(allowed))):
        best = min(rows, key=lambda row: (row[j].contains_zero, row[j].valuation))
        if not best[j].contains_zero:
            rows.remove(best)
            pivot = [x / best[j] for x in best]
            for row in (*rows, *pivots.values()):
                row[:] = [x - row[j] * y for x, y in zip(row, pivot, strict=True)]
            pivots[j] = pivot
    if pivots.keys() != set(range(1, len(allowed))):
        raise Undecided("the points do not satisfy exactly one relation with a first term")
    solution = {allowed[0]: pivots[1][1] ** 0} | {allowed[j]: -pivots[j][0] for j in sorted(pivots)}
    return {m: c for m, c in solution.items() if not c.contains_zero}


def class_field_candidates(
    equations: Sequence[Form], d: int, vanishing: int, twisted: int
) -> list[int]:
    """The squarefree factors of x_twisted² that put the fixed points of w_d in their class field.

    Those points have x_vanishing = 0. With x₀ = α and x₂ = 1, each equation becomes
    constant(α) + slope(α)·x_twisted², and eliminating that square leaves a cubic for α.
    """

    def part(form: Form, power: int) -> fmpz_poly:
        kept = {m[0]: c for m, c in terms(form).items() if (m[vanishing], m[twisted]) == (0, power)}
        return fmpz_poly([kept.get(k, 0) for k in range(4)])

    (f0, f1), (g0, g1) = ((part(form, 0), part(form, 2)) for form in equations)
    cubic, square = f0 * g1 - g0 * f1, -f0 * f1
    (discriminant,) = fixed_discriminants(d)
    # At any other prime of A, the coordinates would generate a ramified extension.
    ramified = discriminant * int(cubic.resultant(square) * cubic.leading_coefficient())
    candidates = [s * a for a in divisors(prod(prime_support(ramified))) for s in (-1, 1)]
    return square_classes(discriminant, cubic, square, candidates)


def with_parity_of(coefficient: Ball, candidates: Sequence[int]) -> int:
    """The candidate with the parity of the coefficient's valuation, which rescaling keeps."""
    fitting = [
        a for a in candidates if (valuation(a, coefficient.p) - coefficient.valuation) % 2 == 0
    ]
    if len(fitting) != 1:
        raise Undecided(f"{len(fitting)} twists fit both the class field and the valuation")
    return fitting[0]


def _integral(coefficients: dict[Monomial, Fraction]) -> Form:
    scale = lcm(*(c.denominator for c in coefficients.values()))
    integers = {m: int(c * scale) for m, c in coefficients.items()}
    return ring(4).from_dict(integers).primitive()[1]
