"""Hostile files, invariants, and files written by released versions."""

import json
import resource
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.oracle.invariants import isomorphic, weighted_graph
from tests.oracle.test_checker import schema
from tests.support import domain, levels, outside, run

ROOT = Path(__file__).parents[2]
VECTORS, STORED = ROOT / "tests/vectors", ROOT / "tests/data/version-1"


def memory_cap():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"[1, 2]", "JSON object"),
        (lambda: b"{\xff\xfe\xfd}", "not text"),
        (lambda: b'{"schema": "btquotient.domain", "version": 1, "p": [1, 2', "truncated"),
        (lambda: b'{"a": {"b": 1}', "not valid JSON"),
        (lambda: b'{"a":' + b"[" * 10**6 + b"]" * 10**6 + b"}", "nested too deeply"),
        (lambda: b'{"a":[' + b"[]," * 10**7 + b"[]]}", "too many values"),
        (lambda: b'{"a":' + b"9" * 10**6 + b"}", "4000 digits"),
        (lambda: b'{"a":[' + b"{}," * 10**6 + b"{}", "truncated"),
        (lambda: b'{"a": NaN}', "not an integer"),
        (lambda: b'{"a": 1e400}', "not an integer"),
        (lambda: b'{"a": 1, "a": 2}', "repeated key"),
        (lambda: b'{"schema": "btquotient.domain", "version": 1, "\\u001b[2J\\n": 1}', "missing"),
    ],
)
def test_a_hostile_file_gets_one_line_under_a_memory_cap(tmp_path, content, cause):
    (tmp_path / "file").write_bytes(content())
    done = run("check", tmp_path / "file", preexec_fn=memory_cap)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "file").open("wb") as stream:
        stream.truncate(2**32)
    done = run("check", tmp_path / "file", preexec_fn=memory_cap)
    assert done.returncode == 2 and "--max-file-megabytes" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_certificate_is_read_in_any_unicode(tmp_path, encoding):
    (tmp_path / "file").write_text(
        json.dumps(btq.certificate(domain((2, 13, 1))), indent=1), encoding
    )
    assert run("check", tmp_path / "file").stdout.startswith("valid")


def invariants(**claims):
    return {
        "schema": "btquotient.invariants",
        "version": 1,
        "p": 7,
        "n_minus": 2,
        "n_plus": 1,
        **claims,
    }


def graph(*lengths):
    edges = [{"origin": 1, "target": 0, "stabilizer_order": n} for n in lengths]
    return {"vertices": [{"stabilizer_order": 12}] * 2, "edges": edges}


def l_claim(error, precision):
    residue = int(outside("tate")[0]["forms"][0]["residue"]) + error
    return [
        {
            "weight": 2,
            "eigenvalues": {"3": -2},
            "value": {"residue": str(residue), "precision": precision},
        }
    ]


def test_true_invariants_agree():
    hecke, slopes = (
        [{"weight": 4, "ell": 3, "charpoly": [-16, -6, 1]}],
        [{"weight": 4, "valuations": ["0", "0"]}],
    )
    given = invariants(
        genus=1, graph=graph(3, 3), hecke=hecke, slopes=slopes, l_invariants=l_claim(7**10, 10)
    )
    jsonschema.validate(given, schema("invariants"))
    assert btq.compare(given) == "agreement on 5 invariants of Gamma(7, 2, 1)"


@pytest.mark.parametrize(
    ("claims", "cause"),
    [
        ({"genus": 2}, "the genus is 1"),
        ({"graph": graph(3, 2)}, "not isomorphic"),
        ({"hecke": [{"weight": 4, "ell": 3, "charpoly": [-16, 6, 1]}]}, "not the Hecke polynomial"),
        ({"slopes": [{"weight": 4, "valuations": ["0"]}]}, "they are 0, 0"),
        ({"l_invariants": l_claim(7**9, 10)}, r"only modulo p\^9, not p\^10"),
    ],
)
def test_false_invariants_are_named(claims, cause):
    with pytest.raises(btq.ClaimFails, match=cause):
        btq.compare(invariants(**claims))


def test_comparing_nothing_is_no_agreement():
    with pytest.raises(btq.BadInput, match="nothing to compare"):
        btq.compare(invariants(hecke=[]))


@given(levels(), st.randoms(use_true_random=False))
def test_graphs_are_compared_up_to_isomorphism(level, random):
    vertices, edges = weighted_graph(domain(level))
    places = random.sample(range(len(vertices)), len(vertices))
    shuffled = (
        [vertices[i] for i in places],
        [(places.index(v), places.index(u), n) for u, v, n in edges[::-1]],
    )
    assert isomorphic((vertices, edges), shuffled)


def test_regular_graphs_of_one_size_are_told_apart():
    hexagon, triangles = (
        [(u, (u + 1) % 6, 1) for u in range(6)],
        [(u, (u + 2) % 6, 1) for u in range(6)],
    )
    assert not isomorphic(([1] * 6, hexagon), ([1] * 6, triangles))


def test_files_of_version_1_still_open(tmp_path):
    for name in ("domain.json", "cocycles.json"):
        assert run("check", STORED / name).returncode == 0
    out = tmp_path / "out.jsonl"
    out.write_bytes((STORED / "sweep.jsonl").read_bytes())
    assert (
        run("sweep", "--up-to", 15, "--out", out, "--max-edges", 0).returncode == 0
    )  # nothing is redone
    assert out.read_bytes() == (STORED / "sweep.jsonl").read_bytes()
