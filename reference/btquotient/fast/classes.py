"""The orbit of a vertex by one dictionary lookup, with which `fast.domain` needs no Hom_Γ.

The vertex v is the right ideal I of the x in R with ι(x) in v·M₂(Z_p), of norm det v. Two
vertices of one parity are equivalent exactly if their ideals are in the same class. For a in I,
the ideal ā·I/nrd(I) is in the class of I, and if two such agree, ā·I/nrd(I) = b̄·I'/nrd(I'),
then b·ā takes I to I'. Shortest vectors a make this a finite set of keys for each class.
"""

from typing import NamedTuple

from flint import fmpz, fmpz_mat

from btquotient.arithmetic.lattices import multiples, rows
from btquotient.quaternions.order import Element, Order, projective

Key = tuple[int | fmpz, ...]


class Ideal(NamedTuple):
    """A right ideal of p-power norm, by a reduced basis, and the parity of its vertex."""

    basis: fmpz_mat
    norm: int
    parity: int


class ClassTable:
    """The ideal classes met so far, in the order in which they were met."""

    def __init__(self, order: Order) -> None:
        self.ideals: list[Ideal] = []
        self.stabilizers: list[tuple[Element, ...]] = []
        self._order = order
        self._known: dict[Key, tuple[int, fmpz_mat]] = {}  # a class, and the map a ↦ b·ā
        units = multiples(1)
        self._conjugates = [order.conjugate(x) for x in units]
        self._conjugate_times = fmpz_mat(
            [[c for y in units for c in order.product(x, y)] for x in self._conjugates]
        )
        self._first_row = fmpz_mat([[1, 0, 0, 0]])

    def locate(self, ideal: Ideal) -> tuple[int, Element]:
        """The class of an ideal, which may be a new one, and a γ that takes it there."""
        a = self._first_row * ideal.basis
        key = self._key(ideal, a)
        if key not in self._known:
            self._learn(ideal, a, key)
        index, carry = self._known[key]
        if self.ideals[index] is ideal:
            return index, projective(self._order.one)
        return index, projective([int(c) for c in (a * carry).entries()])

    def _key(self, ideal: Ideal, a: fmpz_mat) -> Key:
        multiplication = fmpz_mat(4, 4, (a * self._conjugate_times).entries())
        return ideal.parity, *(ideal.basis * multiplication / ideal.norm).hnf().entries()

    def _learn(self, ideal: Ideal, a: fmpz_mat, key: Key) -> None:
        """Decide the class from the true shortest vectors, of which LLL's a need not be one."""
        order, (first,) = self._order, rows(a)
        short = order.up_to_norm(ideal.basis, order.norm(first))
        least = min(map(order.norm, short))
        keys = {x: self._key(ideal, fmpz_mat([list(x)])) for x in short if order.norm(x) == least}
        shortest, canonical = next(iter(keys.items()))
        if canonical not in self._known:
            inverse = order.conjugate(shortest)
            units = (order.product(x, inverse) for x in keys if keys[x] == canonical)
            for x in keys:
                self._known[keys[x]] = len(self.ideals), self._carry(x)
            self.ideals.append(ideal)
            self.stabilizers.append(tuple(sorted(map(projective, units))))
        index, carry = self._known[canonical]
        (gamma,) = rows(fmpz_mat([list(shortest)]) * carry)
        self._known[key] = index, self._carry(projective(order.product(gamma, first)))

    def _carry(self, b: Element) -> fmpz_mat:
        return fmpz_mat([list(self._order.product(b, x)) for x in self._conjugates])
