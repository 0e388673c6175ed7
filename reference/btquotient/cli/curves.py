"""``btq equations`` and ``btq atlas``."""

from argparse import Namespace
from collections.abc import Iterable, Iterator

from btquotient.api import curves
from btquotient.cli.common import emit, limits_of, write_file
from btquotient.cli.status import progress_bar
from btquotient.errors import Undecided
from btquotient.files import require_writable
from btquotient.oracle.documents import Document, document, dumps, integers


def curve_document(curve: curves.Curve) -> Document:
    return document(
        "equations",
        D=curve.discriminant,
        N=curve.level,
        genus=curve.genus,
        conjectural=True,
        model=curve.model,
        variables=curve.variables,
        equations=curve.equations,
        **({"f": integers(curve.f)} if curve.f else {}),
        involutions={str(q): images for q, images in curve.involutions.items()},
        bad_primes=integers(curve.bad_primes),
        evidence={
            "smooth": True,
            "prime": curve.prime,
            "digits": curve.digits,
            "cm_discriminant": curve.cm_discriminant,
            "twist_primes": curve.twist_primes,
            "point_counts": {str(ell): count for ell, count in curve.point_counts.items()},
        },
        sage=curve.to_sage(),
        magma=curve.to_magma(),
        latex=curve.to_latex(),
    )


def equations(options: Namespace) -> None:
    with progress_bar() as progress:
        curve = curves.equations(
            options.discriminant,
            options.level,
            prime=options.prime,
            limits=limits_of(options),
            progress=progress,
        )
    formats = {"sage": curve.to_sage, "magma": curve.to_magma, "latex": curve.to_latex}
    emit(
        options,
        lambda: curve_document(curve),
        lambda: _summary(curve) if options.format == "text" else [formats[options.format]()],
    )


def _summary(curve: curves.Curve) -> Iterator[str]:
    def listed(values: Iterable[object]) -> str:
        return ", ".join(map(str, values))

    name = f"X_0^{curve.discriminant}({curve.level})"
    yield f"{name}, genus {curve.genus}: a conjectural {curve.model} model"
    yield from (f"  0 = {equation}" for equation in curve.equations)
    for q, images in curve.involutions.items():
        yield f"  w_{q}: ({listed(curve.variables)}) -> ({listed(images)})"
    yield f"Smooth, with good reduction outside {listed(curve.bad_primes)}."
    yield f"Found from {curve.digits} digits at p = {curve.prime}."
    yield f"The twist was chosen by point counts at {listed(curve.twist_primes)}."
    yield f"Its point counts agree with the Hecke traces at {listed(curve.point_counts)}."


def atlas(options: Namespace) -> None:
    limits = limits_of(options)
    limits.require("genus", options.genus)
    require_writable(options.out)
    pairs = list(curves.curves_up_to(options.genus))
    rows: list[Document] = []
    with progress_bar() as progress:
        for d, n in pairs:
            progress(f"X_0^{d}({n})", len(rows), len(pairs))
            try:
                rows.append(curve_document(curves.equations(d, n, limits=limits)))
            except Undecided as failure:
                rows.append(document("equations", D=d, N=n, failure=str(failure)))
    write_file(options.out, "".join(dumps(row) + "\n" for row in rows))
    failures = sum("failure" in row for row in rows)
    emit(
        options,
        lambda: document("atlas", curves=len(rows), failures=failures),
        lambda: [f"{len(rows)} curves, {failures} failures, in {options.out}"],
        beside=options.out,
    )
