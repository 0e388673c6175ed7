"""Runs translated code inside Coq, on Python's values, so that a test can compare the two."""

import re
import subprocess
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from btquotient.errors import BtqError
from proofs.build import Rejected
from proofs.translator.program import Program
from proofs.translator.terms import Type

Outcome = list[int] | str
"""The integers that make up a value, or the name of an exception."""

_INT = Type("int")
_RATIONALS = "Fraction", "Rational", "fmpq"
_END = "end_of_answer"
_DEGREES = 40
"""Polynomials are compared by this many coefficients, as Coq's may end in zeros."""


def shipped(path: str) -> Any:
    """The Python function that the manifest names."""
    found = resolve_name(f"btquotient.{path}")
    return found.fget if isinstance(found, property) else found


class Values:
    """Python's values as Gallina terms; and both flattened to integers, in the same way."""

    def __init__(self, program: Program) -> None:
        self.program = program

    def _plain(self, value: Any, kind: Type) -> tuple[Any, Type]:
        """A dict or another library's object, as the int or the lists that stand for it."""
        match kind.name:
            case "IntegerLike":
                return int(value), _INT
            case "dict":
                return value.items(), Type("list", (Type("tuple", (_INT, _INT)),))
            case "fmpz_mat":
                return value.tolist(), Type("list", (Type("list", (_INT,)),))
            case "fmpq_poly":
                return value.coeffs(), Type("list", (Type("fmpq"),))
        return value, kind

    def term(self, value: Any, kind: Type) -> str:
        value, kind = self._plain(value, kind)
        match kind.name:
            case "int":
                return f"({value})"
            case "bool":
                return str(value).lower()
            case "opaque":
                return "tt"
            case name if name in _RATIONALS:
                return f"(rational ({value.numerator}) / rational {value.denominator})%Qc"
            case "fmpq_mat":
                rows = self.term(value.tolist(), Type("list", (Type("list", (Type("fmpq"),)),)))
                return f"(Flint.Build_matrix {value.nrows()} {value.ncols()} {rows})"
            case "list" | "iterator":
                items = "; ".join(self.term(x, kind.parts[0]) for x in value)
                return f"([{items}] : {kind.gallina})"
            case "tuple":
                return f"({', '.join(map(self.term, value, kind.parts))})"
        fields = [self.term(getattr(value, x), t) for x, t in self.program.fields(kind).items()]
        return f"({' '.join([f'mk{kind}', *fields])})"

    def flat(self, value: Any, kind: Type) -> list[int]:
        if kind.name == "fmpq_poly":
            return _joined(self.flat(value[j], Type("fmpq")) for j in range(_DEGREES))
        value, kind = self._plain(value, kind)
        match kind.name:
            case "int" | "bool":
                return [int(value)]
            case "opaque":
                return []
            case name if name in _RATIONALS:
                return [int(value.numerator), int(value.denominator)]
            case "fmpq_mat":
                entries = _joined(self.flat(x, Type("fmpq")) for x in value.entries())
                return [value.nrows(), value.ncols(), *entries]
            case "list" | "iterator":
                items = [self.flat(x, kind.parts[0]) for x in value]
                return [len(items), *_joined(items)]
            case "tuple":
                return _joined(self.flat(*x) for x in zip(value, kind.parts, strict=True))
        fields = self.program.fields(kind)
        return _joined(self.flat(getattr(value, name), fields[name]) for name in fields)

    def outcome(self, compute: Callable[[], Any], kind: Type) -> Outcome:
        """What a Python computation of that type comes to."""
        try:
            return self.flat(compute(), kind)
        except (ArithmeticError, BtqError, IndexError, StopIteration, ValueError) as error:
            return type(error).__name__

    def flattening(self, x: str, kind: Type) -> str:
        """What `flat` does, in Gallina, to the term x."""
        fraction = "(fun q => [Py.numerator q; Py.denominator q])"
        match kind.name:
            case "int":
                return f"[{x}]"
            case "bool":
                return f"[Z.b2z {x}]"
            case "opaque":
                return "[]"
            case name if name in _RATIONALS:
                return f"{fraction} {x}"
            case "fmpq_poly":
                return f"flat_map {fraction} (Flint.tabulate {_DEGREES} (Flint.coefficient {x}))"
            case "fmpq_mat":
                shape = f"map Z.of_nat [Flint.height {x}; Flint.width {x}]"
                return f"({shape} ++ flat_map {fraction} (concat (Flint.rows {x})))"
            case "dict":
                return self.flattening(x, Type("list", (Type("tuple", (_INT, _INT)),)))
            case "fmpz_mat":
                return self.flattening(x, Type("list", (Type("list", (_INT,)),)))
            case "list" | "iterator":
                item = f"fun x : {kind.parts[0].gallina} => {self.flattening('x', kind.parts[0])}"
                return f"(Py.len {x} :: flat_map ({item}) {x})"
            case "tuple":
                names = [f"x{i}" for i in range(len(kind.parts))]
                parts = " ++ ".join(map(self.flattening, names, kind.parts))
                return f"(let '({', '.join(names)}) := {x} in {parts})"
        fields = self.program.fields(kind).items()
        flat_fields = [self.flattening(f"({kind}_{name} {x})", part) for name, part in fields]
        return f"({' ++ '.join(['[]', *flat_fields])})"

    def replay(self, path: str, calls: Sequence[tuple[Sequence[Any], Any]]) -> str:
        """An assumed function, as the table of what the real one was asked and answered."""
        signature = self.program.signatures[path]
        kinds = list(signature.parameters.values())
        names = [f"argument{i}" for i in range(len(kinds))]
        asked = " ++ ".join(map(self.flattening, names, kinds))
        table = {
            "; ".join(map(str, _joined(map(self.flat, arguments, kinds)))): self.term(
                x, signature.result
            )
            for arguments, x in calls
        }
        rows = "".join(
            f"if list_eq_dec Z.eq_dec asked [{key}] then Return {answer} else "
            for key, answer in table.items()
        )
        return f"(fun {' '.join(names)} => let asked : list Z := {asked} in {rows}Raise Unmodelled)"


