"""Files: written whole or not at all, and read only up to a limit."""

import os
import sys
from pathlib import Path

from btquotient.errors import BadInput, LimitExceeded

FILE_MEGABYTES = 64


def require_folder(path: Path) -> None:
    """Raise BadInput if the file has no folder to go in: before the work, not after it."""
    if not path.parent.is_dir():
        raise BadInput(f"cannot write {path}: there is no folder {path.parent}")


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace the file in one step. Raises BadInput, leaving it as it was, if that fails."""
    draft = path.parent / f".{path.name}.{os.urandom(6).hex()}.part"
    try:
        try:
            with draft.open("xb") as stream:
                stream.write(content.encode() if isinstance(content, str) else content)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from error


def read_limited(name: str, limit: int, advice: str) -> bytes:
    """A file, or standard input for "-". Raises LimitExceeded past a limit in bytes."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise BadInput(f"cannot read {name}: {error.strerror}") from None
    if len(data) > limit:
        raise LimitExceeded(f"{name} is larger than {limit // 10**6} MB; {advice}")
    return data
