"""The tests' own comparison of two answers, apart from the oracle's."""

import json
import signal
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

from tests.standin.planting import reply

VECTORS = Path(__file__).parents[1] / "vectors"


def fixed_cases(kind):
    return json.loads((VECTORS / f"{kind}.json").read_text(encoding="utf-8"))["cases"]


def canonical(answer):
    """The answer with each number as a fraction. Both sides give the least residue of a ball."""
    if isinstance(answer, dict):
        if answer.keys() & {"error", "out_of_scope"}:
            return answer
        return {key: canonical(part) for key, part in answer.items()}
    if isinstance(answer, list):
        return [canonical(part) for part in answer]
    return None if answer is None else Fraction(answer)


def failed_cases(functions, kind):
    return [
        case["id"]
        for case in fixed_cases(kind)
        if canonical(reply(functions, kind, case["input"])) != canonical(case["expected"])
    ]


@contextmanager
def processor_time(seconds):
    """Raises TimeoutError after that much computing. Waiting for a busy machine does not count."""

    def interrupt(*_):
        raise TimeoutError("it does not return")

    before = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
