"""From a CM point to a divisor of degree 0. A Shimura curve has no cusp to subtract.

Take an operator θ that kills the degree, and multiplies the curve's form by n. Then θz is a divisor
of degree 0, defined over the same field as z. Its image in the elliptic curve is n times that of
z - ξ, where ξ is the Hodge class, of degree 1. There are two kinds of θ:

- 1 - w, for an involution that negates the form, has n = 2;
- ℓ + 1 - T_ℓ, for a good prime ℓ, has for n the number of points modulo ℓ.

Heights grow as n², and the time as their cube. So we combine these, to reach the gcd of their n.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from btquotient.analytic.cm import Embedding
from btquotient.analytic.points import Point, moved
from btquotient.arithmetic.integers import bezout, factor, primes_below
from btquotient.cocycles.hecke import coset_representatives, normalizer
from btquotient.curves.models.small_genus import EllipticModel
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain

PRIME_BOUND = 30
"""The ℓ are the good primes below this."""


class Operator(NamedTuple):
    """z ↦ Σ (z - α⁻¹z), over some elements α. It multiplies the form by the ``eigenvalue``."""

    elements: Sequence[Element]
    eigenvalue: int


class Projector(NamedTuple):
    """Σ coefficient·operator, which multiplies the form by the ``multiple``."""

    operators: list[Operator]
    coefficients: list[int]
    multiple: int

    def paths(self, domain: FundamentalDomain, z: Embedding) -> Iterator[tuple[Point, int]]:
        """The divisor of z, as the starts of paths that end at z, each with its multiplicity."""
        group = domain.group
        for operator, coefficient in zip(self.operators, self.coefficients, strict=True):
            for x in map(group.inverse, operator.elements if coefficient else ()):
                _, to_domain = domain.reduce_vertex(group.move_vertex(x, z.vertex))  # a short path
                yield moved(group, group.product(to_domain, x), z), coefficient


def projector(domain: FundamentalDomain, curve: EllipticModel) -> Projector:
    """The first involution that negates the form, and each ℓ in turn that lowers the gcd."""
    level, operators = domain.group.level, list[Operator]()
    for q, e in factor(level.conductor).items():
        if not operators and curve.involution_sign(q, level.discriminant) < 0:
            operators.append(Operator([normalizer(domain, q**e)], 2))
    for ell in primes_below(PRIME_BOUND, level.conductor):
        so_far, points = gcd(*(x.eigenvalue for x in operators)), curve.point_count(ell)
        if gcd(so_far, points) != so_far:
            operators.append(Operator(coset_representatives(domain, ell), points))
    eigenvalues = [x.eigenvalue for x in operators]
    return Projector(operators, bezout(eigenvalues), gcd(*eigenvalues))
