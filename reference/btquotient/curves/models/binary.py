"""Binary forms: the action of GL₂, and small representatives of an orbit."""

from collections.abc import Callable, Sequence
from math import comb, factorial, gcd, lcm

from flint import fmpz_poly

from btquotient.arithmetic.integers import prime_support, roots_modulo, valuation
from btquotient.arithmetic.matrices import IDENTITY, Matrix

Binary = tuple[int, ...]
"""The coefficients, constant first, of a form F(x, 1); its degree is one less than their number."""


def transform(form: Sequence[int], g: Matrix) -> Binary:
    """F(ax + b, cx + d)."""
    upper, lower, top = fmpz_poly([g.b, g.a]), fmpz_poly([g.d, g.c]), len(form) - 1
    image = sum((upper**k * lower ** (top - k) * c for k, c in enumerate(form)), fmpz_poly([]))
    return tuple(int(image[k]) for k in range(top + 1))


def value(form: Sequence[int], x: int, y: int) -> int:
    return sum(c * x**k * y ** (len(form) - 1 - k) for k, c in enumerate(form))


def primitive(form: Sequence[int]) -> Binary:
    content = gcd(*form)
    return tuple(c // content for c in form)


def quadratic_invariant(form: Sequence[int]) -> int:
    """The apolar pairing of a form of even degree with itself."""
    n = len(form) - 1
    weights = ((-1) ** k * factorial(k) * factorial(n - k) for k in range(n + 1))
    return sum(w * a * b for w, a, b in zip(weights, form, reversed(form), strict=True))


def discriminant(form: Sequence[int]) -> int:
    """The discriminant of the form, which counts a repeated root at infinity too."""
    shifts = (transform(form, Matrix(1, 0, c, 1)) for c in range(len(form)))
    return next((int(fmpz_poly(list(f)).discriminant()) for f in shifts if f[-1]), 0)


def moebius_of_ratio(numerator: Sequence[int], denominator: Sequence[int]) -> Matrix:
    """The matrix of a rational function that has degree 1 once it is in lowest terms."""
    upper, lower = fmpz_poly(list(numerator)), fmpz_poly(list(denominator))
    upper, lower = upper / upper.gcd(lower), lower / upper.gcd(lower)
    return Matrix(int(upper[1]), int(upper[0]), int(lower[1]), int(lower[0]))


def reducing_change(forms: Sequence[Binary], invariant: int) -> Matrix:
    """A g that makes some forms of one degree small, up to a common scalar.

    It looks for improvement at the primes of a nonzero invariant of the forms, then at infinity.
    """
    degree, g = len(forms[0]) - 1, IDENTITY

    def without_content(change: Matrix) -> tuple[list[Binary], int]:
        images = [transform(form, change) for form in forms]
        content = gcd(*(c for form in images for c in form))
        return [tuple(c // content for c in form) for form in images], content

    for q in prime_support(invariant):
        while True:
            images, content = without_content(g)
            nonzero = next(form for form in images if any(c % q for c in form))
            steps = [
                Matrix(1, 0, 0, q),
                *(Matrix(q, r, 0, 1) for r in roots_modulo(list(nonzero), q)),
            ]
            better = [
                s for s in steps if 2 * valuation(without_content(g @ s)[1] // content, q) > degree
            ]
            if not better:
                break
            g @= better[0]
    scale = lcm(*(comb(degree, k) for k in range(degree + 1)))

    def norm(change: Matrix) -> int:
        """Bombieri's, which rotations preserve, so it is convex on the hyperbolic plane."""
        images = (transform(form, change) for form in forms)
        return sum(c * c * scale // comb(degree, k) for form in images for k, c in enumerate(form))

    return _descend(g, norm)


def _descend(g: Matrix, norm: Callable[[Matrix], int]) -> Matrix:
    best, improved = norm(g), True
    while improved:
        improved = False
        for step in (
            Matrix(1, 1, 0, 1),
            Matrix(1, -1, 0, 1),
            Matrix(1, 0, 1, 1),
            Matrix(1, 0, -1, 1),
        ):
            while (size := norm(g @ step)) < best:
                g, best, improved, step = g @ step, size, True, step @ step
    return g
