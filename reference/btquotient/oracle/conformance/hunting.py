"""The hunt: draw questions until one fails, shrink it, and make sure that it fails again."""

from contextlib import closing, suppress

from btquotient.oracle.conformance.drawing import Enough, search
from btquotient.oracle.conformance.examiner import Examiner
from btquotient.oracle.conformance.judging import Outcome
from btquotient.oracle.conformance.program import Program
from btquotient.oracle.conformance.report import Finding, Report
from btquotient.oracle.conformance.shrinking import turn_down
from btquotient.oracle.questions.dials import Sketch
from btquotient.progress import Progress

INVALID_ONE_IN = 6
"""At most one question in so many has invalid input."""
SHRINKING_QUESTIONS = 3000
"""The most questions that are asked to shrink one failure."""
SHRINKING_HANGS = 20
"""The most of those that may hang."""
_BARREN_DRAWS = 2000
"""After so many draws in a row with no new question, the family is taken to have run out."""

Sort = tuple[str, bool]
"""A failure's verdict, and whether its input is valid. Shrinking keeps both."""


def run_hunt(
    kind: str, program: Program, count: int, seed: int, keep_going: bool, progress: Progress
) -> Report:
    """To keep going, the search is run again. That is cheap, as answers are remembered."""
    examiner = Examiner(kind, program)
    drawn: dict[str, None] = {}
    findings: dict[Sort, Finding] = {}
    ignored: set[Sort] = set()
    with closing(program):
        while keep_going or not findings:
            this = _Round(examiner, drawn, count, ignored, progress)
            if not (failing := this.failing_lines(seed)):
                break
            if finding := examiner.confirm(failing):
                findings.setdefault(_sort(finding.smallest), finding)
                ignored |= {_sort(finding.first), _sort(finding.smallest)}
    return Report(tuple(examiner.outcomes[line] for line in drawn), tuple(findings.values()))


def _sort(outcome: Outcome) -> Sort:
    return outcome.verdict, outcome.expected is not None


class _Round:
    """One search for a failure of a sort that is not ``ignored``. It adds to ``drawn``."""

    def __init__(
        self,
        examiner: Examiner,
        drawn: dict[str, None],
        count: int,
        ignored: set[Sort],
        progress: Progress,
    ) -> None:
        self._examiner, self._drawn, self._count = examiner, drawn, count
        self._ignored, self._progress = ignored, progress
        self._met: set[str] = set()
        self._invalid = self._barren = self._spent = self._hangs = 0
        self._sort: Sort | None = None
        self._failing: dict[Sketch, str] = {}

    def failing_lines(self, seed: int) -> list[str]:
        """The first question that fails, and then ever smaller ones; or none."""
        dials = self._examiner.family.dials
        search(dials, lambda sketch: (self._shrink if self._sort else self._draw)(sketch), seed)
        if self._failing:
            self._hangs = 0
            with suppress(Enough):
                turn_down(dials, min(self._failing), self._shrink)
        return list(dict.fromkeys(self._failing.values()))

    def _draw(self, sketch: Sketch) -> bool:
        line = self._examiner.pose(sketch)
        if line is None or line in self._met or self._is_one_invalid_too_many(line):
            self._barren += 1
            if self._barren > _BARREN_DRAWS:
                raise Enough
            return False
        if line not in self._drawn and len(self._drawn) == self._count:
            raise Enough
        self._barren, self._drawn[line] = 0, None
        self._met.add(line)
        self._invalid += self._examiner.cases[line].expected is None
        self._progress("asking", len(self._drawn) - 1, self._count)
        outcome = self._examiner.ask(line)
        if outcome.failed and _sort(outcome) not in self._ignored:
            self._sort, self._failing = _sort(outcome), {sketch: line}
        return self._sort is not None

    def _is_one_invalid_too_many(self, line: str) -> bool:
        """Invalid inputs are so many that in a small family they would crowd out the rest."""
        is_invalid = self._examiner.cases[line].expected is None
        return is_invalid and self._invalid * INVALID_ONE_IN > len(self._met)

    def _shrink(self, sketch: Sketch) -> bool:
        """Whether the sketch fails as the first did, and is no larger than the best so far."""
        examiner = self._examiner
        if sketch in self._failing:
            return True
        if sketch > min(self._failing) or (line := examiner.pose(sketch)) is None:
            return False
        if self._sort is None or (examiner.cases[line].expected is not None) != self._sort[1]:
            return False
        if line not in examiner.outcomes:
            self._ask_within_budget(line)
        if _sort(examiner.outcomes[line]) != self._sort:
            return False
        self._failing[sketch] = line
        return True

    def _ask_within_budget(self, line: str) -> None:
        """A hang is not waited out here. If that misjudges a slow answer, `confirm` finds it."""
        if self._spent >= SHRINKING_QUESTIONS or self._hangs >= SHRINKING_HANGS:
            raise Enough
        self._progress("shrinking", self._spent, SHRINKING_QUESTIONS)
        outcome = self._examiner.ask(line, patience=0.5 + 3 * self._examiner.program.slowest)
        self._spent += 1
        self._hangs += outcome.verdict == "hang"
