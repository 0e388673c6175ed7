"""What a name in the package stands for, and what type an annotation names. Nothing is run."""

import ast
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from proofs.translator.terms import RATIONAL, SIMPLE, Refused, Type, list_of

PACKAGE = "btquotient."
_FOREIGN_TYPES = {
    "builtins.int": "int",
    "builtins.bool": "bool",
    "builtins.str": "opaque",
    "fractions.Fraction": "Fraction",
    **{f"flint.{name}": name for name in SIMPLE if name.startswith("fmp")},
}


class Global(NamedTuple):
    """A name at the top of a module, or ``Class.member``. A library's has no node."""

    module: str
    name: str
    node: ast.stmt | None = None

    @property
    def path(self) -> str:
        return f"{self.module.removeprefix(PACKAGE)}.{self.name}"


def is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def bindings(body: Sequence[ast.stmt]) -> dict[str, ast.stmt]:
    """The statement that binds each name of a module or a class. Each is bound only once."""
    found: dict[str, ast.stmt] = {}
    for statement in body:
        match statement:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                names = [name]
            case ast.Assign(targets=[ast.Name(name)]) | ast.AnnAssign(target=ast.Name(name)):
                names = [name]
            case ast.ImportFrom(names=aliases, level=0) if all(
                alias.asname is None and alias.name != "*" for alias in aliases
            ):
                names = [alias.name for alias in aliases]
            case ast.Import(names=aliases):
                names = [alias.asname or alias.name.partition(".")[0] for alias in aliases]
            case ast.If(test=ast.Name("TYPE_CHECKING"), orelse=[]):
                names = []
            case _ if is_docstring(statement):
                names = []
            case _:
                raise Refused(f"line {statement.lineno} might change what a name stands for")
        if twice := found.keys() & names:
            raise Refused(f"{min(twice)} is bound twice")
        found |= dict.fromkeys(names, statement)
    return found


class Source:
    """The package, given by a function from the name of a module to its text."""

    def __init__(self, read: Callable[[str], str]) -> None:
        self.names = cache(lambda module: bindings(ast.parse(read(module)).body))

    def resolve(self, module: str, name: str) -> Global:
        """Follow the imports of a name, or of the class of a member, to its definition."""
        if not module.startswith(PACKAGE):
            return Global(module, name)
        outer, _, member = name.partition(".")
        match node := self.names(module).get(outer):
            case None:
                return Global("builtins", name)
            case ast.ImportFrom(module=str(origin)):
                return self.resolve(origin, name)
            case ast.ClassDef(body=body) if member:
                if member not in (members := bindings(body)):
                    raise Refused(f"{outer} has no {member}")
                return Global(module, name, members[member])
        return Global(module, name, node)

    def annotated(self, module: str, annotation: ast.expr | None) -> Type:
        """The type that an annotation names. That of a class is a record of the same name."""
        match annotation:
            case ast.Constant(str(text)):
                return self.annotated(module, ast.parse(text, mode="eval").body)
            case ast.Name(name):
                return self._named(self.resolve(module, name))
            case ast.BinOp(left, ast.BitOr(), right):
                if {self.annotated(module, x).name for x in (left, right)} == {"int", "Fraction"}:
                    return RATIONAL
            case ast.Subscript(ast.Name("tuple"), ast.Tuple([item, ast.Constant()])):
                return list_of(self.annotated(module, item))
            case ast.Subscript(ast.Name("tuple"), ast.Tuple(items)):
                return Type("tuple", tuple(self.annotated(module, item) for item in items))
            case ast.Subscript(ast.Name("list" | "Sequence"), item):
                return list_of(self.annotated(module, item))
            case ast.Subscript(ast.Name("Iterable" | "Iterator"), item):
                return Type("iterator", (self.annotated(module, item),))
            case ast.Subscript(ast.Name("dict"), ast.Tuple([ast.Name("int"), ast.Name("int")])):
                return Type("dict")
            case ast.Subscript(ast.Name("Callable")):
                return Type("opaque")
        raise Refused(f"the annotation {annotation and ast.unparse(annotation)} is not understood")

    def _named(self, found: Global) -> Type:
        match found.node:
            case ast.ClassDef():
                return Type(found.name)
            case ast.Assign(value=ast.Call(ast.Name("NewType"), [_, alias])):
                return self.annotated(found.module, alias)
            case ast.Assign(value=alias):
                return self.annotated(found.module, alias)
            case None if found.path in _FOREIGN_TYPES:
                return Type(_FOREIGN_TYPES[found.path])
        raise Refused(f"the type {found.path} is not understood")
