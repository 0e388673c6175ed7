"""The page of what is trusted leaves out no contract, and each contract has its test."""

import re
from pathlib import Path

from proofs.manifest import MANIFEST

HERE = Path(__file__).parent
PAGE = (HERE.parent / "docs/trust.md").read_text(encoding="utf-8")


def defined(texts):
    statements = "".join(text for name, text in texts.items() if name.startswith("Statements."))
    return set(re.findall(r"^(?:Definition|Record) (\w+)", statements, re.M))


def test_each_assumed_function_is_on_the_page():
    listed = {x.rpartition(".")[2] for x in re.findall(r"^\| `([\w.]+)`", PAGE, re.M)}
    assert {path.rpartition(".")[2] for path in MANIFEST.assumed} <= listed


def test_each_contract_is_on_the_page_and_has_a_test(texts):
    contracts = {name for name in defined(texts) if name.endswith("_contract")}
    tests = "".join(path.read_text(encoding="utf-8") for path in HERE.glob("contracts/*.py"))
    assert contracts == set(re.findall(r"`(\w+_contract)`", PAGE))
    assert contracts == set(re.findall(r"^def test_(\w+_contract)\(", tests, re.M))


def test_each_cited_hypothesis_exists(texts):
    first_cells = re.findall(r"^\| ([^|]*)", PAGE.partition("## Cited theorems")[2], re.M)
    cited = set(re.findall(r"`(\w+)`", "".join(first_cells)))
    assert cited and cited <= defined(texts)
