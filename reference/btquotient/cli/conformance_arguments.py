"""The flags of ``btq vectors``, ``btq conform`` and ``btq adapter``."""

from pathlib import Path

from btquotient.cli.parsing import Parser, integer
from btquotient.oracle.conformance.defaults import COUNT, SEED, SHRINK, TIMEOUT
from btquotient.oracle.questions.kinds import QUESTIONS

ADAPTERS = {"sage": "sage_answers.py", "pari": "pari_answers.gp"}
_KINDS = ", ".join(QUESTIONS)


def _vectors(sub: Parser) -> None:
    sub.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")
    sub.add_argument(
        "--kind", nargs="+", metavar="KIND", help=f"all, or some of {_KINDS} (the first twelve)"
    )


def _conform(sub: Parser) -> None:
    """The program under test, and its questions: from vector files, or from a hunt."""
    sub.add_argument("files", type=Path, nargs="*", metavar="FILE", help="vector files")
    sub.add_argument(
        "--run",
        required=True,
        metavar="COMMAND",
        help="reads a JSON line for each question, and writes one",
    )
    sub.add_argument("--junit", type=Path, metavar="FILE", help="write a JUnit report")
    sub.add_argument(
        "--timeout",
        type=float,
        metavar="SECONDS",
        help=f"the wait for one answer ({TIMEOUT} in a hunt; no limit for vector files)",
    )
    hunt = sub.add_argument_group("a hunt, in place of vector files")
    hunt.add_argument("--kind", metavar="KIND", help=f"one of {_KINDS}")
    hunt.add_argument(
        "--random", type=integer, metavar="COUNT", help=f"how many questions ({COUNT})"
    )
    hunt.add_argument(
        "--seed", type=integer, metavar="S", help=f"the same seed repeats a run ({SEED})"
    )
    hunt.add_argument(
        "--shrink",
        type=integer,
        metavar="COUNT",
        help=f"the most questions to shrink a failure ({SHRINK}, in two minutes)",
    )
    hunt.add_argument(
        "--keep-going",
        action="store_true",
        default=None,
        help="ask them all, and shrink one failure of each verdict",
    )
    hunt.add_argument(
        "--save", type=Path, metavar="PATH", help="a file or a folder, for the smallest input (.)"
    )


def _adapter(sub: Parser) -> None:
    sub.add_argument("name", choices=tuple(ADAPTERS), help="the system")


FLAGS = {"vectors": _vectors, "conform": _conform, "adapter": _adapter}
