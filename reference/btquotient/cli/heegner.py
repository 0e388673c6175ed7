"""``btq heegner``."""

from argparse import Namespace
from collections.abc import Iterator
from fractions import Fraction

from btquotient.api.heegner import HeegnerPoint, heegner_point
from btquotient.arithmetic.notation import decimal, polynomial_text
from btquotient.cli.common import abridged, emit, limits_of
from btquotient.cli.status import progress_bar
from btquotient.curves.quotients import Quotient
from btquotient.oracle.curve_documents import heegner_document


def heegner(options: Namespace) -> None:
    with progress_bar() as progress:
        found = heegner_point(
            options.curve,
            options.disc,
            prime=options.prime,
            limits=limits_of(options),
            progress=progress,
        )
    emit(options, lambda: heegner_document(found), lambda: map(abridged, _summary(found)))


def _invariants(coefficients: tuple[Fraction | int, ...]) -> str:
    return f"[{', '.join(map(decimal, coefficients))}]"


def _summary(found: HeegnerPoint) -> Iterator[str]:
    yield f"The Heegner point of discriminant {found.discriminant} on {_invariants(found.curve)}"
    yield f"  The ring class field: {polynomial_text(found.field, 't')} = 0"
    if found.point is None:
        yield "  The point is torsion."
    else:
        yield from (
            f"  {c} = {polynomial_text(z, 't')}" for c, z in zip("xy", found.point, strict=True)
        )
    yield f"  Its trace to Q(sqrt({found.discriminant})) is {found._trace_text()}."
    source = Quotient(*found.shimura_curve)
    yield f"It is {found.multiple}(z - xi), for a CM point z of {source} and the Hodge class xi,"
    optimal, degree = _invariants(found.optimal_curve), found.isogeny_degree
    yield f"carried from the optimal curve {optimal} by an isogeny of degree {degree}."
    yield f"That rests on {found.digits} digits at p = {found.prime}, and so is conjectural."
    if found.point:
        yield "Checked exactly: each point shown is on the curve, and has infinite order."
