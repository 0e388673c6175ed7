"""The integer in a cell, as people and spreadsheets write it."""

import re
from collections.abc import Sequence
from decimal import Decimal

# One zero or two after the point cannot be a thousands separator; three can.
_WHOLE = re.compile(r"([+-]?[0-9]{1,40})(?:[.,](?:0{1,2}|0{4,}))?")
_SCIENTIFIC = re.compile(r"[+-]?[0-9]{1,40}([.,][0-9]{0,40})?[eE][+-]?[0-9]{1,3}")


def cell_at(cells: Sequence[str], i: int) -> str:
    """Spreadsheets mark a number as text with a leading apostrophe, or as ="13"."""
    return cells[i].removeprefix("'").removeprefix("=").strip('"') if i < len(cells) else ""


def whole_number(cell: str) -> int | None:
    """The integer, if every digit of it is written: 1.51E+03 is how a spreadsheet rounds 1511."""
    if plain := _WHOLE.fullmatch(cell):
        return int(plain[1])
    if _SCIENTIFIC.fullmatch(cell):
        number = Decimal(cell.replace(",", "."))
        if int(number.as_tuple().exponent) <= 0 and number == int(number):
            return int(number)
    return None


def has_two_numbers(words: Sequence[str]) -> bool:
    """Whether a line parted by spaces may be a level, wherever a long label has pushed it."""
    return sum(whole_number(word) is not None for word in words) >= 2
