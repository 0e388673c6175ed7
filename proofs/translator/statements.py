"""Statements. A block becomes one Gallina term, which holds all that follows it."""

import ast
from collections.abc import Callable, Sequence
from textwrap import indent

from proofs.translator.expressions import Scope, block
from proofs.translator.source import is_docstring
from proofs.translator.terms import INT, OPAQUE, Refused, Term, Type, converted, local

Ending = Callable[[Scope], str]
"""What happens when the statements run out."""
_EXCEPTIONS = {
    "builtins.NotImplementedError",
    "builtins.ZeroDivisionError",
    "errors.BadInput",
    "errors.InsufficientPrecision",
    "errors.LimitExceeded",
}


class Body:
    """The translation of one function's statements. ``raises`` says if they give a ``result``."""

    def __init__(self, result: Type, raises: bool) -> None:
        self.result, self.raises = result, raises
        self.has_raise = self.is_generator = False
        self._reached: set[ast.stmt] = set()

    def function(self, scope: Scope, statements: Sequence[ast.stmt]) -> str:
        def no_return(_: Scope) -> str:
            raise Refused("the function may end without a return")

        _require_unshared_lists(statements)
        code = [statement for statement in statements if not is_docstring(statement)]
        text = self.run(scope, code, no_return)
        # Even a statement that is never run can make a name local, or the function a generator.
        if any(isinstance(x, ast.stmt) and x not in self._reached for x in _nodes(code)):
            raise Refused("a statement can never be reached")
        return text

    def run(self, scope: Scope, statements: Sequence[ast.stmt], ending: Ending) -> str:
        for place, statement in enumerate(statements):
            self._reached.add(statement)
            match statement:
                case ast.Return(ast.List([])) if self.result.name == "list":
                    return scope.finished(Term("[]", self.result), self.raises)
                case ast.Return(ast.expr() as value):
                    return scope.finished(converted(scope.term(value), self.result), self.raises)
                case ast.Raise(ast.Name(name), None):
                    return self.raising(scope, name)
                case ast.Raise(ast.Call(ast.Name(name), [message], []), None):
                    converted(scope.term(message), OPAQUE)
                    return self.raising(scope, name)
                case ast.If(test, yes, no):
                    # Each branch goes on with the statements that follow the two.
                    truth, rest = scope.condition(test), statements[place + 1 :]
                    first, second = (
                        self.run(scope.inner(), [*x, *rest], ending) for x in (yes, no)
                    )
                    first = indent(first, "  ")
                    return scope.ending_in(f"if {truth.text} then\n{first}\nelse\n{second}")
                case ast.While(
                    ast.Constant(True), [ast.Expr(ast.Yield(ast.Name() as x)) as opening, *rest], []
                ):
                    self._reached.add(opening)
                    return self.generator(scope, x, rest)
            self.simple(scope, statement)
        return ending(scope)

    def raising(self, scope: Scope, name: str) -> str:
        self.has_raise = True
        if (error := scope.resolve(name)).path not in _EXCEPTIONS:
            raise Refused(f"{error.path} is no known exception")
        return scope.ending_in(f"Raise {error.name}")

    def simple(self, scope: Scope, statement: ast.stmt) -> None:
        """A statement after which the next one runs, unless it raises."""
        match statement:
            case ast.Assign([target], value):
                scope.assign(target, scope.term(value))
            case ast.AnnAssign(ast.Name() as target, annotation, ast.List([])):
                kind = scope.signatures.source.annotated(scope.module, annotation)
                scope.assign(target, Term(f"([] : {kind.gallina})", kind))
            case ast.AugAssign(ast.Name() as target, operator, value):
                scope.assign(target, converted(scope.term(ast.BinOp(target, operator, value)), INT))
            case ast.Expr(ast.Call(ast.Attribute(ast.Name() as target, "append"), [item], [])):
                scope.assign(target, scope.display([ast.Starred(target), item]))
            case ast.Expr(ast.Call() as call):
                scope.term(call)
            case ast.For(target, source, body, []):
                if assigned([target]) & scope.variables.keys():
                    raise Refused("a loop overwrites a variable with its items")
                items, state = scope.iterable(source), _State(scope, body)
                if state.appended & {x.id for x in ast.walk(source) if isinstance(x, ast.Name)}:
                    raise Refused("a loop appends to the list that it runs over")
                inner = scope.inner()
                each = inner.parameter(target, items.type.parts[0])
                function = f"(fun {state.binder} {each} => {block(self.loop(inner, body, state))})"
                state.update(f"Py.for_loop {items.text} {function}")
            case ast.While(test, body, []):
                state, inner = _State(scope, body), scope.inner()
                truth = inner.finished(inner.condition(test), raises=True)
                numbers = [local(name) for name, kind in state.types.items() if kind == INT]
                parts = truth, self.loop(scope.inner(), body, state)
                functions = " ".join(f"(fun {state.binder} => {block(x)})" for x in parts)
                state.update(f"Py.while_loop (Py.fuel [{'; '.join(numbers)}]) {functions}")
            case _:
                raise Refused(f"the statement {ast.unparse(statement)} is not understood")

    def loop(self, scope: Scope, body: Sequence[ast.stmt], state: "_State") -> str:
        """One turn of a loop, from a state to the next."""
        if any(isinstance(x, ast.Return | ast.Yield) for x in _nodes(body)):
            raise Refused("a loop is left from inside")

        def next_state(end: Scope) -> str:
            if any(end.variables[name] != kind for name, kind in state.types.items()):
                raise Refused("a loop changes the type of a variable")
            return end.finished(Term(state.text, OPAQUE), raises=True)

        return self.run(scope, body, next_state)

    def generator(self, scope: Scope, item: ast.Name, body: Sequence[ast.stmt]) -> str:
        """``while True: yield item; ...`` is the function from a place to the item there."""
        self.is_generator, state = True, _State(scope, body)
        turn = block(self.loop(scope.inner(), body, state))
        state.update(f"Py.resumed place (fun {state.binder} => {turn})")
        text, kind = scope.term(item)
        converted(Term(text, Type("iterator", (kind,))), self.result)
        return scope.finished(Term(text, kind), raises=True)


