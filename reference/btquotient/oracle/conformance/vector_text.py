"""The text of a vector file."""

from collections.abc import Sequence

from btquotient.oracle.conformance.judging import Case
from btquotient.oracle.documents import Document, document, dumps
from btquotient.oracle.questions.kinds import FLAGS, QUESTIONS


def vector_text(kind: str, flagged: Sequence[tuple[Case, list[str]]]) -> str:
    """One case stands on each line, with its flags."""
    notes = {flag: FLAGS[flag] for flag in sorted({flag for _, flags in flagged for flag in flags})}
    head = document("vectors", kind=kind, question=QUESTIONS[kind], count=len(flagged), flags=notes)
    lines = ",\n".join(dumps(_entry(i + 1, *pair)) for i, pair in enumerate(flagged))
    return f'{dumps(head)[:-1]},"cases":[\n{lines}\n]}}\n'


def _entry(number: int, case: Case, flags: list[str]) -> Document:
    result = "invalid" if case.expected is None else "valid"
    sides = {"input": case.input, "expected": case.expected}
    return {"id": number, "result": result, "flags": flags} | sides
