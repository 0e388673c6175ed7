"""The settings and the tables of docs/sage.md."""

import re
from pathlib import Path
from typing import NamedTuple

TEXT = (Path(__file__).parents[2] / "docs/sage.md").read_text()
SETTINGS = dict(re.findall(r"```python\n# (\w+)\n(.*?)```", TEXT, re.S))


class Entry(NamedTuple):
    """One call of Sage's, with our expression for it, if there is one."""

    sage: str
    ours: str | None
    note: str


def _entries(row):
    """A row has one expression of ours for each of Sage's, or one for them all, or none."""
    left, right, note = (cell.strip() for cell in row.split("|")[1:-1])
    calls = re.findall("`(.*?)`", left)
    ours = [None] if right == "none" else re.findall("`(.*?)`", right)
    pairs = zip(calls, ours * len(calls) if len(ours) == 1 else ours, strict=True)
    return [Entry(*pair, note) for pair in pairs]


_TABLES = re.findall(r"\| Sage \| btquotient \| Note \|\n.*\n((?:\|.*\n)+)", TEXT)
ENTRIES = [entry for table in _TABLES for row in table.splitlines() for entry in _entries(row)]
