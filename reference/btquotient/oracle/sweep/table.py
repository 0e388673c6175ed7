"""Reading a table of levels as people and spreadsheets save it. Nothing ambiguous is guessed."""

import csv
import json
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from btquotient.errors import BadInput, LimitExceeded
from btquotient.oracle.sweep.rows import Row

_BYTES_LIMIT = 16 * 10**6
_DELIMITERS = ",", ";", "\t", "|", " "
_COLUMNS = {
    "p": ("p", "prime"),
    "n_minus": ("nminus", "n-"),
    "n_plus": ("nplus", "n+"),
    "weight": ("weight", "k"),
    "ell": ("ell", "l"),
}
_IGNORED = {
    "",
    "#",
    "id",
    "index",
    "row",
    "no",
    "genus",
    "vertices",
    "edges",
    "dimension",
    "conductor",
    "label",
    "name",
    "note",
    "notes",
    "comment",
}
# One zero or two after the point cannot be a thousands separator; three can.
_WHOLE = re.compile(r"([+-]?[0-9]{1,40})(?:[.,](?:0{1,2}|0{4,}))?")
_COMMENT = re.compile(r"#(?![A-Z0-9/]+[!?]?([,;|\t]|$)|[A-Z0-9/]+[!?] |N/A)")  # not #N/A or #REF!
_DECORATION = re.compile(r"[-:=+|,;\s]*|sep=.?|```\w*", re.IGNORECASE)

Line = tuple[int, list[str]]


def read_table(path: Path) -> list[Row]:
    """The rows. Raises BadInput if the table as a whole is unclear, but not for a bad row."""
    text = _decode(path)
    readings = [_lines(text, delimiter) for delimiter in _DELIMITERS]
    for lines in readings:
        for k, (number, cells) in enumerate(lines):
            if columns := _header(number, cells):
                body = [line for line in lines[k + 1 :] if line[1] != cells]
                _require_clear(columns, cells, body)
                return _rows(path, columns, len(cells), body)
    for lines in readings:
        if lines and 2 <= len(lines[0][1]) <= 3 and all(map(_WHOLE.fullmatch, lines[0][1])):
            return _rows(path, {"p": 0, "n_minus": 1, "n_plus": 2}, 3, lines)
    raise BadInput(
        f"{path}: found no header with the columns p and n_minus, and the first row is not the "
        "two or three integers p, N-, N+"
    )


def _decode(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            data = stream.read(_BYTES_LIMIT + 1)
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    if len(data) > _BYTES_LIMIT:
        raise LimitExceeded(
            f"{path} is larger than the limit of {_BYTES_LIMIT // 10**6} MB for a table"
        )
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise BadInput(f"{path} is a workbook or an archive: save the sheet as CSV")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("latin-1")  # all that matters is ASCII, which every code page shares
    # A superscript digit is an exponent or a footnote, and must not turn into a plain digit.
    text = "".join(
        c if c.isdigit() and not c.isdecimal() else unicodedata.normalize("NFKC", c) for c in text
    )
    return re.sub("[\u2010-\u2015\u2212]", "-", re.sub("[\ufeff\u200b\x1a]", "", text))


def _lines(text: str, delimiter: str) -> list[Line]:
    """The lines that hold something, by number. Each is read alone, so a stray quote spoils one."""
    found = []
    pending, start = "", 0
    physical = re.split(r"\r\n|\r|\n", text)
    for number, line in enumerate(physical, start=1):
        pending, start = (f"{pending} {line}", start) if pending else (line, number)
        if _opens_cell(pending, delimiter) and _closes_soon(
            physical[number : number + 20], delimiter
        ):
            continue
        line, pending = pending.strip(" "), ""
        if _COMMENT.match(line):
            # A header may be written as a comment; or its first column may be called "#".
            numbered = delimiter != " " and line.startswith(f"#{delimiter}")
            cells = _cells(line if numbered else line.lstrip("# "), delimiter)
            found += [(start, cells)] if _header(start, cells) else []
        elif not _DECORATION.fullmatch(line) and any(cells := _cells(line, delimiter)):
            found.append((start, cells))
    return found


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter in ", " and re.fullmatch(r"[(\[].*[)\]],?", line):
        line = line.rstrip(",")[1:-1]
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    try:
        cells = [
            c.strip()
            for c in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        ]
    except csv.Error:
        return [line[:40]]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _opens_cell(line: str, delimiter: str) -> bool:
    return line.count('"') % 2 == 1 and bool(
        re.search(rf'(^|{re.escape(delimiter)})"([^"]|"")*$', line)
    )


def _closes_soon(following: Sequence[str], delimiter: str) -> bool:
    """Whether an open quote is a cell of several lines: the next quote must end a cell."""
    first = next((line for line in following if '"' in line.replace('""', "")), "")
    return bool(
        re.match(rf'([^"]|"")*(?<!{re.escape(delimiter)})"($|{re.escape(delimiter)})', first)
    )


def _name(cell: str) -> str:
    name = re.sub(r"[\s_^{}$'\"]", "", cell.casefold())
    return name.replace("-", "") if len(name) > 2 else name


def _header(number: int, cells: Sequence[str]) -> dict[str, int] | None:
    places = {
        key: [i for i, cell in enumerate(cells) if _name(cell) in names]
        for key, names in _COLUMNS.items()
    }
    if not (places["p"] and places["n_minus"]):
        return None
    for key, found in places.items():
        if len(found) > 1:
            raise BadInput(f"line {number}: {len(found)} columns could be {key}; keep one")
    return {key: found[0] for key, found in places.items() if found}


def _require_clear(columns: dict[str, int], header: Sequence[str], body: Sequence[Line]) -> None:
    """Refuse a header that could be read in two ways, such as one with N⁺ under another name."""
    if header[0] == "#" and body and all(len(cells) < len(header) for _, cells in body):
        raise BadInput("the header starts with #, which may be a column or a comment: remove it")
    for i, title in enumerate(header):
        unknown = (
            "n_plus" not in columns and i not in columns.values() and _name(title) not in _IGNORED
        )
        if unknown and any(i < len(cells) and _WHOLE.fullmatch(cells[i]) for _, cells in body):
            raise BadInput(
                f"the column {title[:40]!r} might be N+: name it n_plus, or add such a column"
            )


def _rows(path: Path, columns: dict[str, int], width: int, body: Sequence[Line]) -> list[Row]:
    if not body:
        raise BadInput(f"{path} has a header and no rows")
    rows: list[Row] = []
    for line, cells in body:
        values, problems = (
            {},
            [f"there are {len(cells)} cells for {width} columns"] * (len(cells) > width),
        )
        for key, i in columns.items():
            cell = cells[i].removeprefix("'").removeprefix("=").strip('"') if i < len(cells) else ""
            if whole := _WHOLE.fullmatch(cell):
                values[key] = int(whole[1])
            elif cell:
                problems.append(
                    f"{key} is {cell[:40]!r}; write it in plain digits, with no separators"
                )
            elif key in ("p", "n_minus"):
                problems.append(f"{key} is missing")
        values = (
            values
            if problems
            else {"p": values["p"], "n_minus": values["n_minus"], "n_plus": 1} | values
        )
        rows.append(Row(len(rows) + 1, values, f"line {line}: {problems[0]}" if problems else None))
    return rows