class _State:
    """The variables that exist before a loop, and that its body changes."""

    def __init__(self, scope: Scope, body: Sequence[ast.stmt]) -> None:
        self.scope, self.appended = scope, {name for name, _ in _appends(body)}
        changed = assigned(body) | self.appended
        self.types = {name: kind for name, kind in scope.variables.items() if name in changed}
        if not self.types:
            raise Refused("a loop changes no variable")
        self.text = f"({', '.join(map(local, self.types))})"
        self.pattern = self.text if len(self.types) > 1 else self.text[1:-1]
        self.binder = "'" * (len(self.types) > 1) + self.pattern

    def update(self, loop: str) -> None:
        """Run the loop from the present values, and give the variables their last ones."""
        self.scope.temporaries.append(self.text)
        self.scope.steps.append(f"let* {self.pattern} := {loop} {self.text} in")


def _nodes(statements: Sequence[ast.stmt]) -> list[ast.AST]:
    return [node for statement in statements for node in ast.walk(statement)]


def assigned(nodes: Sequence[ast.AST]) -> set[str]:
    """The variables that some statements assign. Those of a comprehension are its own."""
    names = {x.id for x in nodes if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Store)}
    outer = (x for x in nodes if not isinstance(x, ast.comprehension))
    return names.union(*(assigned(list(ast.iter_child_nodes(x))) for x in outer))


def _appends(statements: Sequence[ast.stmt]) -> list[tuple[str, ast.Name]]:
    nodes = _nodes(statements)
    owners = (x.value for x in nodes if isinstance(x, ast.Attribute) and x.attr == "append")
    return [(x.id, x) for x in owners if isinstance(x, ast.Name)]


def _require_unshared_lists(statements: Sequence[ast.stmt]) -> None:
    """``append`` is read as an assignment. That is sound only if no other name has the list."""
    appends = _appends(statements)
    for name in {name for name, _ in appends}:
        *earlier, last = statements
        made = [s.target for s in earlier if isinstance(s, ast.AnnAssign)]
        allowed = [*made, *(node for _, node in appends)]
        uses = [x for x in _nodes(earlier) if isinstance(x, ast.Name) and x.id == name]
        private = uses and uses[0] in made and all(x in allowed for x in uses)
        if not (private and isinstance(last, ast.Return)):
            raise Refused(f"the list {name} may have another name when it is appended to")
