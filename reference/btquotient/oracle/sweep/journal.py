"""The output of a sweep: appended to as rows finish, resumed after a kill, sorted at the end."""

import fcntl
import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from btquotient.errors import BadInput
from btquotient.files import is_stream, open_stream, require_writable, write_atomically, writing_to
from btquotient.oracle.documents import Document, document, dumps
from btquotient.oracle.sweep.rows import Row
from btquotient.progress import Progress, silent

Runner = Callable[[Sequence[Row]], Iterable[Document]]
"""Gives the result of each row, in any order."""

_START = dumps(document("sweep"))[:-1].encode()
_ASKED = "p", "n_minus", "n_plus", "weight", "ell"


def sweep(
    rows: Sequence[Row], out: Path, run: Runner, progress: Progress = silent
) -> list[Document]:
    """Bring the file to one result for each row, in order. Rows that failed are tried again."""
    require_writable(out)
    with writing_to(out):
        done = (_stream if is_stream(out) else _resume)(rows, out, run, progress)
    return [done[row.number] for row in rows]


def _stream(rows: Sequence[Row], out: Path, run: Runner, progress: Progress) -> dict[int, Document]:
    """A pipe cannot be resumed or sorted, so each result waits for those before it."""
    done: dict[int, Document] = {}
    written = 0
    with open_stream(out) as stream:
        for result in run(rows):
            done[result["row"]] = result
            while written < len(rows) and rows[written].number in done:
                stream.write(_line(done[rows[written].number]))
                written += 1
            stream.flush()
            progress("rows", len(done), len(rows))
    return done


def _resume(rows: Sequence[Row], out: Path, run: Runner, progress: Progress) -> dict[int, Document]:
    while True:
        with _exclusive(out) as journal:
            content = journal.read()
            done = _finished(content, out, rows)
            if content != _lines(done):
                write_atomically(out, _lines(done))
                continue  # that made a new file, which needs a new lock
            if pending := [row for row in rows if row.number not in done]:
                for result in run(pending):
                    journal.write(_line(result))
                    journal.flush()
                    done[result["row"]] = result
                    progress("rows", len(done), len(rows))
                write_atomically(out, _lines(done))
            return done


def _line(result: Document) -> bytes:
    return dumps(result).encode() + b"\n"


def _lines(done: dict[int, Document]) -> bytes:
    return b"".join(_line(done[number]) for number in sorted(done))


@contextmanager
def _exclusive(out: Path) -> Iterator[BinaryIO]:
    """The file itself is locked, so every link to it is too, and a kill leaves nothing behind."""
    while True:
        with out.open("a+b") as journal:
            try:
                fcntl.flock(journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise BadInput(f"another sweep is writing {out}") from None
            # The last holder may have replaced the file between our opening it and our locking it.
            if out.exists() and os.path.samestat(out.stat(), os.fstat(journal.fileno())):
                journal.seek(0)
                yield journal
                return


def _finished(content: bytes, out: Path, rows: Sequence[Row]) -> dict[int, Document]:
    """The good results in the file. Raises BadInput if it holds anything foreign."""
    *lines, last = content.split(b"\n")
    torn = last.startswith(_START[: len(last)])
    by_number, done = {row.number: row for row in rows}, {}
    for number, line in enumerate(lines if torn else [*lines, last], start=1):
        try:
            result = json.loads(line) if line.startswith(_START + b",") else {}
            row, good = by_number.get(result["row"]), result["status"] == "ok"
        except (ValueError, KeyError, TypeError, RecursionError):
            raise BadInput(
                f"line {number} of {out} is not a result of a sweep; choose another --out"
            ) from None
        if good:
            asked = row.result("ok") if row and not row.problem else {}
            if any(result.get(key) != asked.get(key) for key in _ASKED):
                raise BadInput(
                    f"line {number} of {out} answers another table; choose another --out"
                )
            done[result["row"]] = result
    return done
