"""Power series in y = px modulo p^N, over Z_p and over Z_p[w], with FLINT's polynomials."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from flint import fmpz, fmpz_mat, fmpz_mod_poly, fmpz_mod_poly_ctx

from btquotient.arithmetic.balls import generator
from btquotient.arithmetic.matrices import Matrix


@lru_cache(maxsize=64)
def series_ring(p: int, digits: int) -> fmpz_mod_poly_ctx:
    """The polynomials modulo p^digits."""
    return fmpz_mod_poly_ctx(p**digits)


def inverse(unit: int, ring: fmpz_mod_poly_ctx) -> int:
    """1/unit in the coefficients of the ring. FLINT's is many times faster than Python's."""
    return int(pow(fmpz(unit), -1, ring.modulus()))


def chart_digits(digits: int) -> int:
    """The digits of a matrix that acts on that many: in the variable y, its c is divided by p."""
    return digits + 1


def as_series(moments: fmpz_mat, ring: fmpz_mod_poly_ctx) -> list[fmpz_mod_poly]:
    """Each column, as the polynomial with those coefficients."""
    return [ring([*column]) for column in moments.transpose().tolist()]


def as_rows(series: Sequence[fmpz_mod_poly], size: int) -> fmpz_mat:
    """The coefficients of polynomials that have at most that many terms, a row for each."""
    rows = [list(map(int, f.coeffs())) for f in series]
    return fmpz_mat([row + [0] * (size - len(row)) for row in rows])


def moved_monomials(s: Matrix, p: int, n: int, ring: fmpz_mod_poly_ctx) -> list[fmpz_mod_poly]:
    """The x^i|s for i ≤ n, times p^(n/2), where p divides a and c, and divides det once."""
    uppers, lowers = [ring(inverse(s.det // p, ring)) ** (n // 2)], [ring.one()]
    for _ in range(n):
        uppers.append(uppers[-1] * ring([s.b, s.a // p]))
        lowers.append(lowers[-1] * ring([s.d, s.c // p]))
    return [upper * lower for upper, lower in zip(uppers, reversed(lowers), strict=True)]


@dataclass(frozen=True, slots=True)
class Series:
    """real + imaginary·w, to ``size`` terms."""

    p: int
    size: int
    real: fmpz_mod_poly
    imaginary: fmpz_mod_poly

    def __add__(self, other: "Series") -> "Series":
        return Series(self.p, self.size, self.real + other.real, self.imaginary + other.imaginary)

    def __mul__(self, other: "Series") -> "Series":
        (t, d), size = generator(self.p), self.size
        square = self.imaginary.mul_low(other.imaginary, size)
        real = self.real.mul_low(other.real, size) + square * d
        mixed = self.real.mul_low(other.imaginary, size) + self.imaginary.mul_low(other.real, size)
        return Series(self.p, size, real, mixed + square * t)

    def times(self, f: fmpz_mod_poly) -> "Series":
        """The product with a series over Z_p."""
        real, imaginary = self.real.mul_low(f, self.size), self.imaginary.mul_low(f, self.size)
        return Series(self.p, self.size, real, imaginary)

    def over(self, other: "Series") -> "Series":
        """The quotient by a series whose constant term is a unit: only its norm is inverted."""
        t, _ = generator(self.p)
        conjugate = Series(self.p, self.size, other.real + other.imaginary * t, -other.imaginary)
        norm = (other * conjugate).real
        return (self * conjugate).times(norm.inverse_series_trunc(self.size))

    def derivative(self) -> "Series":
        return Series(self.p, self.size, self.real.derivative(), self.imaginary.derivative())

    @property
    def constant(self) -> tuple[int, int]:
        return int(self.real[0]), int(self.imaginary[0])
