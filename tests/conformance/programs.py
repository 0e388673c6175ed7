"""Small programs to put under the questions."""

import shlex
import sys
from pathlib import Path

from btquotient.oracle.questions.answers import answer

ROOT = Path(__file__).parents[2]
VECTORS, EXAMPLE = ROOT / "tests/vectors", ROOT / "docs/examples/my_genus.py"

GENUS = """
import json, os, sys, time
from fractions import Fraction
from math import prod

def factors(n):
    q = next((q for q in range(2, n + 1) if n % q == 0), None)
    return [q, *factors(n // q)] if q else []

def genus(p, n_minus, n_plus):
    bad, level = factors(p * n_minus), factors(n_plus)
    if factors(p) != [p] or len(bad) % 2 or len(set(bad) - set(level)) < len(bad):
        return None
    total = 1 + Fraction(prod(q - 1 for q in bad) * n_plus, 12) * prod(
        Fraction(q + 1, q) for q in set(level)
    )
    for k, r in ((3, 3), (4, 2)):
        symbol = lambda q: 0 if q == r else 1 if q % k == 1 else -1
        points = prod(1 - symbol(q) for q in bad) * prod(1 + symbol(q) for q in set(level))
        total -= Fraction(points * (n_plus % r**2 != 0), k)
    return int(total)

def reply(line):
    return json.dumps(genus(**json.loads(line)["input"]))
"""
"""A right program for the genus, with no main loop. It starts quickly."""


def command(path):
    return shlex.join([sys.executable, str(path)])


def script(folder, source):
    (folder / "program.py").write_text(source)
    return command(folder / "program.py")


def right(kind):
    return lambda **question: answer(kind, question)
