"""The pages of help, their examples, and what they say of the limits."""

import os
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import btquotient as btq
from btquotient.api.limits import SUBJECTS
from btquotient.cli import main
from btquotient.cli.arguments import parsers
from tests.support import run

NAMES = list(parsers()[1])


def page(capsys, *words):
    assert main(words) == 0
    printed = capsys.readouterr()
    assert printed.err == ""
    return printed.out


def test_the_bare_command_and_help_list_the_commands(capsys):
    bare = run()
    assert (bare.returncode, bare.stderr) == (0, "")
    assert bare.stdout == run("help").stdout == run("--help").stdout
    assert all(f"\n    {name}" in page(capsys) for name in NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_help_for_a_command_is_its_own_page(capsys, name):
    with pytest.raises(SystemExit, match="0"):
        main([name, "--help"])
    shown = capsys.readouterr().out
    assert shown == page(capsys, "help", name)
    assert f"btq {name} " in shown.partition("\nexample")[2]


def test_every_example_runs_as_it_is_printed(capsys, tmp_path):
    pages = [page(capsys), *(page(capsys, "help", name) for name in NAMES)]
    examples = [text.split("\n  $ ")[1:] for text in pages]
    assert all(examples)
    shutil.copy(Path(__file__).parents[2] / "docs/examples/my_genus.py", tmp_path)
    script = dict.fromkeys(example.strip() for listed in examples for example in listed)
    done = subprocess.run(
        ["sh", "-e", "-c", "\n".join(script)],
        cwd=tmp_path,
        env=os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("limit", fields(btq.Limits), ids=lambda limit: limit.name)
def test_a_limit_says_what_it_limits_in_the_help_the_docstring_and_the_error(capsys, limit):
    flag, subject = f"--max-{limit.name.replace('_', '-')}", SUBJECTS[limit.name]
    pages = [" ".join(page(capsys, "help", name).split()) for name in NAMES]
    with_flag = [text for text in pages if f"{flag} N" in text]
    assert with_flag and all(f"{flag} N {subject} ({limit.default})" in text for text in with_flag)
    assert subject in btq.Limits.__doc__
    with pytest.raises(btq.LimitExceeded) as refusal:
        btq.Limits().require(limit.name, limit.default + 1)
    assert f"limit of {limit.default} on {subject}; raise it with {flag}," in str(refusal.value)
