"""``btq check``, ``btq compare``, ``btq schema``, ``btq vectors`` and ``btq conform``."""

from argparse import Namespace
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from btquotient.cli import status
from btquotient.cli.common import emit, limits_of, reading_from
from btquotient.errors import ClaimFails
from btquotient.oracle import checker
from btquotient.oracle.documents import document, dumps
from btquotient.oracle.reading import read_json


def _verdict(options: Namespace, judge: Callable[[], str]) -> None:
    try:
        summary = judge()
    except ClaimFails as failure:
        if options.json:
            status.hide()
            print(dumps(document("verdict", verdict="invalid", valid=False, claim=str(failure))))
        raise
    emit(
        options,
        lambda: document("verdict", verdict="valid", valid=True, summary=summary),
        lambda: [f"valid: {summary}"],
    )


def _given(options: Namespace) -> Any:
    with reading_from(options.file):
        return read_json(options.file, options.max_file_megabytes)


def check(options: Namespace) -> None:
    _verdict(options, lambda: checker.check(_given(options)))


def compare(options: Namespace) -> None:
    from btquotient.oracle import invariants

    given = _given(options)
    _verdict(options, lambda: invariants.compare(given, limits=limits_of(options)))


def conform(options: Namespace) -> None:
    from btquotient.oracle.vectors import conform

    def judge() -> str:
        with status.making_way_for_programs():
            return f"right answers to all {conform(options.files, options.run)} cases"

    _verdict(options, judge)


def vectors(options: Namespace) -> None:
    from btquotient.oracle.vectors import write_vectors

    count = write_vectors(options.folder)
    emit(
        options,
        lambda: document("written", files=count),
        lambda: [f"{count} files in {options.folder}"],
    )


def schema(options: Namespace) -> None:
    status.hide()
    print(
        (files("btquotient.oracle") / "schemas" / f"{options.name}.json").read_text("utf-8"), end=""
    )
