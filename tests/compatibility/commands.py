"""A script that uses every command and flag of release fa22664, run in the current folder.

What that release printed is in commands.txt.
"""

import shlex
import sys
from pathlib import Path

from btquotient.cli import main

SPACE = "--max-edges 99 --max-exact-edges 99 --max-weight 8 --max-dimension 50"
ANALYTIC = f"{SPACE} --max-digits 50 --max-megabytes 100"
STORED = shlex.quote(str(Path(__file__).parents[1] / "data/version-1"))
GENUS = shlex.join([sys.executable, str(Path(__file__).parents[2] / "docs/examples/my_genus.py")])

for command in (
    "domain 2 13 3 --exact --max-edges 99 --max-exact-edges 99",
    "domain 13 2 --algebra -9 -4 --plot a.dot --show quotient",
    "domain 2 13 3 --plot b.dot --over 1",
    "domain 5 6",
    f"hecke 7 2 --weight 4 --ell 3 --max-ell 5 {SPACE}",
    f"cocycles 7 2 1 --weight 4 --ell 3 5 --max-ell 5 --exact {SPACE}",
    f"forms 5 13 --max-eigenform-dimension 9 {SPACE}",
    f"evaluate 5 13 --digits 4 --at=-w --derivative 1 --max-order 3 {ANALYTIC}",
    f"linvariant 3 2 --weight 6 --digits 6 --max-eigenform-dimension 9 {ANALYTIC}",
    "equations 26 1 --prime 13 --max-genus 2 --max-digits 500 --max-megabytes 100",
    *(f"equations 26 --format {name}" for name in ("sage", "magma", "latex")),
    "atlas 2 --out atlas.jsonl --max-genus 2",
    f"check {STORED}/cocycles.json --max-file-megabytes 1",
    f"compare {STORED}/invariants.json --max-ell 20 --max-eigenform-dimension 9 {ANALYTIC}",
    "vectors vectors",
    f"conform {STORED}/genus.json --run {shlex.quote(GENUS)}",
    "sweep --up-to 15 --out all.jsonl --jobs 1 --max-dimension 9",
    f"sweep {STORED}/levels.csv --out table.jsonl --max-edges 99 --max-weight 8 --max-ell 3",
):
    if __name__ == "__main__":  # that release's workers import this file
        for flags in ([], ["--json"]):
            print("status", main([*shlex.split(command), *flags]))

if __name__ == "__main__":
    for name in ("a.dot", "b.dot", "atlas.jsonl", "all.jsonl", "table.jsonl"):
        print(Path(name).read_text())
