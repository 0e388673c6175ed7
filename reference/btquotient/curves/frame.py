"""Coordinates in which the canonical map is defined over Q, up to a twist.

The p-adic forms are differentials only up to unknown transcendental factors, one for each
eigenform. A point P removes them all. If its image on the quotient by the Atkin-Lehner group W is
rational, and W moves it freely, then P is a rational point of a twist X' of the curve by W. On each
eigenspace of W, the functionals f ↦ (Tf)(P), for Hecke operators T, are then a rational basis of
the dual space, up to one common scalar. CM points that form a single orbit of W are such points.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import prod

from flint import fmpq_mat

from btquotient.analytic.cm import Embedding, embeddings, translated
from btquotient.analytic.evaluation import derivative, shimura_maass
from btquotient.analytic.forms import RigidForms
from btquotient.analytic.points import Point, exact_point
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.integers import factor, kronecker, prime_powers, primes
from btquotient.arithmetic.lattices import flint_reducer, rows, span
from btquotient.arithmetic.rational import identity, trace
from btquotient.cocycles.hecke import HeckeAlgebra, normalizer
from btquotient.cocycles.subspaces import Subspace, sign_spaces
from btquotient.curves.graded import Character
from btquotient.errors import InsufficientPrecision, Undecided
from btquotient.quaternions.embeddings import local_embedding_numbers, quadratic_class_number
from btquotient.quotient.domain import FundamentalDomain

LAST_DISCRIMINANT = -7392
"""The last one known whose class group has exponent 2, as a single orbit of W requires."""
_HECKE_PRIMES = 6
_MOST_DERIVATIVES = 3


@dataclass(frozen=True, eq=False)
class Block:
    """An eigenspace of W, and a reduced basis of the ring of Hecke operators on it."""

    character: Character
    subspace: Subspace
    operators: tuple[fmpq_mat, ...]

    def regular_representation(self) -> list[fmpq_mat]:
        """The action of each operator on the coordinates of the block."""
        flat = fmpq_mat([t.entries() for t in self.operators])
        projection = flat.transpose() * (flat * flat.transpose()).inv()
        return [
            (fmpq_mat([(s * t).entries() for s in self.operators]) * projection).transpose()
            for t in self.operators
        ]


def hecke_blocks(hecke: HeckeAlgebra) -> list[Block]:
    """The blocks, by descending character."""
    level = hecke.level
    generators = [hecke.operator(ell) for ell in islice(primes(level.conductor), _HECKE_PRIMES)]
    for q, e in factor(level.n_plus).items():
        # This commutes with W, and tells apart the copies of an old form that W does not.
        u, w = hecke.operator(q), hecke.involution_on_curve(q**e)
        generators.append(u + w * u * w)
    involutions = map(hecke.involution_on_curve, prime_powers(level.conductor))
    spaces = sorted(sign_spaces(hecke.space.dimension, involutions).items(), reverse=True)
    return [
        Block(signs, space, _reduced_ring([space.restrict(t) for t in generators]))
        for signs, space in spaces
    ]


def _reduced_ring(generators: Sequence[fmpq_mat]) -> tuple[fmpq_mat, ...]:
    """A basis of the ring that commuting operators generate, reduced for the form tr(st)."""
    size = generators[0].nrows()
    basis = [identity(size)]
    for _ in range(size - 1):
        products = basis + [s * t for s in basis for t in generators]
        numerators, denominator = fmpq_mat([t.entries() for t in products]).numer_denom()
        basis = [fmpq_mat(size, size, row) / denominator for row in rows(span(rows(numerators)))]
    if len(basis) != size:
        raise Undecided("the first Hecke operators do not tell the forms apart")
    gram = fmpq_mat([[trace(s * t) for s in basis] for t in basis]).numer_denom()[0]
    flat = flint_reducer(gram) * fmpq_mat([t.entries() for t in basis])
    return tuple(fmpq_mat(size, size, row) for row in flat.tolist())


def base_points(domain: FundamentalDomain) -> Iterator[Embedding]:
    """CM points whose conjugates are one free orbit of W, by increasing discriminant."""
    level = domain.group.level
    involutions = [normalizer(domain, q) for q in prime_powers(level.conductor)]
    for d in range(-7, LAST_DISCRIMINANT - 1, -1):
        if d % 4 > 1 or kronecker(d, level.p) != -1:
            continue
        local = prod(local_embedding_numbers(d, level.n_minus, level.n_plus).values())
        if 2 * local * quadratic_class_number(d) == 2 ** len(involutions):
            orbit = embeddings(domain, d)[:1]
            for w in involutions:
                orbit += [translated(domain, w, z) for z in orbit]
            if len(set(orbit)) == len(orbit):
                yield orbit[0]


class Frame:
    """The canonical map of the twist on which a base point is rational, to some digits.

    Raises InsufficientPrecision if the base point gives some block no coordinates.
    """

    def __init__(
        self, forms: RigidForms, blocks: Sequence[Block], base: Point, digits: int
    ) -> None:
        self.forms, self.digits, self.base = forms, digits, base
        self.characters = [block.character for block in blocks for _ in block.operators]
        functional = self._jet(0)
        changes = [_dual_basis(block, functional) for block in blocks]
        # An eigenform that vanishes at the base point needs its Shimura-Maass derivatives there.
        # Each order brings one more factor of the same period, which another block reveals.
        for order in range(1, _MOST_DERIVATIVES + 1):
            if all(changes) or not any(changes):
                break
            first = self._jet(1)
            ratios = (x for change in changes if change for x in (first @ change).row(0))
            period = min(ratios, key=lambda x: x.valuation)
            functional += BallMatrix.of_balls([[period**-order]]) @ self._jet(order)
            changes = [
                old or _dual_basis(block, functional)
                for old, block in zip(changes, blocks, strict=True)
            ]
        if not all(changes):
            raise InsufficientPrecision("an eigenform vanishes to high order at the base point")
        self._changes = [change for change in changes if change]

    def _jet(self, order: int) -> BallMatrix:
        return BallMatrix.of_balls([shimura_maass(self.forms, self.base, order, self.digits)])

    def coordinates(self, z: Point, order: int = 0) -> list[Ball]:
        """The image of z, or its derivative of some order."""
        values = BallMatrix.of_balls([derivative(self.forms, z, order, self.digits)])
        return [x for change in self._changes for x in (values @ change).row(0)]


def _dual_basis(block: Block, functional: BallMatrix) -> BallMatrix | None:
    """The forms of the block dual to the f ↦ functional(Tf); None if those are dependent."""
    images = [(functional @ (block.subspace.basis * t)).row(0) for t in block.operators]
    try:
        return block.subspace.basis @ BallMatrix.of_balls(images).inverse()
    except InsufficientPrecision:
        return None


def sample_points(p: int, count: int) -> list[Point]:
    """Points of no special meaning, over v₀ and the vertices next to it."""
    return [
        exact_point(p, 7 * k * k + 3 * k + 1, (p * (k + 1) ** 3 + 1) * p ** (k % 2))
        for k in range(count)
    ]
