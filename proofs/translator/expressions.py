"""Expressions. Each step that may raise is given a name, in Python's order of evaluation."""

import ast
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from textwrap import indent

from proofs.translator import rules
from proofs.translator.signatures import Signature, Signatures
from proofs.translator.source import Global
from proofs.translator.terms import (
    BOOL,
    INT,
    OPAQUE,
    Refused,
    Term,
    Type,
    converted,
    list_of,
    local,
    tuple_of,
)

_BY_A_POSITIVE_CONSTANT = {"FloorDiv": "/", "Mod": "mod", "Pow": "^"}  # these cannot raise


@dataclass
class Scope:
    """The variables at one point of a function, and the steps that lead there."""

    signatures: Signatures
    module: str
    assigned: set[str]  # anywhere in the function, which makes a name local everywhere in it
    variables: dict[str, Type]
    narrowed: Collection[str]  # parameters whose type in Python is wider
    temporaries: list[str] = field(default_factory=list)  # shared by the whole function
    callees: list[Signature] = field(default_factory=list)  # shared too
    steps: list[str] = field(default_factory=list)

    def inner(self) -> "Scope":
        """The scope of a branch or a body, whose steps may never be run."""
        return replace(self, variables=dict(self.variables), steps=[])

    @property
    def raises(self) -> bool:
        return any(step.startswith("let*") for step in self.steps)

    def ending_in(self, text: str) -> str:
        return "\n".join([*self.steps, text])

    def finished(self, term: Term, raises: bool) -> str:
        return self.ending_in(f"Return {term.text}" if raises else term.text)

    def step(self, text: str, result: Type, raises: bool) -> Term:
        if not raises:
            return Term(f"({text})", result)
        self.temporaries.append(name := f"t'{len(self.temporaries) + 1}")
        self.steps.append(f"let* {name} := {text} in")
        return Term(name, result)

    def apply(self, operation: str, *operands: Term) -> Term:
        return self.step(*rules.applied(operation, operands))

    def pattern(self, target: ast.expr, value: Term) -> tuple[str, str]:
        """Bind the variables of a target. Returns it as a pattern, and what that must match."""
        if isinstance(target, ast.Name) and "iterator" not in str(value.type):
            self.variables[target.id] = value.type  # an iterator could be read twice if named
            return local(target.id), value.text
        if isinstance(target, ast.Tuple) and len(parts := self.parts(value)) == len(target.elts):
            patterns, texts = zip(*map(self.pattern, target.elts, parts), strict=True)
            return f"({', '.join(patterns)})", f"({', '.join(texts)})"
        raise Refused(f"a {value.type} cannot be bound to {ast.unparse(target)}")

    def assign(self, target: ast.expr, value: Term) -> None:
        pattern, text = self.pattern(target, value)
        if isinstance(target, ast.Tuple):
            flat = value.type.name == "tuple" and all(isinstance(x, ast.Name) for x in target.elts)
            pattern, text = f"'{pattern}", value.text if flat else text
        self.steps.append(f"let {pattern} := {text} in")

    def parameter(self, target: ast.expr, item: Type) -> str:
        """Bind the target of a loop to the parameter of a Gallina function, which is returned."""
        if isinstance(target, ast.Name):
            return self.pattern(target, Term("", item))[0]
        self.assign(target, Term("item", item))
        return "item"

    def parts(self, term: Term) -> list[Term]:
        """The components of a tuple or a named tuple."""
        if term.type.name != "tuple":
            names = self.signatures.named_tuple(term.type)
            return [self.attribute(term, name) for name in names]
        text, parts = term.text, []
        for part in reversed(term.type.parts[1:]):
            parts.append(Term(f"(snd {text})", part))
            text = f"(fst {text})"
        return [Term(text, term.type.parts[0]), *reversed(parts)]

    def iterable(self, node: ast.expr) -> Term:
        """The items that a for loop would meet."""
        term = self.term(node)
        if term.type.name == "dict":
            return self.apply("keys", term)
        return term if term.type.name in ("list", "iterator") else _listed(self.parts(term))

    def term(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant(value) if type(value) is int:
                return Term(str(value), INT)
            case ast.Constant(str()):
                return Term("tt", OPAQUE)
            case ast.JoinedStr(pieces):
                for piece in pieces:  # the words do not matter, but working them out might raise
                    self.term(piece)
                return Term("tt", OPAQUE)
            case ast.FormattedValue(shown, _, None):
                return self.term(shown)
            case ast.Name(name) if name in self.variables:
                return Term(local(name), self.variables[name])
            case ast.Name(name):
                return self.constant(self.resolve(name))
            case ast.Tuple(items) if len(items) > 1:
                return tuple_of(map(self.term, items))
            case ast.List(items) if items:
                return self.display(items)
            case ast.ListComp(item, loops):
                return self.comprehension(item, loops)
            case ast.GeneratorExp(item, loops):
                text, listed = self.comprehension(item, loops)
                return Term(text, Type("iterator", listed.parts))
            case ast.UnaryOp(ast.Not(), operand):
                return Term(f"(negb {self.condition(operand).text})", BOOL)
            case ast.UnaryOp(operator, operand):
                return self.apply(type(operator).__name__, self.term(operand))
            case ast.BinOp(left, ast.MatMult(), right):
                return self.method(self.term(left), "__matmul__", [right], [])
            case ast.BinOp(left, operator, right):
                return self.binary(type(operator).__name__, self.term(left), self.term(right))
            case ast.Compare(left, [operator], [right]):
                return self.apply(type(operator).__name__, self.term(left), self.term(right))
            case ast.Compare(left, operators, others):
                links = zip(operators, pairwise([left, *others]), strict=True)
                pairs: list[ast.expr] = [ast.Compare(x, [sign], [y]) for sign, (x, y) in links]
                return self.term(ast.BoolOp(ast.And(), pairs))
            case ast.BoolOp(operator, operands):
                return self.logical(operator, operands, lambda s, x: converted(s.term(x), BOOL))
            case ast.IfExp(test, yes, no):
                return self.choice(
                    self.condition(test), lambda s: s.term(yes), lambda s: s.term(no)
                )
            case ast.Attribute(owner, name):
                return self.attribute(self.term(owner), name)
            case ast.Subscript(owner, index):
                return self.subscript(self.term(owner), index)
            case ast.Call(ast.Attribute(owner, name), arguments, keywords):
                return self.method(self.term(owner), name, arguments, keywords)
            case ast.Call(ast.Name(name), arguments, keywords):
                return self.call(self.resolve(name), arguments, keywords)
        raise Refused(f"the expression {ast.unparse(node)} is not understood")

    def resolve(self, name: str) -> Global:
        if name in self.assigned or name in self.variables:
            raise Refused(f"the variable {name} is called, or may have no value")
        return self.signatures.source.resolve(self.module, name)

    def constant(self, found: Global) -> Term:
        if not isinstance(found.node, ast.Assign):
            raise Refused(f"{found.path} is used as a value")
        return converted(self.at_top_of(found.module).term(found.node.value), INT)

    def at_top_of(self, module: str) -> "Scope":
        return replace(self, module=module, assigned=set(), variables={})

    def binary(self, operation: str, left: Term, right: Term) -> Term:
        positive = right.text.isdigit() and int(right.text) > 0
        if left.type == INT and positive and operation in _BY_A_POSITIVE_CONSTANT:
            return Term(f"({left.text} {_BY_A_POSITIVE_CONSTANT[operation]} {right.text})", INT)
        return self.apply(operation, left, right)

    def condition(self, node: ast.expr) -> Term:
        """The truth value of an expression."""
        if isinstance(node, ast.BoolOp):
            return self.logical(node.op, node.values, Scope.condition)
        term = self.term(node)
        return term if term.type == BOOL else self.apply("NotEq", term, Term("0", INT))

    def logical(
        self,
        operator: ast.boolop,
        operands: Sequence[ast.expr],
        truth: Callable[["Scope", ast.expr], Term],
    ) -> Term:
        """``and`` and ``or``, which evaluate an operand only if those before it do not decide."""
        first = truth(self, operands[0])
        if len(operands) == 1:
            return first

        def rest(scope: Scope) -> Term:
            return scope.logical(operator, operands[1:], truth)

        if isinstance(operator, ast.And):
            return self.choice(first, rest, lambda _: Term("false", BOOL))
        return self.choice(first, lambda _: Term("true", BOOL), rest)

    def choice(self, test: Term, *branches: Callable[["Scope"], Term]) -> Term:
        scopes = self.inner(), self.inner()
        yes, no = (branch(scope) for branch, scope in zip(branches, scopes, strict=True))
        raises = any(scope.raises for scope in scopes)
        texts = scopes[0].finished(yes, raises), scopes[1].finished(converted(no, yes.type), raises)
        text = f"if {test.text} then {block(texts[0])} else {block(texts[1])}"
        return self.step(f"({text})" if raises else text, yes.type, raises)

    def display(self, items: Sequence[ast.expr]) -> Term:
        """[a, b], or [a, *rest]."""
        if not any(isinstance(item, ast.Starred) for item in items):
            return _listed([self.term(item) for item in items])
        pieces = [
            self.iterable(x.value) if isinstance(x, ast.Starred) else _listed([self.term(x)])
            for x in items
        ]
        item = pieces[0].type.parts
        texts = [converted(piece, Type("iterator", item)).text for piece in pieces]
        return Term(f"({' ++ '.join(texts)})", Type("list", item))

    def comprehension(self, item: ast.expr, loops: Sequence[ast.comprehension]) -> Term:
        loop, *deeper = loops
        if loop.ifs or loop.is_async:
            raise Refused("a comprehension has a condition")
        items, body = self.iterable(loop.iter), self.inner()
        parameter = body.parameter(loop.target, items.type.parts[0])
        value = body.comprehension(item, deeper) if deeper else body.term(item)
        function = f"(fun {parameter} => {block(body.finished(value, body.raises))})"
        text = f"{'Py.each' if body.raises else 'map'} {function} {items.text}"
        values = self.step(text, list_of(value.type), body.raises)
        return Term(f"(concat {values.text})", value.type) if deeper else values

    def subscript(self, owner: Term, index: ast.expr) -> Term:
        match index:
            case ast.Slice(None, ast.UnaryOp(ast.USub(), ast.Constant(int(1))), None):
                return self.apply("all_but_last", owner)
            case ast.Constant(int(place)) if owner.type.name == "tuple":
                if place < len(owner.type.parts):
                    return self.parts(owner)[place]
        return self.apply("item", owner, self.term(index))

    def attribute(self, owner: Term, name: str) -> Term:
        if name in ("numerator", "denominator"):
            return self.apply(name, owner)
        if name in (fields := self.signatures.fields(owner.type)):
            return Term(f"({owner.type}_{name} {owner.text})", fields[name])
        return self.invoke(self.signatures.member(owner.type, name, is_property=True), [owner], [])

    def arguments(self, nodes: Sequence[ast.expr]) -> list[Term]:
        found = []
        for x in nodes:
            found += (
                self.parts(self.term(x.value)) if isinstance(x, ast.Starred) else [self.term(x)]
            )
        return found

    def method(
        self, owner: Term, name: str, nodes: Sequence[ast.expr], keywords: Sequence[ast.keyword]
    ) -> Term:
        operands = [owner, *self.arguments(nodes)]
        if name in ("items", "truncate", "nrows", "inv") and not keywords:
            return self.apply(name, *operands)
        return self.invoke(self.signatures.member(owner.type, name), operands, keywords)

    def call(self, found: Global, nodes: list[ast.expr], keywords: list[ast.keyword]) -> Term:
        match found.path, nodes, [ast.unparse(keyword) for keyword in keywords]:
            case "builtins.pow", [base, exponent, modulus], [] if ast.unparse(exponent) == "-1":
                return self.apply("inverse_modulo", self.term(base), self.term(modulus))
            case "builtins.zip", _, ["strict=True"]:
                return self.apply("strict_zip", *self.arguments(nodes))
            case "builtins.filter", [ast.Constant(None), items], []:
                return self.apply("nonzero", self.term(items))
            case "builtins.list", [items], []:
                return self.apply(found.path, self.iterable(items))
            case "builtins.next", [ast.Call(ast.Name("filter")) as items], []:
                return self.apply(found.path, self.term(items))
            case "builtins.next", _, _:
                raise Refused("next is applied to something that may be no iterator")
            case "math.gcd", [_, *_], []:
                return self.apply(found.path, self.display(nodes))
            case "builtins.isinstance", [ast.Name(x) as value, kind], [] if x in self.narrowed:
                converted(self.term(value), self.signatures.source.annotated(self.module, kind))
                return Term("true", BOOL)
            case "errors.require_integer", _, [keyword] if keyword.startswith("least="):
                return self.apply(found.path, *self.arguments([*nodes, keywords[0].value]))
            case path, _, [] if any(rule.operation == path for rule in rules.RULES):
                return self.apply(path, *self.arguments(nodes))
        return self.invoke(self.signatures.of(found), self.arguments(nodes), keywords)

    def invoke(
        self, callee: Signature, positional: Sequence[Term], keywords: Sequence[ast.keyword]
    ) -> Term:
        """A call of a function of the package."""
        given = dict(zip(callee.parameters, positional, strict=False))
        given |= {str(keyword.arg): self.term(keyword.value) for keyword in keywords}
        if len(given) != len(positional) + len(keywords):
            raise Refused(f"{callee.name} is given too many arguments")
        for name in [name for name in callee.defaults if name not in given]:
            given[name] = self.at_top_of(callee.module).term(callee.defaults[name])
        if given.keys() != callee.parameters.keys():
            raise Refused(f"{callee.name} takes the arguments {', '.join(callee.parameters)}")
        self.callees.append(callee)
        texts = [converted(given[name], wanted).text for name, wanted in callee.parameters.items()]
        return self.step(" ".join([callee.name, *texts]).strip(), callee.result, callee.raises)


def _listed(items: Sequence[Term]) -> Term:
    texts = [converted(item, items[0].type).text for item in items]
    return Term(f"[{'; '.join(texts)}]", list_of(items[0].type))


def block(text: str) -> str:
    """The text, set off if it has several lines."""
    return f"(\n{indent(text, '  ')})" if "\n" in text else text
