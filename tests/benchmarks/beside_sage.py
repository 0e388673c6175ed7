"""Times this checkout beside Sage, which takes over half an hour, and renews that record.

SAGE_PYTHON=/path/to/python python -m tests.benchmarks.beside_sage
"""

import json
import subprocess
import tempfile
from pathlib import Path

from btquotient.files import write_atomically
from tests.benchmarks import report
from tests.benchmarks.bench import OURS, ROOT, Bench
from tests.benchmarks.run import machine
from tests.benchmarks.tables import CLOSE
from tests.peer.survey import ask_sage

METHOD = "Ours are medians. Sage ran once, and its imports are not counted."


def cases(bench):
    """The task, our commands, and the question to Sage."""
    for p, n_minus in (31, 503), (211, 1511):
        text = f"domain {p} {n_minus} --json"
        yield f"`btq {text}`", bench.btq(text, sides=OURS), ["domain_time", (p, n_minus, 1)]
    for p, n_minus, weight in (13, 23, 2), (5, 23, 6):
        task = f"Domain, basis and $T_3$ at ({p}, {n_minus}, 1), weight {weight}; no imports"
        job = bench.job("hecke", p, n_minus, weight, 3, sides=OURS, times_itself=True)
        yield task, job, ["hecke_time", (p, n_minus, 1), weight]
    text = "linvariant 53 2 --digits 30"
    yield f"`btq {text}`", bench.btq(text, sides=OURS), ["lift_time", (53, 2, 1), 30]


def rows(bench):
    for task, commands, question in cases(bench):
        ours = bench.measure(commands, CLOSE)["ours"]
        (answer,) = ask_sage([question], seconds=7200)
        if "error" in answer or not ours["finished"]:
            raise SystemExit(f"{task}: {answer.get('error', 'our side was stopped')}")
        yield {
            "task": task,
            "seconds": round(report.middle(ours), 3),
            "sage_seconds": round(answer["seconds"], 2),
            "sage_megabytes": answer["megabytes"],
        }


def main(path=report.SAGE_DATA):
    commit = subprocess.check_output(["git", "describe", "--always"], cwd=ROOT, text=True).strip()
    header = {"method": METHOD, "machine": machine(), "ours": f"commit `{commit}`"}
    with tempfile.TemporaryDirectory() as folder:
        measured = header | {"rows": list(rows(Bench(Path(folder))))}
    write_atomically(path, json.dumps(measured, indent=1) + "\n")


if __name__ == "__main__":
    main()
