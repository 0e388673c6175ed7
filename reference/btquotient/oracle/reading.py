"""Loading a JSON file that anyone may have written, in bounded time and memory."""

import gc
import json
import os
import re
import resource
from decimal import Decimal
from math import isfinite
from typing import Any, NoReturn

from btquotient.errors import BadInput, LimitExceeded
from btquotient.files import FILE_MEGABYTES, read_limited, reading

# These are what cost memory, so they are counted before parsing.
_BYTES_FOR_EACH = {"container": 40, "key": 36, "value": 14}
_QUICK_TO_PARSE = 10**6
_OUR_START = re.compile(r'\s*\{\s*"schema"\s*:\s*"btquotient\.')
_START_BYTES = 256


def read_json(name: str, megabytes: int | None = None) -> Any:
    """The object in a file, or in standard input for "-". Raises BadInput, naming the cause."""
    data, budget = _read(name, megabytes)
    try:
        text = data.decode(json.detect_encoding(data)).strip()
    except UnicodeDecodeError:
        raise BadInput(f"{name} is not text in UTF-8, UTF-16 or UTF-32") from None
    del data
    if not text.startswith("{"):
        raise BadInput(f"{name} is empty" if not text else f"{name} does not hold a JSON object")
    opened, closed = (sum(map(text.count, brackets)) for brackets in ("[{", "]}"))
    if not text.endswith("}") or (opened != closed and len(text) > _QUICK_TO_PARSE):
        raise BadInput(f"{name} is truncated, or has text after its JSON object")
    counts = {"container": opened, "key": text.count(":"), "value": text.count(",")}
    if any(count > budget // _BYTES_FOR_EACH[kind] for kind, count in counts.items()):
        raise LimitExceeded(f"{name} has too many values for the limit; raise --max-file-megabytes")
    return parse_json(name, text)


def _read(name: str, megabytes: int | None) -> tuple[bytearray, int]:
    """The bytes, and the size in proportion to which they may hold values.

    Our own certificates have no fixed largest size. But writing one takes more than four times
    that size in memory, so a file that starts as ours do may have a quarter of the memory.
    """
    with reading(name) as stream:
        start = stream.read(_START_BYTES)
        default = FILE_MEGABYTES * 10**6
        if looks_like_ours := _OUR_START.match(start.decode(json.detect_encoding(start), "ignore")):
            default = max(default, _memory() // 4)
        limit = default if megabytes is None else max(megabytes, 0) * 10**6
        data = read_limited(stream, name, limit, "raise --max-file-megabytes", start)
    return data, max(limit, default) if looks_like_ours else limit


def _memory() -> int:
    """The most that this process could use."""
    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    allowed, _ = resource.getrlimit(resource.RLIMIT_AS)
    return physical if allowed == resource.RLIM_INFINITY else min(physical, allowed)


def parse_json(name: str, text: str) -> Any:
    """Raises BadInput for repeated keys, and for numbers that are not integers."""

    def refuse(token: str) -> NoReturn:
        raise BadInput(f"{name} has the number {token[:20]}, which is not an integer")

    def whole(token: str) -> int:
        """JSON Schema counts 5.0 as an integer. The digits are read exactly, never as a double."""
        if not isfinite(float(token)):
            raise BadInput(f"{name} has {token[:20]}, which is not an integer that a double holds")
        mantissa = token.lower().partition("e")[0]
        if Decimal(mantissa) == 0:
            return 0
        if float(token) == 0 or (exact := Decimal(token)) != int(exact):
            refuse(token)
        return int(exact)

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise BadInput(f"{name} has an object with a repeated key")
        return found

    collecting = gc.isenabled()
    gc.disable()  # JSON has no cycles, and the collector would triple the time
    try:
        return json.loads(text, parse_float=whole, parse_constant=refuse, object_pairs_hook=unique)
    except RecursionError:
        raise BadInput(f"{name} is nested too deeply") from None
    except json.JSONDecodeError as error:
        raise BadInput(f"{name} is not valid JSON: {error}") from None
    except BadInput:
        raise
    except ValueError:
        raise LimitExceeded(f"{name} has a number of more than 4000 digits") from None
    finally:
        if collecting:
            gc.enable()
