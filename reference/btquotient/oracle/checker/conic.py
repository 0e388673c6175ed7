"""Polynomials in the quadratics I, J and K of the rational form, where K² = j²·I² + i²·J².

Such a polynomial is kept as a pair (even, odd), for even(I) + K·odd(I), with J set to 1.
"""

from typing import Generic, TypeVar

from flint import fmpz_mod_poly, fmpz_poly

Polynomial = TypeVar("Polynomial", fmpz_poly, fmpz_mod_poly)


class Conic(Generic[Polynomial]):
    """Their arithmetic up to degree h, over the ring that ``k_squared`` lies in."""

    def __init__(self, k_squared: Polynomial, h: int) -> None:
        self._k_squared: Polynomial = k_squared
        self._h = h

    def times(
        self, f: tuple[Polynomial, Polynomial], g: tuple[Polynomial, Polynomial]
    ) -> tuple[Polynomial, Polynomial]:
        return f[0] * g[0] + self._k_squared * f[1] * g[1], f[0] * g[1] + f[1] * g[0]

    def products(
        self, f: tuple[Polynomial, Polynomial], g: tuple[Polynomial, Polynomial], degree: int
    ) -> list[tuple[Polynomial, Polynomial]]:
        """f^degree, f^(degree-1)·g, ..., g^degree."""
        one = self._k_squared**0, self._k_squared * 0
        of_f, of_g = [one], [one]
        for _ in range(degree):
            of_f.append(self.times(of_f[-1], f))
            of_g.append(self.times(of_g[-1], g))
        return list(map(self.times, reversed(of_f), of_g))

    def row(self, f: tuple[Polynomial, Polynomial]) -> list[int]:
        """The coefficients of I^r·J^(h-r), and then of K·I^r·J^(h-1-r)."""
        return padded(f[0], self._h + 1) + padded(f[1], self._h)


def padded(f: fmpz_poly | fmpz_mod_poly, length: int) -> list[int]:
    """The coefficients of a polynomial of at most that length, and then zeros."""
    return [int(x) for x in f.coeffs()] + [0] * (length - f.length())
