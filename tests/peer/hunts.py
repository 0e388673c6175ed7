"""The hunts on Sage and PARI that the site shows: python -m tests.peer.hunts PEER [KIND ...]

It renews those entries of docs/data/hunts.json. For Sage, set SAGE_PYTHON.
"""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import btquotient as btq
from btquotient.files import write_atomically
from btquotient.oracle.conformance.defaults import SHRINK
from btquotient.oracle.conformance.report import gist

ROOT = Path(__file__).parents[2]
ADAPTERS = ROOT / "reference/btquotient/oracle/adapters"
RECORD = ROOT / "docs/data/hunts.json"

SEED, TIMEOUT = 1, 60
COUNTS = {
    "sage": {
        "normalization": 200,
        "reduction": 200,
        "homs": 200,
        "genus": 200,
        "graph": 200,
        "dimension": 200,
        "hecke": 60,
        "atkin_lehner": 60,
        "tate_period": 100,
        "l_invariant": 40,
        "value": 40,
        "derivative": 40,
        "coleman": 100,
        "multiplicative": 40,
    },
    "pari": {
        "genus": 300,
        "dimension": 300,
        "hecke": 300,
        "atkin_lehner": 300,
        "embeddings": 300,
        "tate_period": 300,
        "l_invariant": 100,
    },
}
# Sage builds a space for each of these questions, so shrinking in full would take hours.
SHRINK_IN_SAGE = {"coleman": 80, "hecke": 150, "atkin_lehner": 150} | dict.fromkeys(
    ["l_invariant", "value", "derivative", "multiplicative"], 25
)


def command(peer):
    if peer == "sage":
        return shlex.join([os.environ["SAGE_PYTHON"], str(ADAPTERS / "sage_answers.py")])
    return shlex.join(["gp", "-q", "-f", str(ADAPTERS / "pari_answers.gp")])


def version(peer):
    if peer == "sage":
        words = [os.environ["SAGE_PYTHON"], "-c", "import sage.version as v; print(v.version)"]
    else:
        words = ["gp", "--version-short"]
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def shrinking(peer, kind):
    """The most questions that are asked to shrink one failure."""
    return SHRINK_IN_SAGE.get(kind, SHRINK) if peer == "sage" else SHRINK


def hunt(peer, kind):
    limits = {"timeout": TIMEOUT, "shrink": shrinking(peer, kind)}
    return btq.hunt(kind, command(peer), COUNTS[peer][kind], SEED, keep_going=True, **limits)


def entry(peer, kind, report):
    """The tally, and the smallest failures without the order and domain that they may supply."""
    smallest = [finding.smallest for finding in report.findings]
    return {
        "seed": SEED,
        "timeout": TIMEOUT,
        "shrink": shrinking(peer, kind),
        "counts": report.counts,
        "findings": [x._asdict() | {"input": gist(x.input)} for x in smallest],
    }


def keep(peer, kind, report):
    """Put one hunt in the record. Those on another version of the peer are dropped."""
    record = json.loads(RECORD.read_text()) if RECORD.exists() else {"version": 1, "peers": {}}
    earlier, installed = record["peers"].get(peer, {}), version(peer)
    hunts = earlier["hunts"] if earlier.get("version") == installed else {}
    hunts[kind] = entry(peer, kind, report)
    in_order = {name: hunts[name] for name in COUNTS[peer] if name in hunts}
    record["peers"][peer] = {"version": installed, "hunts": in_order}
    write_atomically(RECORD, json.dumps(record, indent=1) + "\n")


def main(peer=None, *kinds):
    if peer not in COUNTS or not set(kinds) <= set(COUNTS[peer]):
        sys.exit("give sage or pari, and then perhaps some of the kinds that its adapter takes")
    for kind in kinds or COUNTS[peer]:
        report = hunt(peer, kind)
        keep(peer, kind, report)
        print(f"{kind}: {report.summary}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
