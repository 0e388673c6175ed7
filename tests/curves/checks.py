"""Plain checks of a printed model, which share nothing with the code that found it."""

from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import isqrt

import sympy
from flint import acb, ctx, fmpz_poly

import btquotient as btq
from btquotient.arithmetic.integers import kronecker
from btquotient.arithmetic.matrices import Matrix


@cache
def curve(d, n=1, prime=None):
    return btq.equations(d, n, prime=prime)


def polynomials(found):
    return [sympy.Poly(equation, *sympy.symbols(found.variables)) for equation in found.to_sympy()]


def projective_points(count, ell):
    for lead in range(count):
        yield from (
            (0,) * lead + (1, *rest) for rest in product(range(ell), repeat=count - lead - 1)
        )


def count_by_enumeration(found, ell):
    if found.model == "hyperelliptic":
        top = len(found.f) - 1
        values = (
            sum(c * x**k * z ** (top - k) for k, c in enumerate(found.f))
            for x, z in projective_points(2, ell)
        )
        return sum(1 + kronecker(v, ell) for v in values)
    forms = [sympy.lambdify(sympy.symbols(found.variables), e, "math") for e in found.to_sympy()]
    if found.model == "canonical":
        points = projective_points(found.genus, ell)
    else:
        points = ((*point, y) for point in projective_points(3, ell) for y in range(ell))
    return sum(all(f(*point) % ell == 0 for f in forms) for point in points)


def change_of_variables(f, g):
    """(M, e) with g(x) = e²·(cx + d)^n·f(Mx), checked exactly; or None. Roots suggest M."""
    with ctx.workprec(400):
        ours, theirs = ([root for root, _ in fmpz_poly(list(h)).complex_roots()] for h in (f, g))

        def standard(a, b, c):  # takes a, b, c to 0, 1, ∞
            return Matrix(b - c, -a * (b - c), b - a, -c * (b - a))

        for images in permutations(ours, 3):
            m = standard(*images).adjugate @ standard(*theirs[:3])
            pivot = max(m, key=lambda z: abs(z).mid())
            ratios = [acb(z) / pivot for z in m]
            if all(abs(z.imag) < 1e-30 for z in ratios):
                a, b, c, d = (Fraction(float(z.real)).limit_denominator(10**5) for z in ratios)
                x, top = sympy.Symbol("x"), len(f) - 1
                upper, lower = sympy.Poly(a * x + b, x), sympy.Poly(c * x + d, x)
                moved = sum(upper**k * lower ** (top - k) * f[k] for k in range(top + 1))
                ratio = sympy.Rational(g[-1]) / moved.LC()
                square = ratio > 0 and isqrt(ratio.p * ratio.q) ** 2 == ratio.p * ratio.q
                if square and (moved * ratio).all_coeffs() == list(g[::-1]):
                    return (a, b, c, d), sympy.sqrt(ratio)
    return None
