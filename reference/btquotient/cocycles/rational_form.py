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

from flint import fmpq, fmpq_mat, fmpz_mat, fmpz_poly

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.integers import valuation
from btquotient.quaternions.algebra import STANDARD_BASIS, Algebra, conjugate
from btquotient.quaternions.order import Element, Order
from btquotient.quaternions.splitting import Splitting


class _OnConic(NamedTuple):
    """The form even(I, J) + K·odd(I, J), with J set to 1."""

    even: fmpz_poly
    odd: fmpz_poly


def rational_action(order: Order, x: Element, n: int) -> fmpq_mat:
    """The matrix of x on the rational form of V_n."""
    if n == 0:
        return fmpq_mat([[1]])
    algebra, h = order.algebra, n // 2
    rotation, denominator = _rotation(algebra, order.quaternion(x))
    k_squared = fmpz_poly([algebra.a, 0, algebra.b])

    def times(f: _OnConic, g: _OnConic) -> _OnConic:
        return _OnConic(
            f.even * g.even + k_squared * f.odd * g.odd, f.even * g.odd + f.odd * g.even
        )

    i, j, k = (_OnConic(fmpz_poly([v, u]), fmpz_poly([w])) for u, v, w in rotation)
    lower = [_OnConic(fmpz_poly([1]), fmpz_poly([]))]
    for _ in range(h - 1):
        lower = [times(f, j) for f in lower] + [times(lower[-1], i)]
    images = [times(f, j) for f in lower] + [times(lower[-1], i)] + [times(f, k) for f in lower]
    entries = [[f.even[r] for r in range(h + 1)] + [f.odd[r] for r in range(h)] for f in images]
    return fmpq_mat(entries) / fmpq(denominator) ** h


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
    """The matrix from the rational form to V_n, to that precision."""
    digits = max(precision, 1) + 2 * change_of_form_loss(splitting, n)
    return to_rational_form(splitting, n, digits).inverse()
