"""``python -m tests.standin.measure``: hunts for each planted bug, and writes what was found.

It also hunts in the right stand-in, which must never be accused. With names of bugs or kinds, only
those rows of the file are renewed.
"""

import argparse
import json
import sys
import time
from pathlib import Path

import btquotient as btq
from btquotient.files import write_atomically
from btquotient.oracle.conformance.defaults import SHRINK
from btquotient.oracle.conformance.report import gist
from btquotient.oracle.questions.kinds import PADIC_KINDS
from tests.standin.bugs import BUGS
from tests.standin.judging import canonical, processor_time
from tests.standin.planting import answers, reply

DATA = Path(__file__).parents[2] / "docs/data/planted.json"
QUESTIONS, BUG_SEEDS, RIGHT_SEEDS = 500, (0, 1, 2), (0, 1)
KINDS = tuple(answers())
# A number of questions, in place of the default two minutes, makes the record repeatable.
LIFTED, SHRINK_WITH_LIFTS = {"slopes", *PADIC_KINDS} - {"tate_period"}, 200


def is_the_bug(kind, finding):
    """Whether the right stand-in does better on this input, so that the finding is of the bug."""
    with processor_time(120):
        right = reply(answers(), kind, finding.input)
    if isinstance(right, dict) and "error" in right:
        return False
    return finding.verdict in ("crash", "hang") or canonical(right) != canonical(finding.got)


def hunt_bug(bug, seed):
    shrink = SHRINK_WITH_LIFTS if bug.kind in LIFTED else SHRINK
    report = btq.hunt(bug.kind, answers(bug)[bug.kind], QUESTIONS, seed, shrink=shrink)
    found = report.smallest is not None and is_the_bug(bug.kind, report.smallest)
    run = {"seed": seed, "found": found, "asked": report.counts["asked"]}
    if report.smallest is not None:
        run |= {"verdict": report.smallest.verdict, "smallest": gist(report.smallest.input)}
    return run


def hunt_right(kind, seed, questions=QUESTIONS):
    report = btq.hunt(kind, answers()[kind], count=questions, seed=seed)
    run = {"seed": seed, "passed": report.passed, "counts": report.counts}
    if report.smallest is not None:
        run |= {"verdict": report.smallest.verdict, "smallest": gist(report.smallest.input)}
    return run


def logged(name, hunt, subject, seed):
    started = time.monotonic()
    run = hunt(subject, seed)
    print(f"{name} {time.monotonic() - started:.0f} s {json.dumps(run)}", file=sys.stderr)
    return run


def store(path, name, run):
    """Renews one hunt, so that a run that is cut short keeps what it has measured."""
    stored = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    runs = {bug: row["runs"] for bug, row in stored.get("bugs", {}).items()}
    runs |= stored.get("right", {})
    others = [old for old in runs.get(name, []) if old["seed"] != run["seed"]]
    runs[name] = sorted([*others, run], key=lambda each: each["seed"])
    data = {"schema": "btquotient.planted", "version": 1, "questions": QUESTIONS}
    data["bugs"] = {
        bug.name: {"kind": bug.kind, "story": bug.story, "runs": runs[bug.name]}
        for bug in BUGS.values()
        if bug.name in runs
    }
    data["right"] = {kind: runs[kind] for kind in KINDS if kind in runs}
    write_atomically(path, json.dumps(data, indent=1) + "\n")


def measure(path, names, seeds=None):
    for name in names:
        if name in BUGS:
            for seed in seeds or BUG_SEEDS:
                store(path, name, logged(name, hunt_bug, BUGS[name], seed))
        else:
            for seed in seeds or RIGHT_SEEDS:
                store(path, name, logged(name, hunt_right, name, seed))


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.standin.measure", description=__doc__)
    parser.add_argument("names", nargs="*", help="bugs; or kinds, for the right stand-in")
    parser.add_argument("--seed", type=int, action="append", help="only this seed; may be repeated")
    parser.add_argument("--out", type=Path, default=DATA, help="the file to write")
    arguments, everything = parser.parse_args(), [*BUGS, *KINDS]
    if unknown := sorted(set(arguments.names) - set(everything)):
        parser.error(f"no such bug or kind: {', '.join(unknown)}")
    measure(arguments.out, arguments.names or everything, arguments.seed)


if __name__ == "__main__":
    main()
