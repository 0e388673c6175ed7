"""Vector files: writing them, reading them, and putting a program under them."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from math import inf
from pathlib import Path

from btquotient.errors import BadInput
from btquotient.files import require_writable, write_atomically
from btquotient.oracle.checker.fields import Field
from btquotient.oracle.conformance.functions import Function
from btquotient.oracle.conformance.judging import Case, Outcome, judge
from btquotient.oracle.conformance.program import Program
from btquotient.oracle.conformance.report import Finding, Report
from btquotient.oracle.conformance.vector_text import vector_text
from btquotient.oracle.documents import dumps
from btquotient.oracle.questions.kinds import DEFAULT_KINDS
from btquotient.oracle.reading import read_json


def vector_files(kinds: Iterable[str]) -> dict[str, str]:
    """The text of the file of fixed cases for each kind, by name."""
    # Reading a file needs none of the mathematics that these load.
    from btquotient.oracle.questions.answers import answer
    from btquotient.oracle.questions.cases import cases

    found: dict[str, list[tuple[Case, list[str]]]] = {kind: [] for kind in kinds}
    for kind, given, flags in cases():
        if kind in found:
            found[kind].append((Case(kind, given, answer(kind, given)), flags))
    return {f"{kind}.json": vector_text(kind, flagged) for kind, flagged in found.items()}


def write_vectors(folder: Path, kinds: Sequence[str] = DEFAULT_KINDS) -> int:
    """Write the files, and return how many."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"cannot make the folder {folder}: {error.strerror}") from None
    for kind in kinds:
        require_writable(folder / f"{kind}.json")
    files = vector_files(kinds)
    for name, text in files.items():
        write_atomically(folder / name, text)
    return len(files)


def read_vectors(files: Sequence[Path]) -> list[tuple[str, Case]]:
    """The cases of some files, each with its name."""
    named = []
    for path in files:
        root = Field(read_json(str(path)))
        root.kind("btquotient.vectors")
        fields = root.record("schema", "version", "kind", "question", "count", "flags", "cases")
        if not (listed := fields["cases"].items(fields["count"].integer())):
            raise BadInput(f"{path} has no cases, so any program would pass")
        kind = str(fields["kind"].value)
        for item in listed:
            entry = item.record("id", "result", "flags", "input", "expected")
            name = f"{kind} case {entry['id'].value} {dumps(entry['flags'].value)}"
            given = {key: field.value for key, field in entry["input"].mapping().items()}
            named.append((name, Case(kind, given, entry["expected"].value)))
    return named


def conform(cases: Sequence[Case], given: Function | str, timeout: float = inf) -> Report:
    """Give a program all the cases at once. The outcomes end early if the program does."""
    with closing(Program(given, timeout, quiet=False)) as program:
        replies = program.ask_afresh([case.line for case in cases])
    outcomes: tuple[Outcome, ...] = tuple(map(judge, cases, replies))
    return Report(outcomes, tuple(Finding(x, x) for x in outcomes if x.failed)[:1])
