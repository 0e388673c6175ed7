"""Quotients of the Bruhat-Tits tree, p-adic automorphic forms, and equations of Shimura curves.

The names in ``__all__`` are the public interface. Each is imported on first use, so that a small
command starts quickly and the checker runs with none of the search code loaded.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from btquotient.analytic.integrals import Piece
    from btquotient.api.cocycles import Cocycles, Eigenform, harmonic_cocycles
    from btquotient.api.curves import Curve, equations
    from btquotient.api.domains import Domain, domain
    from btquotient.api.forms import Forms, rigid_forms
    from btquotient.api.limits import Limits
    from btquotient.api.points import point
    from btquotient.arithmetic.balls import Ball
    from btquotient.errors import (
        BadInput,
        BtqError,
        ClaimFails,
        InsufficientPrecision,
        LimitExceeded,
        Undecided,
    )
    from btquotient.oracle.certificates import certificate
    from btquotient.oracle.checker import check
    from btquotient.oracle.invariants import compare
    from btquotient.tree.ends import Disc

__version__ = "0.1.0"

_HOMES = {
    "api.domains": ("domain", "Domain"),
    "api.cocycles": ("harmonic_cocycles", "Cocycles", "Eigenform"),
    "api.forms": ("rigid_forms", "Forms"),
    "api.points": ("point",),
    "api.curves": ("equations", "Curve"),
    "api.limits": ("Limits",),
    "arithmetic.balls": ("Ball",),
    "tree.ends": ("Disc",),
    "analytic.integrals": ("Piece",),
    "oracle.certificates": ("certificate",),
    "oracle.checker": ("check",),
    "oracle.invariants": ("compare",),
    "errors": (
        "BtqError",
        "BadInput",
        "LimitExceeded",
        "InsufficientPrecision",
        "ClaimFails",
        "Undecided",
    ),
}

__all__ = [
    "BadInput", "Ball", "BtqError", "ClaimFails", "Cocycles", "Curve", "Disc", "Domain",
    "Eigenform", "Forms", "InsufficientPrecision", "LimitExceeded", "Limits", "Piece", "Undecided",
    "certificate", "check", "compare", "domain", "equations", "harmonic_cocycles", "point",
    "rigid_forms",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
