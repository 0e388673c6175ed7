"""The sizes past which a computation is refused before it starts."""

from dataclasses import dataclass, fields

from btquotient.errors import LimitExceeded
from btquotient.inputs.kinds import as_instance
from btquotient.inputs.numbers import IntegerLike, as_integer


@dataclass(frozen=True)
class Limits:
    """Each field has a flag on the command line: ``edges`` is ``--max-edges``, and so on."""

    edges: int = 1_000_000
    """Edges of a quotient graph."""
    exact_edges: int = 2_000
    """Edges of a quotient graph on the exact path, whose time is quadratic."""
    weight: int = 100
    """The weight."""
    dimension: int = 2_000
    """The dimension of a space of cocycles."""
    eigenform_dimension: int = 400
    """The dimension of a space that is split into eigenforms."""
    ell: int = 10_000
    """The index of a Hecke operator."""
    digits: int = 1_000
    """p-adic digits."""
    order: int = 100
    """The order of a derivative."""
    megabytes: int = 4_000
    """The predicted size of the matrix of U_p."""
    genus: int = 12
    """The genus of a curve whose equations are asked for."""

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            limit = as_integer(f"the limit on {name}", getattr(self, name), least=0)
            object.__setattr__(self, name, limit)

    def require(self, name: str, size: int) -> None:
        """Raise LimitExceeded, naming the flag that raises the limit, if the size is past it."""
        limit = getattr(self, name)
        if size > limit:
            shown = size if size < 10**20 else "over 10^20"
            raise LimitExceeded(
                f"{name.replace('_', ' ')}: {shown} is past the limit of {limit}; raise it with "
                f"--max-{name.replace('_', '-')}, or Limits({name}=...)"
            )

    def require_digits(self, digits: IntegerLike) -> None:
        digit_count(digits, self)


DEFAULT_LIMITS = Limits()


def limited_integer(role: str, given: object, least: int, limits: Limits, name: str) -> int:
    """A caller's integer, which must be from ``least`` up to the limit of that name."""
    size = as_integer(role, given, least)
    limits.require(name, size)
    return size


def digit_count(digits: object, limits: Limits) -> int:
    return limited_integer("the number of digits", digits, 1, limits, "digits")


def to_limits(given: object) -> Limits:
    return as_instance("limits", given, Limits)
