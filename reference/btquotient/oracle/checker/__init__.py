"""An independent checker of certificates.

It shares no mathematics with the rest of the package, searches for nothing, and uses only exact
arithmetic. Read `order`, `domain`, `conic` and `harmonic`; then `cocycles` and `operators`; then
`lift`, which uses `discs`, `specialization`, `fixed_point`, `substitution` and `values`.
"""

from btquotient.oracle.checker.domain import check_domain
from btquotient.oracle.checker.fields import Field


def check(certificate: object) -> str:
    """Confirm a certificate, parsed from JSON, and say what it establishes.

    Raises ClaimFails, naming the first claim that is false, or BadInput if it is malformed.
    """
    root = Field(certificate)
    kind = root.kind("btquotient.domain", "btquotient.cocycles", "btquotient.lift")
    if kind == "btquotient.domain":
        return check_domain(root).summary

    # Imported here, so that the check of a domain starts quickly.
    from btquotient.oracle.checker.cocycles import check_cocycles
    from btquotient.oracle.checker.lift import check_lift

    return check_cocycles(root) if kind == "btquotient.cocycles" else check_lift(root)
