"""The eigenform of an elliptic curve over Q, whichever model it is given by."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from flint import fmpz

from btquotient.arithmetic.balls import Rational
from btquotient.arithmetic.integers import factor, primes, valuation
from btquotient.arithmetic.level import Level
from btquotient.cocycles.eigenforms import HeckeOrbit
from btquotient.errors import BadInput, LimitExceeded, require

COEFFICIENT_BITS = 10_000
CONFIRMING_PRIMES = 3
"""A curve and its form are compared at this many good primes, even if fewer single the form out."""
_QUICK_TO_FACTOR = 2**128

_MINIMAL_MODEL = """(c4, c6) ->
    my(curve = ellminimalmodel(ellinit([-27 * c4, -54 * c6])));
    [curve[1..5], ellglobalred(curve)[1]]
"""


@dataclass(frozen=True)
class EllipticCurve:
    """A curve over Q, by the invariants c₄ and c₆ of some integral model."""

    c4: int
    c6: int

    @staticmethod
    def of(a1: Rational, a2: Rational, a3: Rational, a4: Rational, a6: Rational) -> "EllipticCurve":
        """y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆. Raises BadInput if it is singular."""
        given = a1, a2, a3, a4, a6
        if max(max(abs(a.numerator), a.denominator) for a in given).bit_length() > COEFFICIENT_BITS:
            raise LimitExceeded(
                f"the curve's coefficients are past the limit of {COEFFICIENT_BITS} bits"
            )
        b2, b4, b6 = a1 * a1 + 4 * a2, a1 * a3 + 2 * a4, a3 * a3 + 4 * a6
        c4, c6 = b2 * b2 - 24 * b4, -(b2**3) + 36 * b2 * b4 - 216 * b6
        if c4**3 == c6**2:
            raise BadInput("the curve is singular")
        scale = lcm(*(a.denominator for a in given))
        return EllipticCurve(int(c4 * scale**4), int(c6 * scale**6))

    @property
    def discriminant(self) -> int:
        return (self.c4**3 - self.c6**2) // 1728

    @property
    def j_invariant(self) -> Fraction:
        return Fraction(self.c4**3, self.discriminant)


def minimal_model(curve: EllipticCurve, level: Level) -> tuple[list[int], int]:
    """The minimal coefficients and the conductor. Raises BadInput unless its form is at this level.

    By modularity, it is there exactly if the conductor is pN⁻M with M dividing N⁺.
    """
    from btquotient.arithmetic.pari import gp  # every command loads this module, and few need PARI

    needed = (
        f"a form at {level} needs a multiple of {level.discriminant} that divides {level.conductor}"
    )
    # The discriminant may be too large to factor. But if the curve is good away from 6pN⁻N⁺, then
    # the rest of it is u¹², for a u by which the model can be divided.
    rest = abs(curve.discriminant)
    for q in {2, 3, *factor(level.conductor)}:
        rest //= q ** valuation(rest, q)
    u = int(fmpz(rest).root(12))
    if u**12 == rest and curve.c4 % u**4 == 0:
        curve = EllipticCurve(curve.c4 // u**4, curve.c6 // u**6)
    elif rest > _QUICK_TO_FACTOR:
        raise BadInput(f"the curve's conductor has a prime that is off the level; {needed}")
    coefficients, conductor = gp(_MINIMAL_MODEL, curve.c4, curve.c6)
    if conductor % level.discriminant or level.conductor % conductor:
        raise BadInput(f"the curve has conductor {conductor}; {needed}")
    return coefficients, conductor


def frobenius_trace(minimal: Sequence[int], ell: int) -> int:
    """a_ℓ of a `minimal_model`. At a prime where a model is not minimal, PARI's may be wrong."""
    from btquotient.arithmetic.pari import gp

    return int(gp("(a, ell) -> ellap(ellinit(a), ell)", list(minimal), ell))


def eigenform_of_curve(
    orbits: Sequence[HeckeOrbit], minimal: Sequence[int], conductor: int
) -> HeckeOrbit:
    """The weight 2 orbit of a `minimal_model`. There is one, so we only rule out the others."""
    matches = [orbit for orbit in orbits if orbit.degree == 1 and orbit.level == conductor]
    require(bool(matches), "there is no rational eigenform for a curve that must have one")
    for tried, ell in enumerate(primes(matches[0].hecke.level.conductor)):
        if tried >= CONFIRMING_PRIMES and len(matches) <= 1:
            break
        trace = frobenius_trace(minimal, ell)
        matches = [f for f in matches if f.eigenvalue(ell)[0] == trace]
    require(len(matches) == 1, "no eigenform matches a curve that must have one")
    return matches[0]
