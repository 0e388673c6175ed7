"""The pytest fixture ``btq_conform``. pytest loads this for every run, so it imports little."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from btquotient.oracle.conformance.defaults import COUNT, SEED

if TYPE_CHECKING:
    from btquotient.oracle.conformance.report import Report

_PROPERTY = "btquotient"


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("btquotient")
    group.addoption("--btq-random", type=int, metavar="COUNT", help="the questions of every hunt")
    group.addoption("--btq-seed", type=int, metavar="S", help="the seed of every hunt")
    group.addoption(
        "--btq-save", type=Path, metavar="DIR", help="for smallest inputs (a temporary folder)"
    )


@pytest.fixture
def btq_conform(request: pytest.FixtureRequest) -> Callable[..., "Report"]:
    """btq_conform(kind, function) fails the test unless the function passes a hunt.

    It takes the arguments of btquotient.hunt. In place of the kind, a Path names a vector file.
    """

    def conform(kind: str | Path, program: Any, *arguments: Any, **options: Any) -> "Report":
        __tracebackhide__ = True
        if isinstance(kind, Path):
            report, advice = _under_file(kind, program, *arguments, **options), ""
        else:
            report, advice = _hunt(request, kind, program, *arguments, **options)
        request.node.user_properties.append((_PROPERTY, report.summary))
        if not report.passed:
            pytest.fail(report.summary + advice, pytrace=False)
        return report

    return conform


def _under_file(path: Path, program: Any, **options: Any) -> "Report":
    from btquotient.oracle.vectors import conform, read_vectors

    return conform([case for _, case in read_vectors([path])], program, **options)


def _hunt(
    request: pytest.FixtureRequest,
    kind: str,
    program: Any,
    count: int = COUNT,
    seed: int = SEED,
    **options: Any,
) -> tuple["Report", str]:
    """The report, and how to repeat a failure. The flags of pytest overrule the test."""
    from btquotient.oracle.conformance.interface import hunt

    flags = request.config.option
    count = count if flags.btq_random is None else flags.btq_random
    seed = seed if flags.btq_seed is None else flags.btq_seed
    report = hunt(kind, program, count, seed, **options)
    if not report.findings:
        return report, ""
    folder = flags.btq_save or request.getfixturevalue("tmp_path")
    folder.mkdir(parents=True, exist_ok=True)
    return report, f"\nThe seed is {seed}. The input is saved in {report.save(folder)}"


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """A pass may have left questions out, or given too few digits. That is said, in a line."""
    for passed in terminalreporter.stats.get("passed", []):
        for name, summary in passed.user_properties:
            if name == _PROPERTY and ";" in summary:
                terminalreporter.line(f"{passed.nodeid}: {summary}")
