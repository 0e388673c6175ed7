"""Why a process died. FLINT, GMP and C++ cannot raise MemoryError: they print, and abort."""

import re
import signal

OUT_OF_MEMORY = "out of memory"
LAST_WORDS = 4096
"""How many bytes of what a process printed last are worth keeping."""

_NO_MEMORY = re.compile(
    r"(unable to|cannot|can't|failed to) (re)?allocate|bad_alloc|MemoryError|not enough memory"
    r"|out of memory|failed to map segment|memory allocation|PARI stack overflows",
    re.IGNORECASE,
)


def means_no_memory(message: str) -> bool:
    return bool(_NO_MEMORY.search(message))


def ending(status: int) -> str:
    """How a process ended, from an exit status that is negative for a signal."""
    return f"ended by signal {-status}" if status < 0 else f"ended with status {status}"


def cause_of_death(status: int, last_words: bytes) -> str:
    """One line, from an exit status that is negative for a signal, and what was printed."""
    printed = last_words.decode(errors="replace")
    if means_no_memory(printed):
        return OUT_OF_MEMORY
    if status == -signal.SIGKILL:
        return f"killed, most likely because the system is {OUT_OF_MEMORY}"
    return ": ".join([ending(status), *printed.strip().splitlines()[-1:]])
