"""The last stage of shrinking, and the shortening of a history.

Hypothesis expects failures to lie side by side, and in number theory they do not: the levels with 9
in N⁺ are scattered through the list. So it is followed by a plain search, from the smallest up.
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import TypeVar

from btquotient.oracle.questions.dials import Dial, Sketch

Item = TypeVar("Item")

EXHAUSTIVE = 2000
"""If at most so many sketches are smaller than the best, they are all tried."""


def turn_down(dials: Sequence[Dial], failing: Sketch, fails: Callable[[Sketch], bool]) -> None:
    """Try smaller sketches until no one dial can be turned down. ``fails`` keeps the record."""
    best, before = failing, None
    while best != before:
        before = best
        for k in range(len(dials)):
            lower = ((*best[:k], position, *best[k + 1 :]) for position in range(best[k]))
            best = next(filter(fails, lower), best)
    if _rank(dials, best) <= EXHAUSTIVE:
        next(filter(fails, product(*(range(len(dial.settings)) for dial in dials))))


def _rank(dials: Sequence[Dial], sketch: Sketch) -> int:
    """How many sketches are smaller."""
    rank = 0
    for dial, position in zip(dials, sketch, strict=True):
        rank = rank * len(dial.settings) + position
    return rank


def shortened(history: list[Item], suffices: Callable[[list[Item]], bool]) -> list[Item]:
    """A part of a history that still ``suffices``: drop halves, then quarters, and so on."""
    length = len(history)
    while length > 1:
        length, start = (length + 1) // 2, 0
        while start < len(history):
            rest = history[:start] + history[start + length :]
            if suffices(rest):
                history = rest
            else:
                start += length
    return history
