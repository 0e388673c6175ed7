"""Seeds Hypothesis, and records how the tests of the paper's statements fared, for the site."""

import hashlib
import json
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from btquotient.files import write_atomically
from proofs.installation import ADVICE, has_coq

ROOT = Path(__file__).parents[1]
RESULTS = ROOT / "docs/_generated/results.json"
ROLES = "proves", "supports", "checks"

_shared = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=25, **_shared)
settings.register_profile("thorough", derandomize=False, max_examples=400, **_shared)
# A mutant is dead at its first failure, so shrinking would be wasted.
settings.register_profile(
    "mutation", settings.get_profile("quick"), max_examples=8, phases=[Phase.generate]
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

_outcomes = {}


def fingerprint():
    """Changes whenever the code, its tests or its proofs do, and when Coq is installed."""
    folders = [ROOT / part for part in ("reference", "tests", "proofs")]
    files = sorted(f for folder in folders for kind in ("*.py", "*.v") for f in folder.rglob(kind))
    return hashlib.sha256(b"".join([b"%d" % has_coq(), *map(Path.read_bytes, files)])).hexdigest()


def pytest_collection_modifyitems(items):
    for item in items:
        links = [
            [role, label]
            for role in ROLES
            for mark in item.iter_markers(role)
            for label in mark.args
        ]
        item.user_properties.append(("statements", links))


def pytest_runtest_logreport(report):
    properties = dict(report.user_properties)
    links, kernel = properties.get("statements"), properties.get("kernel", {})
    if (links or kernel) and (report.when == "call" or not report.passed):
        entry = _outcomes.setdefault(report.nodeid, {"links": links, "passed": True})
        entry["passed"] &= report.passed
        entry["kernel"] = kernel


def pytest_terminal_summary(terminalreporter):
    if any(ADVICE in str(x.longrepr) for x in terminalreporter.stats.get("skipped", [])):
        terminalreporter.line(f"The kernel proofs were skipped. {ADVICE}", yellow=True)


def pytest_sessionfinish(session, exitstatus):
    config = session.config
    whole = config.args_source is not pytest.Config.ArgsSource.ARGS and not config.option.keyword
    whole = (
        whole and config.option.markexpr.startswith("not slow") and not config.option.collectonly
    )
    if whole and exitstatus == 0 and not hasattr(config, "workerinput"):
        RESULTS.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(
            RESULTS, json.dumps({"version": 1, "code": fingerprint(), "tests": _outcomes})
        )
