"""Finds the claims in coq/Statements, and asks the kernel what each of their proofs rests on."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from proofs.build import Rejected, coqc
from proofs.manifest import MANIFEST
from proofs.translator.program import gallina_name

CLOSED = "Closed under the global context"


class Claim(NamedTuple):
    """A proposition in a file of statements, and the module that has its proof."""

    name: str
    stated_in: str
    proved_in: str


class Audit(NamedTuple):
    """The shipped functions that a claim speaks of, and those of which it has only a contract."""

    covered: list[str]
    assumed: list[str]


def claims(texts: Mapping[str, str], stated_in: str) -> list[Claim]:
    """The claims of one module. Raises Rejected unless each has just one proof."""
    found = []
    for name in re.findall(r"^Definition (\w+) : Prop\b", texts[stated_in], re.M):
        proofs = [x for x in texts if re.search(rf"^Theorem {name}_holds\b", texts[x], re.M)]
        if len(proofs) != 1:
            raise Rejected(f"the claim {name} has {len(proofs)} proofs")
        found.append(Claim(name, stated_in, proofs[0]))
    return found


def audit(folder: Path, listed: list[Claim]) -> dict[str, Audit]:
    """For claims of one module, whose proofs are built. Raises Rejected if one rests on anything.

    Every name is written in full, so that no proof can pass by redefining its claim.
    """
    scratch = f"Audit{listed[0].stated_in.rpartition('.')[2]}"
    lines = []
    for name, stated_in, proved_in in listed:
        lines += [
            f"Require Btq.{stated_in} Btq.{proved_in}.",
            f"Definition {name} : Btq.{stated_in}.{name} := Btq.{proved_in}.{name}_holds.",
            f'Redirect "{name}-statement" Print Transparent Dependencies Btq.{stated_in}.{name}.',
        ]
    everything = ", ".join(claim.name for claim in listed)
    lines += [f"Definition everything := ({everything}).", "Print Assumptions everything."]
    if (assumptions := coqc(folder, scratch, "\n".join(lines)).strip()) != CLOSED:
        raise Rejected(f"the proofs of {listed[0].stated_in} rest on:\n{assumptions}")
    return {x.name: _functions((folder / f"{x.name}-statement.out").read_text()) for x in listed}


def _functions(dependencies: str) -> Audit:
    constants = set(re.findall(r"^(?:\w+\.)*(\w+\.\w+)\s+:", dependencies, re.M))

    def module(path: str) -> str:
        return [part for part in path.split(".")[:-1] if part.islower()][-1]

    return Audit(
        [x for x in MANIFEST.covered if f"{module(x)}.{gallina_name(x)}" in constants],
        [x for x in MANIFEST.assumed if f"types.{gallina_name(x)}" in constants],
    )
