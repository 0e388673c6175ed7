"""Whole functions, records and files: one Gallina file for each Python module."""

import ast
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from textwrap import indent
from typing import NamedTuple

from proofs.translator.expressions import Scope
from proofs.translator.signatures import Signature
from proofs.translator.source import PACKAGE, Global, Source, bindings
from proofs.translator.statements import Body, assigned
from proofs.translator.terms import INT, Refused, Type, local

_PRELUDE = "From Btq.Python Require Export Result.\nFrom Btq.Python Require Py Flint.\n"
_HARMLESS_DECORATORS = {"builtins.property", "functools.cache"}
_RESERVED = {"Return", "Raise", "bind", "rational", "map", "concat", "removelast", "fst", "snd"}
_RESERVED |= {"negb", "true", "false", "tt", "item", "place", "fuel"}
_HOOKS = {"__init__", "__new__", "__getattribute__", "__getattr__", "__iter__"}


class Manifest(NamedTuple):
    """What to translate. Every name is a path below the package, such as ``tree.adjacency.origin``.

    A class in ``records`` has all its fields. One in ``views`` shows only the listed attributes,
    and cannot be constructed. ``narrowed`` gives a type to parameters that Python leaves wide.
    """

    covered: Sequence[str]
    assumed: Sequence[str] = ()
    records: Sequence[str] = ()
    views: Mapping[str, Sequence[str]] = {}
    narrowed: Mapping[str, Mapping[str, str]] = {}


def gallina_name(path: str) -> str:
    """``valuation`` for a function, and ``Matrix_matmul`` for a method."""
    *_, owner, name = path.split(".")
    return f"{owner}_{name.strip('_')}" if owner[0].isupper() else name


