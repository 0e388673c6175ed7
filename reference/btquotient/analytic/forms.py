"""A basis of rigid modular forms, and the integration of power series against their measures."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq_mat, fmpz_mat

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball, generator
from btquotient.cocycles.padic import moment_floor
from btquotient.cocycles.space import CocycleSpace
from btquotient.errors import InsufficientPrecision
from btquotient.overconvergent.lift import Lift
from btquotient.progress import Progress, silent


class RigidForms:
    """The forms of a nonzero space of cocycles, and a way to lift them to any precision."""

    def __init__(
        self,
        space: CocycleSpace,
        lifter: Callable[[CocycleSpace, int, Progress], Lift],
        progress: Progress = silent,
    ) -> None:
        self.space, self.progress = space, progress
        self.p, self.n = space.domain.group.p, space.n
        self._lifter = lifter
        self._finest: Lift | None = None

    @cached_property
    def floor(self) -> int:
        """A bound, at most 0, below the valuation of every scaled moment."""
        return moment_floor(self.space)

    def lift(self, precision: int) -> Lift:
        """The lift at that precision. It is unique, so earlier calls make no difference."""
        precision = max(precision, 1)
        finest = self._finest  # read once, as another thread may replace it
        if finest is None or finest.precision < precision:
            finest = self._finest = self._lifter(self.space, precision, self.progress)
        return finest if finest.precision == precision else finest.truncated(precision)

    def __getstate__(self) -> dict[str, object]:
        """A copy reports no progress: the function that did may not be one that can be pickled."""
        return vars(self) | {"progress": silent}


def geometric_series(u: Ball, weights: Sequence[int], exponent: int = 0) -> BallMatrix:
    """The row of coefficients p^exponent·weights[j]·u^j, for an integral u."""
    if u.precision < 1:
        raise InsufficientPrecision("the point is given too coarsely to yield any digit")
    p, (t, d) = u.p, generator(u.p)
    modulus, x, y = p**u.precision, u.a * p**u.valuation, u.b * p**u.valuation
    real, imaginary, a, b = [], [], 1, 0
    for weight in weights:
        real.append(weight * a)
        imaginary.append(weight * b)
        a, b = (a * x + d * b * y) % modulus, (a * y + b * (x + t * y)) % modulus
    return BallMatrix(p, fmpz_mat([real]), fmpz_mat([imaginary]), exponent, exponent + u.precision)


def integrate(polynomials: fmpq_mat, series: BallMatrix, moments: BallMatrix) -> BallMatrix:
    """∫ P(y)·S(y), for each row P of exact coefficients, against each column of scaled moments.

    S has a coefficient for each moment. Beyond those, the valuation of its coefficients may start
    at ``series.exponent`` and fall by one a term: the moments left out make up for that.
    """
    size, shifts = series.shape[1], range(polynomials.ncols())
    real, imaginary = (
        fmpz_mat([([0] * shift + row)[:size] for shift in shifts])
        for row in (series.real.entries(), series.imaginary.entries())
    )
    return polynomials @ (replace(series, real=real, imaginary=imaginary) @ moments)
