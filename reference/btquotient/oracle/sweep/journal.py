"""The output of a sweep: appended to as rows finish, resumed after a kill, sorted at the end."""

import fcntl
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from btquotient.errors import BadInput
from btquotient.files import write_atomically
from btquotient.oracle.documents import Document, document, dumps
from btquotient.oracle.sweep.rows import Row
from btquotient.progress import Progress, silent

_START = dumps(document("sweep"))[:-1].encode()
_ASKED = "p", "n_minus", "n_plus", "weight", "ell"


def sweep(
    rows: Sequence[Row],
    out: Path,
    run: Callable[[Sequence[Row]], Iterable[Document]],
    progress: Progress = silent,
) -> list[Document]:
    """Bring the file to one result for each row, in order. Rows that failed are tried again."""
    with _exclusive(out):
        done = _finished(out, rows)
        _rewrite(out, done)
        if pending := [row for row in rows if row.number not in done]:
            with out.open("a", encoding="utf-8") as journal:
                for result in run(pending):
                    print(dumps(result), file=journal, flush=True)
                    done[result["row"]] = result
                    progress("rows", len(done), len(rows))
            _rewrite(out, done)
    return [done[row.number] for row in rows]


def _rewrite(out: Path, done: dict[int, Document]) -> None:
    write_atomically(out, "".join(dumps(done[number]) + "\n" for number in sorted(done)))


@contextmanager
def _exclusive(out: Path) -> Iterator[None]:
    """The lock is on a file of its own, as the output is replaced. A kill releases it."""
    path = out.parent / f".{out.name}.lock"
    try:
        lock = path.open("a")
    except OSError as error:
        raise BadInput(f"cannot write {out}: {error.strerror}") from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BadInput(f"another sweep is writing {out}") from None
        try:
            yield
        finally:
            path.unlink(missing_ok=True)


def _finished(out: Path, rows: Sequence[Row]) -> dict[int, Document]:
    """The good results in the file. Raises BadInput if it holds anything foreign."""
    try:
        *lines, last = out.read_bytes().split(b"\n") if out.exists() else [b""]
    except OSError as error:
        raise BadInput(f"cannot read {out}: {error.strerror}") from None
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
