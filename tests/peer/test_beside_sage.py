"""In one process with Sage. SAGE_PYTHON must have btquotient's test extra installed too."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.compatibility.test_release import recorded
from tests.conformance.programs import EXAMPLE
from tests.guest.test_host import HANDLERS, WORK
from tests.support import python, run

pytestmark = pytest.mark.sage

ROOT = Path(__file__).parents[2]
PROMPT = "from sage.all import *\n"


def in_sage(code, **options):
    """It is this checkout that is tested, whichever is installed there."""
    environment = os.environ | {"PYTHONPATH": f"{ROOT / 'reference'}:{ROOT}"}
    return python(code, os.environ["SAGE_PYTHON"], env=environment, **options)


def preparsed(source):
    code = "import sys; from sage.repl.preparse import preparse; print(preparse(sys.stdin.read()))"
    result = in_sage(PROMPT + code, input=source)
    assert "Integer(" in result
    return PROMPT + result


@pytest.mark.parametrize("order", [("sage", "us"), ("us", "sage")], ids="-".join)
def test_sage_keeps_its_errors_and_its_interrupts(order):
    steps = {"sage": "import sage.all as sage\n", "us": "work()\n"}
    code = """
from cysignals.alarm import AlarmInterrupt, alarm
before = handlers(), sage.pari.stacksizemax(), sage.pari.default("debugmem")
work()
print(before == (handlers(), sage.pari.stacksizemax(), sage.pari.default("debugmem")))
try:
    sage.Qp(5)(2).sqrt(extend=False)
except ValueError:
    print("ValueError")
try:
    alarm(0.2)
    sage.pari("while(1, )")
except AlarmInterrupt:
    print("interrupted")
"""
    found = in_sage(WORK + HANDLERS + "".join(map(steps.get, order)) + code)
    assert found.split() == ["True", "ValueError", "interrupted"]


@pytest.mark.parametrize("command", ["equations 26", "domain 53 2 --exact"])
def test_the_command_is_the_same_where_sage_is_installed(command):
    code = f"import sys; sys.argv[1:] = {command.split()}; from btquotient.cli import main; main()"
    assert in_sage(code) == run(*command.split()).stdout != ""


def test_the_readme(tmp_path):
    readme = (ROOT / "README.md").read_text()
    (example,) = re.findall(r"```python\n(.*?)```", readme, re.S)
    shown = re.sub(r"(?m)^((?:space\.|btq\.)[^#\n]*)", r"print(\1)", example)
    assert in_sage(preparsed(shown)) == python(shown) != ""

    (tmp_path / "certificate.json").write_text(run("domain", 2, 13, "--json").stdout)
    (tmp_path / "levels.csv").write_text("p,n_minus\n2,13\n")
    (tmp_path / "mine").write_text(f"#!{sys.executable}\n{EXAMPLE.read_text()}")
    (tmp_path / "mine").chmod(0o755)
    commands = re.findall(r"(?m)^btq ([^#\n]*)", readme)
    for command in map(str.split, commands):
        theirs = subprocess.check_output(
            [os.environ["SAGE_PYTHON"], "-m", "btquotient", *command], cwd=tmp_path, text=True
        )
        assert theirs == run(*command, cwd=tmp_path).stdout
    assert len(commands) >= 6


DOCTESTS = """
import doctest, re, sys
from sage.repl.preparse import preparse
import btquotient as btq
blocks = re.findall(r"```{doctest}\\n(.*?)```", sys.stdin.read(), re.S)
test = doctest.DocTestParser().get_doctest("\\n".join(blocks), dict(globals()), "page", None, 0)
for example in test.examples:
    example.source = preparse(example.source.rstrip()) + "\\n"
failed, tried = doctest.DocTestRunner().run(test)
print(failed, tried > 0)
"""


@pytest.mark.parametrize("page", ["tutorial", "oracle", "hunt", "input"])
def test_the_examples_of_the_site(page):
    assert in_sage(PROMPT + DOCTESTS, input=(ROOT / f"docs/{page}.md").read_text()) == "0 True\n"


def test_the_program_for_the_release_prints_the_same():
    source = preparsed((ROOT / "tests/compatibility/program.py").read_text())
    assert in_sage(source).splitlines() == recorded("program")


@pytest.mark.parametrize(
    "path", ["api/test_inputs", "peer/sage_objects", "peer/sage_results", "peer/sage_conventions"]
)
def test_the_tests_of_the_api(tmp_path, path):
    (tmp_path / "test_it.py").write_text(preparsed((ROOT / f"tests/{path}.py").read_text()))
    code = "import pytest; pytest.main(['-q', '--tb=short', '-W', 'ignore', 'test_it.py'])"
    report = in_sage(PROMPT + code, cwd=tmp_path)
    assert re.fullmatch(r"\d+ passed in .*", report.splitlines()[-1]), report
