"""The tables of the site."""

import json
from functools import cache
from pathlib import Path

DATA = Path(__file__).parents[2] / "docs/data"
TABLES = "curves", "quotients", "higher_quotients"


@cache
def rows_of(name):
    return [json.loads(line) for line in (DATA / f"{name}.jsonl").read_text().splitlines()]


def table_rows():
    return [row for name in TABLES for row in rows_of(name)]


def key_of(row):
    return row["D"], row["N"], tuple(row["W"])
