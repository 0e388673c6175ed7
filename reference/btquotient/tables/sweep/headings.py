"""Finding the header of a table, and with it the delimiter."""

import re
from heapq import merge
from itertools import groupby, repeat
from typing import NamedTuple

from btquotient.tables.sweep.cells import SPACES
from btquotient.tables.sweep.lines import Line, lines
from btquotient.tables.sweep.values import cell_at, has_two_numbers, whole_number

COLUMNS = {
    "p": ("p", "prime"),
    "n_minus": ("nminus", "n-"),
    "n_plus": ("nplus", "n+"),
    "weight": ("weight", "k"),
    "ell": ("ell", "l"),
}
_KEYS = {name: key for key, names in COLUMNS.items() for name in names}

Columns = dict[str, int]


class Heading(NamedTuple):
    delimiter: str
    line: Line
    columns: Columns


def find_heading(texts: dict[str, str]) -> Heading | None:
    """The last header before the first level, whatever its delimiter.

    An earlier one is a title that names the columns. A later one may be inside a cell.
    """
    readings = (zip(repeat(mark), lines(text, mark, strict=False)) for mark, text in texts.items())
    last, heading = _last_line_with_an_n(texts[SPACES]), None
    in_order = merge(*readings, key=lambda reading: reading[1].number)
    for number, group in groupby(in_order, key=lambda reading: reading[1].number):
        ways = list(group)
        if number > last or (heading and any(_is_level_under(heading, *way) for way in ways)):
            break
        headers = (Heading(mark, line, found) for mark, line in ways if (found := columns_of(line)))
        if (later := next(headers, None)) and not (heading and _is_remark_under(heading, later)):
            heading = later
    return heading


def _last_line_with_an_n(text: str) -> int:
    """A header names N⁻, so a long table of bare numbers need not be searched for one."""
    return 1 + text.count("\n", 0, max(text.rfind(letter) for letter in "nNｎＮ") + 1)


def _is_level_under(heading: Heading, delimiter: str, line: Line) -> bool:
    if delimiter == SPACES == heading.delimiter:  # a label of several words shifts the cells
        return not line.is_comment and has_two_numbers(line.cells)
    level = (cell_at(line.cells, heading.columns[key]) for key in ("p", "n_minus"))
    return delimiter == heading.delimiter and None not in map(whole_number, level)


def _is_remark_under(heading: Heading, later: Heading) -> bool:
    is_title = heading.delimiter == SPACES != later.delimiter
    return later.line.is_comment and not heading.line.is_comment and not is_title


def plain_name(cell: str) -> str:
    name = re.sub(r"[\s_^{}$'\"]", "", cell.casefold())
    return name.replace("-", "") if len(name) > 2 else name


def keys_of(line: Line) -> list[str | None]:
    """For each cell, the column of ours that it names, if any."""
    return [None if cell.isdecimal() else _KEYS.get(plain_name(cell)) for cell in line.cells]


def columns_of(line: Line) -> Columns | None:
    """Where each column is, if the line is a header. It may be written as a comment."""
    keys = keys_of(line)
    is_prose = line.is_comment and plain_name(line.cells[0]) != "#" and keys[0] is None
    if is_prose or "p" not in keys or "n_minus" not in keys:
        return None
    return {key: keys.index(key) for key in COLUMNS if key in keys}
