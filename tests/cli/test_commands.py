import json
import os
import subprocess
import sys

import pytest

import btquotient as btq
from btquotient.arithmetic.integers import primes_below
from btquotient.cli import main
from btquotient.oracle.documents import integer
from tests.support import BTQ, outside, run


def output(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) == 0
    printed = capsys.readouterr()
    document = json.loads(printed.out)
    assert (printed.err, document["version"], document["schema"][:11]) == ("", 1, "btquotient.")
    return document


def test_domain(capsys):
    for flags in (
        [],
        ["--exact"],
        ["--algebra", -1, -1],
        ["--algebra", "-1/4", "-2/9"],
        ["--algebra", -1, -1, "--order", 1, "-i", "j, k", "-1/2 + (i + j + k)/2"],
    ):
        found = output(capsys, "domain", 53, 2, *flags)
        assert found["genus"] == 4
        assert [v["stabilizer_order"] for v in found["vertices"]] == [12, 12]
        assert sorted(
            (e["origin"], e["target"], e["stabilizer_order"]) for e in found["edges"]
        ) == [(0, 1, 1)] * 4 + [(0, 1, 2)]


def test_hecke_and_forms(capsys):
    found = output(capsys, "hecke", 7, 2, "--weight", 4, "--ell", 3)
    assert (found["dimension"], found["charpoly"]) == (2, [-16, -6, 1])
    old, _, new = output(capsys, "forms", 2, 13, 3)["forms"]
    assert (old["level"], old["multiplicity"], old["eigenvalues"]["5"]) == (26, 2, -3)
    assert (new["new"], set(new["atkin_lehner"])) == (True, {"2", "3", "13"})
    assert output(capsys, "forms", 5, 13)["forms"][1]["eigenvalues"]["2"] == ["0", "1"]


def test_evaluate_and_linvariant(capsys):
    found = output(capsys, "evaluate", 5, 13, "--digits", 7, "--at", "(1+sqrt(-7))/2")
    assert [value["b"]["precision"] for value in found["values"]] == [7] * 5
    (expected,), found = (
        outside("tate")[0]["forms"],
        output(capsys, "linvariant", 7, 2, "--digits", 40),
    )
    assert found["valuations"] == ["1"]
    assert found["forms"][0]["value"] == {"residue": expected["residue"], "precision": 40}
    assert list(found["forms"][0]["eigenvalues"]) == list(map(str, primes_below(50, 14)))


def test_a_zero_space_is_no_error(capsys):
    assert output(capsys, "hecke", 3, 2, "--ell", 5)["charpoly"] == [1]
    assert output(capsys, "hecke", 3, 2, "--ell", 6)["charpoly"] == [1]
    assert output(capsys, "forms", 3, 2)["forms"] == []
    assert output(capsys, "evaluate", 3, 2, "--digits", 3, "--at", "w")["values"] == []
    assert output(capsys, "linvariant", 3, 2, "--digits", 3)["valuations"] == []


