"""The commands: where each is, what it does, and an example. The tests run every example."""

from typing import NamedTuple


class Command(NamedTuple):
    """The function of the same name in ``module`` runs it, while a terminal shows ``activity``."""

    module: str
    summary: str
    activity: str
    examples: list[str]


FIRST_EXAMPLES = ["btq domain 2 13", "btq equations 26", "btq help forms"]

COMMANDS = {
    "domain": Command(
        "domains",
        "a fundamental domain; its JSON is a certificate",
        "finding the domain",
        ["btq domain 2 13", "btq domain 2 13 3 --plot cover.svg --over 1"],
    ),
    "hecke": Command(
        "spaces",
        "the characteristic polynomial of a Hecke operator",
        "computing the Hecke operator",
        ["btq hecke 7 2 --weight 4 --ell 3"],
    ),
    "cocycles": Command(
        "spaces",
        "a basis of cocycles; its JSON is a certificate",
        "finding the cocycles",
        ["btq cocycles 53 2 --ell 3 5", "btq cocycles 7 2 3 --ell 3 7 --atkin-lehner 2 21"],
    ),
    "forms": Command(
        "spaces",
        "the Hecke eigenforms",
        "finding the eigenforms",
        ["btq forms 5 13", "btq forms 2 3 5 --weight 4 --character 4"],
    ),
    "evaluate": Command(
        "analysis",
        "the values of the rigid modular forms",
        "evaluating the forms",
        ["btq evaluate 7 2 --digits 10 --at '1+2*w'"],
    ),
    "lift": Command(
        "analysis",
        "the moments and values of the forms; its JSON is a certificate",
        "lifting the forms",
        ["btq lift 7 2 --digits 10 --at '1+2*w' --json > lift.json", "btq check lift.json"],
    ),
    "linvariant": Command(
        "analysis",
        "the L-operator: slopes and L-invariants",
        "computing the L-operator",
        ["btq linvariant 7 2 --digits 10"],
    ),
    "equations": Command(
        "curves",
        "conjectural equations for X_0^D(N), or a quotient of it",
        "finding the equations",
        [
            "btq equations 26",
            "btq equations 6 23 --quotient 2 3 --format latex",
            "btq equations 26 --quotient 2 13 --cm -8 -11 -19 -20",
        ],
    ),
    "heegner": Command(
        "heegner",
        "a Heegner point on an elliptic curve, from a Shimura curve",
        "finding the Heegner point",
        ["btq heegner --curve 1,0,1,-36,-70 --disc -11"],
    ),
    "atlas": Command(
        "atlas",
        "the equations of every curve or quotient up to a genus, as JSON Lines",
        "finding the equations",
        ["btq atlas 2 --out curves.jsonl"],
    ),
    "check": Command(
        "checking",
        "check a certificate",
        "checking the certificate",
        ["btq domain 2 13 --json > domain.json", "btq check domain.json"],
    ),
    "compare": Command(
        "checking",
        "compare another program's invariants with ours",
        "comparing the invariants",
        [
            """echo '{"schema": "btquotient.invariants", "version": 1,\n"""
            """    "p": 53, "n_minus": 2, "n_plus": 1, "genus": 4}' | btq compare -"""
        ],
    ),
    "schema": Command(
        "checking",
        "print the JSON Schema of a kind of file",
        "reading the schema",
        ["btq schema invariants"],
    ),
    "vectors": Command(
        "conformance",
        "write the conformance vectors",
        "computing the vectors",
        ["btq vectors vectors", "btq vectors vectors --kind tate_period"],
    ),
    "conform": Command(
        "conformance",
        "put another program under the vectors, or hunt for a bug in it",
        "running the program",
        [
            "btq vectors vectors",
            "btq conform vectors/genus.json --run 'python my_genus.py'",
            "btq conform --kind genus --random 20 --seed 1 --run 'python my_genus.py'",
        ],
    ),
    "adapter": Command(
        "conformance",
        "print a program through which Sage or PARI/GP answers our questions",
        "reading the adapter",
        ["btq adapter pari > answers.gp"],
    ),
    "sweep": Command(
        "sweeps",
        "compute and check many levels, as JSON Lines",
        "sweeping",
        ["btq sweep --up-to 30 --out levels.jsonl --jobs 2"],
    ),
}
