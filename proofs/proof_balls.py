"""The precision contract: products and inverses of balls contain the exact results.

Range: every prime, and all valuations and precisions.
Assumes: valuations add under products, and obey the ultrametric law.
"""

import sympy
import z3

from btquotient.arithmetic import balls
from proofs.tools import identity, shipped, theorem, valuation_of_sum

v, m, w, n, of_e, of_f = z3.Ints("v m w n of_e of_f")


def test_the_precision_of_a_product():
    """(x + e)(y + f) - xy = xf + ey + ef."""
    partial, total = z3.Ints("partial total")
    given = [v <= m, w <= n, of_e >= m, of_f >= n]
    given += [
        valuation_of_sum(partial, v + of_f, of_e + w),
        valuation_of_sum(total, partial, of_e + of_f),
    ]
    claimed = shipped(balls.product_precision, v, m, w, n)
    theorem(given, total >= claimed, but_not=total > claimed)


def test_the_precision_of_an_inverse():
    """1/(x + e) - 1/x = -e/(x(x + e))."""
    of_sum = z3.Int("of_sum")
    given = [v < m, of_e >= m, valuation_of_sum(of_sum, v, of_e)]
    error, claimed = of_e - v - of_sum, shipped(balls.inverse_precision, v, m)
    theorem(given, error >= claimed, but_not=error > claimed)


def test_the_shipped_centres_are_those_of_the_quadratic_field(monkeypatch):
    a, b, c, e, t, d, root = sympy.symbols("a b c e t d root")
    monkeypatch.setattr(balls, "generator", lambda p: (t, d))
    monkeypatch.setattr(balls, "scaled_ball", lambda p, x, y, *_: x + y * root)
    monkeypatch.setattr(balls, "pow", lambda x, *_: 1 / x, raising=False)
    x, y = balls.Ball(3, a, b, 0, 1), balls.Ball(3, c, e, 0, 1)

    def reduced(expression):
        return sympy.rem(sympy.expand(expression), root**2 - t * root - d, root)

    exact = reduced((a + b * root) * (c + e * root))
    identity(x * y, exact, but_not=a * c + b * e * root)
    identity(reduced(x.inverse() * (a + b * root)), 1, but_not=-1)
    identity(x.conjugate(), a + b * (t - root), but_not=a - b * root)
