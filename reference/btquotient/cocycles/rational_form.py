"""Remark 4.5, improved: a form of V_n over Q, on which B^× acts with no splitting at all.

A quaternion u of trace zero has the fixed-point polynomial F_u = cx² + (d - a)x - b, where a, b,
c, d are the entries of ι(u); and F_u|ι(γ) = F_{γ⁻¹uγ}. Write I, J, K for those of i, j, k. Their
one relation is K² = j²·I² + i²·J². So with h = n/2, the n + 1 products

    I^r J^(h-r) for 0 ≤ r ≤ h,      then      K·I^r J^(h-1-r) for 0 ≤ r < h,

are a basis of P_n in which B^× acts by rational matrices. A vector of the *rational form* of V_n
is the column of its values on these.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.integers import valuation
from btquotient.quaternions.algebra import STANDARD_BASIS, Algebra, conjugate
from btquotient.quaternions.order import Element, Order
from btquotient.quaternions.splitting import Splitting


class _OnConic(NamedTuple):
    """The form even(I, J) + K·odd(I, J), with J set to 1."""

    even: fmpz_poly
    odd: fmpz_poly

    @staticmethod
    def linear(of_i: int | fmpz, of_j: int | fmpz, of_k: int | fmpz) -> "_OnConic":
        return _OnConic(fmpz_poly([of_j, of_i]), fmpz_poly([of_k]))

    def times(self, other: "_OnConic", algebra: Algebra) -> "_OnConic":
        k_squared = fmpz_poly([algebra.a, 0, algebra.b])
        even = self.even * other.even + k_squared * other.odd * self.odd
        return _OnConic(even, self.even * other.odd + self.odd * other.even)

    def coordinates(self, h: int) -> list[fmpz]:
        """Those of a form of degree h, in the basis of the rational form."""
        return [self.even[r] for r in range(h + 1)] + [self.odd[r] for r in range(h)]


def rational_action(order: Order, x: Element, n: int) -> fmpq_mat:
    """The matrix of x on the rational form of V_n."""
    if n == 0:
        return fmpq_mat([[1]])
    rotation, denominator = _rotation(order.algebra, order.quaternion(x))
    i, j, k = (_OnConic.linear(*image) for image in rotation)
    without_k, with_k = _products(order.algebra, i, j, k, n // 2)
    entries = fmpz_mat([f.coordinates(n // 2) for f in without_k + with_k])
    return fmpq_mat(entries) / fmpq(denominator) ** (n // 2)


def _products(
    algebra: Algebra, i: _OnConic, j: _OnConic, k: _OnConic, h: int
) -> tuple[list[_OnConic], list[_OnConic]]:
    """The i^r·j^(h-r), and the k·i^r·j^(h-1-r), by rising r, for any linear forms and h ≥ 1."""
    of_i, of_j = ([_OnConic(fmpz_poly([1]), fmpz_poly([]))] for _ in range(2))
    for _ in range(h - 1):
        of_i.append(of_i[-1].times(i, algebra))
        of_j.append(of_j[-1].times(j, algebra))
    one_short = [f.times(g, algebra) for f, g in zip(of_i, reversed(of_j), strict=True)]
    without_k = [f.times(j, algebra) for f in one_short] + [one_short[-1].times(i, algebra)]
    return without_k, [f.times(k, algebra) for f in one_short]


def _rotation(algebra: Algebra, x: Sequence[Fraction]) -> tuple[list[list[int]], int]:
    """The coefficients of i, j, k in x⁻¹ux for u = i, j, k, and their common denominator."""
    scale = lcm(*(c.denominator for c in x))
    x = tuple(c * scale for c in x)
    images = [algebra.product(algebra.product(conjugate(x), u), x) for u in STANDARD_BASIS[1:]]
    return [[int(c) for c in image[1:]] for image in images], int(algebra.norm(x))


def to_rational_form(splitting: Splitting, n: int, digits: int) -> BallMatrix:
    """The matrix from V_n to its rational form over Q_p, to that many significant digits.

    Its rows are the coefficients of the basis polynomials.
    """
    order, p, h = splitting.order, splitting.p, n // 2
    coordinates = [order.coordinates(u) for u in STANDARD_BASIS[1:]]
    scale = lcm(*(c.denominator for u in coordinates for c in u))
    images = (splitting.modulo(digits)(tuple(int(c * scale) for c in u)) for u in coordinates)
    i, j, k = (fmpz_poly([-b, d - a, c]) for a, b, c, d in images)
    basis = [i**r * j ** (h - r) for r in range(h + 1)]
    basis += [k * i**r * j ** (h - 1 - r) for r in range(h)]
    shift = valuation(scale, p)
    unit = pow(scale // p**shift, -h, p**digits)
    entries = [[f[m] * unit % p**digits for m in range(n + 1)] for f in basis]
    return BallMatrix.of_integers(p, fmpz_mat(entries), -h * shift, digits - h * shift)


def change_of_form_loss(splitting: Splitting, n: int) -> int:
    """A bound on the significant digits that inverting `to_rational_form` costs.

    The monomials of degree h in x², x and 1 span P_n over Z_p, and each of those three is an
    integral combination of I, J and K divided by the index of Z⟨i, j⟩, a divisor of 4ab.
    """
    order = splitting.order
    scale = lcm(*(c.denominator for u in STANDARD_BASIS for c in order.coordinates(u)))
    return n // 2 * valuation(4 * order.algebra.a * order.algebra.b * scale**4, splitting.p)


def from_rational_form(splitting: Splitting, n: int, precision: int) -> BallMatrix:
    """The matrix from the rational form to V_n, to that precision.

    Its row m holds the coordinates of x^m, which is a product of n/2 of the quadratics x², x and 1.
    So only the matrix of weight 4 has to be inverted.
    """
    p, h = splitting.p, n // 2
    if n == 0:
        return BallMatrix.of_integers(p, fmpz_mat([[1]]), 0, max(precision, 1))
    digits = max(precision, 1) + change_of_form_loss(splitting, n + 2)
    quadratics = to_rational_form(splitting, 2, digits).inverse()
    one, x, square = (_OnConic.linear(i, j, k) for j, i, k in quadratics.real.tolist())
    even, odd = _products(splitting.order.algebra, square, one, x, h)
    powers = [odd[m // 2] if m % 2 else even[m // 2] for m in range(n + 1)]
    entries = fmpz_mat([f.coordinates(h) for f in powers])
    exponent, significant = h * quadratics.exponent, quadratics.precision - quadratics.exponent
    return BallMatrix.of_integers(p, entries, exponent, exponent + significant).normalized()