def _joined(parts: Iterable[list[int]]) -> list[int]:
    return [n for part in parts for n in part]


class Evaluator:
    """One coqtop, with the translated modules of a built folder loaded."""

    def __init__(self, folder: Path, program: Program) -> None:
        self.values = Values(program)
        self._coqtop = subprocess.Popen(
            ["coqtop", "-q", "-w", "-all", "-Q", str(folder), "Btq"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        self._ask(f"From Btq.Shipped Require Import {' '.join(program.files)}.")
        self._ask(f"Definition {_END} := tt. Set Printing Depth 10000000.")

    def close(self) -> None:
        self._coqtop.kill()
        self._coqtop.communicate()

    def _ask(self, command: str) -> str:
        assert self._coqtop.stdin and self._coqtop.stdout
        self._coqtop.stdin.write(f"{command}\nLocate {_END}.\n")
        self._coqtop.stdin.flush()
        lines = []
        for line in self._coqtop.stdout:
            if _END in line and "is defined" not in line:
                return "".join(lines)
            lines.append(line)
        raise Rejected(f"coqtop ended: {''.join(lines)}")

    def outcome(self, text: str, kind: Type, raises: bool) -> Outcome:
        """What a Gallina term of that type comes to."""
        step = text if raises else f"Return ({text})"
        flat = self.values.flattening("value", kind)
        printed = self._ask(f"Eval vm_compute in let* value := {step} in Return ({flat} : list Z).")
        if answer := re.search(r"= (?:Raise (\w+)|Return\s+\[([-\d;\s]*)\])\s+:", printed):
            return answer[1] or [int(n) for n in re.findall(r"-?\d+", answer[2])]
        raise Rejected(f"Coq did not evaluate {text}:\n{printed}")
