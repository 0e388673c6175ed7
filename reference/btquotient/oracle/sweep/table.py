"""From lines of cells to the rows of a sweep. Nothing ambiguous is guessed."""

import re
from collections.abc import Sequence
from pathlib import Path

from btquotient.errors import BadInput
from btquotient.oracle.sweep.cells import Line, decode, lines
from btquotient.oracle.sweep.rows import Row

_DELIMITERS = ",", ";", "\t", "|", " "
_COLUMNS = {
    "p": ("p", "prime"),
    "n_minus": ("nminus", "n-"),
    "n_plus": ("nplus", "n+"),
    "weight": ("weight", "k"),
    "ell": ("ell", "l"),
}
_SURELY_NOT_N_PLUS = re.compile(
    "|#|id|index|row|no|genus|vertices|edges|dimension|conductor|label|name|notes?|comment"
)
# One zero or two after the point cannot be a thousands separator; three can.
_WHOLE = re.compile(r"([+-]?[0-9]{1,40})(?:[.,](?:0{1,2}|0{4,}))?")

Columns = dict[str, int]


def read_table(path: Path) -> list[Row]:
    """The rows. Raises BadInput if the table as a whole is unclear, but not for a bad row."""
    text = decode(path)
    for delimiter in _DELIMITERS:
        found = list(lines(text, delimiter))
        for k, header in enumerate(found):
            if columns := _columns(header):
                below = (line for line in found[k + 1 :] if line.cells != header.cells)
                body = [line for line in below if not line.is_comment]
                _require_clear(columns, header, found[:k], body)
                return [_row(n, line, columns, len(header.cells)) for n, line in enumerate(body, 1)]
    for delimiter in _DELIMITERS:
        body = [line for line in lines(text, delimiter) if not line.is_comment]
        if body and _is_level(body[0]):
            columns = {"p": 0, "n_minus": 1, "n_plus": 2}
            return [_row(n, line, columns, 3) for n, line in enumerate(body, 1)]
    raise BadInput(
        f"{path}: found no header with the columns p and n_minus, and the first row is not the "
        "two or three integers p, N-, N+"
    )


def _is_level(line: Line) -> bool:
    return (
        not line.is_comment and len(line.cells) in (2, 3) and all(map(_WHOLE.fullmatch, line.cells))
    )


def _name(cell: str) -> str:
    name = re.sub(r"[\s_^{}$'\"]", "", cell.casefold())
    return name.replace("-", "") if len(name) > 2 else name


def _columns(line: Line) -> Columns | None:
    """Where each column is, if the line is a header. It may be written as a comment."""
    names = list(map(_name, line.cells))
    places = {key: [i for i, name in enumerate(names) if name in _COLUMNS[key]] for key in _COLUMNS}
    is_prose = line.is_comment and names[0] != "#" and [0] not in places.values()
    if is_prose or not (places["p"] and places["n_minus"]):
        return None
    for key, found in places.items():
        if len(found) > 1:
            raise BadInput(f"line {line.number}: {len(found)} columns could be {key}; keep one")
    return {key: found[0] for key, found in places.items() if found}


def _require_clear(
    columns: Columns, header: Line, above: Sequence[Line], body: Sequence[Line]
) -> None:
    """Refuse a table that could be read in two ways."""
    at = f"line {header.number}"
    if not body:
        raise BadInput(f"{at}: there is a header and no rows")
    if any(map(_is_level, above)):
        raise BadInput(f"{at}: there are levels above this header; move it to the top")
    if 0 not in columns.values() and all(len(line.cells) <= max(columns.values()) for line in body):
        raise BadInput(f"{at}: {header.cells[0][:40]!r} may be a column or a comment; remove it")
    for i, title in enumerate(header.cells):
        if (
            "n_plus" in columns
            or i in columns.values()
            or _SURELY_NOT_N_PLUS.fullmatch(_name(title))
        ):
            continue
        if any(_WHOLE.fullmatch(_cell(line, i)) for line in body):
            raise BadInput(f"{at}: {title[:40]!r} might be N+; name it n_plus, or add that column")


def _cell(line: Line, i: int) -> str:
    """Spreadsheets mark a number as text with a leading apostrophe, or as ="13"."""
    return (
        line.cells[i].removeprefix("'").removeprefix("=").strip('"') if i < len(line.cells) else ""
    )


def _row(number: int, line: Line, columns: Columns, width: int) -> Row:
    def bad(problem: str) -> Row:
        return Row(number, {}, f"line {line.number}: {problem}")

    if len(line.cells) > width:
        return bad(f"there are {len(line.cells)} cells for {width} columns")
    values = {}
    for key in _COLUMNS:
        cell = _cell(line, columns[key]) if key in columns else ""
        if whole := _WHOLE.fullmatch(cell):
            values[key] = int(whole[1])
        elif cell:
            return bad(f"{key} is {cell[:40]!r}; write it in plain digits, with no separators")
        elif key == "n_plus":
            values[key] = 1
        elif key in ("p", "n_minus"):
            return bad(f"{key} is missing")
    return Row(number, values)
