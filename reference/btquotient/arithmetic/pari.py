"""The one door to PARI. It runs in a helper process, so the caller's own PARI is never touched."""

from functools import cache
from typing import Any

from btquotient.processes.helper import SharedHelper

_STACK_LIMIT = 2**31
_HELPER = SharedHelper()


def gp(function: str, *arguments: object) -> Any:
    """The value of a GP function of ours, such as ``"n -> divisors(n)"``.

    The arguments and the value are integers, or lists of such. A matrix is the list of its columns.
    """
    return _HELPER.call(_apply, function, arguments)


@cache
def _instance() -> Any:
    from cypari import pari

    pari.allocatemem(pari.stacksize(), _STACK_LIMIT, silent=True)
    return pari


def _apply(function: str, arguments: tuple[object, ...]) -> Any:
    pari = _instance()
    pari.setrand(1)  # so that no answer depends on earlier calls
    return _plain(pari(function)(*map(pari, arguments)))


def _plain(value: Any) -> Any:
    if value.type() == "t_INT":
        return int(value)
    if value.type() in ("t_VEC", "t_COL", "t_MAT"):
        return [_plain(entry) for entry in value]
    raise TypeError(f"PARI returned a {value.type()}")
