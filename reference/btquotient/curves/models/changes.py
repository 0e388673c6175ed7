"""The changes of variables by which a model was reached, so that points can follow it.

They act on the homogeneous coordinates of the canonical image: (x, z) on a line, (x0, x1, x2) on a
conic. On a double cover they multiply y by a constant, which is not recorded.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq_mat

from btquotient.arithmetic.matrices import Matrix
from btquotient.curves.models.binary import Binary
from btquotient.curves.models.graded import Character
from btquotient.curves.models.twisting import Twist


@dataclass(frozen=True, eq=False)
class Substitution:
    """The old coordinates are this matrix times the new ones."""

    matrix: fmpq_mat

    @staticmethod
    def on_line(g: Matrix) -> "Substitution":
        return Substitution(fmpq_mat(2, 2, list(g)))


@dataclass(frozen=True, eq=False)
class Untwisting:
    """The substitution of `twisting.untwist`, on variables with these characters."""

    characters: Sequence[Character]
    twist: Twist


@dataclass(frozen=True, eq=False)
class OntoConic:
    """The new coordinates are three quadratic forms in (x, z)."""

    quadratics: Sequence[Binary]


class OffConic:
    """The old coordinates are z², xz and x²."""


Change = Substitution | Untwisting | OntoConic | OffConic
History = tuple[Change, ...]
