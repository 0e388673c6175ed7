"""A basis of rigid modular forms, and the integration of power series against their measures."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce
from itertools import accumulate
from operator import add
from typing import cast

from flint import fmpq_mat, fmpz_mat

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.ramified import RamifiedBall
from btquotient.cocycles.padic import moment_floor
from btquotient.cocycles.space import CocycleSpace
from btquotient.errors import InsufficientPrecision
from btquotient.overconvergent.lift import Lift
from btquotient.progress import Progress, silent


class RigidForms:
    """The forms of a nonzero space of cocycles, with a way to lift them and to evaluate them.

    The finest lift is kept. It is cut for fewer digits, and the ``lifter`` gets it to refine.
    """

    def __init__(
        self,
        space: CocycleSpace,
        lifter: Callable[[CocycleSpace, int, Progress, Lift | None], Lift],
        poisson_integral: Callable[[Lift, Matrix, Ball, int], list[Ball]],
        progress: Progress = silent,
    ) -> None:
        self.space, self.progress = space, progress
        self.p, self.n = space.domain.group.p, space.n
        self._lifter, self.poisson_integral = lifter, poisson_integral
        self._finest: Lift | None = None
        self._last_cut: Lift | None = None

    @cached_property
    def floor(self) -> int:
        """A bound, at most 0, below the valuation of every scaled moment."""
        return moment_floor(self.space)

    def lift(self, precision: int) -> Lift:
        """The lift at that precision. It is unique, so earlier calls make no difference."""
        precision = max(precision, 1)
        finest = self._finest  # read once, as another thread may replace it
        if finest is None or finest.precision < precision:
            finest = self._finest = self._lifter(self.space, precision, self.progress, finest)
        if finest.precision == precision:
            return finest
        cut = self._last_cut
        if cut is None or cut.precision != precision:
            cut = self._last_cut = finest.truncated(precision)
        return cut

    def __getstate__(self) -> dict[str, object]:
        """A copy reports no progress: the function that did may not be one that can be pickled."""
        return vars(self) | {"progress": silent}


def require_a_digit(x: Ball) -> None:
    """Raise InsufficientPrecision unless an integer that comes from a point is known modulo p."""
    if x.precision < 1:
        raise InsufficientPrecision("the point is given too coarsely to yield any digit")


def integrate(
    polynomials: fmpq_mat, u: Ball, weights: Sequence[int], exponent: int, moments: BallMatrix
) -> list[list[Ball]]:
    """∫ P(y)·Σ p^exponent·weights[j]·(uy)^j for an integral u, against each column of moments.

    There is a row for each row P of exact coefficients, and a weight for each moment. Beyond those,
    the valuation of the weights may fall by one a term: the moments left out make up for that.
    """
    require_a_digit(u)
    one = u - u + 1  # in the field of u, and with its precision

    def times(power: Ball, factor: Ball) -> Ball:
        return (power * factor).at_precision(u.precision)

    powers = list(accumulate([u] * (len(weights) - 1), times, initial=one))

    def integrals(coefficients: Sequence[Ball]) -> list[list[Ball]]:
        shifts = _shifted(coefficients, weights, exponent, polynomials.ncols())
        return (polynomials @ (shifts @ moments)).rows()

    if not isinstance(u, RamifiedBall):
        return integrals(powers)
    # The moments lie in Q_p, so the coefficients of 1 and of π are integrated apart.
    pairs = cast(list[RamifiedBall], powers)
    of_one, of_pi = integrals([z.x for z in pairs]), integrals([z.y for z in pairs])
    return [
        [RamifiedBall(u.radicand, x, y) for x, y in zip(*rows, strict=True)]
        for rows in zip(of_one, of_pi, strict=True)
    ]


def _shifted(
    coefficients: Sequence[Ball], weights: Sequence[int], exponent: int, count: int
) -> BallMatrix:
    """Row i has the series with these weighted coefficients, times y^i, cut to the same length."""
    p, digits = coefficients[0].p, min(c.precision for c in coefficients)
    scales = [weight * p**c.valuation for weight, c in zip(weights, coefficients, strict=True)]
    real = [c.a * scale for c, scale in zip(coefficients, scales, strict=True)]
    imaginary = [c.b * scale for c, scale in zip(coefficients, scales, strict=True)]
    real_rows, imaginary_rows = (
        fmpz_mat([([0] * i + row)[: len(row)] for i in range(count)]) for row in (real, imaginary)
    )
    return BallMatrix(p, real_rows, imaginary_rows, exponent, exponent + digits)


def added(rows: Iterable[Sequence[Ball]]) -> list[Ball]:
    """The sum of some rows, of which there is at least one."""
    return [reduce(add, column) for column in zip(*rows, strict=True)]
