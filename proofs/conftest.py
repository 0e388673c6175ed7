"""One folder for each run, in which Coq checks a fresh translation of the package."""

import fcntl
import os
from contextlib import closing

import pytest

from proofs.build import build, sources
from proofs.evaluation import Evaluator
from proofs.installation import ADVICE, has_coq
from proofs.manifest import translation


@pytest.fixture(scope="session")
def program():
    return translation()


@pytest.fixture(scope="session")
def texts(program):
    return sources(program)


@pytest.fixture(scope="session")
def coq():
    """Skips a test if there is no Coq; but fails it if BTQ_REQUIRE_COQ is set."""
    if not has_coq():
        stop = pytest.fail if os.environ.get("BTQ_REQUIRE_COQ") else pytest.skip
        stop(f"The kernel proofs cannot run. {ADVICE}")


@pytest.fixture(scope="session")
def built(coq, texts, tmp_path_factory, request):
    """A function that checks some modules, and returns the folder. Parallel workers share it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if hasattr(request.config, "workerinput") else base) / "coq"
    folder.mkdir(exist_ok=True)

    def check(modules):
        with (folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            build(folder, texts, modules)
        return folder

    return check


@pytest.fixture(scope="session")
def evaluator(built, program):
    with closing(Evaluator(built(f"Shipped.{name}" for name in program.files), program)) as running:
        yield running
