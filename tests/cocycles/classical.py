"""The classical side of Jacquet-Langlands, from PARI."""

from collections import Counter
from functools import cached_property
from math import gcd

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


class Twisted:
    """The forms with a character that are new at pN⁻, over Q(χ) = Q(t)."""

    def __init__(self, level, weight, index):
        p, n_minus, self.n_plus = level
        self.discriminant, self.weight, gp = p * n_minus, weight, pari()
        units = gp.znstar(self.n_plus, 1)
        self.primitive = gp.znchartoprimitive(units, gp.znconreylog(units, index))
        self.order, self.conductor = gp.charorder(*self.primitive), int(self.primitive[0][0][0])
        self.cyclotomic = gp(f"polcyclo({self.order}, 't)")
        self.degree = int(self.cyclotomic.poldegree())
        self.copies = {
            m: divisors(self.n_plus // m) for m in divisors(self.n_plus) if m % self.conductor == 0
        }

    def _parameters(self, m):
        units = pari().znstar(self.discriminant * m, 1)
        induced = pari().zncharinduce(*self.primitive, units)
        return pari()([self.discriminant * m, self.weight, [units, induced]])

    def dimension(self):
        new = (self._parameters(m).mfdim(0) * len(copies) for m, copies in self.copies.items())
        return self.degree * sum(new)

    @cached_property
    def newspaces(self):
        """Those that are not zero, by the part of their level that divides N⁺."""
        spaces = {m: self._parameters(m).mfinit(0) for m in self.copies}
        return {m: space for m, space in spaces.items() if space.mfdim()}

    def orbits(self):
        """The level, the degree over Q and the multiplicity of each."""
        return Counter(
            (self.discriminant * m, int(f.poldegree()) * self.degree, len(self.copies[m]))
            for m, space in self.newspaces.items()
            for f in space.mffields()
        )

    @cached_property
    def _inside_cusp_forms(self):
        """All cusp forms, and the columns of the f(dz) among them, for newforms f."""
        whole = self._parameters(self.n_plus).mfinit(1)
        columns = [
            whole.mftobasis(f.mfbd(d))
            for m, space in self.newspaces.items()
            for f in space.mfbasis()
            for d in self.copies[m]
        ]
        return whole, pari().matconcat(columns)

    def value(self, d):
        zeta = pari()("'t").Mod(self.cyclotomic)
        return zeta ** (pari().chareval(*self.primitive, d) * self.order)

    def hecke(self, m):
        whole, columns = self._inside_cusp_forms
        return columns.matinverseimage(whole.mfheckemat(m) * columns)

    def has_involution(self, m):
        return gcd(m, self.conductor) == 1 and self.value(m) == 1

    def atkin_lehner(self, m):
        whole, columns = self._inside_cusp_forms
        _, matrix, scale, *_ = whole.mfatkininit(m)
        return columns.matinverseimage(matrix * columns) / scale

    def norm(self, matrix):
        """The characteristic polynomial over Q of a matrix over Q(χ), constant first."""
        product = self.cyclotomic.polresultant(matrix.charpoly().liftall(), "t")
        return [int(c) for c in product.Vecrev()]
