"""Whether this machine has the Coq that the proofs are written for."""

import shutil
import subprocess
from functools import cache
from pathlib import Path

PACKAGES = "coq libcoq-mathcomp-algebra libcoq-mathcomp-zify libcoq-mathcomp-algebra-tactics"
ADVICE = (
    "They need Coq 8.16 and Mathematical Components 1.15, with its zify and algebra tactics. "
    f"On Debian 12: apt-get install {PACKAGES}"
)
_LIBRARIES = "algebra/mxalgebra.vo", "zify/zify.vo", "algebra_tactics/ring.vo"


@cache
def has_coq() -> bool:
    if not (shutil.which("coqc") and shutil.which("coqtop")):
        return False
    version, library = (
        subprocess.run(["coqc", flag], capture_output=True, text=True).stdout.strip()
        for flag in ("-print-version", "-where")
    )
    mathcomp = Path(library) / "user-contrib/mathcomp"
    return version.startswith("8.16.") and all((mathcomp / x).exists() for x in _LIBRARIES)
