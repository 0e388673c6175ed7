"""Harmonic cocycles, Hecke operators and eigenforms."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq_mat

from btquotient.api.conversions import (
    CurveLike,
    MatrixLike,
    Rows,
    integer_coefficients,
    to_curve,
    to_discs,
    to_function,
)
from btquotient.api.domains import Domain, to_domain
from btquotient.api.eigenforms import Eigenform, hecke_index
from btquotient.api.limits import Limits, digit_count
from btquotient.api.operators import Operator
from btquotient.api.results import Result
from btquotient.api.single_cocycle import Cocycle, cocycles_of, columns_of
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.integers import is_prime
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.rational import (
    characteristic_polynomial,
    fraction_rows,
    identity,
    image,
    rational_matrix,
)
from btquotient.cocycles import distributions
from btquotient.cocycles.dimension import dimension
from btquotient.cocycles.eigenforms import HeckeOrbit, hecke_orbits, rational_eigenform
from btquotient.cocycles.elliptic import EllipticCurve, eigenform_of_curve, minimal_model
from btquotient.cocycles.hecke import HeckeAlgebra
from btquotient.cocycles.space import cocycle_space
from btquotient.errors import BadInput, BtqError
from btquotient.fast.cocycles import padic_cocycles
from btquotient.fast.hecke import graph_polynomial, hecke_polynomial
from btquotient.inputs.containers import as_list, as_pairs
from btquotient.inputs.kinds import as_instance
from btquotient.inputs.numbers import (
    IntegerLike,
    RationalLike,
    as_integer,
    as_rational,
    unless_plain_float,
)
from btquotient.interchange.system import System
from btquotient.tree.ends import Disc


class Cocycles(Result):
    """The space C_h(Γ, V_{weight-2}) with an exact basis, made by `harmonic_cocycles`.

    `basis` and `hecke` give objects. The other methods give plain matrices, as lists of rows of
    fractions. Operators act on columns of coordinates. Values are in the rational form of V_n, with
    one column for each cocycle of the basis.
    """

    def __init__(self, domain: Domain, weight: IntegerLike, exact: bool) -> None:
        self.domain, self.weight = to_domain(domain), as_integer("the weight", weight)
        self._exact, self._limits = bool(exact), domain._limits
        self.dimension = admissible_dimension(Level(*domain.level), self.weight, self._limits)

    @cached_property
    def _hecke(self) -> HeckeAlgebra:
        return HeckeAlgebra(cocycle_space(self.domain._domain, self.weight))

    @cached_property
    def _orbits(self) -> list[HeckeOrbit]:
        self._limits.require("eigenform_dimension", self.dimension)
        return hecke_orbits(self._hecke)

    @cached_property
    def basis(self) -> tuple[Cocycle, ...]:
        """The cocycles c0, c1, ..."""
        return cocycles_of(self, identity(self.dimension))

    def cocycle(self, coordinates: Sequence[RationalLike]) -> Cocycle:
        """The cocycle with these coordinates in the basis."""
        given = [as_rational("a coordinate", x) for x in as_list("the coordinates", coordinates)]
        if len(given) != self.dimension:
            raise BadInput(f"a cocycle has {self.dimension} coordinates, not {len(given)}")
        return Cocycle(self, tuple(map(Fraction, given)))

    def span(self, cocycles: Iterable[Cocycle]) -> tuple[Cocycle, ...]:
        """The echelon basis of their span. So equal subspaces give equal tuples."""
        return cocycles_of(self, image(columns_of(self, cocycles))[0])

    def hecke(self, m: IntegerLike) -> Operator:
        """T_m in the classical normalisation, for any m ≥ 1. At a prime of the level it is U_m."""
        m = hecke_index(m, self._limits)
        return Operator(self, self._hecke.operator(m))

    def involution(self, m: IntegerLike, *, on_curve: bool = False) -> Operator:
        """The classical W_m; or, ``on_curve``, the pull-back by w_m on the Shimura curve."""
        m, hecke = as_integer("the index of an Atkin-Lehner involution", m), self._hecke
        return Operator(self, hecke.involution_on_curve(m) if on_curve else hecke.atkin_lehner(m))

    def values(self, edge: MatrixLike) -> Rows:
        """The values of the basis on any ordered edge of the tree."""
        return fraction_rows(self._hecke.space.values(self.domain.tree.normalize_edge(edge)))

    def measure(self, discs: Iterable[Disc]) -> Rows:
        """The measures of a finite union of discs."""
        listed = to_discs(discs)
        return fraction_rows(distributions.measure(self._hecke.space, listed))

    def coordinates(self, mu: Callable[[Disc], Sequence[RationalLike]]) -> tuple[Fraction, ...]:
        """The coordinates of the cocycle of an invariant distribution. Raises BadInput if none."""
        mu, name = to_function("the distribution", mu), "the measure of a disc"

        def column(disc: Disc) -> fmpq_mat:
            entries = [as_rational(f"an entry of {name}", x) for x in as_list(name, mu(disc))]
            if len(entries) != self.weight - 1:
                raise BadInput(f"{name} has {self.weight - 1} entries, not {len(entries)}")
            return rational_matrix([entries]).transpose()

        found = distributions.cocycle_of_distribution(self._hecke.space, column)
        return fraction_rows(found.transpose())[0]

    def padic_basis(self, digits: IntegerLike) -> list[list[Ball]]:
        """Another basis, found modulo p^digits: g⁻¹·c(g·e₀) for each edge g, in n + 1 rows each."""
        digits = digit_count(digits, self._limits)
        return padic_cocycles(self.domain._domain, self.weight, digits).rows()

    def hecke_matrix(self, m: IntegerLike) -> Rows:
        """The rows of `hecke`."""
        return self.hecke(m).matrix()

    def hecke_polynomial(self, m: IntegerLike) -> list[int]:
        """The characteristic polynomial of T_m, constant first."""
        m = hecke_index(m, self._limits)
        if self._exact:
            return integer_coefficients(characteristic_polynomial(self._hecke.operator(m)))
        if self.weight == 2 and is_prime(m) and Level(*self.domain.level).conductor % m:
            return integer_coefficients(graph_polynomial(self.domain._domain, m))
        return integer_coefficients(hecke_polynomial(self._hecke, m))

    def atkin_lehner(self, m: IntegerLike, *, on_curve: bool = False) -> Rows:
        """The rows of `involution`."""
        return self.involution(m, on_curve=on_curve).matrix()

    def eigenforms(self) -> list[Eigenform]:
        """The Hecke orbits, old ones first."""
        return [Eigenform(self, orbit) for orbit in self._orbits]

    def eigenform(self, eigenvalues: Mapping[Any, RationalLike]) -> Eigenform:
        """The rational eigenform with these a_ℓ. Raises BadInput unless there is exactly one."""
        return self._eigenform(eigenvalues, if_none=BadInput)

    def _eigenform(self, eigenvalues: object, if_none: type[BtqError]) -> Eigenform:
        table: dict[int, int | Fraction] = {}
        for key, value in as_pairs("the eigenvalues", eigenvalues):
            ell = hecke_index(key, self._limits)
            a = as_rational(f"the eigenvalue a_{ell}", unless_plain_float(value))
            if table.setdefault(ell, a) != a:
                raise BadInput(f"the eigenvalue a_{ell} is given twice, with two values")
        return Eigenform(self, rational_eigenform(self._orbits, table, if_none))

    def eigenform_of_curve(self, coefficients: CurveLike) -> Eigenform:
        """The eigenform of an elliptic curve over Q, in any model. Raises BadInput if none.

        Give [a1, a2, a3, a4, a6] or [a4, a6], or a curve of Sage's or PARI's.
        """
        minimal, conductor = self._minimal_model(to_curve(coefficients))
        return Eigenform(self, eigenform_of_curve(self._orbits, minimal, conductor))

    def _minimal_model(self, curve: EllipticCurve) -> tuple[list[int], int]:
        """With the conductor. Raises BadInput unless the curve's form is in this space."""
        if self.weight != 2:
            raise BadInput(f"an elliptic curve has weight 2, and this space has {self.weight}")
        return minimal_model(curve, Level(*self.domain.level))

    @property
    def _key(self) -> tuple[object, ...]:
        return self.domain, self.weight

    @property
    def _title(self) -> str:
        """Its name, in the text of what belongs to it."""
        return f"{self.domain.level}, weight {self.weight}"

    def _made_in(self, system: System) -> Any:
        return system.matrix(fraction_rows(self._hecke.space.basis.transpose()))

    def _latex_(self) -> str:
        name = rf"C_h\left(\Gamma{self.domain.level}, V_{{{self.weight - 2}}}\right)"
        return rf"{name} \cong \mathbf{{Q}}^{{{self.dimension}}}"

    def __contains__(self, other: object) -> bool:
        return isinstance(other, Cocycle) and other.space == self

    def __repr__(self) -> str:
        return f"<Cocycles {self.domain.level}: weight {self.weight}, dimension {self.dimension}>"


def harmonic_cocycles(domain: Domain, weight: IntegerLike = 2, *, exact: bool = False) -> Cocycles:
    """The cocycles of an even weight. With ``exact``, they and their forms use no fast path."""
    return Cocycles(domain, weight, exact)


def admissible_dimension(level: Level, weight: int, limits: Limits) -> int:
    """The dimension, by formula. Raises BadInput for a bad weight, or one past the limits."""
    size = dimension(level, weight)
    limits.require("weight", weight)
    limits.require("dimension", size)
    return size


def to_cocycles(given: object) -> Cocycles:
    return as_instance("the space", given, Cocycles, "make one with btq.harmonic_cocycles(domain)")
