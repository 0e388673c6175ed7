"""Lifting against checking, in seconds of CPU time. By itself it renews only its own table:

    python -m tests.benchmarks.lifts docs/data/benchmarks.json

Each figure is the median of three runs, each from new objects, in one process.
"""

import json
import sys
import time
from pathlib import Path
from statistics import median

import btquotient as btq
from btquotient.files import write_atomically

# The level, the weight, the digits, and whether to take the whole basis or its first form.
CASES = [
    ((2, 13, 1), 2, 30, True),
    ((2, 13, 1), 2, 300, True),
    ((2, 101, 1), 2, 30, True),
    ((7, 2, 1), 2, 200, True),
    ((13, 23, 1), 2, 30, True),
    ((53, 2, 1), 2, 30, True),
    ((53, 2, 1), 2, 100, True),
    ((211, 2, 1), 2, 30, False),
    ((211, 2, 1), 2, 30, True),
    ((53, 2, 1), 4, 20, True),
    ((5, 23, 1), 6, 30, True),
    ((5, 23, 1), 6, 100, True),
    ((7, 2, 1), 12, 100, True),
    ((2, 3, 1), 40, 20, True),
]


def timed(action):
    start = time.process_time()
    result = action()
    return result, time.process_time() - start


def once(level, weight, digits, whole):
    """The number of forms; and the seconds of the lift, of all the writing, and of the check."""

    def forms():
        space = btq.harmonic_cocycles(btq.domain(*level), weight)
        return btq.rigid_forms(space) if whole else btq.rigid_form(space.basis[0])

    subject, before = timed(forms)
    inner = (subject if whole else subject._alone)._forms
    # The value at w needs this precision, and the lift is kept for it.
    _, lift = timed(lambda: inner.lift(digits + weight // 2 - 1))
    text, after = timed(lambda: json.dumps(btq.certificate(subject, digits=digits, at=["w"])))
    _, check = timed(lambda: btq.check(json.loads(text)))
    return inner.space.dimension, lift, before + lift + after, check


def rows():
    once((7, 2, 1), 4, 5, True)  # so that no import is timed
    for level, weight, digits, whole in CASES:
        runs = [once(level, weight, digits, whole) for _ in range(3)]
        count, lift, write, check = (round(median(x), 4) for x in zip(*runs, strict=True))
        case = {"level": level, "weight": weight, "digits": digits, "forms": count}
        print(row := case | {"lift": lift, "write": write, "check": check}, file=sys.stderr)
        yield row


if __name__ == "__main__":
    path = Path(sys.argv[1])
    renewed = json.loads(path.read_text()) | {"certificates": list(rows())}
    write_atomically(path, json.dumps(renewed, indent=1) + "\n")
