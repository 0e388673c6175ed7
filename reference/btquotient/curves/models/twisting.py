"""Twists by Atkin-Lehner involutions, in coordinates whose signs they change."""

from collections.abc import Sequence
from math import prod

from btquotient.curves.models.graded import Character, Form, terms

Twist = dict[int, int]
"""For each radicand, an involution: bit i says whether it has basic involution i."""


def sign(character: Character, w: int) -> int:
    return prod(s for i, s in enumerate(character) if w >> i & 1)


def untwist(forms: Sequence[Form], characters: Sequence[Character], twist: Twist) -> list[Form]:
    """Multiply each variable by √d if the element of d negates it.

    Each form must be an eigenvector of W. Then its terms all keep the same square roots, or none.
    """

    def scale(monomial: Sequence[int]) -> int:
        negated = {
            d: sum(e for e, c in zip(monomial, characters, strict=True) if sign(c, w) < 0)
            for d, w in twist.items()
        }
        return int(prod(d ** (count // 2) for d, count in negated.items()))

    return [f.context().from_dict({m: c * scale(m) for m, c in terms(f).items()}) for f in forms]
