"""The claimed moments, and the discs around each vertex that carry them.

Oriented edge 2e is edge e of the domain, and 2e + 1 is its opposite. An oriented edge g has the
disc g·Z_p. With h = n/2, moment i of a disc is kept as the integer X_i = p^(h - floor)·Φ(g)(x^i).
Modulo Fil^N it is then known modulo p^(size - i), where size = N - floor + h is also their number.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import fmpz

from btquotient.oracle.checker.domain import Domain
from btquotient.oracle.checker.order import Four


class Disc(NamedTuple):
    """Seen from a vertex, Γ takes the disc of an oriented ``edge`` to frame·(pZ_p).

    The frame is in GL₂(Z_p), and its second column points to the disc.
    """

    edge: int
    frame: Four


@dataclass
class Moments:
    """``scaled[g][f][i]`` is X_i of cocycle f on oriented edge g. A vertex has p + 1 ``discs``."""

    domain: Domain
    n: int
    precision: int
    floor: int
    scaled: list[list[list[fmpz]]]
    discs: list[list[Disc]]

    @property
    def digits(self) -> int:
        """The significant digits of a moment, and so of a frame."""
        return self.precision - self.floor

    @property
    def size(self) -> int:
        return self.digits + self.n // 2

    @cached_property
    def moduli(self) -> list[fmpz]:
        """Those of X_0, X_1, ..."""
        return [fmpz(self.domain.setting.p) ** (self.size - i) for i in range(self.size)]


def oriented(edge: int, sign: int) -> int:
    return 2 * edge + (sign < 0)
