"""Coordinates in which the canonical map is defined over Q, up to a twist.

The p-adic forms are differentials only up to unknown transcendental factors, one for each
eigenform. A rational linear functional λ removes them all: on each eigenspace of the involutions,
the f ↦ λ(Tf), for Hecke operators T, are then a rational basis of the dual space.

If a CM point P is rational modulo the involutions, and they move it freely, then it is a rational
point of a twist X' of the curve; and λ(f) = f(P) will do, up to one scalar.

At most levels there is no such point. But an orbit of the class group is a rational divisor on a
twist, and λ is then a sum over it. For that, each point needs a cotangent vector by which to divide
f(P), and Galois must permute these. The Shimura-Maass derivative gives one: δf/f is algebraic at a
CM point, and does not see the unknown factor of f.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, reduce
from operator import add

from flint import fmpq_mat

from btquotient.analytic.evaluation import derivative, prepare, shimura_maass
from btquotient.analytic.forms import RigidForms
from btquotient.analytic.points import Point, exact_point
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.rational import beside
from btquotient.curves.recognition.blocks import Block
from btquotient.errors import InsufficientPrecision

_MOST_DERIVATIVES = 3


def eigenbasis(blocks: Sequence[Block]) -> fmpq_mat:
    """The coordinates of the forms that a frame needs."""
    return beside([block.subspace.basis for block in blocks])


class Frame:
    """The canonical map of the twist on which the ``base`` is rational, to some digits.

    The forms are the `eigenbasis`. Raises InsufficientPrecision if some block gets no coordinates.
    """

    def __init__(
        self, forms: RigidForms, blocks: Sequence[Block], base: Sequence[Point], digits: int
    ) -> None:
        self.forms, self.blocks, self.base, self.digits = forms, blocks, base, digits
        self.characters = [block.character for block in blocks for _ in block.operators]
        self._to_forms = eigenbasis(blocks).inv()
        self._jets: dict[int, list[BallMatrix]] = {}
        self._images: dict[tuple[Point, int], list[Ball]] = {}
        prepare(forms, [*base, *sample_points(forms.p, 2)], int(len(base) > 1), digits)
        functional = self._functional(0)
        changes = [self._dual_basis(block, functional) for block in blocks]
        # Where λ vanishes on an eigenform, add the same sum for its derivatives.
        for order in range(1, _MOST_DERIVATIVES + 1):
            if not all(changes):
                functional += self._functional(order)
                pairs = zip(changes, blocks, strict=True)
                changes = [old or self._dual_basis(block, functional) for old, block in pairs]
        if not all(changes):
            raise InsufficientPrecision("an eigenform vanishes to high order at the base point")
        self._changes = [change for change in changes if change]

    def coordinates(self, z: Point, order: int = 0) -> list[Ball]:
        """The image of z, or its derivative of some order."""
        if (z, order) not in self._images:
            values = BallMatrix.of_balls([derivative(self.forms, z, order, self.digits)])
            self._images[z, order] = [x for c in self._changes for x in (values @ c).row(0)]
        return self._images[z, order]

    def rows(self) -> list[list[Ball]]:
        """Each coordinate, as a combination of the forms."""
        return [row for change in self._changes for row in change.transpose().rows()]

    def _jet(self, order: int) -> list[BallMatrix]:
        """δ^order of the forms, at each point of the base."""
        if order not in self._jets:
            values = (shimura_maass(self.forms, z, order, self.digits) for z in self.base)
            self._jets[order] = [BallMatrix.of_balls([row]) for row in values]
        return self._jets[order]

    def _functional(self, order: int) -> BallMatrix:
        """The sum of δ^order f, divided by its weight in cotangent vectors.

        One point needs only the ratios of its orders, and so no cotangent vector for the first.
        """
        power = order + (len(self.base) > 1)
        if power == 0:
            return self._jet(0)[0]
        pairs = zip(self.cotangents, self._jet(order), strict=True)
        return reduce(add, (BallMatrix.of_balls([[t**-power]]) @ jet for t, jet in pairs))

    @cached_property
    def cotangents(self) -> list[Ball]:
        """The sum of δf/f over the eigenforms of the smallest block where none vanishes."""
        for block in sorted(self.blocks, key=lambda block: block.subspace.dimension):
            with suppress(InsufficientPrecision):
                ratios = [
                    self._translates(block, derived) @ self._translates(block, value).inverse()
                    for value, derived in zip(self._jet(0), self._jet(1), strict=True)
                ]
                return [reduce(add, (m[i, i] for i in range(m.shape[0]))) for m in ratios]
        raise InsufficientPrecision("each block has an eigenform that vanishes at the base point")

    def _dual_basis(self, block: Block, functional: BallMatrix) -> BallMatrix | None:
        """The forms of the block dual to the f ↦ functional(Tf); None if those are dependent."""
        try:
            inverse = self._translates(block, functional).inverse()
        except InsufficientPrecision:
            return None
        return (self._to_forms * block.subspace.basis) @ inverse

    def _translates(self, block: Block, functional: BallMatrix) -> BallMatrix:
        """The f ↦ functional(Tf) in rows, on the basis of the block."""
        basis = self._to_forms * block.subspace.basis
        return BallMatrix.of_balls([(functional @ (basis * t)).row(0) for t in block.operators])


def sample_points(p: int, count: int) -> list[Point]:
    """Points of no special meaning, over v₀ and the vertices next to it."""
    return [
        exact_point(p, 7 * k * k + 3 * k + 1, (p * (k + 1) ** 3 + 1) * p ** (k % 2))
        for k in range(count)
    ]
