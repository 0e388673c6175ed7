"""The program that calls us keeps its signals and its PARI, and may call from anywhere."""

import copy
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import btquotient as btq
from btquotient.arithmetic.pari import gp
from btquotient.processes.helper import HelperDied, SharedHelper
from tests.support import busy_descendants, cocycles, default_signals, eventually, has_ended, python

# Between them, these reach PARI, fplll, igraph and SymPy.
WORK = """
def work():
    import btquotient as btq
    found = btq.domain(7, 2, exact=True)
    found.cm_points(-11)
    btq.harmonic_cocycles(found).eigenform_of_curve([1, 0, 1, 4, -6])
    edges = [{"origin": 0, "target": 1, "stabilizer_order": 3}] * 2
    graph = {"vertices": [{"stabilizer_order": 12}] * 2, "edges": edges}
    level = {"p": 7, "n_minus": 2, "n_plus": 1}
    btq.compare({"schema": "btquotient.invariants", "version": 1, **level, "graph": graph})
    return btq.equations(26).to_sympy()[0].is_polynomial()
"""
# What Python believes the handlers to be, and what the C library knows that they are.
HANDLERS = """
import ctypes, signal
def handlers():
    found = [signal.pthread_sigmask(signal.SIG_BLOCK, [])]
    for number in signal.valid_signals():
        action = (ctypes.c_void_p * 32)()
        ctypes.CDLL(None).sigaction(number, None, action)
        found.append((signal.getsignal(number), action[0]))
    return found
"""


def test_signal_handlers_stay_as_they_were():
    code = """
seen = []
for number in (signal.SIGALRM, signal.SIGINT):
    signal.signal(number, lambda number, frame: seen.append(number))
before = handlers()
work()
for number in (signal.SIGALRM, signal.SIGINT):
    signal.raise_signal(number)
import sys
print(handlers() == before, len(seen), {"cypari", "cysignals", "fpylll"} & set(sys.modules))
"""
    assert python(WORK + HANDLERS + code) == "True 2 set()\n"


def test_the_hosts_pari_stays_as_it_was():
    code = """
from cypari import pari
pari("x = 5; y = 7; rows = 1; setrand(3)")
state = lambda: [str(pari(s)) for s in ("[x, y, rows]", "getrand()", "default(parisizemax)",
                                        "default(debugmem)", "variables()")]
before = state()
print(work(), state() == before)
"""
    assert python(WORK + code) == "True True\n"


def test_the_first_call_may_come_from_any_thread_and_the_thread_may_end():
    code = """
from concurrent.futures import ThreadPoolExecutor
for _ in range(2):
    with ThreadPoolExecutor(3) as pool:
        print(*(job.result() for job in [pool.submit(work) for _ in range(3)]))
"""
    assert python(WORK + code) == "True True True\n" * 2


def test_threads_may_share_one_set_of_forms():
    def fresh():
        return btq.rigid_forms(btq.harmonic_cocycles(btq.domain(7, 2), 4))

    def ask(forms, digits):
        return forms.values("w", digits), forms.l_operator(digits)

    shared, alone, asked = fresh(), fresh(), [9, 2, 14, 3, 20, 1, 12, 5]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            found = list(pool.map(lambda digits: ask(shared, digits), asked))
    finally:
        sys.setswitchinterval(interval)
    assert found == [ask(alone, digits) for digits in asked]


def test_a_forked_host_and_its_parent_both_go_on():
    code = """
import multiprocessing
work()
with multiprocessing.get_context("fork").Pool(2) as pool:
    jobs = [pool.apply_async(work) for _ in range(2)]
    print(work(), *(job.get() for job in jobs))
print(work())
"""
    assert python(WORK + code) == "True True True\nTrue\n"


def test_a_host_may_have_closed_its_streams_and_ignore_its_children():
    code = """
import os, signal
signal.signal(signal.SIGCHLD, signal.SIG_IGN)
out = os.dup(1)
os.closerange(0, 3)
os.write(out, str(work()).encode())
"""
    assert python(WORK + code) == "True"


FOR_EVER = "n -> while(1, n++)"


