"""Equations of Shimura curves."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd
from typing import Any

from btquotient.api import results
from btquotient.api.cocycles import harmonic_cocycles
from btquotient.api.conversions import to_function
from btquotient.api.domains import domain
from btquotient.api.integrals import limited_forms
from btquotient.api.limits import DEFAULT_LIMITS, Limits, to_limits
from btquotient.arithmetic.integers import factor, prime_powers
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.notation import brief
from btquotient.curves import notation
from btquotient.curves.equations import find_equations, lifting_cost
from btquotient.curves.models import HyperellipticModel
from btquotient.errors import BadInput, Undecided
from btquotient.inputs.numbers import IntegerLike, as_integer, unless_plain_float
from btquotient.interchange.system import System
from btquotient.progress import Progress, silent
from btquotient.quotient.formulas import genus


@dataclass(frozen=True, repr=False)
class Curve:
    """A *conjectural* model over Q of the Shimura curve X₀^D(N), made by `equations`.

    That it is a smooth curve of the right genus, with good reduction outside ``bad_primes``, is
    established exactly. That it is the Shimura curve rests on p-adic digits and point counts.
    """

    discriminant: int
    level: int
    genus: int
    model: str
    """``"canonical"``, ``"hyperelliptic"`` or ``"conic-cover"``."""
    variables: list[str]
    equations: list[str]
    """Polynomials that vanish on the curve, in Python's syntax."""
    f: list[int] | None
    """For a model y² = f(x), the coefficients of f, constant first."""
    involutions: dict[int, list[str]]
    """For each prime power q of DN, the images of the variables under w_q."""
    bad_primes: list[int]
    """Every prime at which this model may be singular."""
    prime: int
    """The prime at which the curve was uniformised."""
    digits: int
    """The p-adic digits that were used."""
    cm_discriminant: int
    """The discriminant of the CM point that gave the rational coordinates."""
    twist_primes: list[int]
    """The primes whose point counts chose the twist."""
    point_counts: dict[int, int]
    """The points of the model at other primes. They all agree with the Hecke traces."""

    def to_sympy(self) -> list[Any]:
        """The equations as SymPy expressions."""
        return list(results.to_sympy(self))

    def to_sage(self) -> str:
        """Sage input that defines the curve as C. For the curve itself, call `btq.to_sage`."""
        if self.f:
            return f"# {self._title}\nR.<x> = QQ[]\nC = HyperellipticCurve({self._right_side})"
        ring = f"# {self._title}\nR.<{', '.join(self.variables)}> = QQ[]\n"
        if self.model == "canonical":
            return f"{ring}C = Curve([{self._listed}], ProjectiveSpace(R))"
        note = f"# The chart x2 = 1; y has weight {(self.genus + 1) // 2}"
        return f"{ring}{note}\nC = Curve([{self._listed}, x2 - 1], AffineSpace(R))"

    def to_magma(self) -> str:
        """Magma input that defines the curve as C."""
        if self.f:
            ring = "R<x> := PolynomialRing(Rationals());"
            return f"// {self._title}\n{ring}\nC := HyperellipticCurve({self._right_side});"
        shape = self.genus - 1 if self.model == "canonical" else [1, 1, 1, (self.genus + 1) // 2]
        space = f"P<{', '.join(self.variables)}> := ProjectiveSpace(Rationals(), {shape});"
        return f"// {self._title}\n{space}\nC := Curve(P, [{self._listed}]);"

    def to_pari(self) -> str:
        """The equations as a vector, in GP's language."""
        return results.to_pari(self)

    def to_latex(self) -> str:
        """The equations, as the body of a display."""
        return str(results.to_latex(self))

    def _made_in(self, system: System) -> Any:
        return system.curve(self.model, self.variables, self.equations)

    def _latex_(self) -> str:
        title = rf"\text{{A conjectural model of }} X_0^{{{self.discriminant}}}({self.level})"
        return rf"\begin{{gathered}} {title} \\ {self.to_latex()} \end{{gathered}}"

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"

    def __repr__(self) -> str:
        name, shown = f"X_0^{self.discriminant}({self.level})", brief(self._listed)
        return f"<Curve {name}, genus {self.genus}, conjectural {self.model} model: {shown}>"

    def __hash__(self) -> int:
        return hash(tuple(self.equations))

    @property
    def _title(self) -> str:
        return (
            f"A conjectural model of X_0^{self.discriminant}({self.level}), of genus {self.genus}"
        )

    @property
    def _listed(self) -> str:
        return ", ".join(self.equations).replace("**", "^")

    @property
    def _right_side(self) -> str:
        return self.equations[-1].removeprefix("y**2 - (").removesuffix(")").replace("**", "^")


def equations(
    discriminant: IntegerLike,
    level: IntegerLike = 1,
    *,
    prime: IntegerLike | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = silent,
) -> Curve:
    """A conjectural model of X₀^D(N), uniformised at the cheapest prime of D that works.

    Raises BadInput if there is no such curve, or its genus is below 2 or past the limit; and
    Undecided, with the reason, if no model is found or the evidence is against it.
    """
    discriminant, level = as_integer("D", discriminant, least=1), as_integer("N", level, least=1)
    limits, progress = to_limits(limits), to_function("progress", progress)
    levels = uniformisations(discriminant, level)
    if prime is not None:
        prime = as_integer("the prime", unless_plain_float(prime))
        levels = [candidate for candidate in levels if candidate.p == prime]
    if not levels:
        raise BadInput(f"the prime given is not one of those of D = {discriminant}")
    if (size := genus(levels[0])) < 2:
        raise BadInput(f"X_0^{discriminant}({level}) has genus {size}, and so no canonical map")
    limits.require("genus", size)
    failures = []
    for candidate in sorted(levels, key=lifting_cost):
        try:
            return _curve(candidate, limits, progress)
        except Undecided as failure:
            failures.append(f"at p = {candidate.p}, {failure}")
    raise Undecided("; ".join(failures))


def uniformisations(discriminant: int, level: int) -> list[Level]:
    """The levels (p, D/p, N). Raises BadInput unless X₀^D(N) is a Shimura curve."""
    exponents = factor(discriminant)
    if discriminant == 1:
        raise BadInput("D = 1 gives a modular curve, which has no p-adic uniformisation")
    if max(exponents.values()) > 1 or len(exponents) % 2:
        raise BadInput(f"D = {discriminant} is not a product of an even number of distinct primes")
    if gcd(discriminant, level) > 1:
        raise BadInput(f"D = {discriminant} and N = {level} are not coprime")
    return [Level(p, discriminant // p, level) for p in exponents]


def curves_up_to(largest_genus: int) -> Iterator[tuple[int, int]]:
    """Every (D, N) of genus from 2 to the bound, by genus.

    With r primes in DN, each e_k is at most 2^r, and the mass is at least φ(DN)/12. So the genus is
    at least 1 + (φ(DN) - 7·2^r)/12, which outgrows the bound before DN reaches the limit here.
    """
    found, limit = [], 60 * largest_genus + 2400
    for d in range(6, limit):
        if max(factor(d).values()) == 1 and len(factor(d)) % 2 == 0:
            coprime = (n for n in range(1, limit // d + 1) if gcd(d, n) == 1)
            found += [(genus(uniformisations(d, n)[0]), d, n) for n in coprime]
    return ((d, n) for g, d, n in sorted(found) if 2 <= g <= largest_genus)


def _curve(level: Level, limits: Limits, progress: Progress) -> Curve:
    hecke = harmonic_cocycles(domain(level.p, level.n_minus, level.n_plus, limits=limits))._hecke
    found = find_equations(limited_forms(hecke.space, limits, progress), hecke, limits.digits)
    model = found.model
    return Curve(
        discriminant=level.discriminant,
        level=level.n_plus,
        genus=model.genus,
        model=notation.kind(model),
        variables=notation.variables(model),
        equations=notation.equations(model),
        f=list(model.f) if isinstance(model, HyperellipticModel) else None,
        involutions=dict(
            zip(prime_powers(level.conductor), notation.involutions(model), strict=True)
        ),
        bad_primes=found.bad_primes,
        prime=level.p,
        digits=found.digits,
        cm_discriminant=found.cm_discriminant,
        twist_primes=found.twist_primes,
        point_counts=found.point_counts,
    )
