"""Proposition 2.5: the reduction map, on the points of the upper half plane in Q_{p²}.

These all reduce to vertices. The affinoid over v₀ holds x + y·w exactly when x is integral and y
is a unit; so z = x + y·w lies over the vertex [[y, x], [0, 1]]·v₀.
"""

from fractions import Fraction

from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.integers import rational_valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.errors import InsufficientPrecision
from btquotient.tree.ends import Disc, affine_chart
from btquotient.tree.normalization import Vertex, normalize_vertex


def reduction(z: Ball) -> Vertex:
    """The vertex under all of z. Raises InsufficientPrecision if the ball meets the boundary."""
    x, y = z.coordinates
    if y == 0:
        raise InsufficientPrecision(
            f"the point {z} lies on the boundary Q_{z.p}, or is given too coarsely to tell"
        )
    return normalize_vertex(affine_chart(Disc(x, rational_valuation(y, z.p)), z.p), z.p)


def moebius(g: Matrix, z: Ball) -> Ball:
    """(az + b)/(cz + d)."""
    if g.c == 0:
        return (z * g.a + g.b) / g.d
    # With z appearing once, the ball is no wider than the true image.
    return Fraction(g.a, g.c) - Fraction(g.det, g.c) / (z * g.c + g.d)
