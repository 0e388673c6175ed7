"""Runs under Sage's Python. Reads one JSON task from its argument, and prints one JSON result."""

import importlib.util
import json
import resource
import signal
import sys
import time
from itertools import pairwise
from pathlib import Path

import sage.all__sagemath_schemes as sage
from sage.modular.btquotients.btquotient import BruhatTitsQuotient
from sage.repl.preparse import preparse_file
from sage.version import version

ADAPTER = Path(__file__).parents[2] / "reference/btquotient/oracle/sage_adapter.py"
spec = importlib.util.spec_from_file_location("sage_adapter", ADAPTER)
adapter = importlib.util.module_from_spec(spec)
spec.loader.exec_module(adapter)
ZZ = sage.ZZ


def quotient(level):
    return BruhatTitsQuotient(*map(ZZ, level))


def lifts(level, digits):
    curve = quotient(level)
    forms = curve.padic_automorphic_forms(ZZ(2), ZZ(digits), overconvergent=True)
    return [forms.lift(c) for c in curve.harmonic_cocycles(ZZ(2), ZZ(digits)).basis()]


def field(p, digits):
    return sage.Qq(ZZ(p) ** 2, prec=ZZ(digits), names="w")


def l_invariant(level, digits, depth):
    """In genus 1: the integral from z to γz over the length of that path, z at some depth."""
    (form,), curve, p = lifts(level, digits), quotient(level), ZZ(level[0])
    (cocycle,), tree = curve.harmonic_cocycles(ZZ(2), ZZ(digits)).basis(), curve._BT
    z = 1 + p**depth * field(p, 3 * digits).gen()
    for gamma in sorted(curve.get_nontorsion_generators(), key=str):
        a, b, c, d = curve.embed_quaternion(gamma, prec=ZZ(3 * digits)).list()
        image = (a * z + b) / (c * z + d)
        path = tree.find_geodesic(*map(tree.find_containing_affinoid, (z, image)))
        steps = (tree.edge_between_vertices(u, v) for u, v in pairwise(path))
        length = sum(cocycle.evaluate(e).moment(0).rational_reconstruction() for e in steps)
        if length:
            value = form.coleman(z, image) / -length  # Sage orients its edges the other way
            return {
                "residue": str((value.trace() / 2).lift()),
                "precision": int(value.precision_absolute()),
            }
    raise ArithmeticError("every period has valuation 0")


def nested(level, depth, multiplicative):
    """The digits that a Coleman integral claims at 6, and those that it shares with that at 14."""
    p = ZZ(level[0])
    w = field(p, 30).gen()
    ends = 1 + p**depth * w, 1 + p**depth * (w + 1 + p * w)
    coarse, fine = (lifts(level, d)[0].coleman(*ends, mult=multiplicative) for d in (6, 14))
    return [
        int(min(coarse.precision_absolute(), fine.precision_absolute())),
        int((coarse - fine).valuation()),
    ]


def hecke_time(level, weight):
    quotient(level).harmonic_cocycles(ZZ(weight), ZZ(20)).hecke_matrix(ZZ(3))


def dimension(source):
    names = dict(vars(sage))
    exec(preparse_file(source), names)  # our own output, as a user would paste it
    return int(names["C"].dimension())


TASKS = {
    "dimension": dimension,
    "version": lambda: version,
    "certificate": lambda level: adapter.certificate(quotient(level)),
    "hecke": lambda level, *rest: adapter.hecke_invariants(quotient(level), *rest),
    "l_invariant": l_invariant,
    "nested": nested,
    "domain_time": lambda level: len(quotient(level).get_edge_list()),
    "hecke_time": hecke_time,
    "lift_time": lambda level, digits: len(lifts(level, digits)),
}


def out_of_time(*_):
    raise TimeoutError("no answer in the time allowed")


seconds, tasks = json.loads(sys.argv[1])
signal.signal(signal.SIGALRM, out_of_time)
for name, *arguments in tasks:
    start = time.perf_counter()
    signal.alarm(seconds)
    try:
        result = {"value": TASKS[name](*arguments)}
    except Exception as error:
        result = {"error": f"{type(error).__name__}: {str(error).partition(chr(10))[0][:90]}"}
    signal.alarm(0)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(
        json.dumps(result | {"seconds": time.perf_counter() - start, "megabytes": megabytes}),
        flush=True,
    )
