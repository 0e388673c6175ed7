import json
from pathlib import Path

import pytest
from my_genus import genus

CASES = json.loads(Path("vectors/genus.json").read_text())["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['id']}{case['flags']}")
def test_genus(case):
    assert genus(**case["input"]) == case["expected"]
