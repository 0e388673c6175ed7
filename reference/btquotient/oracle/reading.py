"""Loading a JSON file that anyone may have written, in bounded time and memory."""

import gc
import json
from typing import Any, NoReturn

from btquotient.errors import BadInput, LimitExceeded
from btquotient.files import FILE_MEGABYTES, read_limited

# These are what cost memory, so they are counted before parsing. A real certificate is within them.
_BYTES_FOR_EACH = {"container": 40, "key": 36, "value": 14}
_QUICK_TO_PARSE = 10**6


def read_json(name: str, megabytes: int = FILE_MEGABYTES) -> Any:
    """The object in a file, or in standard input for "-". Raises BadInput, naming the cause."""
    limit = max(megabytes, 0) * 10**6
    text = _read_text(name, limit).strip()
    if not text.startswith("{"):
        raise BadInput(f"{name} is empty" if not text else f"{name} does not hold a JSON object")
    opened, closed = (sum(map(text.count, brackets)) for brackets in ("[{", "]}"))
    if not text.endswith("}") or (opened != closed and len(text) > _QUICK_TO_PARSE):
        raise BadInput(f"{name} is truncated, or has text after its JSON object")
    counts = {"container": opened, "key": text.count(":"), "value": text.count(",")}
    if any(count > limit // _BYTES_FOR_EACH[kind] for kind, count in counts.items()):
        raise LimitExceeded(f"{name} has too many values for the limit; raise --max-file-megabytes")

    def refuse(token: str) -> NoReturn:
        raise BadInput(f"{name} has the number {token[:20]}, which is not an integer")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise BadInput(f"{name} has an object with a repeated key")
        return found

    collecting = gc.isenabled()
    gc.disable()  # JSON has no cycles, and the collector would triple the time
    try:
        return json.loads(text, parse_float=refuse, parse_constant=refuse, object_pairs_hook=unique)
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


def _read_text(name: str, limit: int) -> str:
    data = read_limited(name, limit, "raise --max-file-megabytes")
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        raise BadInput(f"{name} is not text in UTF-8, UTF-16 or UTF-32") from None