def test_an_interrupt_reaches_the_host_and_spoils_no_later_call():
    def interrupt(number, frame):
        raise TimeoutError

    assert gp("n -> n + 1", 1) == 2
    previous = signal.signal(signal.SIGUSR2, interrupt)
    try:
        threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGUSR2]).start()
        with pytest.raises(TimeoutError):
            gp(FOR_EVER, 1)
    finally:
        signal.signal(signal.SIGUSR2, previous)
    assert gp("n -> n + 1", 2) == 3


def test_a_helper_that_fails_or_dies_is_one_of_our_errors():
    with pytest.raises(btq.BtqError, match="impossible inverse"):
        gp("n -> 1/n", 0)
    helper = SharedHelper()
    with pytest.raises(HelperDied, match="ended with status 7"):
        helper.call(os._exit, 7)
    idle = psutil.Process(helper.call(os.getpid))
    idle.kill()
    eventually(lambda: has_ended(idle))
    assert helper.call(abs, -3) == 3


def test_a_dead_helper_does_not_pass_for_a_prime_that_gives_no_model(monkeypatch):
    calls = []

    def die(*arguments):
        calls.append(arguments)
        raise HelperDied("killed")

    monkeypatch.setattr(SharedHelper, "call", die)
    with pytest.raises(HelperDied):
        btq.equations(26)
    assert len(calls) == 1


def test_a_helper_does_not_outlive_a_host_that_is_killed():
    code = f"from btquotient.arithmetic.pari import gp; gp({FOR_EVER!r}, 1)"
    with subprocess.Popen([sys.executable, "-c", code], preexec_fn=default_signals) as host:
        (helper,) = eventually(lambda: busy_descendants(host, cpu_seconds=0.5))
        host.kill()
    eventually(lambda: has_ended(helper), seconds=10)


def results():
    """(object, what to ask of it) for each kind of result, with its caches filled by asking."""
    found = btq.domain(7, 2, algebra=("-1/4", -1), progress=lambda *step: None)
    space = btq.harmonic_cocycles(found, 4)
    forms, form = btq.rigid_forms(space, progress=lambda *step: None), space.eigenforms()[0]
    exact = btq.rigid_forms(btq.harmonic_cocycles(btq.domain(3, 5), exact=True))
    yield found, lambda d: (btq.certificate(d), d.quaternion(d.generators[0]), d.brandt_matrix())
    yield space, lambda s: (s.hecke_matrix(3), s.eigenforms()[1].basis, s.values((1, 0, 1, 7)))
    yield cocycles((3, 2, 1)), lambda s: (s.hecke_matrix(5), s.eigenforms())
    yield form, lambda f: (f.eigenvalue(5), f.atkin_lehner, forms.l_invariant(f, 3))
    yield forms, lambda f: (f.values("w", 4), f.l_slopes, f.l_invariant(form, 3))
    yield exact, lambda f: f.values("w", 3)
    cm = found.cm_points(-11)[0]
    for z in (btq.point(7, "1 + sqrt(-11)"), cm, forms.move(found.generators[0], cm)):
        yield z, lambda z: forms.values(z, 4)
    ball, piece = btq.point(7, "w + O(7^3)"), btq.Piece(btq.Disc(1, 2, True), [1, 2], 9)
    for plain in (
        ball,
        piece,
        btq.equations(26),
        btq.Limits(edges=3),
        found.edges,
        found.covering(found),
    ):
        yield plain, lambda x: x
    yield btq.LimitExceeded("too large"), repr


@pytest.mark.parametrize(
    "duplicate", [lambda x: pickle.loads(pickle.dumps(x)), copy.deepcopy, copy.copy]
)
def test_results_pickle_and_copy_before_and_after_use(duplicate):
    for original, ask in results():
        early = duplicate(original)
        expected = ask(original)
        assert ask(early) == ask(duplicate(original)) == expected


def test_a_pickle_opens_in_another_process_and_goes_on_to_more_digits(tmp_path):
    forms = btq.rigid_forms(cocycles((7, 2, 1), 4))
    forms.values("w", 3)
    (tmp_path / "forms").write_bytes(pickle.dumps(forms))
    code = "import pickle; print(pickle.load(open('forms', 'rb')).values('w', 9))"
    assert python(code, cwd=tmp_path) == f"{forms.values('w', 9)}\n"
