"""Compare our equations with a folder of published tables, which are not ours to ship.

The rows of the site's tables are compared as they stand, and the others are computed.
"""

import argparse
import json
import random
import sys
from collections import Counter
from functools import cache
from pathlib import Path

import btquotient as btq
from btquotient.files import write_atomically
from btquotient.oracle.curve_documents import curve_document
from tests.published import comparison
from tests.published.cm_values import with_cm_values
from tests.published.corrections import corrected
from tests.published.tables import DATA, key_of, table_rows

CHECKS = {
    "quotients": comparison.with_model,
    "kodaira": comparison.with_symbols,
    "open_quotients": comparison.with_what_is_known,
}


def cm_verdicts(folder, sample):
    """The genus and the verdict of each case. The site stores no CM points, so all are computed."""
    table = json.loads((folder / "cm_values.json").read_text())
    cases = table["cases"] + table["on_positive_genus"]
    for case in (
        cases if sample is None else random.Random(0).sample(cases, min(sample, len(cases)))
    ):
        try:
            verdict = with_cm_values(case)
        except (comparison.Disagreement, btq.BtqError) as error:
            verdict = "fails"
            print(f"cm_values: {key_of(case)}: {error}", flush=True)
        yield case.get("genus", 0), verdict


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.published", description=__doc__)
    parser.add_argument("folder", type=Path, help=f"it holds {', '.join(CHECKS)}, cm_values")
    parser.add_argument("--sample", type=int, help="so many of each file, all computed afresh")
    parser.add_argument("--genus", type=int, default=3, help="the largest to compare (3)")
    parser.add_argument("--record", action="store_true", help="renew docs/data/comparison.json")
    options = parser.parse_args()
    if options.record and options.sample is not None:
        parser.error("a sample makes no record")
    stored = {} if options.sample is not None else {key_of(row): row for row in table_rows()}

    @cache
    def row_of(key):
        d, n, group = key
        return stored.get(key) or curve_document(btq.equations(d, n, quotient=group))

    counts, standings, failures = Counter(), {}, 0
    for name, check in CHECKS.items():
        cases = json.loads((options.folder / f"{name}.json").read_text())["cases"]
        cases = [case for case in cases if case.get("genus", 1) <= options.genus]
        if options.sample is not None:
            cases = random.Random(0).sample(cases, options.sample)
        for published in cases:
            case = corrected(key_of(published), published) or published
            try:
                row = row_of(key_of(case))
                comparison.require("failure" not in row, row.get("failure"))
                verdict = check(row, case) + ", once corrected" * (case is not published)
            except (comparison.Disagreement, btq.BtqError) as error:
                failures, verdict = failures + 1, "fails"
                print(f"{name}: {key_of(case)}: {error}", flush=True)
            counts[name, case.get("genus", 1), verdict] += 1
            if name != "kodaira":
                standing = case.get("source", verdict)
                if verdict == "fails" or case is not published:
                    standing = "fails" if verdict == "fails" else "corrected"
                standings.setdefault(standing, []).append(key_of(case))
    for genus, verdict in cm_verdicts(options.folder, options.sample):
        counts["cm_values", genus, verdict] += 1
        failures += verdict == "fails"
    for (name, genus, verdict), count in sorted(counts.items()):
        print(f"{name}, genus {genus}: {count} with {verdict}")
    if options.record:
        record = {
            "version": 1,
            "counts": [[*k, n] for k, n in sorted(counts.items())],
            "rows": standings,
        }
        write_atomically(DATA / "comparison.json", json.dumps(record, separators=(",", ":")) + "\n")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
