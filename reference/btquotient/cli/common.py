"""What the commands share: limits from flags, reading, and printing."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from io import BytesIO, TextIOWrapper
from pathlib import Path
from typing import Any

from btquotient.api.limits import SUBJECTS, Limits
from btquotient.arithmetic.level import Level
from btquotient.cli import status
from btquotient.files import descriptor_of, write_atomically
from btquotient.oracle.documents import Document, dumps


def limits_of(options: Namespace) -> Limits:
    names = [name for name in SUBJECTS if hasattr(options, f"max_{name}")]
    return Limits(**{name: getattr(options, f"max_{name}") for name in names})


def level_of(options: Namespace) -> Level:
    return Level(options.p, options.n_minus, options.n_plus)


def setting_of(options: Namespace) -> dict[str, Any]:
    """The arguments of `domain` that --exact, --algebra and --order give."""
    order = options.order and ",".join(options.order)
    return {"exact": options.exact, "algebra": options.algebra, "order": order}


@contextmanager
def reading_from(name: str) -> Iterator[None]:
    """Show that a file is being read. If someone is to type it, say so, and keep out of the way."""
    standard_input = sys.stdin
    if name == "-" and standard_input and standard_input.isatty():
        with status.hidden():
            if sys.stderr.isatty():
                print("Reading standard input; end it with Ctrl-D.", file=sys.stderr, flush=True)
            # Read in pieces, a terminal would want a Ctrl-D for each piece.
            sys.stdin = TextIOWrapper(BytesIO(standard_input.buffer.read()))
    try:
        with status.progress_bar("reading the input"):
            yield
    finally:
        sys.stdin = standard_input


def write_file(path: Path, content: str | bytes) -> None:
    with status.hidden():  # the path may lead to the terminal
        write_atomically(path, content)


def emit(
    options: Namespace,
    document: Callable[[], Document],
    lines: Callable[[], Iterable[str]],
    beside: Path | None = None,
) -> None:
    """Print the JSON or the summary. Only the one asked for is built.

    If the file that was written ``beside`` it went to standard output, this goes to standard error.
    """
    stream = sys.stderr if beside and descriptor_of(beside) == 1 else sys.stdout
    text = dumps(document()) if options.json else "\n".join(lines())  # this may be most of the work
    status.hide()
    print(text, file=stream)


def abridged(text: str, width: int = 300) -> str:
    return text if len(text) <= width else f"{text[:width]}... (--json has all of it)"
