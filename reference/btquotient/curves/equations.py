"""Equations for X₀^D(N), from its forms at one prime of D. They are conjectural.

The steps: rational coordinates on a twist (`frame`), the relations among them (`relations`,
`hyperelliptic`), the twist undone (`twist`, `descent`), smaller coefficients (`minimal`), and
evidence that had no part in any of those.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, product
from math import log2

from btquotient.analytic.cm import Embedding
from btquotient.analytic.forms import RigidForms
from btquotient.arithmetic.balls import generator
from btquotient.arithmetic.integers import factor, primes
from btquotient.arithmetic.level import Level
from btquotient.cocycles.hecke import HeckeAlgebra
from btquotient.curves.descent import reduced, smallest, twisted_by
from btquotient.curves.frame import Block, Frame, base_points, hecke_blocks
from btquotient.curves.hyperelliptic import twisted_model
from btquotient.curves.minimal import minimal_model
from btquotient.curves.models import CanonicalModel, HyperellipticModel, Model
from btquotient.curves.relations import canonical_ideal
from btquotient.curves.twist import expected_count, identify_twist, sign
from btquotient.errors import InsufficientPrecision, Undecided
from btquotient.quotient.formulas import edge_count, genus

EVIDENCE_PRIMES = 10
_FIRST_BITS = 96


@dataclass(frozen=True, eq=False)
class Equations:
    """A model, shown to be a smooth curve of the right genus, and how it was found and tested."""

    model: Model
    bad_primes: list[int]
    digits: int
    cm_discriminant: int
    twist_primes: list[int]
    point_counts: dict[int, int]


def lifting_cost(level: Level) -> float:
    """The relative time that a lift of a few hundred bits takes at this prime."""
    p, edges, digits = level.p, edge_count(level), 200 / log2(level.p)
    return edges * digits**2 * (20 * p + min(p, edges) * digits * genus(level) / 8)


def find_equations(forms: RigidForms, hecke: HeckeAlgebra, most_digits: int) -> Equations:
    """Raises Undecided, with the reason, rather than return a model that the evidence fails."""
    level, blocks = hecke.level, hecke_blocks(hecke)
    first, *finer = precision_schedule(level.p, most_digits)
    base, coarsest = _base_point(forms, blocks, first)
    for frame in chain([coarsest], (Frame(forms, blocks, base, digits) for digits in finer)):
        if twisted := _twisted_curve(frame, blocks):
            break
    else:
        raise Undecided(f"{most_digits} digits did not determine the equations; raise --max-digits")
    forms.progress("finding the twist", 0, 3)
    twist, used = identify_twist(
        hecke,
        blocks,
        base.discriminant,
        lambda ell, w: _local_twist(twisted, ell, w).smooth_count(ell),
    )
    forms.progress("reducing the model", 1, 3)
    model = twisted_by(twisted, twist)
    if isinstance(model, CanonicalModel):
        model = minimal_model(model, [block.regular_representation() for block in blocks])
    else:
        model = smallest(model)
    forms.progress("checking the model", 2, 3)
    bad = model.bad_primes(list(factor(level.conductor)))
    counts = _checked_counts(model, hecke, blocks, {*bad, *used})
    return Equations(model, bad, frame.digits, base.discriminant, used, counts)


def precision_schedule(p: int, most: int) -> Iterator[int]:
    """The digits to try in turn. No bound on the coefficients is known, so none is proved enough.

    Each try has half as many again, so that the failures cost about as much as the last one.
    """
    digits = int(_FIRST_BITS / log2(p)) + 1
    while digits < most:
        yield digits
        digits += digits // 2 + 1
    yield most


def _base_point(forms: RigidForms, blocks: Sequence[Block], digits: int) -> tuple[Embedding, Frame]:
    """The first that gives coordinates, with those coordinates."""
    for base in base_points(forms.space.domain):
        try:
            return base, Frame(forms, blocks, base, digits)
        except InsufficientPrecision:
            continue
    raise Undecided(
        "no CM point is rational on the Atkin-Lehner quotient, fixed by no involution, "
        "and able to tell the forms apart"
    )


def _twisted_curve(
    frame: Frame, blocks: Sequence[Block]
) -> CanonicalModel | HyperellipticModel | None:
    # By Ogg, the hyperelliptic involution of a Shimura curve is in W; it negates every form.
    group = range(2 ** len(blocks[0].character))
    hyperelliptic = any(all(sign(block.character, w) < 0 for block in blocks) for w in group)
    ideal = canonical_ideal(frame, hyperelliptic)
    if ideal is None:
        return None
    if not hyperelliptic:
        return CanonicalModel(ideal, frame.characters)
    model = twisted_model(frame, ideal)
    return reduced(model) if model else None


def _local_twist(model: Model, ell: int, w: int) -> Model:
    """A model that, modulo an odd prime ℓ, is the quadratic twist by w."""
    return twisted_by(model, {generator(ell)[1]: w}) if w else model


def _checked_counts(
    model: Model, hecke: HeckeAlgebra, blocks: Sequence[Block], excluded: set[int]
) -> dict[int, int]:
    """#X(F_ℓ) = ℓ + 1 - tr T_ℓ, at primes that did not choose the twist.

    At the last three, the twist by each basic involution is counted too, which tests those.
    """

    def check(ell: int, w: int, count: int | None) -> None:
        if count not in (None, expected := expected_count(hecke, blocks, ell, w)):
            raise Undecided(f"the evidence fails: {count} points over F_{ell}, not {expected}")

    counts = ((ell, model.point_count(ell)) for ell in primes() if ell not in excluded)
    found = dict(
        islice(((ell, count) for ell, count in counts if count is not None), EVIDENCE_PRIMES)
    )
    for ell, count in found.items():
        check(ell, 0, count)
    for ell, i in product(list(found)[-3:], range(len(blocks[0].character))):
        check(ell, 1 << i, _local_twist(model, ell, 1 << i).smooth_count(ell))
    return found
