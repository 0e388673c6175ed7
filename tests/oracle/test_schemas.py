"""The schemas and the readers accept the same files, and we read whatever we write."""

import json
import subprocess
from copy import deepcopy
from functools import cache
from pathlib import Path

import jsonschema
import pytest

import btquotient as btq
from btquotient.oracle import reading
from btquotient.oracle.reading import read_json
from tests.oracle.test_checker import schema, with_entry
from tests.oracle.test_files import STORED, invariants, l_claim
from tests.support import BTQ, cocycles, domain, forms, run


@cache
def sample(name):
    if name == "invariants":
        return json.loads((STORED / "invariants.json").read_text())
    if name == "lift":
        return btq.certificate(forms((2, 3, 5)), digits=3, at=["sqrt(5)"])
    if name == "operators":
        return btq.certificate(cocycles((2, 3, 5)), [5], atkin_lehner=[6])
    return btq.certificate(domain((7, 2, 1)) if name == "domain" else cocycles((7, 2, 1), 4), [3])


def places(value, path=()):
    """One path to each field of the format."""
    yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 1)):
            yield from places(value[key], (*path, key))


def variations(value):
    yield from (None, True, [], {}, "", "x", 0, -1, 0.5, "1/2", "1/0", "0", "-2")
    if isinstance(value, list):
        yield from (value[1:], value + value[:1])
    elif isinstance(value, dict):
        yield value | {"more": 1}
        yield from ({k: v for k, v in value.items() if k != key} for key in value)
    elif str(value).lstrip("-").isdigit():
        n = int(value)
        yield from (n, float(n), f"{n}", f"{n:03}", f"{n}.0", f"+{n}", f" {n}", f"{n}\n", f"{n}/1")


@pytest.mark.parametrize("name", ["domain", "cocycles", "operators", "lift", "invariants"])
def test_a_file_is_malformed_exactly_if_its_schema_says_so(tmp_path, name):
    rules, varied = schema(name.replace("operators", "cocycles")), list(places(sample(name)))[1:]
    if name in ("operators", "lift"):  # the domain is varied by the other cases, and is slow
        rules["properties"]["domain"] = True
        varied = [(path, value) for path, value in varied if path[0] != "domain"]
    if name == "operators":
        varied = [(path, x) for path, x in varied if {"atkin_lehner", "orientation"} & set(path)]
    validator = jsonschema.Draft202012Validator(rules)
    judge, verdicts = btq.compare if name == "invariants" else btq.check, set()
    for path, value in varied:
        if path[0] == "domain" and len(path) > 2:
            continue
        for other in variations(value):
            (tmp_path / "file").write_text(
                json.dumps(with_entry(deepcopy(sample(name)), path, lambda _, x=other: x))
            )
            try:
                verdict = bool(judge(read_json(str(tmp_path / "file")))) and "valid"
            except btq.ClaimFails:
                verdict = "false"
            except btq.BadInput as error:
                # Eigenvalues that fit several forms are well formed, but name no form.
                verdict = "false" if "eigenforms have these" in str(error) else "malformed"
            fits = validator.is_valid(json.loads((tmp_path / "file").read_text()))
            assert fits == (verdict != "malformed"), (path, other, verdict)
            verdicts.add(verdict)
    assert verdicts == {"valid", "false", "malformed"}


@pytest.mark.parametrize("name", ["cocycles", "lift"])
def test_the_domain_in_another_schema_is_that_of_its_own_schema(name):
    inner, own = schema(name)["$defs"], schema("domain")
    assert inner["domain"].items() <= own.items() and own["$defs"].items() <= inner.items()


@pytest.mark.parametrize(
    ("token", "value"),
    [("5.0", 5), ("5e0", 5), ("50E-1", 5), ("-0.0", 0), ("0e-999999999999999999999", 0),
     ("9007199254740993.0", 2**53 + 1), ("5.00000000000000000001", None), ("1e-400", None)],
)  # fmt: skip
def test_a_number_with_a_point_is_read_exactly(tmp_path, token, value):
    (tmp_path / "file").write_text(f'{{"a": {token}}}')
    if value is None:
        with pytest.raises(btq.BadInput, match="not an integer"):
            read_json(str(tmp_path / "file"))
    else:
        assert repr(read_json(str(tmp_path / "file"))["a"]) == repr(value)


@pytest.mark.parametrize(
    ("eigenvalues", "status"),
    [
        ({"3": -2}, 0),
        ({"03": -2, "11": 0}, 0),
        ({"03": 999, "3": -2}, 2),
        ({"3": -2, "003": -2}, 2),
        ({"+3": -2}, 2),
        ({"3": 1}, 1),
        ({"3": -2, "5": 1}, 1),
    ],
)
def test_the_eigenvalues_beside_an_l_invariant_are_claims_too(eigenvalues, status):
    given = invariants(l_invariants=[l_claim(0, 5)[0] | {"eigenvalues": eigenvalues}])
    assert run("compare", "-", input=json.dumps(given)).returncode == status
    assert jsonschema.Draft202012Validator(schema("invariants")).is_valid(given) == (status != 2)


def test_an_l_invariant_where_there_is_no_form_is_a_false_claim():
    with pytest.raises(btq.ClaimFails, match="no rational eigenform"):
        btq.compare(invariants(p=3, l_invariants=[l_claim(0, 5)[0] | {"eigenvalues": {}}]))


def test_no_cases_are_no_conformance(tmp_path):
    empty = json.loads((STORED / "genus.json").read_text()) | {"count": 0, "cases": []}
    (tmp_path / "empty").write_text(json.dumps(empty))
    done = run("conform", tmp_path / "empty", "--run", "true")
    assert (done.returncode, done.stdout) == (2, "") and "no cases" in done.stderr


def test_only_a_file_that_starts_as_ours_may_pass_the_fixed_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "FILE_MEGABYTES", 0)
    given = sample("cocycles")
    Path(ours := str(tmp_path / "ours")).write_text(json.dumps(given))
    Path(other := str(tmp_path / "other")).write_text(json.dumps(given, sort_keys=True))
    assert read_json(ours) == read_json(other, 1) == given
    for arguments in ([other], [ours, 0]):
        with pytest.raises(btq.LimitExceeded, match="--max-file-megabytes"):
            read_json(*arguments)


def test_entries_of_any_length_are_read():
    scaled = [[f"{entry}{'0' * 5000}" if "/" not in entry else entry.replace("/", "0" * 5000 + "/")
               for entry in row] for row in sample("cocycles")["basis"]]  # fmt: skip
    given = sample("cocycles") | {"basis": scaled}
    jsonschema.validate(given, schema("cocycles"))
    assert "2 cocycles" in btq.check(given)


@pytest.mark.parametrize(
    "command",
    [
        "cocycles 3 2 --ell 5",
        "cocycles 3 2 --weight 100 --ell 5",
        "cocycles 211 101 --ell 2",
        pytest.param("domain 211 56003", marks=pytest.mark.slow),
    ],
)
def test_our_own_certificates_are_read_under_the_default_limits(command):
    with subprocess.Popen([*BTQ, *command.split(), "--json"], stdout=subprocess.PIPE) as writer:
        done = run("check", "-", stdin=writer.stdout)
    assert (writer.returncode, done.returncode, done.stderr) == (0, 0, "")
