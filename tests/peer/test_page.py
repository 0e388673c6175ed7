"""The tables of docs/sage.md, against a record of Sage's answers. One test renews that record."""

import json
import re

import pytest

from tests.peer.page import ENTRIES, SETTINGS
from tests.peer.readings import READINGS, answer
from tests.peer.sides import Ours
from tests.peer.test_beside_sage import in_sage
from tests.support import outside

RECORD = outside("sage_methods")
CLASSES = {
    "BruhatTitsTree",
    "BruhatTitsQuotient",
    "DoubleCosetReduction",
    "BruhatTitsHarmonicCocycles",
    "pAdicAutomorphicForms",
}


@pytest.fixture(scope="module")
def ours():
    return Ours()


@pytest.mark.parametrize("entry", [e for e in ENTRIES if e.ours], ids=lambda entry: entry.sage)
def test_our_expression_gives_what_sage_does_or_should(ours, entry):
    theirs = RECORD["calls"][entry.sage]
    assert answer(ours, entry) == theirs["truth" if "truth" in theirs else "gives"]


def test_every_public_method_has_a_row():
    calls = [re.sub(r"^BruhatTitsQuotient\(.*?\)\.", "X.", e.sage) for e in ENTRIES]
    named = {re.match(r"[\w.]*", call.replace("H1.", "H."))[0] for call in calls}
    methods = {f"{owner}.{name}" for owner, names in RECORD["methods"].items() for name in names}
    assert {name for name in named if "." in name} == methods
    assert named >= CLASSES
    assert [entry.sage for entry in ENTRIES] == list(RECORD["calls"])


def test_the_notes_say_where_sage_fails_and_why_we_have_nothing():
    for entry in ENTRIES:
        theirs = RECORD["calls"][entry.sage]
        is_wrong = "gives" in theirs and theirs["gives"] != theirs.get("truth", theirs["gives"])
        assert ("raises" in theirs) == ("Sage raises" in entry.note), entry
        assert is_wrong == ("is wrong" in entry.note), entry
        assert entry.ours or entry.note.removeprefix("Sage raises."), entry


def test_only_public_names_are_used():
    code = "\n".join([SETTINGS["btquotient"], *(entry.ours or "" for entry in ENTRIES)])
    assert re.findall(r"\b_\w*|.*\bimport\b.*", code) == ["import btquotient as btq"]


def test_no_reading_has_outlived_its_row():
    keys = {key for entry in ENTRIES for key in (entry.sage, entry.sage.split("(")[0])}
    assert set(READINGS) <= keys


@pytest.mark.sage
def test_the_record_is_what_sage_does():
    assert json.loads(in_sage("from tests.peer.record import main; main()"))["cases"] == RECORD
