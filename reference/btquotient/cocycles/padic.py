"""The exact cocycles, carried to V_n over Q_p by the splitting."""

from collections.abc import Sequence

from btquotient.arithmetic.ball_matrices import BallMatrix, matrix_valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.cocycles.polynomials import action
from btquotient.cocycles.rational_form import from_rational_form
from btquotient.cocycles.space import CocycleSpace


def chart_moments(
    space: CocycleSpace, charts: Sequence[Matrix], precision: int
) -> list[BallMatrix]:
    """For each g, the measure of g·Z_p in the coordinate that g gives it: g⁻¹·μ(g·Z_p).

    That disc belongs to the edge opposite to g·e₀, hence the sign.
    """
    p, n = space.domain.group.p, space.n
    exact = [(action(g.adjugate, n), -space.values(g)) for g in charts]
    lost = max(-matrix_valuation(a, p) - matrix_valuation(c, p) for a, c in exact)
    to_padic = from_rational_form(space.domain.group.splitting, n, precision + lost)
    moments = [(a @ to_padic @ c).at_precision(precision) for a, c in exact]
    return [BallMatrix.of_balls(m.rows()) if space.dimension else m for m in moments]


def oriented_representatives(space: CocycleSpace) -> list[Matrix]:
    """The paper's b_j: entry 2i is edge i of the domain, and entry 2i + 1 is its opposite."""
    orbits = range(len(space.domain.edges))
    return [space.domain.representative(orbit, sign) for orbit in orbits for sign in (1, -1)]


def moment_floor(space: CocycleSpace) -> int:
    """An e ≤ 0 that bounds the valuation of g⁻¹·μ(g·Z_p) for every g.

    The representatives suffice, since Γ₀(pZ_p) preserves the integral vectors of V_n.
    """
    return min(m.exponent for m in chart_moments(space, oriented_representatives(space), 0))
