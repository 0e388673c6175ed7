"""Numbers and polynomials as text."""

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq


def decimal(x: Fraction | int) -> str:
    """x as text. Python's own conversion refuses numbers of more than 4300 digits."""
    return str(fmpq(x.numerator, x.denominator))


def polynomial_text(coefficients: Sequence[Fraction | int], variable: str = "x") -> str:
    """A polynomial, from its coefficients, constant first."""
    terms = []
    for power, c in reversed(list(enumerate(coefficients))):
        monomial = [variable if power == 1 else f"{variable}^{power}"] if power else []
        size = [] if abs(c) == 1 and power else [decimal(max(c, -c))]
        if c:
            terms.append(("- " if c < 0 else "+ ") + "*".join(size + monomial))
    text = " ".join(terms) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]
