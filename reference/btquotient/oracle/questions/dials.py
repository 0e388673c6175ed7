"""What a random question is made from.

A *dial* is one choice, such as the level or the weight, with its settings listed from the smallest.
A *sketch* picks a setting of each dial of a family. Sketches are ordered as words are, so that "a
smaller question" has one meaning for every kind.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import cycle, islice
from math import ceil
from typing import Any

from btquotient.oracle.documents import Document

Sketch = tuple[int, ...]
"""For each dial, the position of its setting."""


@dataclass(frozen=True)
class Dial:
    """A draw picks one of the ``pools`` of positions, all equally often, and then a position."""

    settings: tuple[Any, ...]
    pools: tuple[tuple[int, ...], ...]


def dial(
    settings: Iterable[Any],
    *favoured: Callable[[Any], object],
    rare: Callable[[Any], object] | None = None,
) -> Dial:
    """Each ``favoured`` sort of setting gets as many draws as the ordinary ones do together.

    The ``rare`` ones, which mostly make the input invalid, get at most one draw in eight. If
    ``rare`` gives them different labels, the labels share those draws equally.
    """
    listed = tuple(settings)
    by_label: dict[object, list[int]] = {}
    for position, setting in enumerate(listed):
        by_label.setdefault((rare and rare(setting)) or None, []).append(position)
    ordinary = tuple(by_label.pop(None))
    sorts = (tuple(i for i in ordinary if is_favoured(listed[i])) for is_favoured in favoured)
    pools = [ordinary, *filter(None, sorts)]
    if by_label:
        longest = max(map(len, by_label.values()))
        seldom = tuple(i for alike in by_label.values() for i in islice(cycle(alike), longest))
        pools = pools * ceil(7 / len(pools)) + [seldom]
    return Dial(listed, tuple(pools))


def fractions(words: str) -> list[Fraction]:
    return [Fraction(word) for word in words.split()]


Dials = Dial | Sequence["Dials"]
"""A dial, or several that make up one argument, as the four entries of a matrix do."""


class Family:
    """The questions that a function poses, when its arguments come from these dials.

    It returns None for settings that do not fit together, or that would take too long to answer.
    Shrinking tries at least the ``smallest`` so many sketches.
    """

    def __init__(
        self, pose: Callable[..., Document | None], smallest: int = 0, /, **arguments: Dials
    ) -> None:
        self._pose, self.smallest, self._arguments = pose, smallest, arguments

    @cached_property
    def dials(self) -> list[Dial]:
        """All of them, the one that matters most to the size first."""
        return list(_flattened(list(self._arguments.values())))

    def question(self, sketch: Sketch) -> Document | None:
        chosen = (dial.settings[i] for dial, i in zip(self.dials, sketch, strict=True))
        return self._pose(**{name: _filled(part, chosen) for name, part in self._arguments.items()})


def _flattened(part: Dials) -> Iterator[Dial]:
    if isinstance(part, Dial):
        yield part
    else:
        for inner in part:
            yield from _flattened(inner)


def _filled(part: Dials, chosen: Iterator[Any]) -> Any:
    return next(chosen) if isinstance(part, Dial) else [_filled(inner, chosen) for inner in part]
