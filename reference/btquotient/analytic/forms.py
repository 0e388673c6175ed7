"""A basis of rigid modular forms, and the integration of power series against their measures."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq_mat, fmpz_mat

from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball, generator
from btquotient.arithmetic.matrices import Matrix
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
        poisson_integral: Callable[[Lift, Matrix, Ball, int], BallMatrix],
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


def geometric_series(u: Ball, weights: Sequence[int], exponent: int = 0) -> BallMatrix:
    """The row of coefficients p^exponent·weights[j]·u^j, for an integral u."""
    require_a_digit(u)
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
