"""Runs under Sage's Python. Reads one JSON task from its argument, and prints one JSON result."""

import importlib.util
import json
import resource
import signal
import sys
import time
from pathlib import Path

import sage.all__sagemath_schemes as sage
from sage.modular.btquotients.btquotient import BruhatTitsQuotient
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
    """In genus 1: log(q)/ord(q) for a period q, integrated from a point at some depth."""
    (form,), curve, p = lifts(level, digits), quotient(level), ZZ(level[0])
    z = 1 + p**depth * field(p, digits).gen()
    for gamma in curve.get_generators():
        a, b, c, d = curve.embed_quaternion(gamma, prec=ZZ(digits)).list()
        q = form.coleman(z, (a * z + b) / (c * z + d), mult=True)
        if q.valuation():
            value = q.log(p_branch=0) / q.valuation()
            residue = (value.trace() / 2).lift()
            return {"residue": str(residue), "precision": int(value.precision_absolute())}
    raise ArithmeticError("every period has valuation 0")


def hecke_time(level, weight):
    quotient(level).harmonic_cocycles(ZZ(weight), ZZ(20)).hecke_matrix(ZZ(3))


TASKS = {
    "version": lambda: version,
    "certificate": lambda level: adapter.certificate(quotient(level)),
    "hecke": lambda level, *rest: adapter.hecke_invariants(quotient(level), *rest),
    "l_invariant": l_invariant,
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
        result = {"error": f"{type(error).__name__}: {str(error).splitlines()[0][:90] if str(error) else ''}"}
    signal.alarm(0)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(json.dumps(result | {"seconds": time.perf_counter() - start, "megabytes": megabytes}), flush=True)
