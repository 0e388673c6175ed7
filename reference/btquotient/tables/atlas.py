"""An atlas: the equations of many curves, one on each line."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

from btquotient.api.curves import curve_of, symmetries
from btquotient.api.limits import Limits
from btquotient.curves.census import curves_up_to, quotients_up_to
from btquotient.curves.quotients import Quotient
from btquotient.oracle.curve_documents import curve_document
from btquotient.oracle.documents import Document, document
from btquotient.tables.journal import Foreign, Table

_shared_symmetries = lru_cache(maxsize=8)(symmetries)
"""The quotients of one curve are neighbours in the table, and a worker keeps their domains."""


@dataclass(frozen=True)
class Entry:
    """The D, N and W of a row."""

    discriminant: int
    level: int
    group: Sequence[int]

    def compute(self, limits: Limits) -> Document:
        quotient = Quotient(self.discriminant, self.level, tuple(self.group))
        return curve_document(
            curve_of(quotient, limits, partial(_shared_symmetries, limits=limits))
        )

    def failure(self, cause: str, exit_status: int) -> Document:
        group = list(self.group)
        return document("equations", D=self.discriminant, N=self.level, W=group, failure=cause)


class Atlas(Table):
    """The curves X₀^D(N), or else their proper quotients, in a range of genera."""

    name, schema = "atlas", "equations"

    def __init__(self, least: int, most: int, of_quotients: bool) -> None:
        curves = (quotients_up_to if of_quotients else curves_up_to)(most)
        self.tasks = [Entry(c.discriminant, c.level, c.group) for c in curves if c.genus >= least]
        self._positions = {task: i for i, task in enumerate(self.tasks)}
        # An atlas of curves has always replaced the file that it was given.
        self.replaces_others = not of_quotients

    def position(self, result: Document) -> int:
        return self._positions[Entry(result["D"], result["N"], tuple(result["W"]))]

    def is_finished(self, result: Document) -> bool:
        """The first release wrote no W, and less evidence. Its rows are computed again."""
        if "W" not in result:
            return False
        if Entry(result["D"], result["N"], tuple(result["W"])) in self._positions:
            return "failure" not in result
        if self.replaces_others and result["W"] == [1]:
            return False
        raise Foreign
