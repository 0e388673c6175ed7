"""The eigenform of an elliptic curve over Q."""

from collections.abc import Sequence

from flint import fmpz_poly

from btquotient.arithmetic.integers import primes
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.pari import pari
from btquotient.cocycles.eigenforms import HeckeOrbit
from btquotient.errors import BadInput, LimitExceeded, require

COEFFICIENT_BITS = 256


def eigenform_of_curve(
    level: Level, orbits: Sequence[HeckeOrbit], coefficients: Sequence[int]
) -> HeckeOrbit:
    """The weight 2 orbit of the curve [a1, a2, a3, a4, a6]. Raises BadInput if there is none.

    By modularity there is one exactly if the conductor is pN⁻M with M dividing N⁺, and so it is
    enough to rule out the others.
    """
    if len(coefficients) != 5 or any(type(a) is not int for a in coefficients):
        raise BadInput("an elliptic curve is given by five integers [a1, a2, a3, a4, a6]")
    if max(a.bit_length() for a in coefficients) > COEFFICIENT_BITS:
        raise LimitExceeded(
            f"the curve's coefficients are past the limit of {COEFFICIENT_BITS} bits"
        )
    a1, a2, a3, a4, a6 = coefficients
    # Decided here, since cypari crashes the process on a singular curve.
    if fmpz_poly([a3 * a3 + 4 * a6, 2 * a1 * a3 + 4 * a4, a1 * a1 + 4 * a2, 4]).discriminant() == 0:
        raise BadInput(f"the curve {list(coefficients)} is singular")
    curve = pari()(list(coefficients)).ellinit()
    conductor = int(curve.ellglobalred()[0])
    if conductor % level.discriminant or level.conductor % conductor:
        raise BadInput(
            f"the curve has conductor {conductor}; a form at {level} needs a multiple of "
            f"{level.discriminant} that divides {level.conductor}"
        )
    matches = [orbit for orbit in orbits if orbit.degree == 1 and orbit.level == conductor]
    for tried, ell in enumerate(primes(level.conductor)):
        if tried >= 3 and len(matches) <= 1:
            break
        matches = [f for f in matches if f.eigenvalue(ell)[0] == int(curve.ellap(ell))]
    require(len(matches) == 1, "no eigenform matches a curve that must have one")
    return matches[0]
