"""The last stage of shrinking, and the shortening of a history.

Hypothesis expects failures to lie side by side, and in number theory they do not: the levels with 9
in N⁺ are scattered through the list. So it is followed by a plain search, from the smallest up.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from typing import TypeVar

from btquotient.oracle.questions.dials import Dial, Family, Sketch

Item = TypeVar("Item")

EXHAUSTIVE = 3000
"""If at most so many sketches are smaller than the best, they are all tried."""
_FIRST_FEW = 4


def turn_down(family: Family, failing: Sketch, fails: Callable[[Sketch], bool]) -> None:
    """Try smaller sketches until none that is near fails. ``fails`` keeps the record."""
    dials, best, before = family.dials, failing, None
    while best != before:
        before = best
        for k in range(len(dials)):
            best = next(filter(fails, _with_one_lower(best, k)), best)
        if best == before and _rank(dials, best) > EXHAUSTIVE:
            best = next(filter(fails, _with_two_changed(dials, best)), best)
    if _rank(dials, best) <= EXHAUSTIVE:
        next(filter(fails, product(*(range(len(dial.settings)) for dial in dials))))
    else:
        # Rare settings make the input invalid, so they come up only where the best has one.
        positions = (
            dial.pools[0] if position in dial.pools[0] else range(len(dial.settings))
            for dial, position in zip(dials, best, strict=True)
        )
        next(filter(fails, islice(product(*positions), family.smallest)), None)


def _with_one_lower(sketch: Sketch, k: int) -> Iterator[Sketch]:
    return (_with(sketch, k, position) for position in range(sketch[k]))


def _with_two_changed(dials: Sequence[Dial], sketch: Sketch) -> Iterator[Sketch]:
    """A lower level may fail only in another weight, so a later dial is changed as well."""
    for k in range(len(dials)):
        for lower in _with_one_lower(sketch, k):
            for later in range(k + 1, len(dials)):
                positions = range(len(dials[later].settings))[:_FIRST_FEW]
                yield from (_with(lower, later, position) for position in positions)


def _with(sketch: Sketch, k: int, position: int) -> Sketch:
    return (*sketch[:k], position, *sketch[k + 1 :])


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
