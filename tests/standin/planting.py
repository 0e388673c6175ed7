"""Loads a fresh copy of the stand-in, with or without one bug in its source."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from importlib.machinery import ModuleSpec
from itertools import count
from pathlib import Path

PROGRAM = Path(__file__).parent / "program"
_copies = count()


@dataclass(frozen=True)
class Bug:
    """One replacement in one module of the stand-in.

    The witness makes some questions, to be asked in turn. The last is answered wrongly.
    """

    name: str
    kind: str
    story: str
    module: str
    right: str
    wrong: str
    witness: Callable[[], list[dict]]

    def planted_in(self, source):
        if source.count(self.right) != 1:
            raise LookupError(f"{self.module}.py must hold the text for {self.name} exactly once")
        return source.replace(self.right, self.wrong)


class _Copy:
    """Finds the modules of one copy. It never reads or writes cached bytecode."""

    def __init__(self, package, bug):
        self.package, self.bug = package, bug

    def find_spec(self, name, path, target=None):
        package, _, module = name.partition(".")
        if package != self.package:
            return None
        return ModuleSpec(name, self, origin=module or "__init__", is_package=not module)

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        path = PROGRAM / f"{module.__spec__.origin}.py"
        source = path.read_text(encoding="utf-8")
        if self.bug and self.bug.module == path.stem:
            source = self.bug.planted_in(source)
        exec(compile(source, path, "exec"), vars(module))


def answers(bug=None):
    """The function for each kind. They share no cache with any other copy."""
    finder = _Copy(f"standin_{next(_copies)}", bug)
    sys.meta_path.insert(0, finder)
    try:
        return import_module(finder.package).ANSWERS
    finally:
        sys.meta_path.remove(finder)


def reply(functions, kind, question):
    """What the exchange has a program write."""
    try:
        return functions[kind](**question)
    except ValueError:
        return None
    except NotImplementedError as reason:
        return {"out_of_scope": str(reason)}
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}
