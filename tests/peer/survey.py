"""Sage under our checker: SAGE_PYTHON=... python -m tests.peer.survey > docs/data/sage.json"""

import json
import os
import subprocess
from pathlib import Path

import btquotient as btq
from btquotient.arithmetic.integers import primes
from btquotient.arithmetic.level import Level
from btquotient.cocycles.dimension import dimension
from btquotient.tables.sweep.rows import rows_up_to


def ask_sage(tasks, seconds=60):
    script = Path(__file__).with_name("in_sage.py")
    command = [os.environ["SAGE_PYTHON"], script, json.dumps([seconds, tasks])]
    lines = subprocess.run(
        command, stdout=subprocess.PIPE, text=True, check=True
    ).stdout.splitlines()
    return [json.loads(line) for line in lines if line.startswith("{")]


def tasks():
    levels = [tuple(row.values.values()) for row in rows_up_to(420)]
    without_magma = [level for level in levels if level[0] > 2 and level[2] == 1]
    yield from (
        ["certificate", level] for level in [*without_magma, (7, 1105, 1), (2, 13, 1), (3, 2, 5)]
    )
    for level in without_magma:
        ell = next(primes(level[0] * level[1]))
        for weight in (2, 4):
            if 0 < dimension(Level(*level), weight) <= 30:
                yield ["hecke", level, weight, ell, 600]
    for level in without_magma:
        if dimension(Level(*level), 2) == 1:
            for depth in (0, 2):
                yield ["l_invariant", level, 10, depth]
                yield from (
                    ["nested", level, depth, multiplicative] for multiplicative in (False, True)
                )


def judge(task, value):
    kind, (p, n_minus, n_plus) = task[:2]
    if kind == "nested":
        claimed, shared = value
        return (
            ("agrees", "")
            if shared >= claimed
            else ("differs", f"claims {claimed} digits; {shared} are stable")
        )
    if kind == "l_invariant":
        head = {
            "schema": "btquotient.invariants",
            "version": 1,
            "p": p,
            "n_minus": n_minus,
            "n_plus": n_plus,
        }
        value = head | {"l_invariants": [{"weight": 2, "eigenvalues": {}, "value": value}]}
    try:
        (btq.check if kind == "certificate" else btq.compare)(value)
    except btq.ClaimFails as failure:
        return "differs", str(failure)
    except btq.BadInput as failure:
        return "fails", str(failure)
    return "agrees", ""


def survey():
    listed = list(tasks())
    version, *answers = ask_sage([["version"], *listed])
    rows = []
    for task, answer in zip(listed, answers, strict=True):
        verdict, detail = (
            ("fails", answer["error"]) if "error" in answer else judge(task, answer["value"])
        )
        rows.append({"task": task, "verdict": verdict, "detail": detail})
    return {"version": 1, "sage": version["value"], "rows": rows}


if __name__ == "__main__":
    print(json.dumps(survey()).replace('{"task"', '\n{"task"'))
