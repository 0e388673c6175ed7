"""The check of a basis of cocycles, with the matrices of operators on it.

The vectors are invariant and harmonic, independent, and as many as Eichler's trace formula says.
"""

from fractions import Fraction
from math import prod

from btquotient.oracle.checker.domain import check_domain
from btquotient.oracle.checker.fields import Field
from btquotient.oracle.checker.harmonic import Cocycles, read_weight
from btquotient.oracle.checker.operators import check_hecke, check_involution
from btquotient.oracle.checker.order import Setting, symbol

_KEYS = "schema", "version", "domain", "weight", "dimension", "basis", "hecke"


def dimension(setting: Setting, weight: int) -> Fraction:
    """The trace of the identity, on the Shimura curve."""
    total = (weight - 1) * (setting.p - 1) * setting.mass + (weight == 2)
    for d, period in ((4, 4), (3, 3)):
        ramified = prod(1 - symbol(-d, q) for q in (setting.p, *setting.minus))
        split = prod((1 + symbol(-d, q)) * (e == 1 or d % q != 0) for q, e in setting.plus.items())
        total += ramified * split * (weight // period - Fraction(weight - 1, period))
    return total


def check_cocycles(root: Field) -> str:
    """Confirm a certificate of cocycles, and say what it establishes."""
    fields = root.record(*_KEYS, optional=("atkin_lehner",))
    fields["domain"].kind("btquotient.domain")
    weight = read_weight(fields["weight"])
    domain, size = check_domain(fields["domain"]), fields["dimension"].integer()
    expected = dimension(domain.setting, weight)
    fields["dimension"].claim(size == expected, f"it is {expected}")
    fields["basis"].claim(len(fields["basis"].items()) == size, f"a basis has {size} vectors")
    basis = Cocycles(domain, weight - 2, fields["basis"])
    fields["basis"].claim(basis.columns.rank() == size, "the vectors are linearly dependent")
    summary = f"{domain.summary}; a basis of its {size} cocycles of weight {weight}"

    for item in fields["hecke"].items():
        check_hecke(basis, item)
    summary += f"; Hecke matrices: {len(fields['hecke'].items())}"
    if "atkin_lehner" in fields:
        for item in fields["atkin_lehner"].items():
            check_involution(basis, item)
        summary += f"; Atkin-Lehner matrices: {len(fields['atkin_lehner'].items())}"
    return summary
