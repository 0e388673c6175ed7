"""``btq check``, ``btq compare`` and ``btq schema``."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from btquotient.cli import status
from btquotient.cli.common import emit, limits_of, reading_from
from btquotient.errors import ClaimFails
from btquotient.oracle import checker
from btquotient.oracle.documents import Document, document
from btquotient.oracle.reading import read_json


def give_verdict(
    options: Namespace, valid: bool, text: str, more: Document, beside: Path | None = None
) -> None:
    """Print the summary; or else raise ClaimFails for the false claim, after its JSON."""
    said = {"summary": text} if valid else {"claim": text}
    verdict = document("verdict", verdict="valid" if valid else "invalid", valid=valid, **said)
    if valid or options.json:
        emit(options, lambda: verdict | more, lambda: [f"valid: {text}"], beside)
    if not valid:
        raise ClaimFails(text)


def _verdict(options: Namespace, judge: Callable[[], str]) -> None:
    try:
        valid, text = True, judge()
    except ClaimFails as failure:
        valid, text = False, str(failure)
    give_verdict(options, valid, text, {})


def _given(options: Namespace) -> Any:
    with reading_from(options.file):
        return read_json(options.file, options.max_file_megabytes)


def check(options: Namespace) -> None:
    _verdict(options, lambda: checker.check(_given(options)))


def compare(options: Namespace) -> None:
    from btquotient.oracle import invariants

    given = _given(options)
    _verdict(options, lambda: invariants.compare(given, limits=limits_of(options)))


def schema(options: Namespace) -> None:
    from importlib.resources import files

    status.hide()
    print(
        (files("btquotient.oracle") / "schemas" / f"{options.name}.json").read_text("utf-8"), end=""
    )
