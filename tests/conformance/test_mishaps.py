"""Whatever a program does in a hunt is a verdict, with the smallest input that brings it on."""

import json
import os
import signal
import subprocess
import sys
from xml.etree import ElementTree

import psutil
import pytest

import btquotient as btq
from tests.conformance.programs import GENUS, right, script
from tests.support import BTQ, default_signals, eventually, has_ended, run

NINE = {"p": 2, "n_minus": 5, "n_plus": 9}
"""The smallest level with 9 in N⁺."""


def misbehaving(folder, deed):
    """A right program, except that it does this at the levels with 9 in N⁺."""
    loop = f"""
for line in sys.stdin:
    if json.loads(line)["input"]["n_plus"] % 9 == 0 and reply(line) != "null":
        {deed}
    else:
        print(reply(line))
"""
    return script(folder, GENUS + loop)


@pytest.mark.parametrize(
    ("deed", "verdict", "detail"),
    [
        ("print(0)", "wrong", "$ is 0, not 5"),
        ("print('null')", "refused", "refused valid input"),
        ("""print('{"refused": "no squares"}')""", "refused", "no squares"),
        ("1 / 0", "crash", "status 1: ZeroDivisionError"),
        ("os.kill(os.getpid(), 9)", "crash", "signal 9"),
        ("sys.exit()", "crash", "0 answers to 1 case"),
        ("""print('{"error": "no memory"}')""", "crash", "no memory"),
        ("print('five')", "garbage", "not JSON"),
        ("print('true')", "garbage", "expected an integer"),
        ("print(4.5)", "garbage", "not an integer"),
        ("print('NaN')", "garbage", "not an integer"),
        ("print('[' * 900 + ']' * 900)", "garbage", "nested too deeply"),
        (r"os.write(1, b'\xff\x00\x1b[2J\n')", "garbage", "not UTF-8"),
        (r"os.write(1, b'5\n5\n')", "garbage", "more than 1"),
    ],
)
def test_a_mishap_is_a_verdict_with_its_smallest_input(tmp_path, deed, verdict, detail):
    smallest = btq.hunt("genus", misbehaving(tmp_path, deed)).smallest
    assert (smallest.verdict, smallest.input, smallest.expected) == (verdict, NINE, 5)
    assert detail in smallest.detail


def test_a_hang_is_a_verdict_and_leaves_no_process(tmp_path):
    deed = "os.system(f'sleep 600 & echo $! >> {os.path.dirname(__file__)}/left; wait')"
    smallest = btq.hunt("genus", misbehaving(tmp_path, deed), timeout=2).smallest
    assert (smallest.verdict, smallest.input, smallest.got) == ("hang", NINE, None)
    left = [int(pid) for pid in (tmp_path / "left").read_text().split()]
    assert left and eventually(lambda: all(map(is_gone, left)))


def is_gone(pid):
    try:
        return has_ended(psutil.Process(pid))
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("program", "verdict"),
    [
        ("true", "crash"),
        ("cat", "garbage"),
        ("cat /dev/zero", "garbage"),
        ("yes 0", "garbage"),
        ("yes ''", "hang"),
        ("sh -c 'yes >&2'", "hang"),
        ("sh -c 'exec >&-; sleep 600'", "hang"),
    ],
)
def test_a_program_that_is_no_implementation(program, verdict):
    smallest = btq.hunt("genus", program, timeout=0.5).smallest
    assert (smallest.verdict, smallest.input) == (verdict, {"p": 2, "n_minus": 3, "n_plus": 1})


