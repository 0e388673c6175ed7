"""A small command spends most of its time on imports, so each must load only what it uses."""

import json
import subprocess
import sys

import pytest

import btquotient as btq

LIBRARIES = ["sympy", "fpylll", "cypari", "rich", "hypothesis", "matplotlib", "networkx", "numpy"]


def ours(*names):
    return [f"btquotient.{name}" for name in names]


def loaded_by(code):
    """The modules that the code adds to those of a fresh interpreter."""
    script = f"""
import sys
before = set(sys.modules)
try:
    {code}
finally:
    print(*set(sys.modules) - before, file=sys.stderr)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return set(run.stderr.split())


def loaded_by_command(*words):
    return loaded_by(f"from btquotient.cli import main; sys.exit(main({list(words)}))")


def within(modules, packages):
    return {m for m in modules for package in packages if f"{m}.".startswith(f"{package}.")}


def test_importing_the_package_loads_nothing_else():
    assert loaded_by("import importlib, btquotient") - loaded_by("import importlib") == {
        "btquotient"
    }


@pytest.mark.parametrize("flag", ["--version", "--help"])
def test_the_version_and_the_list_of_commands_load_no_mathematics(flag):
    unused = ["flint", "dataclasses", *LIBRARIES, *ours("api", "oracle", "inputs", "cli.flags")]
    assert not within(loaded_by_command(flag), unused)


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_domain_loads_nothing_that_is_built_on_it(flags):
    loaded = loaded_by_command("domain", "53", "2", *flags)
    later = ours("cocycles", "overconvergent", "analytic", "curves", "pictures", "api.tree")
    oracle = ours("oracle.checker", "oracle.conformance", "oracle.questions")
    assert not within(loaded, ["shutil", *LIBRARIES, *later, *oracle])
    fast = ours("fast", "fast.domain", "fast.classes", "fast.homs", "fast.filtration")
    assert within(loaded, ours("fast")) == set(fast)


def test_the_check_of_a_domain_loads_only_that_part_of_the_checker(tmp_path):
    path = tmp_path / "domain.json"
    path.write_text(json.dumps(btq.certificate(btq.domain(2, 13))))
    loaded = loaded_by_command("check", str(path))
    search = ours("fast", "quotient", "quaternions", "tree", "cocycles", "oracle.conformance")
    assert not within(loaded, ["shutil", "tempfile", *LIBRARIES, *search])
    checker = ours(*(f"oracle.checker{part}" for part in ("", ".fields", ".order", ".domain")))
    assert within(loaded, ours("oracle.checker")) == set(checker)
