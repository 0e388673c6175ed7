"""Writing a file so that a reader sees all of the old one or all of the new one."""

import os
from pathlib import Path

from btquotient.errors import BadInput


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
