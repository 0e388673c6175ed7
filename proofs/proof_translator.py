"""The translator follows Python's control flow, and refuses what it cannot follow."""

import ast
from contextlib import closing
from functools import partial
from textwrap import dedent

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs.build import build, sources
from proofs.evaluation import Evaluator
from proofs.manifest import MANIFEST, shipped_text, translation
from proofs.translator.program import Manifest, Program
from proofs.translator.source import Source, is_docstring
from proofs.translator.terms import Refused
from tests.support import examples


def translated(text, *names):
    manifest = Manifest([f"sample.{name}" for name in names])
    return Program(Source({"btquotient.sample": text}.__getitem__), manifest)


# Each is where a careless translation would differ from Python.
TRAPS = """
def rounding(a: int, b: int) -> list[int]:
    return [a // 3, a % 3, a // -3, a % -3, a // b, a % b, -a**2, a - (b - 1), a * b % 5]

def short_circuits(a: int, b: int) -> list[bool]:
    return [b == 0 or a // b > 0, b != 0 and a % b == 0, 0 < b < a // b, not a % 2]

def untaken_branch(a: int, b: int) -> int:
    return a // b if b else a

def simultaneous(a: int, b: int) -> tuple[int, int]:
    a, b = b, a + b
    (a, c), b = (b, a), a
    return a - c, b

def own_variable(a: int, b: int) -> int:
    total = sum(a * b for a in range(b))
    return total + a

def branch_in_a_loop(a: int, b: int) -> list[int]:
    found: list[int] = []
    for i in range(a, b):
        if i % 2:
            a += i
        found.append(a)
    return found

def order_of_errors(a: int, b: int) -> int:
    return [1, 2][a] // (a // b)

def keywords(a: int, b: int) -> int:
    return untaken_branch(b=a, a=b)

def names_that_coq_has(fst: int, match: int) -> int:
    negb, item = fst, (match, fst)
    return negb - item[0] if negb else sum(x - y for x, y in [item])

def recursion(a: int, b: int) -> int:
    return b if a <= 0 else recursion(a // 2, b + a)
"""
NAMES = [function.name for function in ast.parse(TRAPS).body]


@pytest.fixture(scope="module")
def traps(coq, tmp_path_factory):
    program, folder = translated(TRAPS, *NAMES), tmp_path_factory.mktemp("traps")
    build(folder, sources(program), ["Shipped.sample"])
    python = {}
    exec(TRAPS, python)
    with closing(Evaluator(folder, program)) as evaluator:
        yield program, evaluator, python


@pytest.mark.parametrize("name", NAMES)
@examples(40)
@given(st.integers(-7, 7), st.integers(-4, 4))
def test_control_flow_is_pythons(name, traps, a, b):
    program, evaluator, python = traps
    signature = program.signatures[f"sample.{name}"]
    expected = evaluator.values.outcome(partial(python[name], a, b), signature.result)
    assert evaluator.outcome(f"{name} ({a}) ({b})", signature.result, signature.raises) == expected


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("return a / 2", "no rule for Div"),
        ("return a + 0.5", "0.5 is not understood"),
        ("return a or 1", "int stands where a bool"),
        ("return a << 1", "no rule for LShift"),
        ("return True", "True is not understood"),
        ("return hash(a)", "builtins.hash is neither covered nor assumed"),
        ("return next([a])", "may be no iterator"),
        ("return sum(x for x in [a] if x)", "has a condition"),
        ("return len(list(zip([a], [a])))", "builtins.zip is neither"),
        ("return f(a, a)", "too many arguments"),
        ("return f()", "takes the arguments a"),
        ("b = a", "may end without a return"),
        ("if a:\n    b = 1\nreturn b", "may have no value"),
        ("b = abs(a)\nabs = 1\nreturn b", "variable abs is called"),
        ("for i in [a]:\n    a += 1\nreturn i", "may have no value"),
        ("b = 0\nfor a in [1]:\n    b += a\nreturn a", "overwrites a variable"),
        ("for i in [a]:\n    a += 1\n    return i\nreturn a", "left from inside"),
        ("while a:\n    a -= 1\n    break\nreturn a", "break is not understood"),
        ("for i in [a]:\n    a = [i]\nreturn 0", "changes the type"),
        ("x = (i for i in [a])\nreturn sum(x) + sum(x)", "cannot be bound"),
        ("x = [a]\nx += [a]\nreturn len(x)", "no rule for Add"),
        ("x = [a]\nx[0] = 1\nreturn x[0]", "cannot be bound"),
        ("x: list[int] = []\ny = x\nx.append(a)\nreturn len(y)", "may have another name"),
        ("y = [a]\nx = y\nx.append(a)\nreturn len(y)", "may have another name"),
        ("try:\n    return a\nfinally:\n    return 0", "the statement try"),
        ("global b\nreturn a", "is not understood"),
        ("return a\nyield a", "never be reached"),
        ("return abs(a)\nfrom numpy import abs", "never be reached"),
        ("raise NotImplementedError(f'{b}')\nb = 1", "may have no value"),
        ("return 1 if isinstance(a, int) else 0", "isinstance is neither"),
        ("raise Return", "builtins.Return is no known exception"),
    ],
)
def test_what_is_not_understood_is_refused(body, reason):
    lines = "\n    ".join(body.splitlines())
    with pytest.raises(Refused, match=f"in sample.f: .*{reason}"):
        translated(f"def f(a: int) -> int:\n    {lines}", "f")


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        ("", "f = abs", "bound twice"),
        ("", "f.__code__ = abs.__code__", "might change what a name stands for"),
        ("from math import *", "", "might change what a name stands for"),
        ("from math import isqrt as abs", "", "might change what a name stands for"),
        ("from numpy import abs", "", "numpy.abs is neither covered nor assumed"),
        ("def abs(a: int) -> int: return 0", "", "sample.abs is neither covered nor assumed"),
        ("@negated", "", "a decorator may change"),
    ],
)
def test_a_name_means_what_its_module_binds_it_to(before, after, reason):
    with pytest.raises(Refused, match=reason):
        translated(f"{before}\ndef f(a: int) -> int:\n    return abs(a)\n{after}", "f")


def test_a_record_may_not_hide_code():
    text = dedent("""
        from typing import NamedTuple
        class Pair(NamedTuple):
            a: int
            def __getattribute__(self, name): return 0
    """)
    with pytest.raises(Refused, match="neither a plain named tuple"):
        Program(Source(lambda _: text), Manifest([], records=["sample.Pair"]))


def test_rewording_changes_no_translation(program):
    """Comments and layout go, and each docstring and each message is replaced."""
    reworded = {}
    for module in {program.signatures[path].module for path in MANIFEST.covered}:
        tree = ast.parse(shipped_text(module))
        for node in ast.walk(tree):
            if is_docstring(node):
                node.value = ast.Constant("Other words.")
            elif isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call):
                node.exc.args = [ast.Constant("another message")]
        reworded[module] = ast.unparse(tree)
        assert "Other words." in reworded[module]
    assert translation(reworded).files == program.files
