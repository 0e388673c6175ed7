"""The kernel checks each file of statements, and finds that no proof rests on an assumption."""

import pytest

from proofs.build import requirements
from proofs.claims import audit, claims

# For each file: the paper's statements that it proves whole, and those that it is a step towards.
# A model, or a theorem with a cited hypothesis, is only a step.
STATEMENTS = {
    "Normalization": (["2.2"], []),
    "Tree": (["2.1"], []),
    "Homs": (["3.1", "3.3", "3.4"], ["3.5"]),
    "Actions": (["5.2"], ["5.3"]),
    "Contraction": (["6.3"], ["6.1"]),
    "GraphOfGroups": ([], ["4.4"]),
    "EichlerFormula": ([], ["4.4"]),
    "Dimension": ([], ["4.4"]),
    "CocycleDimension": ([], ["4.4"]),
    "Balls": ([], []),
    "Search": ([], ["A1"]),
    "Checker": ([], []),
}


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.proves(*whole), pytest.mark.supports(*steps)])
        for name, (whole, steps) in STATEMENTS.items()
    ],
)
def test_the_kernel_accepts(name, texts, built, record_property):
    listed = claims(texts, f"Statements.{name}")
    assert any(claim.name.endswith("_example") for claim in listed)
    functions = audit(built({claim.proved_in for claim in listed}), listed)
    record_property("kernel", {name: {"claims": len(listed), **functions._asdict()}})


def test_every_claim_is_checked_and_every_proof_is_used(texts):
    stated = {x for x in texts if x.startswith("Statements.") and claims(texts, x)}
    assert stated == {f"Statements.{name}" for name in STATEMENTS}
    proofs = [claim.proved_in for module in stated for claim in claims(texts, module)]
    assert requirements(texts, proofs).keys() == texts.keys()


def test_the_statements_stand_apart_from_the_proofs(texts):
    statements = [module for module in texts if module.startswith("Statements.")]
    assert not [x for x in requirements(texts, statements) if x.startswith("Proofs.")]


def test_the_audit_names_just_the_functions_that_a_file_speaks_of(texts, built):
    listed = claims(texts, "Statements.Actions")
    covered, assumed = audit(built({claim.proved_in for claim in listed}), listed)
    names = {path.rpartition(".")[2] for path in covered}
    assert names == {"action", "tate_action", "in_monoid", "specialize", "det"}
    assert not assumed
