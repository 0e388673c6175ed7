"""Conformance vectors: writing them, and putting another program under them."""

import json
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from btquotient.errors import BadInput, ClaimFails
from btquotient.files import require_writable, write_atomically
from btquotient.oracle.questions.answers import ANSWERS
from btquotient.oracle.questions.cases import cases
from btquotient.oracle.questions.kinds import FLAGS, QUESTIONS
from btquotient.oracle.checker.fields import Field
from btquotient.oracle.documents import Document, document, dumps
from btquotient.oracle.reading import read_json


def vector_files() -> dict[str, str]:
    """The text of each file, by name, with one case on each line."""
    found: dict[str, list[Document]] = {kind: [] for kind in QUESTIONS}
    for kind, given, flags in cases():
        try:
            result, expected = "valid", ANSWERS[kind](given)
        except BadInput:
            result, expected = "invalid", None
        number = len(found[kind]) + 1
        found[kind].append(
            {"id": number, "result": result, "flags": flags, "input": given, "expected": expected}
        )
    files = {}
    for kind, listed in found.items():
        notes = {
            flag: FLAGS[flag]
            for flag in sorted({flag for case in listed for flag in case["flags"]})
        }
        head = document(
            "vectors", kind=kind, question=QUESTIONS[kind], count=len(listed), flags=notes
        )
        lines = ",\n".join(map(dumps, listed))
        files[f"{kind}.json"] = f'{dumps(head)[:-1]},"cases":[\n{lines}\n]}}\n'
    return files


def write_vectors(folder: Path) -> int:
    """Write the files, and return how many."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"cannot make the folder {folder}: {error.strerror}") from None
    for kind in QUESTIONS:
        require_writable(folder / f"{kind}.json")
    files = vector_files()
    for name, text in files.items():
        write_atomically(folder / name, text)
    return len(files)


def conform(files: Sequence[Path], command: str) -> int:
    """Run a program on the cases, and return how many. Raises ClaimFails at its first wrong answer.

    It reads one line {"kind": ..., "input": ...} for each case, and writes one line of JSON for
    each: the answer, or null to refuse.
    """
    asked: list[tuple[str, Document]] = []
    for path in files:
        root = Field(read_json(str(path)))
        root.kind("btquotient.vectors")
        fields = root.record("schema", "version", "kind", "question", "count", "flags", "cases")
        if not (listed := fields["cases"].items(fields["count"].integer())):
            raise BadInput(f"{path} has no cases, so any program would pass")
        for item in listed:
            case = item.record("id", "result", "flags", "input", "expected")
            asked.append(
                (str(fields["kind"].value), {key: field.value for key, field in case.items()})
            )
    answers = _run(command, [dumps({"kind": kind, "input": case["input"]}) for kind, case in asked])
    for (kind, case), answer in zip(asked, answers, strict=False):
        if json.dumps(answer, sort_keys=True) != json.dumps(case["expected"], sort_keys=True):
            wanted, flags = dumps(case["expected"])[:200], dumps(case["flags"])
            raise ClaimFails(
                f"{kind} case {case['id']} {flags}: {dumps(answer)[:200]} is not {wanted}"
            )
    if len(answers) != len(asked):
        raise ClaimFails(f"the program gave {len(answers)} answers to {len(asked)} cases")
    return len(asked)


def _run(command: str, lines: Sequence[str]) -> list[Any]:
    try:
        questions = "".join(line + "\n" for line in lines)
        done = subprocess.run(
            shlex.split(command) or [""], input=questions, stdout=subprocess.PIPE, text=True
        )
    except (OSError, ValueError) as error:
        raise BadInput(f"cannot run {command!r}: {error}") from None
    if done.returncode:
        raise ClaimFails(f"the program ended with status {done.returncode}")
    try:
        return [json.loads(line) for line in done.stdout.splitlines() if line.strip()]
    except (ValueError, RecursionError):
        raise ClaimFails("the program wrote a line that is not JSON") from None
