"""What the runner needs of a row."""

from typing import Any, ClassVar, Protocol

from btquotient.api.limits import Limits
from btquotient.errors import BtqError
from btquotient.oracle.documents import Document
from btquotient.processes.endings import OUT_OF_MEMORY


class Task(Protocol):
    """A dataclass of plain data, so that it can go to another machine."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def compute(self, limits: Limits) -> Document:
        """Its line of the table."""

    def failure(self, cause: str, exit_status: int) -> Document:
        """Its line, if it has no result."""


def run_task(task: Task, limits: Limits) -> Document:
    """The result of a row, or the reason that it has none."""
    try:
        return task.compute(limits)
    except BtqError as error:
        return task.failure(str(error), error.exit_status)
    except MemoryError:
        return task.failure(OUT_OF_MEMORY, BtqError.exit_status)
    except Exception as error:  # whatever it was, it must cost no other row
        return task.failure(f"{type(error).__name__}: {error}", BtqError.exit_status)
