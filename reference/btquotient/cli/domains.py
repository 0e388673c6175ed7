"""``btq domain``."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator

from btquotient.api import domains
from btquotient.cli.common import emit, level_of, limits_of, setting_of, write_file
from btquotient.cli.status import progress_bar
from btquotient.errors import BadInput
from btquotient.oracle.documents import Document
from btquotient.quotient.domain import EdgeOrbit, VertexOrbit
from btquotient.quotient.formulas import edge_count


def domain(options: Namespace) -> None:
    level, limits = level_of(options), limits_of(options)
    if options.plot:
        from btquotient.pictures.export import file_content, require_drawable

        require_drawable(options.plot, edge_count(level))
    if options.over is not None and (
        not options.plot or options.over < 1 or level.n_plus % options.over
    ):
        raise BadInput(f"--over needs --plot, and a divisor of N+ = {level.n_plus}")
    if options.over is not None and options.order:
        raise BadInput("--over needs our own orders at both levels, so it cannot go with --order")

    def compute(n_plus: int) -> domains.Domain:
        with progress_bar() as progress:
            return domains.domain(
                level.p,
                level.n_minus,
                n_plus,
                limits=limits,
                progress=progress,
                **setting_of(options),
            )

    result = compute(level.n_plus)
    if options.plot:
        cover = result.covering(compute(options.over)) if options.over else None
        with progress_bar("drawing the picture"):
            content = file_content(result._domain, options.plot, options.show, cover)
        write_file(options.plot, content)

    def certified() -> Document:
        from btquotient.oracle.certificates import domain_certificate

        with progress_bar("writing the certificate"):
            return domain_certificate(result._domain, 0)

    emit(options, certified, lambda: _summary(result), beside=options.plot)


def _summary(result: domains.Domain) -> Iterator[str]:
    p, n_minus, n_plus = result.level
    algebra = result._domain.group.order.algebra
    yield f"Gamma{result.level}, the curve X_0^{p * n_minus}({n_plus}) at p = {p}"
    yield f"  algebra   ({algebra.a}, {algebra.b})"
    yield f"  vertices  {_census(result.vertices)}"
    yield f"  edges     {_census(result.edges)}"
    yield f"  genus     {result.genus}"
    yield "Ogg's genus formula and Eichler's mass and class number formulas agree."


def _census(orbits: Iterable[VertexOrbit | EdgeOrbit]) -> str:
    sizes = Counter(len(orbit.stabilizer) for orbit in orbits)
    torsion = ", ".join(f"{sizes[size]} of order {size}" for size in sorted(sizes) if size > 1)
    return f"{sizes.total()}" + (f"  (stabilisers modulo +-1: {torsion})" if torsion else "")
