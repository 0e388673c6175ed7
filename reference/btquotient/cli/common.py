"""What the commands share: limits from flags, the progress bar, and printing."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from pathlib import Path
from time import monotonic
from typing import Any

from btquotient.api.limits import Limits
from btquotient.arithmetic.level import Level
from btquotient.files import descriptor_of
from btquotient.oracle.documents import Document, dumps
from btquotient.progress import Progress, silent

_PATIENCE = 0.5
"""The seconds of work after which a bar is worth its import."""


def limits_of(options: Namespace) -> Limits:
    names = [field.name for field in fields(Limits) if hasattr(options, f"max_{field.name}")]
    return Limits(**{name: getattr(options, f"max_{name}") for name in names})


def level_of(options: Namespace) -> Level:
    return Level(options.p, options.n_minus, options.n_plus)


def setting_of(options: Namespace) -> dict[str, Any]:
    """The arguments of `domain` that --exact, --algebra and --order give."""
    order = options.order and ",".join(options.order)
    return {"exact": options.exact, "algebra": options.algebra, "order": order}


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal and the work turns out to be long."""
    if not sys.stderr.isatty():
        yield silent
        return
    started, bar, task = monotonic(), None, None
    with ExitStack() as stack:

        def report(stage: str, done: int, total: int) -> None:
            nonlocal bar, task
            if bar is None and monotonic() - started > _PATIENCE:
                bar = stack.enter_context(_rich_bar())
                task = bar.add_task(stage)
            if bar is not None:
                bar.update(task, description=stage, completed=done, total=total)

        yield report


def _rich_bar() -> Any:
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
    )
    return progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    )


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
    print(dumps(document()) if options.json else "\n".join(lines()), file=stream)


def abridged(text: str, width: int = 300) -> str:
    return text if len(text) <= width else f"{text[:width]}... (--json has all of it)"
