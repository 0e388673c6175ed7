"""The module in which cocycles take their values: V_n ⊗ χ, as a vector space over Q.

χ is an even Dirichlet character modulo N⁺, and λ: R → Z/N⁺ an orientation. A quaternion x acts as
χ(λ(x)) times its action on V_n. A vector lists the n + 1 entries of the rational form, and for each
the coefficients of 1, ζ, ζ², ... in Q(χ). With the trivial character, this is V_n itself.

Scalars no longer act trivially: d acts as χ(d), and that makes χ the character of the classical
forms. But elements are stored only up to powers of p. So x stands for x/p^m, whose norm has
valuation 0 or 1 at p. Any other multiple would twist the Hecke operators by a power of χ(p).
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import mul

from flint import fmpq_mat

from btquotient.arithmetic.characters import Character
from btquotient.cocycles.rational_form import rational_action
from btquotient.quaternions.order import Element
from btquotient.quaternions.orientation import orientation
from btquotient.quotient.group import Group


@dataclass(frozen=True)
class Coefficients:
    """V_n ⊗ χ, with its action of Γ and of the elements that make the Hecke operators."""

    group: Group
    n: int
    character: Character

    @property
    def dimension(self) -> int:
        return (self.n + 1) * self.character.degree

    def action(self, x: Element) -> fmpq_mat:
        """The matrix of an x for which λ(x) is prime to the conductor of χ."""
        untwisted = rational_action(self.group.order, x, self.n)
        if self.character.is_trivial:
            return untwisted
        scale = pow(self.group.p, -self.group.depth(x), self.character.conductor)
        entry = scale * sum(map(mul, x, self._orientation))
        return _tensor(untwisted, self.character.root_of_unity(self.character.exponent(entry)))

    @cached_property
    def _orientation(self) -> tuple[int, ...]:
        return orientation(self.group.order, self.character.conductor)


def _tensor(outer: fmpq_mat, inner: fmpq_mat) -> fmpq_mat:
    """Kronecker's product: each entry of ``outer`` becomes that multiple of ``inner``."""
    rows = product(outer.tolist(), inner.tolist())
    return fmpq_mat([[a * b for a in first for b in second] for first, second in rows])
