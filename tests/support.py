"""Outside values, cached objects and Hypothesis strategies that many tests share."""

import json
import resource
import signal
import subprocess
import sys
import time
from fractions import Fraction
from functools import cache
from pathlib import Path

import psutil
from hypothesis import settings
from hypothesis import strategies as st

import btquotient as btq
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.ramified import radicands
from btquotient.cocycles.dimension import dimension
from btquotient.quotient.formulas import edge_count
from btquotient.tables.sweep.rows import rows_up_to

BTQ = [sys.executable, "-m", "btquotient"]


def examples(count):
    """Settings for that many examples in the quick profile, and in proportion in the others."""
    return settings(max_examples=max(count * settings().max_examples // 25, 1))


@cache
def pari():
    """The tests' own PARI, as an independent source of values. Beside Sage, it must be Sage's."""
    if "sage.all" in sys.modules:
        return sys.modules["sage.all"].pari
    from cypari import pari as instance

    instance.default("debugmem", 0)
    instance.allocatemem(instance.stacksize(), 2**31, silent=True)
    return instance


def outside(name):
    """The cases of a file of values from other sources. Its "about" credits them."""
    return json.loads((Path(__file__).parent / "data" / f"{name}.json").read_text())["cases"]


def triple(case):
    return case["p"], case["n_minus"], case["n_plus"]


def label(case):
    return "-".join(
        str(case[key]) for key in ("p", "n_minus", "n_plus", "weight", "D", "N") if key in case
    )


def run(*arguments, **options):
    return subprocess.run([*BTQ, *map(str, arguments)], capture_output=True, text=True, **options)


def python(code, executable=sys.executable, **options):
    """What some code prints in a new process, which must end well and with nothing to report."""
    done = subprocess.run([executable, "-c", code], capture_output=True, text=True, **options)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def default_signals():
    """For a child process: the tests may be running under nohup, or in the background."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


def memory_limit(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20,) * 2)


def eventually(condition, seconds=120):
    """The first true value of the condition. The deadline is only there so that no test hangs."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def busy_descendants(process, count=1, cpu_seconds=1):
    """The processes below one that are well into their work, once there are that many."""
    below = psutil.Process(process.pid).children(recursive=True)
    busy = [child for child in below if sum(child.cpu_times()[:2]) > cpu_seconds]
    return busy if len(busy) >= count else []


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@cache
def domain(level):
    return btq.domain(*level)


@cache
def cocycles(level, weight=2):
    return btq.harmonic_cocycles(domain(level), weight)


@cache
def forms(level, weight=2):
    return btq.rigid_forms(cocycles(level, weight))


_ALL = [tuple(row.values.values()) for row in rows_up_to(900)]


def _balanced(items, level_of):
    """Equal shares for p = 2, p = 3, a square in N⁺, and anything."""
    tests = (
        lambda level: level[0] == 2,
        lambda level: level[0] == 3,
        lambda level: any(level[2] % q**2 == 0 for q in (2, 3, 5, 7)),
        lambda level: True,
    )
    parts = [[item for item in items if test(level_of(item))] for test in tests]
    return st.one_of([st.sampled_from(part) for part in parts if part])


@cache
def levels(most_edges=40, most_p=60):
    small = [t for t in _ALL if t[0] <= most_p and edge_count(Level(*t)) <= most_edges]
    return _balanced(small, lambda level: level)


@cache
def spaces(most_dimension=24, most_p=30, weights=(2, 4, 6, 8)):
    """(level, weight) with at least one form."""
    pairs = [(t, k) for t in _ALL for k in weights if t[0] <= most_p]
    return _balanced(
        [(t, k) for t, k in pairs if 0 < dimension(Level(*t), k) <= most_dimension],
        lambda pair: pair[0],
    )


small_primes = st.sampled_from([2, 3, 5, 7, 13])
ramified_fields = st.sampled_from([(p, r) for p in (2, 3, 5, 7) for r in radicands(p)])


def integers_at(p, depth=4):
    return st.builds(lambda unit, e: unit * p**e, st.integers(-40, 40), st.integers(0, depth))


def rationals_at(p, depth=3):
    numbers = st.builds(Fraction, st.integers(-200, 200), st.integers(1, 12))
    return st.builds(lambda x, e: x * Fraction(p) ** e, numbers, st.integers(-depth, depth))


def matrices(p, depth=3):
    return st.builds(Matrix, *[integers_at(p, depth)] * 4).filter(lambda g: g.det)


def words(found, longest=4):
    """Elements of Γ."""
    group = found._domain.group
    letters = st.sampled_from(found.generators or [group.identity])
    return st.lists(letters, min_size=1, max_size=longest).map(lambda word: group.product(*word))


def points(p, deepest=5):
    """Text for exact points, some of them close to the boundary, or to infinity."""
    return st.builds(
        lambda x, y, depth: f"{x} + {p * y + 1}*{p}^({depth})*w",
        rationals_at(p, 1),
        st.integers(0, 9),
        st.integers(-2, deepest),
    )