def test_equations_and_atlas(capsys, tmp_path):
    found = output(capsys, "equations", 26)
    assert (
        found["genus"],
        found["model"],
        found["conjectural"],
        found["bad_primes"],
        len(found["f"]),
    ) == (2, "hyperelliptic", True, [2, 13], 7)
    assert output(capsys, "atlas", 2, "--out", tmp_path / "atlas")["curves"] == 3
    assert json.loads((tmp_path / "atlas").read_text().splitlines()[0]) == found


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        ("domain 53 2", "genus     4"),
        ("hecke 53 2 --ell 3", "x^4 - 5*x^2 + 4"),
        ("cocycles 7 2 --ell 3", "T_3: [-2]"),
        ("forms 5 13", "t^2 - 3 = 0"),
        ("evaluate 7 2 --digits 3 --at w", "O(7^3)"),
        ("linvariant 7 2 --digits 3", "L = "),
        ("equations 26", "conjectural"),
        ("equations 26 --format latex", "y^{2} &="),
        ("schema domain", "json-schema.org"),
    ],
)
def test_summaries(capsys, command, phrase):
    assert main(command.split()) == 0
    assert phrase in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("domian 2 13", "no command 'domian'; did you mean 'domain'?"),
        ("eq 26", "did you mean 'equations'?"),
        ("help Froms", "did you mean 'forms'?"),
        ("version", "did you mean '--version'?"),
        ("xyzzy", "no command 'xyzzy' (see"),
        ("--verison", "no flag '--verison'; did you mean '--version'?"),
        ("hecke 7 2 --el1 3", "did you mean '--ell'?"),
        ("hecke 7 2 --wieght=4 --ell 3", "did you mean '--weight'?"),
        ("hecke 7 2 -weight 4 --ell 3", "did you mean '--weight'?"),
        ("hecke 7 2 --wei 4", "required: --ell"),
        ("evaluate 7 2 --at -w", "required: --digits"),
        ("domain 5", "NMINUS"),
        ("domain five 2", "not an integer"),
        ("domain 4 3", "not prime"),
        ("domain -5 3", "at least 1"),
        ("domain 5 6", "indefinite"),
        (f"domain 5 {10**60 + 7}", "too large to factor"),
        ("domain 1000003 1000033", "--max-edges"),
        ("domain 211 1511 --exact", "--max-exact-edges"),
        ("domain 211 1511 --plot a.png", "use .dot"),
        ("domain 2 13 --plot a.gif", "format"),
        ("domain 2 13 --plot no/such/a.svg", "no folder"),
        ("domain 2 13 3 --over 2 --plot a.svg", "divisor"),
        ("domain 5 2 --order 1 i j k", "needs its algebra"),
        ("hecke 5 2 --ell 3 --algebra -1 -1 --order 1 i j k", "level 2"),
        ("domain 5 2 --algebra -1 -1.5", "cannot read"),
        ("hecke 7 2 --weight 3 --ell 3", "even"),
        ("hecke 7 2 --weight -2 --ell 3", "at least 2"),
        ("hecke 7 2 --weight 1000000000 --ell 3", "--max-weight"),
        ("hecke 211 15101 --ell 3", "--max-dimension"),
        ("cocycles 7 2 --ell 9", "9 is not one"),
        ("cocycles 7 2 --atkin-lehner 4", "must divide 14 exactly"),
        ("forms 31 503", "--max-eigenform-dimension"),
        ("evaluate 7 2 --digits 5 --at 3", "boundary"),
        ("evaluate 7 2 --digits 5 --at w+O(7^2)", "too coarsely"),
        ("linvariant 7 2 --digits 100000", "--max-digits"),
        ("linvariant 1009 2 --digits 500", "--max-megabytes"),
        ("equations 14 --quotient 3", "must divide 14 exactly"),
        ("atlas 2 --out x --timeout 0", "at least 1"),
        ("check no-such-file", "cannot read"),
        ("sweep --out x", "give a table"),
        ("sweep --up-to 10 --out x --jobs 0", "at least 1"),
    ],
)
def test_bad_input_is_one_line_and_status_2(capsys, monkeypatch, tmp_path, command, cause):
    monkeypatch.chdir(tmp_path)
    assert main(command.split()) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n"), list(tmp_path.iterdir())) == ("", 1, [])
    assert cause in printed.err


def test_statuses_1_and_3():
    false = json.loads(run("domain", 2, 13, "--json").stdout) | {"genus": 3}
    done = run("check", "-", "--json", input=json.dumps(false))
    assert (done.returncode, json.loads(done.stdout)["claim"]) == (
        1,
        "$.genus: the graph has genus 2",
    )
    assert run("equations", 10, 9, "--max-digits", 5).returncode == 3


@pytest.mark.parametrize("command", ["domain 3 5 8", "forms 2 13 3", "equations 57"])
def test_the_same_input_gives_the_same_bytes(command):
    outputs = {
        run(*command.split(), "--json", env=os.environ | {"PYTHONHASHSEED": seed}).stdout
        for seed in "12"
    }
    assert len(outputs) == 1 and outputs != {""}


def test_large_integers_are_strings():
    assert [integer(n) for n in (2**53, 2**53 + 1, -(2**53) - 1)] == [
        2**53,
        str(2**53 + 1),
        str(-(2**53) - 1),
    ]


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen(
        [*BTQ, "domain", "31", "503", "--json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_small_domain_loads_no_heavy_library():
    code = "import sys, btquotient.cli as c; c.main(['domain', '2', '13']); print(*sys.modules)"
    loaded = set(
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout.split()
    )
    assert "flint" in loaded and not loaded & {
        "sympy",
        "fpylll",
        "cypari",
        "rich",
        "numpy",
        "matplotlib",
        "multiprocessing",
    }


def test_every_public_name_exists_and_is_documented():
    assert sorted(btq.__all__) == sorted(name for names in btq._HOMES.values() for name in names)
    assert all(getattr(btq, name).__doc__ for name in btq.__all__)
