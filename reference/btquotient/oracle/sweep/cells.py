"""From the bytes of a table, as people and spreadsheets save it, to lines of cells."""

import csv
import json
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from btquotient.errors import BadInput
from btquotient.files import read_limited

_BYTES_LIMIT = 16 * 10**6
_LINES_IN_A_CELL = 20
_WORKBOOKS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_COMMENT = re.compile(r"#(?![A-Z0-9/]+[!?]?([,;|\t]|$)|[A-Z0-9/]+[!?] |N/A)")  # not #N/A or #REF!
_DECORATION = re.compile(r"[-:=+|,;\s]*|sep=.?|```\w*", re.IGNORECASE)


class Line(NamedTuple):
    number: int
    cells: list[str]
    is_comment: bool


def decode(path: Path) -> str:
    """The text, with typographic variants of letters, digits and signs made plain."""
    data = read_limited(str(path), _BYTES_LIMIT, "split the table")
    if data.startswith(_WORKBOOKS):
        raise BadInput(f"{path} is a workbook or an archive: save the sheet as CSV")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("latin-1")  # all that matters is ASCII, which every code page shares
    # A superscript digit is an exponent or a footnote, and must not turn into a plain digit.
    plain = {
        c: unicodedata.normalize("NFKC", c) for c in set(text) if c.isdecimal() or not c.isdigit()
    }
    text = text.translate(str.maketrans(plain))
    return re.sub("[\u2010-\u2015\u2212]", "-", re.sub("[\ufeff\u200b\x1a]", "", text))


def lines(text: str, delimiter: str) -> Iterator[Line]:
    """The lines that hold something. A comment loses its #, unless that could be a cell."""
    for number, line in _joined_lines(text, re.escape(delimiter)):
        is_comment = bool(_COMMENT.match(line))
        if is_comment and (delimiter == " " or not line.startswith(f"#{delimiter}")):
            line = line.lstrip("# ")
        if not _DECORATION.fullmatch(line) and (cells := _cells(line, delimiter)):
            yield Line(number, cells, is_comment)


def _joined_lines(text: str, delimiter: str) -> Iterator[tuple[int, str]]:
    """A quoted cell runs over lines if the next quote ends it, so a stray quote spoils one."""
    opens = re.compile(rf'(^|{delimiter})"([^"]|"")*$')
    closes = re.compile(rf'([^"]|"")*(?<!{delimiter})"($|{delimiter})')
    physical, pending, start = re.split(r"\r\n|\r|\n", text), "", 0
    for number, line in enumerate(physical, start=1):
        pending, start = (f"{pending} {line}", start) if pending else (line, number)
        if pending.count('"') % 2 and opens.search(pending):
            following = physical[number : number + _LINES_IN_A_CELL]
            if closes.match(next((s for s in following if '"' in s.replace('""', "")), "")):
                continue
        yield start, pending.strip(" ")
        pending = ""


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter in ", " and re.fullmatch(r"[(\[].*[)\]],?", line):  # a tuple, pasted from code
        line = line.rstrip(",")[1:-1]
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line[:40]]
    cells = [cell.strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells
