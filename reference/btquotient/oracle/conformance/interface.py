"""The public function `hunt`."""

from btquotient.api.conversions import to_function
from btquotient.errors import LimitExceeded
from btquotient.inputs.kinds import refuse
from btquotient.inputs.numbers import IntegerLike, as_integer
from btquotient.oracle.conformance.commands import start_of_command
from btquotient.oracle.conformance.functions import Function, start_of_function
from btquotient.oracle.conformance.program import Program, to_seconds
from btquotient.oracle.conformance.report import Report
from btquotient.oracle.questions.kinds import known_kind
from btquotient.progress import Progress, silent

COUNT, SEED, TIMEOUT = 100, 0, 20
MOST_QUESTIONS = 100_000


def hunt(
    kind: str,
    program: Function | str,
    count: IntegerLike = COUNT,
    seed: IntegerLike = SEED,
    *,
    timeout: float = TIMEOUT,
    keep_going: bool = False,
    progress: Progress = silent,
) -> Report:
    """Ask a program ``count`` random questions of a kind, and shrink the first that it fails.

    The program is a command line, or a function that takes the keys of the input as arguments. A
    function refuses by returning None or raising ValueError, and declares a question out of its
    scope by raising NotImplementedError. It runs in a forked process, and changes nothing here.

    ``timeout`` is the seconds that one answer may take. With ``keep_going``, all the questions are
    asked, and there is a finding for each verdict.
    """
    kind, seed = known_kind(kind), as_integer("the seed", seed)
    count = as_integer("the number of questions", count, least=1)
    if count > MOST_QUESTIONS:
        raise LimitExceeded(f"a hunt has at most {MOST_QUESTIONS} questions; use several seeds")
    if not isinstance(program, str) and not callable(program):
        refuse("the program", "a command line or a function", program)
    start = start_of_command(program) if isinstance(program, str) else start_of_function(program)
    examined = Program(start, to_seconds(timeout), quiet=True)
    progress = to_function("progress", progress)

    from btquotient.oracle.conformance.hunting import run_hunt  # Hypothesis is slow to import

    return run_hunt(kind, examined, count, seed, bool(keep_going), progress)