class Program:
    """The translation of a manifest. ``files`` maps the name of a Gallina module to its text."""

    def __init__(self, source: Source, manifest: Manifest) -> None:
        self.source, self.manifest = source, manifest
        self.signatures: dict[str, Signature] = {}
        self._in_progress: dict[str, Signature] = {}
        self._definitions: dict[str, list[str]] = defaultdict(list)
        self._imports: dict[str, set[str]] = defaultdict(set)
        classes = [self.find(path) for path in (*manifest.records, *manifest.views)]
        self._classes = {found.name: found for found in classes}
        names = [*map(gallina_name, (*manifest.covered, *manifest.assumed))]
        if len({*names, *self._classes}) < len(names) + len(classes):
            raise Refused("two definitions have one name")
        if taken := _RESERVED & {*names, *self._classes}:
            raise Refused(f"the translation needs the name {min(taken)} for itself")

        types = [self._record(Type(name)) for name in self._classes]
        types += [self._assumption(self.find(path)) for path in manifest.assumed]
        for path in manifest.covered:
            self.of(self.find(path))
        self.files = {"types": "\n".join([_PRELUDE, *types])}
        for name, definitions in self._definitions.items():
            imports = " ".join(["types", *sorted(self._imports[name] - {name})])
            header = f"From Btq.Shipped Require Export {imports}.\n"
            self.files[name] = "\n".join([header, *definitions])

    def find(self, path: str) -> Global:
        *module, owner, name = path.split(".")
        if owner[0].isupper():
            return self.source.resolve(PACKAGE + ".".join(module), f"{owner}.{name}")
        return self.source.resolve(PACKAGE + ".".join([*module, owner]), name)

    # Classes

    def _class(self, record: Type) -> tuple[Global, ast.ClassDef]:
        found = self._classes.get(record.name)
        if found is None or not isinstance(found.node, ast.ClassDef):
            raise Refused(f"{record} is not one of the listed classes")
        return found, found.node

    def fields(self, record: Type) -> dict[str, Type]:
        found, node = self._class(record)
        members = bindings(node.body)
        stored = [name for name, x in members.items() if isinstance(x, ast.AnnAssign)]
        fields = {}
        for name in self.manifest.views.get(found.path, stored):
            match members[name]:
                case ast.AnnAssign(annotation=annotation) | ast.FunctionDef(returns=annotation):
                    fields[name] = self.source.annotated(found.module, annotation)
        return fields

    def named_tuple(self, record: Type) -> list[str]:
        if [ast.unparse(base) for base in self._class(record)[1].bases] != ["NamedTuple"]:
            raise Refused(f"a {record} is no tuple")
        return list(self.fields(record))

    def _record(self, record: Type) -> str:
        found, node = self._class(record)
        if found.path in self.manifest.records:
            headers = [ast.unparse(x) for x in (*node.bases, *node.decorator_list, *node.keywords)]
            frozen = len(headers) == 1 and headers[0].startswith("dataclass(frozen=True")
            if not (frozen or headers == ["NamedTuple"]) or bindings(node.body).keys() & _HOOKS:
                raise Refused(f"{record} is neither a plain named tuple nor a frozen dataclass")
        fields = [f"{record}_{name} : {kind.gallina}" for name, kind in self.fields(record).items()]
        return f"Record {record} : Set := mk{record} {{ {'; '.join(fields)} }}.\n"

    def member(self, owner: Type, name: str, is_property: bool = False) -> Signature:
        found = self.source.resolve(self._class(owner)[0].module, f"{owner}.{name}")
        if ("builtins.property" in self._decorators(found)) != is_property:
            raise Refused(f"{found.name} is {'not ' * is_property}a property")
        return self.of(found)

    # Functions

    def of(self, found: Global) -> Signature:
        match found.node:
            case ast.ClassDef(body=body) if found.path in self.manifest.records:
                if "__post_init__" in bindings(body):
                    raise Refused(f"constructing a {found.name} runs code")
                record = Type(found.name)
                return Signature("", f"mk{record}", self.fields(record), {}, record, raises=False)
            case ast.Assign(value=ast.Call(ast.Name("NewType"), [_, base])):
                kind = self.source.annotated(found.module, base)
                return Signature("", "", {"value": kind}, {}, kind, raises=False)
        if found.path in self._in_progress:
            return self._in_progress[found.path]
        if found.path not in self.signatures:
            if found.path not in self.manifest.covered:
                raise Refused(f"{found.path} is neither covered nor assumed")
            try:
                self.signatures[found.path] = self._translate(found)
            except Refused as refusal:
                raise Refused(f"in {found.path}: {refusal}") from None
        return self.signatures[found.path]

    def _function(self, found: Global) -> ast.FunctionDef:
        if not isinstance(found.node, ast.FunctionDef):
            raise Refused(f"{found.path} is not a function")
        return found.node

    def _decorators(self, found: Global) -> set[str]:
        names = map(ast.unparse, self._function(found).decorator_list)
        return {self.source.resolve(found.module, name).path for name in names}

    def _header(self, found: Global) -> Signature:
        node = self._function(found)
        given, annotated = node.args, partial(self.source.annotated, found.module)
        if given.vararg or given.kwarg or given.kwonlyargs or given.posonlyargs:
            raise Refused(f"{found.name} has parameters of an unusual kind")
        narrowed = {**self.manifest.narrowed.get(found.path, {})}
        if "." in found.name:
            narrowed[given.args[0].arg] = found.name.partition(".")[0]
        parameters = {
            x.arg: Type(narrowed[x.arg]) if x.arg in narrowed else annotated(x.annotation)
            for x in given.args
        }
        defaults = dict(zip(reversed(parameters), reversed(given.defaults), strict=False))
        result = annotated(node.returns)
        return Signature(found.module, gallina_name(found.path), parameters, defaults, result, True)

    def _assumption(self, found: Global) -> str:
        """A function that is left open. A theorem then says what it must do."""
        header = self._header(found)
        self.signatures[found.path] = header._replace(module="", assumed=frozenset([header.name]))
        kinds = [kind.gallina for kind in header.parameters.values()]
        arrows = " -> ".join([*kinds, f"result {header.result.gallina}"])
        return f"Class Has_{header.name} := {header.name} : {arrows}.\n"

    def _translate(self, found: Global) -> Signature:
        node, header = self._function(found), self._header(found)
        if not self._decorators(found) <= _HARMLESS_DECORATORS:
            raise Refused("a decorator may change the function")
        if any("iterator" in str(kind) for kind in header.parameters.values()):
            raise Refused("a parameter is an iterator, which could be read twice")
        recursion = header._replace(name=f"{header.name}_within fuel")
        self._in_progress[found.path] = recursion

        def attempt(raises: bool) -> tuple[Scope, Body, str]:
            variables, narrowed = (
                dict(header.parameters),
                self.manifest.narrowed.get(found.path, {}),
            )
            scope = Scope(self, found.module, assigned(node.body), variables, narrowed)
            body = Body(header.result, raises)
            return scope, body, body.function(scope, node.body)

        scope, body, text = attempt(raises=True)
        if not (raises := bool(scope.temporaries) or body.has_raise):
            scope, body, text = attempt(raises=False)
        del self._in_progress[found.path]

        assumed = frozenset[str]().union(*(callee.assumed for callee in scope.callees))
        binders = [f"`{{Has_{name}}}" for name in sorted(assumed)]
        variables = [f"({local(x)} : {kind.gallina})" for x, kind in header.parameters.items()]
        result = header.result.parts[0] if body.is_generator else header.result
        variables += ["(place : nat)"] * body.is_generator
        ending = f"{' '.join(variables)}\n    : {'result ' * raises}{result.gallina} :="
        start = " ".join(["", *binders, ""])
        definition = ""
        if recursion in scope.callees:
            cases = f"match fuel with O => Raise Unmodelled | S fuel =>\n{text}\nend"
            definition = f"Fixpoint {header.name}_within{start}(fuel : nat) {ending}\n"
            definition += f"{indent(cases, '  ')}.\n\n"
            numbers = "; ".join(local(x) for x, kind in header.parameters.items() if kind == INT)
            arguments = " ".join(map(local, header.parameters))
            text = f"{header.name}_within (Py.fuel [{numbers}]) {arguments}"
        definition += f"Definition {header.name}{start}{ending}\n{indent(text, '  ')}.\n"

        file = _file(found.module)
        self._definitions[file].append(definition)
        self._imports[file] |= {_file(callee.module) for callee in scope.callees if callee.module}
        return header._replace(raises=raises, assumed=assumed)


def _file(module: str) -> str:
    return module.rpartition(".")[2]
