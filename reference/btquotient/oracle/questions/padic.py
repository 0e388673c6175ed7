"""Random questions whose answers need p-adic analysis."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import prod
from typing import Any

from btquotient.api.cocycles import Cocycles
from btquotient.api.formulas import dimension
from btquotient.api.single_cocycle import Cocycle
from btquotient.arithmetic.integers import primes
from btquotient.cocycles.eigenforms import HeckeOrbit
from btquotient.cocycles.elliptic import EllipticCurve
from btquotient.errors import BadInput
from btquotient.oracle.documents import SAFE_INTEGER, Document
from btquotient.oracle.questions.dials import Family, dial, fractions
from btquotient.oracle.questions.exact import PRIME
from btquotient.oracle.questions.levels import Triple, at, edge_count, level_of, levels, weights
from btquotient.oracle.questions.objects import space_at
from btquotient.oracle.questions.supplied import Coordinates, about_form

_DIGITS = dial([*range(1, 13), 16, 20, 30], lambda digits: digits <= 3, lambda digits: digits > 12)
"""Few digits show a bound that is off by one, and many show one that grows too slowly."""
_MORE_DIGITS = dial([*_DIGITS.settings, 45, 64], lambda n: n <= 3, lambda n: n > 12)
_SMALL = dial([0, 1, -1, 2, -2, 3, 5, -7, 11], lambda n: n != 0)
_WHICH = dial(range(6))


def _tate_period(
    p: int,
    digits: int,
    nearness: int,
    special: list[int] | None,
    curve: list[int],
    scale: list[int],
    change: list[int],
) -> Document | None:
    """The curve is ``special``, or has a node modulo p^nearness. It is given in another model."""
    (a1, a2, a4, a6), (exponent, multiple) = curve, scale
    plain = special or [a1, a2, 0, a4 * p**nearness, a6 * p**nearness]
    if _is_additive_with_a_period(plain, p):
        return None
    model = _other_model(plain, multiple * p**exponent, *change)
    return (
        {"p": p, "curve": model, "digits": digits} if max(map(abs, model)) < SAFE_INTEGER else None
    )


def _is_additive_with_a_period(coefficients: Sequence[int], p: int) -> bool:
    """Whether it may be a ramified twist of a Tate curve. Programs fairly differ about those."""
    try:
        curve = EllipticCurve.of(*coefficients)
    except BadInput:
        return False
    return curve.j_invariant.denominator % p == 0 and curve.c4 % p == 0


def _other_model(coefficients: Sequence[int], u: int, r: int, s: int, t: int) -> list[int]:
    """Put x + r for x and y + sx + t for y; then multiply each a_i by u^i."""
    a1, a2, a3, a4, a6 = coefficients
    moved = (
        a1 + 2 * s,
        a2 - s * a1 + 3 * r - s * s,
        a3 + r * a1 + 2 * t,
        a4 - s * a3 + 2 * r * a2 - (t + r * s) * a1 + 3 * r * r - 2 * s * t,
        a6 + r * a4 + r * r * a2 + r**3 - t * a3 - t * t - r * t * a1,
    )
    return [a * u**i for a, i in zip(moved, (1, 2, 3, 4, 6), strict=True)]


_SPECIAL = [0, 0, 1, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 0]
"""j = 0, j = 1728, and a cusp."""

TATE_PERIOD = Family(
    _tate_period,
    p=PRIME,
    digits=_MORE_DIGITS,
    nearness=dial([1, 2, 3, 4, 6, 9, 14, 0], lambda e: e == 1, rare=lambda e: e == 0),
    special=dial([None, *_SPECIAL], rare=bool),
    curve=[dial([1, 0], lambda a1: a1 == 1, lambda a1: a1 == 1), _SMALL, _SMALL, _SMALL],
    scale=[dial(range(4), lambda e: e == 0), dial([1, -1, 2, 3, 6], lambda u: u == 1)],
    change=[dial([0, 1, -1, 5], lambda n: n == 0)] * 3,
)


def _liftable(level: Triple, weight: int) -> Cocycles | None:
    """The space, unless it is zero or its forms would take long to lift."""
    if edge_count(level) * (level[0] + 3) * (weight - 1) > 250:
        return None
    space = space_at(level, weight)
    return space if 0 < space.dimension <= 10 else None


def _is_valid(level: Triple, weight: int) -> bool:
    return bool(level_of(level)) and weight >= 2 and weight % 2 == 0


def _slopes(level: Triple, weight: int) -> Document | None:
    if _is_valid(level, weight) and not _liftable(level, weight):
        return None
    return at(level, weight=weight)


def _l_polynomial(level: Triple, weight: int, digits: int) -> Document | None:
    is_zero = _is_valid(level, weight) and dimension(*level, weight) == 0
    return at(level, weight=weight, digits=digits) if is_zero or _slopes(level, weight) else None


_LEVELS, _WEIGHTS = levels(16, 53), weights(20)
SLOPES = Family(_slopes, level=_LEVELS, weight=_WEIGHTS)
L_POLYNOMIAL = Family(_l_polynomial, level=_LEVELS, weight=_WEIGHTS, digits=_DIGITS)


def _eigenvalues(
    level: Triple, weight: int, which: int, exists: bool, *, new: bool
) -> dict[str, int] | None:
    """Enough a_ℓ to tell one rational eigenform from all others; or an a_ℓ that no form has."""
    if (space := _liftable(level, weight)) is None:
        return None
    if not exists:
        ell = next(primes(prod(level)))
        polynomial = space.hecke_polynomial(ell)
        no_roots = (a for a in count(which - 2) if sum(c * a**i for i, c in enumerate(polynomial)))
        return {str(ell): next(no_roots)}
    rational = [f for f in space._orbits if f.degree == 1 and (f.multiplicity == 1 or not new)]
    return _naming(rational[which % len(rational)], space._orbits) if rational else None


def _naming(form: HeckeOrbit, forms: Sequence[HeckeOrbit]) -> dict[str, int]:
    eigenvalues: dict[str, int] = {}
    rivals, good = [f for f in forms if f is not form], primes(form.hecke.level.conductor)
    while rivals or not eigenvalues:
        ell = next(good)
        a = eigenvalues[str(ell)] = int(form.eigenvalue(ell)[0])
        rivals = [f for f in rivals if f.eigenvalue(ell) == (a, *[0] * (f.degree - 1))]
    return eigenvalues


def _l_invariant(
    level: Triple, weight: int, digits: int, exists: bool, which: int
) -> Document | None:
    eigenvalues = _eigenvalues(level, weight, which, exists, new=False)
    return eigenvalues and at(level, weight=weight, eigenvalues=eigenvalues, digits=digits)


def _optimal_period(level: Triple, digits: int, exists: bool, which: int) -> Document | None:
    eigenvalues = _eigenvalues(level, 2, which, exists, new=True)
    return eigenvalues and at(level, eigenvalues=eigenvalues, digits=digits)


_VALID_LEVELS, _VALID_WEIGHTS = levels(16, 53, invalid=False), weights(12, invalid=False)
_EXISTS = dial([True, False], rare=lambda exists: not exists)
L_INVARIANT = Family(
    _l_invariant,
    level=_VALID_LEVELS,
    weight=_VALID_WEIGHTS,
    digits=_DIGITS,
    exists=_EXISTS,
    which=_WHICH,
)
OPTIMAL_PERIOD = Family(
    _optimal_period, level=_VALID_LEVELS, digits=_MORE_DIGITS, exists=_EXISTS, which=_WHICH
)

_COCYCLE = _WHICH, dial([0, 1, -2, 3], lambda n: n == 0), dial([0, 1, -1], lambda e: e == 0)
"""One of the basis, the multiple of the next to add to it, and a power of p to scale by."""
_POINT = (
    dial([0, 1, -1, 2, -2, 3, -3, 4, 6, 9], lambda height: height == 0),
    dial([0, 1, -1, 2, -3], lambda exponent: exponent == 0),
    dial(fractions("0 1 -1 2 3 7 1/5 -11/7 45")),
    dial(fractions("1 -1 2 5 1/7 0"), rare=lambda b: b == 0),
)
"""(h, e, x, y), for the point x·p^e + y·p^h·w."""


def _cocycle(
    level: Triple, weight: int, which: int, multiple: int, exponent: int
) -> Cocycle | None:
    if (space := _liftable(level, weight)) is None:
        return None
    first, second = (space.basis[i % space.dimension] for i in (which, which + 1))
    chosen: Cocycle = (first + second * multiple) * Fraction(level[0]) ** exponent
    return chosen


def _point(p: int, height: int, exponent: int, x: Fraction, y: Fraction) -> Coordinates:
    return x * Fraction(p) ** exponent, y * Fraction(p) ** height


def _value(
    level: Triple, weight: int, digits: int, z: list[Any], cocycle: list[int], order: int = 0
) -> Document | None:
    if (chosen := _cocycle(level, weight, *cocycle)) is None:
        return None
    question = about_form(chosen, digits, order, z=_point(level[0], *z))
    return question | {"order": order} if order else question


def _coleman(
    level: Triple, weight: int, digits: int, start: list[Any], step: list[Any], cocycle: list[int]
) -> Document | None:
    """The real part of the end counts from that of the start, so both can lie on one branch."""
    if (chosen := _cocycle(level, weight, *cocycle)) is None:
        return None
    (a, b), (a_step, b_end) = _point(level[0], *start), _point(level[0], *step)
    return about_form(chosen, digits, start=(a, b), end=(a + a_step, b_end))


def _multiplicative(cocycle: list[int], **more: Any) -> Document | None:
    """Only a cocycle with integer values has such an integral."""
    return _coleman(weight=2, cocycle=cocycle, **more) if cocycle[-1] >= 0 else None


_FORM = {"level": _VALID_LEVELS, "weight": _VALID_WEIGHTS, "digits": _DIGITS}
_ORDER = dial([1, 2, 3, 4, 5, 6, 9], lambda order: order <= 2)
VALUE = Family(_value, **_FORM, z=_POINT, cocycle=_COCYCLE)
DERIVATIVE = Family(_value, **_FORM, order=_ORDER, z=_POINT, cocycle=_COCYCLE)
COLEMAN = Family(_coleman, **_FORM, start=_POINT, step=_POINT, cocycle=_COCYCLE)
MULTIPLICATIVE = Family(
    _multiplicative,
    level=_VALID_LEVELS,
    digits=_DIGITS,
    start=_POINT,
    step=_POINT,
    cocycle=_COCYCLE,
)
