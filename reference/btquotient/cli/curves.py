"""``btq equations``."""

from argparse import Namespace
from collections.abc import Iterable, Iterator

from btquotient.api import curves
from btquotient.api.curve import Curve
from btquotient.cli.common import abridged, emit, limits_of
from btquotient.cli.status import progress_bar
from btquotient.curves.models.local_points import SEARCH_HEIGHT
from btquotient.oracle.curve_documents import curve_document

_FORMATS = {
    "sage": (Curve.to_sage, "#"),
    "magma": (Curve.to_magma, "//"),
    "latex": (Curve.to_latex, "%"),
}
"""How each is written, and how a comment starts in it."""


def equations(options: Namespace) -> None:
    with progress_bar() as progress:
        curve = curves.equations(
            options.discriminant,
            options.level,
            quotient=options.quotient,
            cm=options.cm,
            prime=options.prime,
            limits=limits_of(options),
            progress=progress,
        )

    def lines() -> list[str]:
        if options.format == "text":
            return [*_summary(curve), *map(abridged, _cm_points(curve))]
        written, comment = _FORMATS[options.format]
        return [written(curve), *(f"{comment} {line}" for line in _cm_points(curve))]

    emit(options, lambda: curve_document(curve), lines)


def _cm_points(curve: Curve) -> Iterator[str]:
    if curve.cm:
        yield "Conjectural CM points, one from each Galois orbit. Each lies on the model:"
    for discriminant, points in curve.cm.items():
        written = list(map(str, points)) or ["there is none"]
        yield from (f"  {discriminant}: {text}" for text in written)


def _listed(values: Iterable[object]) -> str:
    return ", ".join(map(str, values))


def _summary(curve: Curve) -> Iterator[str]:
    yield f"{curve.name}, genus {curve.genus}: a conjectural {curve.model} model"
    yield from (f"  0 = {equation}" for equation in curve.equations)
    for q, images in curve.involutions.items():
        yield f"  w_{q}: ({_listed(curve.variables)}) -> ({_listed(images)})"
    if curve.bad_primes:
        yield f"Smooth, with good reduction outside {_listed(curve.bad_primes)}."
    elif curve.bad_primes is None:
        yield "Smooth. Its primes of bad reduction were not bounded."
    if curve.genus:
        yield f"Found from {curve.digits} digits at p = {curve.prime}."
        if curve.twist_primes:
            yield f"The twist was chosen by point counts at {_listed(curve.twist_primes)}."
        yield f"Its point counts agree with the Hecke traces at {_listed(curve.point_counts)}."
    if curve.reduction_primes:
        yield f"Its reduction agrees with the dual graph at {_listed(curve.reduction_primes)}."
    if curve.second_prime:
        yield f"It agrees with the curve as computed at p = {curve.second_prime}."
    yield from _established(curve)
    if curve.genus == 1 and "has_rational_point" not in curve.established:
        found = "A" if curve.has_rational_point else f"Up to height {SEARCH_HEIGHT}, no"
        yield f"{found} rational point was found on a conjectural quartic."


def _established(curve: Curve) -> Iterator[str]:
    yield "Established:"
    for p, graph in curve.dual_graphs.items():
        edges = _listed(
            f"{origin}-{target} ({length})" for origin, target, length in graph["edges"]
        )
        yield abridged(f"  The dual graph at {p}, with lengths: {edges or 'one vertex'}.")
    if curve.jacobian:
        yield f"  The Jacobian is {curve.jacobian}."
    if curve.no_local_points_at:
        places = _listed(curve.no_local_points_at)
        yield f"  There is no local point at {places}, so no rational one."
    elif "has_rational_point" in curve.established:
        yield "  There is a rational point."
    elif curve.genus == 1:
        yield "  There is a local point at every place."
