"""From the bytes of a table to records of cells, as RFC 4180 has them, with any delimiter.

The text is cut into cells first, and only then tidied. So nothing in a cell can become a delimiter.
"""

import json
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

from btquotient.errors import BadInput
from btquotient.files import read_limited, reading

SPACES = " "
"""As a delimiter, this stands for any run of spaces and tabs."""

_BYTES_LIMIT = 16 * 10**6
_WORKBOOKS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_QUOTED = r'"(?:[^"]|"")*+"'


class Record(NamedTuple):
    """The cells that start at some place in the text, and where the next record starts."""

    cells: list[str]
    end: int
    spans: list[tuple[int, int]]
    """Where each cell starts and ends in the text, the blank ones at the end included."""


class BrokenQuote(Exception):
    """A quoted cell has no proper end, so that it is unclear where its record ends."""


def decode(path: Path) -> str:
    """The text, in which every line ends in a line feed."""
    with reading(str(path)) as stream:
        data = read_limited(stream, str(path), _BYTES_LIMIT, "split the table")
    if data.startswith(_WORKBOOKS):
        raise BadInput(f"{path} is a workbook or an archive: save the sheet as CSV")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("latin-1")  # all that matters is ASCII, which every code page shares
    return re.sub(r"\r\n?", "\n", re.sub("[\ufeff\u200b\x1a]", "", text)) + "\n"


def with_plain_spaces(text: str) -> str:
    """For a table parted by spaces. One that may be a thousands separator, as in 1 511, stays."""
    return re.sub(r"(?!(?<=\d)[^\S\u3000]\d{3}(?!\d))[^\S\n\t ]", " ", text).expandtabs()


def record_at(text: str, start: int, delimiter: str) -> Record:
    """Raises BrokenQuote. Blank cells at the end are left out."""
    well_formed, plain, _ = _patterns(delimiter)
    cells, spans, at = [], [], start
    while True:
        if match := well_formed.match(text, at):
            cell = match[1][1:-1].replace('""', '"')
        else:
            match = plain.match(text, at)
            assert match
            cell = match[1]
            if cell.startswith('"') and cell.count('"') % 2:
                _require_stray(text, match.start(1), delimiter)
        cells.append(_tidied(cell))
        spans.append(match.span(1))
        at = match.end()
        if text[at - 1] == "\n":
            break
    while cells and not cells[-1]:
        cells.pop()
    return Record(cells, at, spans)


def _require_stray(text: str, at: int, delimiter: str) -> None:
    """A quote that opens no proper cell is plain text only if the next one opens a cell too."""
    if not _patterns(delimiter)[2].match(text, at):
        raise BrokenQuote


@cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], ...]:
    """A quoted cell and a plain one, each with what ends it; and a stray quote."""
    mark = re.escape(delimiter)
    end = r"(?: *\n| +)" if delimiter == SPACES else rf" *[{mark}\n]"
    return (
        re.compile(rf" *({_QUOTED}){end}"),
        re.compile(rf" *([^{mark}\n]*){end}"),
        re.compile(rf'"[^"\n]*\n[^"]*(?<=[{mark}\n]) *"(?:[^"\n]|"")*+"{end}'),
    )


def _tidied(cell: str) -> str:
    """With typographic variants of letters, digits and signs made plain."""
    if cell.isascii():
        return cell.strip()
    # A superscript digit is an exponent or a footnote, and must not turn into a plain digit.
    plain = (
        unicodedata.normalize("NFKC", c) if c.isdecimal() or not c.isdigit() else c for c in cell
    )
    return re.sub("[\u2010-\u2015\u2212]", "-", "".join(plain)).strip()
