"""Timings, beside Sage in the same run if SAGE_PYTHON is set.

    python -m tests.benchmarks.run > docs/data/benchmarks.json

Ours are the median of three runs; a command is timed as a whole process, output included. Sage is
run once, and its imports are never counted.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks import lifts
from tests.peer.survey import ask_sage

BTQ = Path(sys.executable).with_name("btq")
HECKE = """
import sys, time
from btquotient import domain, harmonic_cocycles
p, n_minus, weight = map(int, sys.argv[1:])
start = time.perf_counter()
harmonic_cocycles(domain(p, n_minus), weight).hecke_matrix(3)
print(time.perf_counter() - start)
"""


def once(command):
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=output).pid, 0)
        if status:
            raise SystemExit(f"{command} failed")
        return time.perf_counter() - start, usage.ru_maxrss // 1024


def command(text, sage=None, repeats=3, label=None):
    runs = [once([BTQ, *text.split()]) for _ in range(repeats)]
    return row(label or f"btq {text}", median(s for s, _ in runs), max(m for _, m in runs), sage)


def in_process(p, n_minus, weight):
    arguments = [sys.executable, "-c", HECKE, str(p), str(n_minus), str(weight)]
    seconds = median(float(subprocess.check_output(arguments)) for _ in range(3))
    label = f"domain, basis and T_3 at ({p}, {n_minus}, 1), weight {weight}; no imports"
    return row(label, seconds, None, ["hecke_time", (p, n_minus, 1), weight])


def row(label, seconds, megabytes, sage):
    found = {"task": label, "seconds": round(seconds, 3), "megabytes": megabytes}
    if sage and "SAGE_PYTHON" in os.environ:
        (answer,) = ask_sage([sage], seconds=7200)
        if "error" in answer:
            raise SystemExit(answer["error"])
        found |= {
            "sage_seconds": round(answer["seconds"], 2),
            "sage_megabytes": answer["megabytes"],
        }
    print(found, file=sys.stderr)
    return found


def check(level):
    with tempfile.NamedTemporaryFile() as certificate:
        subprocess.run([BTQ, "domain", *level.split(), "--json"], stdout=certificate, check=True)
        return command(f"check {certificate.name}", label=f"btq check, on the domain of {level}")


def refusal(label, content):
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        script = f"{BTQ} check {file.name} 2>/dev/null; test $? = 2"
        return row(f"btq check refuses {label}", *once(["sh", "-c", script]), None)


def tables():
    yield (
        "domains",
        [
            command("domain 53 2"),
            command("domain 31 503 --json", ["domain_time", (31, 503, 1)]),
            command("domain 211 15101 --json"),
        ],
    )
    yield (
        "hecke",
        [in_process(13, 23, 2), in_process(5, 23, 6), command("hecke 31 503 --ell 2 --json")],
    )
    yield (
        "lifts",
        [
            command("linvariant 53 2 --digits 30", ["lift_time", (53, 2, 1), 30]),
            *(command(f"linvariant 53 2 --digits {n}", repeats=1) for n in (15, 60, 100, 150)),
            *(command(f"linvariant {p} 2 --digits 30", repeats=1) for p in (7, 13, 29, 107, 211)),
        ],
    )
    curves = "26", "57", "106", "65", "26 3", "6 29", "122", "91", "6 41", "133"
    yield "equations", [command(f"equations {c}", repeats=1) for c in curves]
    yield (
        "checks",
        [
            *map(check, ("31 503", "211 1511", "211 15101")),
            refusal("a million nested lists", b'{"a":' + b"[" * 10**6 + b"]" * 10**6 + b"}"),
            refusal("60 MB of empty lists", b'{"a":[' + b"[]," * 20_000_000 + b"[]]}"),
            refusal("a file past the limit", b" " * 10**8),
        ],
    )
    yield "domains", [command("domain 211 1511 --json", ["domain_time", (211, 1511, 1)])]


if __name__ == "__main__":
    results = {}
    for name, rows in tables():
        results.setdefault(name, []).extend(rows)
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    measured = {"version": 1, "machine": machine, "tables": results}
    print(json.dumps(measured | {"certificates": list(lifts.rows())}, indent=1))
