"""The classical side of Jacquet-Langlands, from PARI."""

from flint import fmpz_poly

from btquotient.arithmetic.integers import divisors
from tests.support import pari


def newspaces(level, weight):
    """(level of the newforms, how many times each appears, PARI's space)."""
    p, n_minus, n_plus = level
    for m in divisors(n_plus):
        yield (
            p * n_minus * m,
            len(divisors(n_plus // m)),
            pari()(f"mfinit([{p * n_minus * m}, {weight}], 0)"),
        )


def hecke_polynomial(level, weight, m):
    total = fmpz_poly([1])
    for _, times, space in newspaces(level, weight):
        if space.mfdim():
            total *= fmpz_poly([int(c) for c in space.mfheckemat(m).charpoly().Vecrev()]) ** times
    return [int(c) for c in total.coeffs()]
