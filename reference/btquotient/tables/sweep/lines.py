"""The lines of a table that hold something, and which of them are comments."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from btquotient.errors import BadInput
from btquotient.tables.sweep.cells import SPACES, BrokenQuote, record_at

_COMMENT = re.compile(r" *#(?![A-Z0-9/]+[!?]?([,;|\t]|$)|[A-Z0-9/]+[!?] |N/A)")  # not #N/A or #REF!
_DECORATION = re.compile(r"[-:=+|,;\s\u2010-\u2015]*|\s*(sep=.?|```\w*)\s*", re.IGNORECASE)
_TUPLE = re.compile(r" *[(\[]([^\"]*)[)\]],? *")


class Line(NamedTuple):
    """A record, which may run over several lines of the file."""

    number: int
    cells: list[str]
    spans: list[tuple[int, int]]
    """The columns of characters at which each cell starts and ends."""
    is_comment: bool
    end: int
    """Where the next one starts in the text."""


def lines(
    text: str,
    delimiter: str,
    start: int = 0,
    is_row: Callable[[Line], bool] = lambda line: False,
    strict: bool = True,
) -> Iterator[Line]:
    """From a place in the text. A line that starts with # is a comment unless it ``is_row``.

    A broken quote raises BadInput; or, unless ``strict``, is read as if it were none.
    """
    number = 1 + text.count("\n", 0, start)
    while start < len(text):
        physical = text[start : text.index("\n", start)]
        line: Line | None
        try:
            line = _record(text, start, delimiter, number)
        except BrokenQuote:
            line = None
        found = line or _alone(physical, delimiter, number, start)
        if _COMMENT.match(physical) and not is_row(found):
            found = _alone(_unmarked(physical, delimiter), delimiter, number, start)
            found = found._replace(is_comment=True)
        elif line is None and strict:
            raise BadInput(
                f"line {number}: a quoted cell starts here and has no proper end, so the rows "
                'cannot be told apart; close it, and write each quote inside it as ""'
            )
        elif delimiter in ", " and (pasted := _TUPLE.fullmatch(physical)):
            found = _alone(pasted[1].ljust(len(physical)), delimiter, number, start)
        if found.cells and not _DECORATION.fullmatch(physical):
            yield found
        number += text.count("\n", start, found.end)
        start = found.end


def _record(text: str, start: int, delimiter: str, number: int) -> Line:
    cells, end, spans = record_at(text, start, delimiter)
    return Line(number, cells, [(left - start, right - start) for left, right in spans], False, end)


def _alone(physical: str, delimiter: str, number: int, start: int) -> Line:
    """One line of the file, in which no quote may reach for the next."""
    try:
        line = _record(physical + "\n", 0, delimiter, number)
    except BrokenQuote:
        line = _record(physical.replace('"', "'") + "\n", 0, delimiter, number)
    return line._replace(end=start + line.end)


def _unmarked(comment: str, delimiter: str) -> str:
    """With spaces in place of its #, unless that could be a cell."""
    if delimiter != SPACES and comment.lstrip(" ").startswith(f"#{delimiter}"):
        return comment
    return comment.lstrip("# ").rjust(len(comment))
