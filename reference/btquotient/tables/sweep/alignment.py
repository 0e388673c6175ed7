"""A table parted by spaces cannot mark a blank cell, so its rows are also read by position."""

from collections.abc import Collection
from itertools import pairwise

from btquotient.tables.sweep.lines import Line


def aligned_cells(
    line: Line, header: Line, ours: Collection[int], required: int
) -> list[str] | None:
    """A cell for each title, or None if it is unclear which word is under which.

    ``ours`` are the columns that we read, and every row fills the first ``required``.
    """
    width, count = len(header.cells), len(line.cells)
    if count == width == len(ours):
        return line.cells
    if count <= width and _is_tight(line) and _is_tight(header):
        return line.cells
    by_position = _by_position(line, header, ours)
    if by_position is None:
        only_notes_are_missing = max(ours) < len(ours) <= count <= width
        return line.cells if count in (width, required) or only_notes_are_missing else None
    is_contested = count == width and any(by_position[i] != line.cells[i] for i in ours)
    return None if is_contested or _has_a_loose_number(line, header, max(ours)) else by_position


def _has_a_loose_number(line: Line, header: Line, last: int) -> bool:
    """Whether a number is under no title, where it may have slipped from a column of ours."""
    return any(
        word.isdigit() and right <= header.spans[last][0] and not _titles_above(left, right, header)
        for word, (left, right) in zip(line.cells, line.spans, strict=False)
    )


def _titles_above(left: int, right: int, header: Line) -> list[int]:
    return [i for i, (start, end) in enumerate(header.spans) if start < right and left < end]


def _is_tight(line: Line) -> bool:
    """Whether single spaces part its words, as they do when nothing is aligned."""
    return all(second[0] - first[1] == 1 for first, second in pairwise(line.spans))


def _by_position(line: Line, header: Line, ours: Collection[int]) -> list[str] | None:
    """None unless each word is under one title, or is more of a note, and no number has two."""
    cells = [""] * len(header.cells)
    for word, (left, right) in zip(line.cells, line.spans, strict=False):
        above = _titles_above(left, right, header)
        before = [i for i, (_, end) in enumerate(header.spans) if end <= left]
        if len(above) == 1 and above[0] in ours and not cells[above[0]]:
            cells[above[0]] = word
        elif not (above or before) or any(i in ours for i in above or before[-1:]):
            return None
    return cells
