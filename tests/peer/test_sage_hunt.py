"""The Sage adapter under the oracle, and the faults on docs/adapters.md in plain Sage."""

import os
import subprocess
from fractions import Fraction

import pytest

import btquotient as btq
from btquotient.oracle.conformance.judging import Case
from btquotient.oracle.questions.answers import answer
from btquotient.oracle.vectors import conform, read_vectors
from tests.peer.hunts import COUNTS, ROOT, SEED, TIMEOUT, command
from tests.peer.transcripts import transcripts

pytestmark = pytest.mark.sage

# Types each line of its input at Sage's prompt. An error is shown by its last line.
SESSION = """
import sys
from sage.all import *
from sage.repl.preparse import preparse
for line in sys.stdin:
    try:
        exec(compile(preparse(line), "<prompt>", "single"))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")
"""


def hunt(kind):
    """The recorded hunt, without the shrinking, which takes most of its time."""
    count = COUNTS["sage"][kind]
    return btq.hunt(kind, command("sage"), count, SEED, timeout=TIMEOUT, shrink=0, keep_going=True)


def test_the_hunt_finds_stabilisers_that_are_not_whole():
    wrong = [x for x in hunt("graph").outcomes if x.verdict == "wrong"]
    assert wrong
    for outcome in wrong:
        theirs, ours = outcome.got["vertex_stabilizers"], outcome.expected["vertex_stabilizers"]
        assert all(a <= b for a, b in zip(theirs, ours, strict=True)) and theirs != ours
        assert list(map(int, outcome.got["brandt_charpoly"])) == outcome.expected["brandt_charpoly"]


def test_the_hunt_finds_coleman_integrals_that_state_too_many_digits():
    first = next(x for x in hunt("coleman").outcomes if x.verdict == "overstated")

    # The fault is not the adapter's: asked for more, Sage takes the digit back, and gives ours.
    stated = first.got[0]["a"]["precision"]
    finer = first.input | {"digits": stated + 4}
    (again,) = conform([Case("coleman", finer, answer("coleman", finer))], command("sage")).outcomes
    modulus = first.input["p"] ** stated
    for key in "ab":
        theirs, ours = (Fraction(x[0][key]["residue"]) for x in (again.got, again.expected))
        assert (theirs - ours).numerator % modulus == 0


@pytest.mark.parametrize(
    "kind", ["homs", "atkin_lehner", "tate_period", "value", "derivative", "coleman"]
)
def test_the_adapter_converts_to_our_conventions(kind):
    """A wrong sign or action would show in the first digit, and so be "wrong"."""
    cases = [case for _, case in read_vectors([ROOT / f"tests/vectors/{kind}.json"])]
    valid = [case for case in cases if case.expected is not None]
    verdicts = {x.verdict for x in conform(valid, command("sage")).outcomes} - {"out_of_scope"}
    assert verdicts and verdicts <= {"right", "short", "overstated"}


def test_plain_sage_does_what_the_page_says():
    sessions = transcripts("sage").values()
    typed = "".join(f"{line}\n" for session in sessions for line in session.typed)
    words = [os.environ["SAGE_PYTHON"], "-c", SESSION]
    done = subprocess.run(words, input=typed, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == [line for session in sessions for line in session.printed]
    assert len(sessions) >= 2