@pytest.mark.parametrize(
    "loop",
    [
        "for line in sys.stdin.readlines(): print(reply(line))",
        "with open(1, 'w') as out: out.writelines(reply(line) + '\\n' for line in sys.stdin)",
        "print(reply(input()), end='')",
        "print(reply(input()))",
        "for x in sys.stdin: print('\\n', reply(x), '\\r\\n'); sys.stderr.write('x' * 10**5)",
        "for line in sys.stdin: print(reply(line))\ntime.sleep(600)",
    ],
    ids=["reads all", "holds back", "no newline", "one question", "chatters", "lingers"],
)
def test_a_right_program_passes_however_it_reads_and_writes(tmp_path, loop):
    assert btq.hunt("genus", script(tmp_path, GENUS + loop), 8).counts["right"] == 8


def test_a_hang_that_does_not_come_again_is_forgiven(tmp_path):
    mark = tmp_path / "mark"
    deed = f"os.system('mkdir {mark} && sleep 600'); print(reply(line))"
    report = btq.hunt("genus", misbehaving(tmp_path, deed), 60, timeout=2)
    assert mark.exists() and report.counts["right"] == 60


def test_a_stale_cache_is_saved_with_the_one_question_that_fills_it(tmp_path):
    cache = {}

    def genus(p, n_minus, n_plus):
        truth = right("genus")(p=p, n_minus=n_minus, n_plus=n_plus)
        return truth if truth is None else cache.setdefault((p, n_minus), truth)

    report = btq.hunt("genus", genus)
    ((_, smallest, (earlier,), _),) = report.findings
    assert earlier.input | {"n_plus": 0} == smallest.input | {"n_plus": 0}
    assert smallest.got == earlier.expected and "only after other questions" in smallest.detail
    saved = json.loads(report.save(tmp_path).read_text())
    assert [case["input"] for case in saved["cases"]] == [earlier.input, smallest.input]
    assert not cache


@pytest.mark.parametrize(
    ("deed", "verdict", "detail"),
    [
        (lambda: [][0], "crash", "IndexError: list index out of range (test_mishaps.py, line"),
        (lambda: int("x"), "refused", "ValueError: invalid literal"),
        (sys.exit, "crash", "SystemExit"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "crash", "signal 9"),
        (object, "garbage", "not JSON"),
        (lambda: print("noise") or -1, "wrong", "$ is -1"),
    ],
)
def test_a_function_cannot_harm_its_caller(capfd, deed, verdict, detail):
    def genus(**level):
        truth = right("genus")(**level)
        return deed() if truth is not None and level["n_plus"] % 9 == 0 else truth

    smallest = btq.hunt("genus", genus).smallest
    assert (smallest.verdict, smallest.input) == (verdict, NINE) and detail in smallest.detail
    assert capfd.readouterr() == ("", "")


def test_what_a_program_says_stays_text(tmp_path):
    deed = r"""print(json.dumps({"error": "\x1b[2J\x00\ud800 ]]> <a href='x'>&"}))"""
    flags = "--run", misbehaving(tmp_path, deed), "--junit", "j.xml", "--json"
    done = run("conform", "--kind", "genus", *flags, cwd=tmp_path)
    assert done.returncode == 1 and done.stderr[:-1].isprintable()
    assert json.loads(done.stdout)["smallest"]["input"] == NINE
    failure = ElementTree.parse(tmp_path / "j.xml").find(".//failure")
    assert r"\x1b[2J\x00\ud800 ]]> <a href='x'>&" in failure.get("message") and len(failure) == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_the_program_ends_with_the_hunt(tmp_path, number):
    hunt = [
        *BTQ,
        "conform",
        "--kind",
        "genus",
        "--run",
        "sh -c 'sleep 600; true'",
        "--timeout",
        "600",
    ]
    with subprocess.Popen(hunt, preexec_fn=default_signals, stderr=subprocess.PIPE) as process:

        def sleepers():
            below = psutil.Process(process.pid).children(recursive=True)
            return below if any(child.name() == "sleep" for child in below) else []

        below = eventually(sleepers)
        process.send_signal(number)
        assert process.wait() == (130 if number == signal.SIGINT else -9)
    assert eventually(lambda: all(map(has_ended, below)))
