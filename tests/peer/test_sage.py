import json
from pathlib import Path

import pytest

from tests.curves.checks import curve
from tests.peer.survey import ask_sage, survey

pytestmark = pytest.mark.sage


def test_the_report_in_the_site_is_what_sage_does():
    found = json.loads(json.dumps(survey()))
    assert found == json.loads((Path(__file__).parents[2] / "docs/data/sage.json").read_text())
    assert (
        sum(row["task"][0] == "certificate" and row["verdict"] == "agrees" for row in found["rows"])
        >= 100
    )


@pytest.mark.parametrize("d", [26, 57, 106])
def test_sage_reads_our_notation(d):
    (answer,) = ask_sage([["dimension", curve(d).to_sage()]])
    assert answer.get("value") == 1, answer
