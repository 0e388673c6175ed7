"""Vector files, and programs under them."""

import json
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import btquotient as btq
from btquotient.oracle.questions.kinds import FLAGS, QUESTIONS
from btquotient.oracle.vectors import conform, read_vectors, vector_files
from tests.conformance.programs import EXAMPLE, VECTORS, command, right, script
from tests.support import run


def test_the_committed_vectors_are_what_we_generate():
    assert vector_files(QUESTIONS) == {path.name: path.read_text() for path in VECTORS.iterdir()}


def test_every_invalid_case_names_its_bug_and_every_flag_is_used():
    documents = [json.loads(path.read_text()) for path in VECTORS.iterdir()]
    cases = [case for document in documents for case in document["cases"]]
    assert all(document["count"] == len(document["cases"]) for document in documents)
    assert all(
        case["flags"] and case["expected"] is None for case in cases if case["result"] == "invalid"
    )
    assert {flag for case in cases for flag in case["flags"]} == set(FLAGS)
    refusals = {
        "Singular",
        "Boundary",
        "CompositeP",
        "Indefinite",
        "NotSquarefree",
        "NotCoprime",
        "BadWeight",
        "NotExactDivisor",
        "NotInMonoid",
        "NoSuchForm",
        "NotDiscriminant",
        "NoTateCurve",
    }
    assert all(
        (case["result"] == "invalid") == bool(refusals & set(case["flags"])) for case in cases
    )


def test_other_kinds_are_written_only_when_asked(tmp_path):
    done = run("vectors", tmp_path, "--kind", "tate_period")
    assert (done.stdout, [x.name for x in tmp_path.iterdir()]) == (
        f"1 file in {tmp_path}\n",
        ["tate_period.json"],
    )
    refused = run("vectors", tmp_path, "--kind", "colman")
    assert refused.returncode == 2 and "did you mean coleman?" in refused.stderr


def test_the_example_program_conforms_and_a_faulty_one_does_not(tmp_path):
    done = run("conform", VECTORS / "genus.json", "--run", command(EXAMPLE))
    assert (done.returncode, done.stdout) == (0, "valid: right answers to all 17 cases\n")
    faulty = script(tmp_path, EXAMPLE.read_text().replace("len(minus) % 2 == 0", "False"))
    done = run("conform", VECTORS / "genus.json", "--run", faulty, "--junit", tmp_path / "j.xml")
    assert done.returncode == 1 and "Indefinite" in done.stderr
    failures = ElementTree.parse(tmp_path / "j.xml").findall(".//testcase[failure]")
    assert [test.get("name") for test in failures] == [
        f'genus case {number} ["Indefinite"]' for number in (12, 13)
    ]


@pytest.mark.parametrize(
    ("program", "claim"),
    [
        ("cat >/dev/null", "the program gave 0 answers to 17 cases, at genus case 1"),
        ("echo 2; exit 4", "the program ended with status 4, at genus case 2"),
        ("echo 2; sleep 600", "no answer in 2 seconds, at genus case 2"),
        ("cat answers; echo 5", "more than 17 answers to 17 cases, at genus case 17"),
        ("cat answers; exit 1", "ended with status 1, at genus case 17"),
        ("""yes '{"out_of_scope": 0}' | head -17""", "answered none of the valid questions"),
    ],
)
def test_a_mishap_under_a_file_names_its_case(tmp_path, program, claim):
    cases = read_vectors([VECTORS / "genus.json"])
    (tmp_path / "answers").write_text("".join(f"{json.dumps(c.expected)}\n" for _, c in cases))
    (tmp_path / "program").write_text(program)
    flags = "--run", "sh program", "--timeout", 2, "--junit", "j.xml"
    done = run("conform", VECTORS / "genus.json", *flags, cwd=tmp_path)
    assert done.returncode == 1 and claim in done.stderr and done.stderr.count("\n") == 1
    report = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert int(report.get("tests")) >= 17 and report.get("failures") == "1"


def test_a_program_that_reads_nothing_still_passes_with_the_right_lines(tmp_path):
    """These questions are more than a pipe holds."""
    cases = [case for _, case in read_vectors([VECTORS / "homs.json"] * 4)]
    (tmp_path / "answers").write_text("\r\n\r\n".join(str(case.expected) for case in cases))
    assert sum(len(case.line) for case in cases) > 2**16
    assert conform(cases, f"cat {tmp_path / 'answers'}").counts["right"] == len(cases)


def test_a_stored_padic_case_is_refined_to_judge_more_digits():
    cases = [case for _, case in read_vectors([VECTORS / "value.json"])]

    def finer(**question):
        return right("value")(**question | {"digits": question["digits"] + 3})

    def padded(**question):
        truth = right("value")(**question)
        return truth and {key: ball | {"precision": 13} for key, ball in truth.items()}

    assert conform(cases, finer).counts["right"] == len(cases)
    lucky = [padded(**case.input) == finer(**case.input) for case in cases]
    verdicts = [outcome.verdict for outcome in conform(cases, padded).outcomes]
    assert verdicts == ["right" if same else "overstated" for same in lucky]
    assert verdicts.count("overstated") >= 4


def test_a_file_may_have_its_integers_as_strings(tmp_path):
    text = (VECTORS / "value.json").read_text()
    (tmp_path / "value.json").write_text(json.dumps(json.loads(text, parse_int=str)))
    (_, quoted), (_, plain) = (read_vectors([x / "value.json"])[1] for x in (tmp_path, VECTORS))
    finer = right("value")(**plain.input | {"digits": 12})
    assert conform([quoted], lambda **_: finer).counts["right"] == 1


def test_an_edited_case_is_not_refined_into_a_false_verdict():
    _, case = read_vectors([VECTORS / "value.json"])[1]
    doubled = [[str(2 * Fraction(x)) for x in row] for row in case.input["cocycle"]]
    got = right("value")(**case.input | {"digits": 12})
    for edit in ({"cocycle": doubled}, {"domain": {}}, {"z": None}):
        with pytest.raises(btq.BadInput, match="not one of ours"):
            conform([case._replace(input=case.input | edit)], lambda **_: got)
