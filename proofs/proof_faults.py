"""The checks can fail: a bug breaks a proof, and a proof that assumes anything is turned down."""

import shutil

import pytest

from proofs import faults
from proofs.build import Rejected, build
from proofs.claims import audit, claims

STUBBED = [
    *(f"quotient.homs.{name}" for name in ("hom_lattice", "_homs", "vertex_homs", "edge_homs")),
    *(f"tree.normalization.{name}" for name in ("witness", "_primitive")),
    *(f"overconvergent.moments.{name}" for name in ("tate_action", "modulo_filtration")),
    "overconvergent.automorphic.up_terms",
    "cocycles.polynomials.action",
]


@pytest.fixture(scope="module")
def scratch(built, texts, tmp_path_factory):
    """A copy of the folder in which every proof has held."""
    copy, being_written = (
        tmp_path_factory.mktemp("faults") / "coq",
        shutil.ignore_patterns("*Audit*"),
    )
    return shutil.copytree(built(texts), copy, ignore=being_written)


@pytest.mark.parametrize("name", faults.REALISTIC)
def test_a_realistic_bug_breaks_a_proof(name, program, texts, scratch):
    assert faults.verdict(faults.realistic(program, name), texts, scratch) == faults.REJECTED


@pytest.mark.parametrize("path", STUBBED)
def test_a_stub_breaks_a_proof(path, program, texts, scratch):
    assert faults.verdict(faults.stub(program, path), texts, scratch) == faults.REJECTED


def test_a_stub_of_a_generator_does_not_even_fit_its_statement(program, texts, scratch):
    mutant = faults.stub(program, "overconvergent.contraction.iterates")
    assert faults.verdict(mutant, texts, scratch) == faults.ILL_TYPED


def test_a_harmless_change_breaks_none(program, texts, scratch):
    mutant = faults.stub(program, "tree.adjacency.origin")
    text = mutant.text.replace("raise NotImplementedError", "v = e; return normalize_vertex(v, p)")
    assert faults.verdict(mutant._replace(text=text), texts, scratch) == faults.SURVIVES


@pytest.mark.parametrize(
    ("proof", "complaint"),
    [
        ("Theorem absurd_holds : absurd. Admitted.", "rest on"),
        ("Axiom so : absurd.\nTheorem absurd_holds : absurd. exact so. Qed.", "rest on"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.\n"
            "Theorem absurd_holds : absurd. exact (loop 0). Qed.",
            "rest on",
        ),
        ("Definition absurd := True.\nTheorem absurd_holds : absurd. exact I. Qed.", "rejected"),
        ("Lemma another : True. exact I. Qed.", "has 0 proofs"),
    ],
)
def test_a_proof_that_cheats_is_turned_down(proof, complaint, coq, tmp_path):
    texts = {
        "Statements.Absurd": "Definition absurd : Prop := False.",
        "Proofs.Absurd": f"From Btq.Statements Require Import Absurd.\n{proof}",
    }
    build(tmp_path, texts, texts)
    with pytest.raises(Rejected, match=complaint):
        audit(tmp_path, claims(texts, "Statements.Absurd"))
