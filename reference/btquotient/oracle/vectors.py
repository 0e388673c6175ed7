"""Vector files: writing them, reading them, and putting a program under them."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from hashlib import sha256
from math import inf
from pathlib import Path

from btquotient.errors import BadInput
from btquotient.files import require_writable, write_atomically
from btquotient.oracle.checker.fields import Field
from btquotient.oracle.conformance.commands import start_of_command
from btquotient.oracle.conformance.judging import Case, Outcome, judge
from btquotient.oracle.conformance.program import Program
from btquotient.oracle.conformance.report import Finding, Report
from btquotient.oracle.documents import Document, document, dumps
from btquotient.oracle.questions.kinds import DEFAULT_KINDS, FLAGS, QUESTIONS
from btquotient.oracle.reading import read_json


def vector_text(kind: str, flagged: Sequence[tuple[Case, list[str]]]) -> str:
    """A vector file, with one case on each line."""
    notes = {flag: FLAGS[flag] for flag in sorted({flag for _, flags in flagged for flag in flags})}
    head = document("vectors", kind=kind, question=QUESTIONS[kind], count=len(flagged), flags=notes)
    lines = ",\n".join(dumps(_entry(i + 1, *pair)) for i, pair in enumerate(flagged))
    return f'{dumps(head)[:-1]},"cases":[\n{lines}\n]}}\n'


def _entry(number: int, case: Case, flags: list[str]) -> Document:
    result = "invalid" if case.expected is None else "valid"
    sides = {"input": case.input, "expected": case.expected}
    return {"id": number, "result": result, "flags": flags} | sides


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


def text_of_findings(findings: Sequence[Finding]) -> str:
    """A vector file of the smallest failures of a hunt, each after the questions that it needs."""
    outcomes = [x for finding in findings for x in (*finding.earlier, finding.smallest)]
    return vector_text(outcomes[0].kind, [(Case(*x[:3]), []) for x in outcomes])


def name_for(kind: str, text: str) -> str:
    """A name that only this text gets, so that no earlier finding is written over."""
    return f"{kind}-{sha256(text.encode()).hexdigest()[:8]}.json"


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


def conform(cases: Sequence[Case], command: str, timeout: float = inf) -> Report:
    """Give a program all the cases at once. The outcomes end early if the program does."""
    with closing(Program(start_of_command(command), timeout, quiet=False)) as program:
        replies = program.ask_afresh([case.line for case in cases])
    outcomes: tuple[Outcome, ...] = tuple(map(judge, cases, replies))
    return Report(outcomes, tuple(Finding(x, x) for x in outcomes if x.failed)[:1])
