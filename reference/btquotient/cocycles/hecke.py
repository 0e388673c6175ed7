"""Hecke operators and Atkin-Lehner involutions, as exact matrices on columns of coordinates.

Each is c ↦ Σ α·c, over generators α of some right ideals of R[1/p]. All are normalised to match
the classical operators on S_k(Γ₀(pN⁻N⁺)) under the Jacquet-Langlands correspondence.
"""

from collections.abc import Sequence
from functools import reduce
from math import gcd
from operator import mul

from flint import fmpq_mat

from btquotient.arithmetic.integers import factor, prime_powers
from btquotient.arithmetic.notation import decimal
from btquotient.arithmetic.pickling import HoldsMatrices
from btquotient.arithmetic.rational import identity, select_rows
from btquotient.cocycles.space import CocycleSpace, Term, block_matrix
from btquotient.errors import BadInput, require_integer
from btquotient.quaternions.ideals import hecke_ideals, two_sided_ideal
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.principal import ideal_generators, odd_element


def translation_term(domain: FundamentalDomain, alpha: Element, orbit: int) -> Term:
    """(α·c)(e) = α·c(α⁻¹e) for an edge e of the domain, in terms of a value on the domain."""
    group = domain.group
    moved = group.move_edge(group.inverse(alpha), domain.edges[orbit].matrix)
    image, sign, gamma = domain.reduce_edge(moved)
    return image, sign, group.product(alpha, group.inverse(gamma))


def translation_sum(space: CocycleSpace, elements: Sequence[Element]) -> fmpq_mat:
    """The matrix of c ↦ Σ α·c. Only the edges that carry coordinates are visited."""
    domain, size = space.domain, space.n + 1
    needed = {orbit: k for k, orbit in enumerate(sorted({row // size for row in space.pivots}))}
    sums = [[translation_term(domain, alpha, orbit) for alpha in elements] for orbit in needed]
    rows = [needed[row // size] * size + row % size for row in space.pivots]
    return space.coordinates(select_rows(block_matrix(domain, space.n, sums), rows) * space.basis)


def coset_representatives(domain: FundamentalDomain, ell: int) -> list[Element]:
    """The α of T_ℓ or U_ℓ, for a prime ℓ."""
    if domain.group.level.discriminant % ell == 0:
        return [normalizer(domain, ell)]
    return ideal_generators(domain, hecke_ideals(domain.group.order, ell), ell)


def normalizer(domain: FundamentalDomain, q: int) -> Element:
    """The element that acts as w_q on the curve, for a prime power q dividing pN⁻N⁺ exactly."""
    if q == domain.group.p:
        return odd_element(domain)
    return ideal_generators(domain, [two_sided_ideal(domain.group.order, q)], q)[0]


class HeckeAlgebra(HoldsMatrices):
    """The operators on a space. Those at prime powers are computed once."""

    def __init__(self, space: CocycleSpace) -> None:
        self.space = space
        self.level = space.domain.group.level
        self._at_prime: dict[int, fmpq_mat] = {}
        self._involutions: dict[int, fmpq_mat] = {}

    def operator(self, m: int) -> fmpq_mat:
        """T_m for any m ≥ 1. At the primes of the level it is made of the U_q."""
        require_integer("the index of a Hecke operator", m, least=1)
        return self._product([self._at_prime_power(ell, e) for ell, e in factor(m).items()])

    def involution_on_curve(self, m: int) -> fmpq_mat:
        """The pull-back by w_m. Raises BadInput unless m divides pN⁻N⁺ exactly."""
        require_integer("the index of an Atkin-Lehner involution", m, least=1)
        conductor = self.level.conductor
        if conductor % m or gcd(m, conductor // m) > 1:
            shown = decimal(m)[:40]
            raise BadInput(f"W_{shown} does not exist: {shown} must divide {conductor} exactly")
        for q in prime_powers(m):
            if q not in self._involutions:
                w = normalizer(self.space.domain, q)
                self._involutions[q] = translation_sum(self.space, [w])
        return self._product([self._involutions[q] for q in prime_powers(m)])

    def atkin_lehner(self, m: int) -> fmpq_mat:
        """The classical W_m. It differs from w_m by a sign for each prime of pN⁻ in m."""
        on_curve = self.involution_on_curve(m)
        return -on_curve if len(factor(gcd(m, self.level.discriminant))) % 2 else on_curve

    def _at_prime_power(self, ell: int, exponent: int) -> fmpq_mat:
        space = self.space
        if ell not in self._at_prime:
            total = translation_sum(space, coset_representatives(space.domain, ell))
            self._at_prime[ell] = total * ell ** (space.n // 2)
        operator = self._at_prime[ell]
        scalar = ell ** (space.weight - 1) if self.level.conductor % ell else 0
        previous, current = identity(space.dimension), operator
        for _ in range(exponent - 1):
            previous, current = current, operator * current - previous * scalar
        return current

    def _product(self, matrices: Sequence[fmpq_mat]) -> fmpq_mat:
        # Always a copy: matrices are mutable, and the caller must not reach the cache.
        return fmpq_mat(reduce(mul, matrices)) if matrices else identity(self.space.dimension)
