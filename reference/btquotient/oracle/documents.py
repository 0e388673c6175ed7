"""How values are written in JSON, as the command contract has it."""

import json
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from btquotient.arithmetic.balls import Ball, generator
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.notation import decimal
from btquotient.arithmetic.ramified import RamifiedBall

Document = dict[str, Any]

VERSION = 1
SAFE_INTEGER = 2**53


def document(name: str, level: Level | None = None, /, **fields: Any) -> Document:
    """An object that begins with its schema, its version, and its level if it has one."""
    head: Document = {"schema": f"btquotient.{name}", "version": VERSION}
    return head | (level_fields(level) if level else {}) | fields


def level_fields(level: Level) -> Document:
    return {
        "p": integer(level.p),
        "n_minus": integer(level.n_minus),
        "n_plus": integer(level.n_plus),
    }


def integer(n: int) -> int | str:
    """A number, or a decimal string where a reader with doubles would lose digits."""
    return n if -SAFE_INTEGER <= n <= SAFE_INTEGER else decimal(n)


def integers(values: Iterable[int]) -> list[int | str]:
    return [n if -SAFE_INTEGER <= n <= SAFE_INTEGER else decimal(n) for n in values]


def with_plain_integers(value: Any) -> Any:
    """The same JSON, with an int for each integer that was written as a string."""
    if isinstance(value, dict):
        return {key: with_plain_integers(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(with_plain_integers, value))
    is_integer = isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,4000}", value)
    return int(value) if is_integer else value


def rationals(rows: Iterable[Iterable[Fraction]]) -> list[list[str]]:
    return [list(map(decimal, row)) for row in rows]


def padic(x: Ball) -> Document:
    """An element of Q_p."""
    return {"residue": decimal(x.residue), "precision": x.precision}


def unramified(x: Ball) -> Document:
    """An element a + b·w of Q_{p²}."""
    a, b = ({"residue": decimal(c), "precision": x.precision} for c in x.coordinates)
    return {"a": a, "b": b}


def quadratic(x: Ball) -> Document:
    """Likewise; or an element a + b·√r of a ramified field."""
    if isinstance(x, RamifiedBall):
        return dict(zip("ab", map(padic, x.parts), strict=True))
    return unramified(x)


def polynomial_of_w(p: int) -> list[int]:
    """The value of the key ``modulus``: constant first."""
    t, d = generator(p)
    return [-d, -t, 1]


def dumps(value: Any) -> str:
    """One line of JSON."""
    return json.dumps(value, separators=(",", ":"))
