"""Hecke polynomials above weight 2, with no basis of cocycles: a twin of `cocycles.hecke`.

The cocycles are the kernel of the sum around each vertex, which maps the invariant functions on
edges onto those on vertices (see `fast.dimension`). So the polynomial of T_ℓ is a quotient of the
polynomials of two Brandt matrices. An echelon basis of that kernel has entries of thousands of
digits; the entries of a Brandt matrix are no larger than those of a few quaternions on V_n.

The involutions permute the edges, and the vertices. A function with given signs is known from its
value on one *leader* of each family that they permute, so each choice of signs is a small block.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from flint import fmpq_mat, fmpq_poly

from btquotient.arithmetic.integers import prime_powers
from btquotient.arithmetic.rational import beside, identity, kernel, select_rows, stack
from btquotient.cocycles.hecke import coset_representatives, normalizer, translation_term
from btquotient.cocycles.rational_form import rational_action
from btquotient.cocycles.space import Term
from btquotient.fast.charpoly import deligne_bound, integral_charpoly
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import EdgeOrbit, FundamentalDomain, VertexOrbit


def brandt_polynomial(domain: FundamentalDomain, weight: int, ell: int) -> fmpq_poly:
    """det(x - T_ℓ) in a weight above 2, for a prime ℓ that does not divide the level."""
    group, n = domain.group, weight - 2
    cosets = coset_representatives(domain, ell)
    involutions = [normalizer(domain, q) for q in prime_powers(group.level.conductor)]

    @cache
    def action(x: Element) -> fmpq_mat:
        return rational_action(group.order, x, n)

    @cache
    def on_edge(alpha: Element, orbit: int) -> Term:
        return translation_term(domain, alpha, orbit)

    @cache
    def on_vertex(alpha: Element, orbit: int) -> Term:
        moved = group.move_vertex(group.inverse(alpha), domain.vertices[orbit].matrix)
        image, gamma = domain.reduce_vertex(moved)
        return image, 1, group.product(alpha, group.inverse(gamma))

    def polynomial(functions: _Functions) -> fmpq_poly:
        total = fmpq_poly([1])
        for signs in product((1, -1), repeat=len(involutions)):
            block = functions.block(cosets, list(zip(involutions, signs, strict=True)))
            # Above weight 2 these functions are all cusp forms, so Deligne's bound holds.
            total *= integral_charpoly(block * ell ** (n // 2), deligne_bound(ell, weight))
        return total

    edges = _Functions(domain.edges, on_edge, action, n + 1)
    vertices = _Functions(domain.vertices, on_vertex, action, n + 1)
    return polynomial(edges) / polynomial(vertices)


@dataclass(frozen=True)
class _Family:
    """The functions with given signs on one family of orbits.

    ``values[i]`` has a column for each, with its value on orbit i. At the ``leader``, the rows
    ``pivots`` form the identity matrix.
    """

    leader: int
    pivots: list[int]
    values: dict[int, fmpq_mat]


@dataclass(frozen=True)
class _Functions:
    """The invariant functions on edges, or on vertices, whose values have that many entries."""

    orbits: Sequence[EdgeOrbit | VertexOrbit]
    translate: Callable[[Element, int], Term]
    """(α·f)(the representative of an orbit), in terms of a value on the domain."""
    action: Callable[[Element], fmpq_mat]
    size: int

    def block(self, cosets: Sequence[Element], signs: Sequence[tuple[Element, int]]) -> fmpq_mat:
        """The matrix of f ↦ Σ α·f, on the functions with w·f = sign·f for each pair (w, sign)."""
        families: list[_Family] = []
        for orbit in range(len(self.orbits)):
            if not any(orbit in family.values for family in families):
                families.append(self._family(orbit, signs))
        return stack([self._rows(family, families, cosets) for family in families])

    def _family(self, leader: int, signs: Sequence[tuple[Element, int]]) -> _Family:
        """Spread the value at the leader. Two ways to one orbit give a condition on that value."""
        one = identity(self.size)
        conditions = [self.action(s) - one for s in self.orbits[leader].stabilizer]
        spread = {leader: one}
        for w, wanted in signs:
            for orbit, value in list(spread.items()):
                # wanted·f(orbit) = (w·f)(orbit) = sign·x·f(image)
                image, sign, x = self.translate(w, orbit)
                at_image = self.action(x).solve(value) * (wanted * sign)
                if spread.setdefault(image, at_image) != at_image:
                    conditions.append(spread[image] - at_image)
        basis, pivots = kernel(stack(conditions))
        return _Family(leader, pivots, {orbit: value * basis for orbit, value in spread.items()})

    def _rows(
        self, family: _Family, families: Sequence[_Family], cosets: Sequence[Element]
    ) -> fmpq_mat:
        """The rows of a block that belong to one family."""
        terms = [self.translate(alpha, family.leader) for alpha in cosets]
        parts = []
        for source in families:
            part = fmpq_mat(self.size, len(source.pivots))
            for image, sign, x in terms:
                if image in source.values:
                    part += self.action(x) * source.values[image] * sign
            parts.append(part)
        return select_rows(beside(parts), family.pivots)
