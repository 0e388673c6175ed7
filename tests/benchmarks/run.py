"""Times this checkout beside the release and PARI, and renews the figures of the site.

    python -m tests.benchmarks.run [TABLE ...] [--out FILE]

With no table it runs them all. The tables that are not named stay as they are.
"""

import argparse
import json
import os
import platform
import re
import shutil
import subprocess
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

from btquotient.files import write_atomically
from tests.benchmarks import report
from tests.benchmarks.bench import RELEASE, Bench
from tests.benchmarks.tables import TABLES


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def circumstances() -> dict:
    started = datetime.now(UTC).isoformat(timespec="seconds")
    found = {"started": started, "machine": machine(), "release": RELEASE}
    if shutil.which("gp"):
        found["pari"] = subprocess.check_output(["gp", "--version-short"], text=True).strip()
    return found


def store(path: Path, name: str, table: dict) -> None:
    """Replace one table of the file."""
    tables = json.loads(path.read_text())["tables"] if path.exists() else {}
    text = json.dumps({"version": 2, "tables": tables | {name: table}}, indent=1)
    lists_on_one_line = re.sub(r"\[[^\[\]{}\"]*\]", lambda m: json.dumps(json.loads(m[0])), text)
    write_atomically(path, lists_on_one_line + "\n")


def main(words: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(TABLES))
    parser.add_argument("--out", type=Path, default=report.DATA, metavar="FILE")
    options = parser.parse_args(words)
    names, run = options.tables or list(TABLES), circumstances()
    if unknown := [name for name in names if name not in TABLES]:
        parser.error(f"there is no table {unknown[0]}; choose from {', '.join(TABLES)}")
    if {"pari", "heegner"} & set(names) and "pari" not in run:
        parser.error("the tables pari and heegner need gp on the PATH")

    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        for name in names:
            print(f"{name}: ", end="", flush=True)
            start, rows = time.perf_counter(), []
            for row in TABLES[name](bench):
                rows.append(row)
                print(".", end="", flush=True)
            store(options.out, name, {"run": run, "rows": rows})
            print(f" {time.perf_counter() - start:.0f} s")
            for cells in report.LAYOUTS[name](rows):
                print("   ", *cells, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
