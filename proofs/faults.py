"""Faults planted in the covered functions, and whether the proofs alone notice them."""

import ast
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from proofs.build import OutOfTime, Rejected, build, requirements, sources
from proofs.manifest import MANIFEST, shipped_text, translation
from proofs.translator.program import Program, gallina_name
from proofs.translator.terms import Refused

REFUSED = "the translator refuses it"
REJECTED = "Coq rejects a proof"
ILL_TYPED = "Coq rejects its translation, or a statement"
OUT_OF_TIME = "a proof no longer ends"
SAME = "its translation is the same"
SURVIVES = "every proof still holds"


class Mutant(NamedTuple):
    """The text of a module in which one covered function is changed."""

    path: str
    change: str
    module: str
    text: str


# Bugs that people write: the function, the right text, and the wrong one.
REALISTIC = {
    "u and v swapped": ("quotient.homs.hom_lattice", "v @ t @ u.adjugate", "u @ t @ v.adjugate"),
    "the adjugate dropped": ("quotient.homs.hom_lattice", "t @ u.adjugate", "t @ u"),
    "2m digits": ("quotient.homs.hom_lattice", "modulo(lattice_precision(", "modulo(("),
    "edges as vertices": ("quotient.homs.edge_homs", "local_order(group.p)", "local_order(1)"),
    "det to the power -n": ("cocycles.polynomials.action", "** (n // 2)", "** n"),
    "a term of U_p dropped": ("overconvergent.automorphic.up_terms", "range(p)", "range(1, p)"),
    "the filtration off by one": (
        "overconvergent.moments.modulo_filtration",
        "level - j)",
        "level - j - 1)",
    ),
    "a digit of U_p too few": (
        "overconvergent.contraction.iterates",
        "precision - floor)",
        "precision - floor - 1)",
    ),
    "an edge reduced as a vertex": ("tree.normalization.normalize_edge", "slack=p", "slack=1"),
    "old forms counted once": (
        "cocycles.dimension.new_dimension",
        "len(divisors(new // m)) * ",
        "",
    ),
    "an inverse too precise": ("arithmetic.balls.inverse_precision", "m - 2 * v", "m - v"),
}


def realistic(program: Program, name: str) -> Mutant:
    path, right, wrong = REALISTIC[name]
    module = program.signatures[path].module
    text = shipped_text(module)
    if text.count(right) != 1:
        raise LookupError(f"{module} does not have {right!r} just once")
    return Mutant(path, name, module, text.replace(right, wrong))


def with_lines(program: Program, path: str, change: str, first: int, last: int, new: str) -> Mutant:
    """The mutant in which some lines of a function, counted from 1 in its module, are replaced."""
    module = program.signatures[path].module
    lines = shipped_text(module).splitlines(keepends=True)
    return Mutant(path, change, module, "".join([*lines[: first - 1], new, *lines[last:]]))


def definition(program: Program, path: str) -> ast.FunctionDef:
    return program.find(path).node


def stub(program: Program, path: str) -> Mutant:
    node = definition(program, path)
    first, new = node.body[0], " " * node.body[0].col_offset + "raise NotImplementedError\n"
    return with_lines(program, path, "a stub", first.lineno, node.end_lineno, new)


def planted(program: Program) -> Iterator[Mutant]:
    yield from (realistic(program, name) for name in REALISTIC)
    yield from (stub(program, path) for path in MANIFEST.covered)


def verdict(mutant: Mutant, original: Mapping[str, str], folder: Path) -> str:
    """What the proofs say of a mutant. No Python of the package is run."""
    try:
        texts = sources(translation({mutant.module: mutant.text}))
    except Refused:
        return REFUSED
    if texts == original:
        return SAME
    try:
        for module in _likeliest_first(texts, gallina_name(mutant.path)):
            build(folder, texts, [module], jobs=1)
    except OutOfTime:
        return OUT_OF_TIME
    except Rejected as rejection:
        return REJECTED if str(rejection).startswith("Proofs.") else ILL_TYPED
    return SURVIVES


def _likeliest_first(texts: Mapping[str, str], function: str) -> list[str]:
    """Every proof; but first those that name the function, and among them the quickest."""

    def cost(module: str) -> tuple[bool, bool, int]:
        needed = requirements(texts, [module])
        return (
            function not in texts[module],
            "Code" not in module,
            sum(len(texts[x]) for x in needed),
        )

    return sorted((module for module in texts if module.startswith("Proofs.")), key=cost)
