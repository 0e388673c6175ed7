"""Guessing small integer relations among p-adic numbers. Every guess is conjectural."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import log2
from typing import TypeVar

from flint import fmpz_mat

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.elimination import kernel_lattice
from btquotient.arithmetic.lattices import Vector, fpylll_reducer, rows
from btquotient.curves.models.binary import primitive
from btquotient.curves.uniformised import Uniformised
from btquotient.errors import InsufficientPrecision, Undecided

Found = TypeVar("Found")

FRESH_POINTS = 3
"""How many samples play no part in finding a relation, and only confirm it."""
CONFIRMING_BITS = 24
"""The least information, in further digits, that confirms a relation."""
_FIRST_BITS = 96


def precision_schedule(p: int, most: int, first_bits: int = _FIRST_BITS) -> Iterator[int]:
    """The digits to try in turn. No bound on the coefficients is known, so none is proved enough.

    Each try has half as many again, so that the failures cost about as much as the last one.
    """
    digits = int(first_bits / log2(p)) + 1
    while digits < most:
        yield digits
        digits += digits // 2 + 1
    yield most


def with_enough_digits(
    curve: Uniformised, attempt: Callable[[int], Found | None]
) -> tuple[Found, int]:
    """The first result that is not None, and its digits. Raises Undecided at the limit on those."""
    most = curve.methods.most_digits
    for digits in precision_schedule(curve.p, most):
        with suppress(InsufficientPrecision):  # a division by what is 0 to so few digits
            if (found := attempt(digits)) is not None:
                return found, digits
    raise Undecided(f"{most} digits did not determine the equations; raise --max-digits")


def confirming_digits(digits: int, p: int) -> int:
    """How many of the last digits are kept from LLL, so that they can confirm what it finds.

    A false relation passes k of them once in p^k times, so they hold at least `CONFIRMING_BITS`.
    And they are at least a fifth of all, so that the evidence grows with the relation's size.
    """
    bits_in_a_digit = p.bit_length() - 1  # rounded down
    return max(digits // 5, -(-CONFIRMING_BITS // bits_in_a_digit))


def precision_of_one(x: Ball) -> int:
    """A precision for the exact 1 beside x at which it is x that limits the digits of the pair."""
    return x.precision + abs(x.valuation)


def linear_conditions(samples: Sequence[Sequence[Ball]]) -> tuple[list[Vector], int]:
    """Each row of balls, scaled, as two rows of integers; and the digits that they all have."""
    scaled = [BallMatrix.of_balls([row]) for row in samples]
    conditions = [rows(part)[0] for row in scaled for part in (row.real, row.imaginary)]
    return conditions, min(row.precision - row.exponent for row in scaled)


def integer_relations(samples: Sequence[Sequence[Ball]], fresh: int = FRESH_POINTS) -> list[Vector]:
    """Short integer vectors that are orthogonal to every row of samples.

    LLL sees neither the last ``fresh`` rows nor the last digits. A vector is kept only if it
    vanishes on those too.
    """
    p, (conditions, digits) = samples[0][0].p, linear_conditions(samples)
    seen = digits - confirming_digits(digits, p)
    if seen < 1:
        return []
    lattice = kernel_lattice(fmpz_mat(conditions[: len(conditions) - 2 * fresh]), p, seen)
    reduced = fpylll_reducer(lattice * lattice.transpose()) * lattice
    values = rows(reduced * fmpz_mat(conditions).transpose())
    # A multiple of p^k vanishes to k more digits for no reason at all.
    confirmed = (
        x
        for x, value in zip(rows(reduced), values, strict=True)
        if not any(c % p**digits for c in value)
    )
    return [x for x in confirmed if any(c % p for c in x)]


def rational_direction(values: Sequence[Ball]) -> Vector | None:
    """The small primitive integer vector that some balls are proportional to; None if none is."""
    relations = integer_relations([values], fresh=0)
    if len(relations) != len(values) - 1:
        return None
    return primitive([row[0] for row in rows(fmpz_mat(relations).nullspace()[0])])


def rational(x: Ball) -> Fraction:
    """The small rational number in a ball. Raises Undecided if none is confirmed."""
    one = Ball.of(x.p, 1, precision=precision_of_one(x))
    relations = integer_relations([[x, one]], fresh=0)
    if len(relations) != 1 or relations[0][0] == 0:
        raise Undecided("a p-adic invariant was not recognised as a small rational number")
    return Fraction(-relations[0][1], relations[0][0])
