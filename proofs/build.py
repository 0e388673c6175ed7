"""Runs Coq on the files in coq/ together with a fresh translation of the package.

python -m proofs.build FOLDER [MODULE ...] checks some modules, such as Proofs.Tree.Cycles, or all.
The folder keeps its results, so that only what has changed is checked again.
"""

import hashlib
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path

from proofs.manifest import translation
from proofs.translator.program import Program

COQ = Path(__file__).parent / "coq"
SECONDS_FOR_A_FILE = 300
_REQUIRE = re.compile(r"^From Btq\.([\w.]+) Require(?: Import| Export)?\s+([\w\s]+)\.", re.M)


class Rejected(Exception):
    """Coq did not accept a file."""


class OutOfTime(Rejected):
    """Coq did not finish a file."""


def sources(program: Program) -> dict[str, str]:
    """The text of each Coq module, by its name below Btq."""
    written = {
        ".".join(path.relative_to(COQ).with_suffix("").parts): path.read_text(encoding="utf-8")
        for path in sorted(COQ.rglob("*.v"))
    }
    return written | {f"Shipped.{name}": text for name, text in program.files.items()}


def required(text: str) -> list[str]:
    """Our modules that a text requires. It must do so as ``From Btq.Folder Require ...``."""
    return [f"{at}.{name}" for at, names in _REQUIRE.findall(text) for name in names.split()]


def requirements(texts: Mapping[str, str], targets: Iterable[str]) -> dict[str, list[str]]:
    """The targets and all that they need, each with the modules that it requires."""
    graph: dict[str, list[str]] = {}
    waiting = list(targets)
    while waiting:
        if (module := waiting.pop()) not in graph:
            if module not in texts:
                raise Rejected(f"there is no module {module}")
            graph[module] = required(texts[module])
            waiting += graph[module]
    return graph


def coqc(folder: Path, module: str, text: str) -> str:
    """Check one module whose requirements are in the folder, and return what Coq printed."""
    path = Path(module.replace(".", "/") + ".v")
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    (folder / path).write_text(text, encoding="utf-8")
    command = ["coqc", "-q", "-w", "-all", "-noglob", "-Q", ".", "Btq", str(path)]
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", timeout=SECONDS_FOR_A_FILE
        )
    except subprocess.TimeoutExpired:
        raise OutOfTime(f"{module} ran out of time") from None
    if done.returncode:
        raise Rejected(f"{module} was rejected:\n{done.stdout}{done.stderr}")
    return done.stdout


def build(folder: Path, texts: Mapping[str, str], targets: Iterable[str], jobs: int = 0) -> str:
    """Check the targets and all that they need. Raises Rejected at the first failure."""
    graph = requirements(texts, targets)
    digests: dict[str, str] = {}

    def check(module: str) -> str:
        inputs = [texts[module], *(digests[needed] for needed in graph[module])]
        digests[module] = hashlib.sha256("\0".join(inputs).encode()).hexdigest()
        stamp = folder / f"{module.replace('.', '/')}.checked"
        if stamp.exists() and stamp.read_text() == digests[module]:
            return ""
        stamp.unlink(missing_ok=True)
        printed = coqc(folder, module, texts[module])
        stamp.write_text(digests[module])
        return printed

    order, printed = TopologicalSorter(graph), ""
    order.prepare()
    running: dict[Future[str], str] = {}
    pool = ThreadPoolExecutor(jobs or os.cpu_count())
    try:
        while order.is_active():
            running |= {pool.submit(check, module): module for module in order.get_ready()}
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                printed += future.result()
                order.done(running.pop(future))
    finally:
        pool.shutdown(cancel_futures=True)
    return printed


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    modules = sources(translation())
    try:
        print(build(Path(sys.argv[1]), modules, sys.argv[2:] or modules, jobs=1), end="")
    except Rejected as rejection:
        sys.exit(str(rejection))
