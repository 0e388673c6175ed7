"""The one door to PARI, which is loaded on first use."""

from functools import cache
from typing import Any

_STACK_LIMIT = 2**31


@cache
def pari() -> Any:
    """The PARI instance, with a stack that grows quietly as needed."""
    from cypari import pari as instance

    instance.default("debugmem", 0)
    if instance.stacksizemax() < _STACK_LIMIT:
        instance.allocatemem(instance.stacksize(), _STACK_LIMIT, silent=True)
    return instance
