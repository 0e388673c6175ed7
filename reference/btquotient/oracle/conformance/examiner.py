"""The record of a hunt: each question that was posed, and what the program did with it."""

from math import inf

from btquotient.oracle.conformance.judging import Case, Outcome, judge
from btquotient.oracle.conformance.program import Program
from btquotient.oracle.conformance.report import Finding
from btquotient.oracle.conformance.shrinking import shortened
from btquotient.oracle.questions.answers import answer
from btquotient.oracle.questions.dials import Sketch
from btquotient.oracle.questions.families import FAMILIES


class Examiner:
    """Asks each question once, so that Hypothesis meets no flukes. A question goes by its line."""

    def __init__(self, kind: str, program: Program) -> None:
        self.kind, self.family, self.program = kind, FAMILIES[kind], program
        self.cases: dict[str, Case] = {}
        self.outcomes: dict[str, Outcome] = {}
        self._lines: dict[Sketch, str | None] = {}
        self._heard_before: dict[str, list[str]] = {}

    def pose(self, sketch: Sketch) -> str | None:
        """The line of the sketch's question, if it has one. Our answer is then among the cases."""
        if sketch not in self._lines:
            question = self.family.question(sketch)
            line = None if question is None else Case(self.kind, question, None).line
            if question and line and line not in self.cases:
                self.cases[line] = Case(self.kind, question, answer(self.kind, question))
            self._lines[sketch] = line
        return self._lines[sketch]

    def ask(self, line: str, patience: float = inf) -> Outcome:
        if line not in self.outcomes:
            self.outcomes[line] = judge(self.cases[line], self.program.ask(line, patience))
            if self.outcomes[line].failed:
                self._heard_before[line] = self.program.heard[:-1]
        return self.outcomes[line]

    def confirm(self, failing: list[str]) -> Finding | None:
        """The finding, from the first failure and ever smaller ones; None if it was a false alarm.

        The smallest that a new process fails too is taken. If there is none, the program has a
        memory, or is erratic. But a hang that does not come again is put down to a busy machine.
        """
        first, smallest = self.outcomes[failing[0]], self.outcomes[failing[-1]]
        alone = {}
        for line in reversed(failing):
            alone[line] = self._after([], line)
            if alone[line].failed:
                return Finding(first, alone[line])

        for line in dict.fromkeys([failing[-1], failing[0]]):
            if finding := self._with_history(first, line):
                return finding
        if first.verdict == "hang":
            self.outcomes |= alone
            return None
        return Finding(first, _remarked(smallest, "it did not fail when it was asked again"))

    def _with_history(self, first: Outcome, line: str) -> Finding | None:
        history = self._heard_before[line]
        if not history or not (failure := self._after(history, line)).failed:
            return None
        needed = shortened(history, lambda part: bool(part) and self._after(part, line).failed)
        failure = _remarked(
            failure, f"it fails only after other questions: {len(needed)} are saved"
        )
        return Finding(first, failure, tuple(self.outcomes[earlier] for earlier in needed))

    def _after(self, history: list[str], line: str) -> Outcome:
        """The outcome in a new process, which is first asked the questions of the history."""
        return judge(self.cases[line], self.program.ask_afresh([*history, line])[-1])


def _remarked(outcome: Outcome, remark: str) -> Outcome:
    return outcome._replace(detail=f"{outcome.detail}; {remark}")
