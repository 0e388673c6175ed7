"""Finds the claims in coq/Statements, and asks the kernel what each of their proofs rests on."""

import os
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
    """The shipped functions that some claims speak of, and those known only by contract."""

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


def audit(folder: Path, listed: list[Claim]) -> Audit:
    """For claims of one module, whose proofs are built. Raises Rejected if one rests on anything.

    Every name is written in full, so that no proof can pass by redefining its claim.
    """
    scratch = f"Audit{os.getpid()}"  # parallel tests share the folder
    statements = [f"Btq.{claim.stated_in}.{claim.name}" for claim in listed]
    proofs = [f"Btq.{claim.proved_in}.{claim.name}_holds" for claim in listed]
    checked = [f"({proof} : {claim})" for proof, claim in zip(proofs, statements, strict=True)]
    commands = [
        *(f"Require Btq.{claim.stated_in} Btq.{claim.proved_in}." for claim in listed),
        f"Definition proofs := ({', '.join(checked)}).",
        "Print Assumptions proofs.",
        f"Definition statements := ({', '.join(statements)}).",
        f'Redirect "{scratch}" Print Transparent Dependencies statements.',
    ]
    if (assumptions := coqc(folder, scratch, "\n".join(commands)).strip()) != CLOSED:
        raise Rejected(f"the proofs of {listed[0].stated_in} rest on:\n{assumptions}")
    return _functions((folder / f"{scratch}.out").read_text(encoding="utf-8"))


def _functions(dependencies: str) -> Audit:
    constants = set(re.findall(r"^(?:\w+\.)*(\w+\.\w+)\s+:", dependencies, re.M))

    def module(path: str) -> str:
        return [part for part in path.split(".")[:-1] if part.islower()][-1]

    return Audit(
        [x for x in MANIFEST.covered if f"{module(x)}.{gallina_name(x)}" in constants],
        [x for x in MANIFEST.assumed if f"types.{gallina_name(x)}" in constants],
    )
