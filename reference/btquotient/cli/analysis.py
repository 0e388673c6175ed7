"""``btq evaluate``, ``btq lift`` and ``btq linvariant``."""

from argparse import Namespace
from collections.abc import Iterator

from btquotient.analytic.points import DEPTH_LIMIT, is_ramified
from btquotient.api.cocycles import Cocycles, admissible_dimension
from btquotient.api.eigenforms import EIGENVALUE_BOUND
from btquotient.api.forms import rigid_forms
from btquotient.api.points import point
from btquotient.arithmetic.balls import Ball
from btquotient.arithmetic.integers import primes_below
from btquotient.arithmetic.notation import decimal, polynomial_text
from btquotient.arithmetic.ramified import RamifiedBall
from btquotient.cli.common import abridged, emit, level_of, limits_of
from btquotient.cli.spaces import (
    eigenvalue_table,
    eigenvalue_text,
    heading,
    space_document,
    space_of,
)
from btquotient.cli.status import progress_bar
from btquotient.errors import BadInput
from btquotient.fast.memory import lift_megabytes
from btquotient.oracle.certificates import certificate
from btquotient.oracle.documents import padic, polynomial_of_w, quadratic


def _liftable_space(options: Namespace, splitting: bool = False) -> Cocycles:
    level, limits = level_of(options), limits_of(options)
    limits.require_digits(options.digits)
    dimension = admissible_dimension(level, options.weight, limits)
    size = lift_megabytes(level, options.weight - 2, dimension, options.digits)
    limits.require("megabytes", size)
    with progress_bar("finding the cocycles"):
        return space_of(options, splitting)


def evaluate(options: Namespace) -> None:
    z = point(level_of(options).p, options.at)
    ball = z.at_precision(DEPTH_LIMIT) if is_ramified(z) else None
    if isinstance(ball, RamifiedBall) and any(part.b for part in ball.parts):
        raise BadInput("the point mixes two irrationalities: use w, or one sqrt(D)")
    space, values = _liftable_space(options), []
    if space.dimension:
        with progress_bar() as progress:
            values = rigid_forms(space, progress=progress).derivative(
                z, options.derivative, options.digits
            )
    modulus, variable = polynomial_of_w(options.p), "w"
    if isinstance(ball, RamifiedBall):
        modulus, variable = [-ball.radicand, 0, 1], f"sqrt({ball.radicand})"
    emit(
        options,
        lambda: space_document(
            "evaluate",
            space,
            derivative=options.derivative,
            modulus=modulus,
            values=list(map(quadratic, values)),
        ),
        lambda: [
            f"{heading(space)}; {polynomial_text(modulus, variable)} = 0",
            *(f"  f_{j}: {value}" for j, value in enumerate(values)),
        ],
    )


def lift(options: Namespace) -> None:
    p, digits = level_of(options).p, options.digits
    points, space = [point(p, z) for z in options.at], _liftable_space(options)
    with progress_bar() as progress:
        forms = rigid_forms(space, progress=progress)
        found = certificate(forms, digits=digits, at=points)

    def lines() -> Iterator[str]:
        yield f"{heading(space)}; {polynomial_text(found['modulus'], 'w')} = 0"
        discs, precision = found["discs"], found["precision"]
        count = len(discs[0]["moments"][0])
        yield f"  moments modulo Fil^{precision}: {count} on each of {len(discs)} oriented edges"
        for text, z in zip(options.at, points, strict=True):
            yield abridged(f"  at {text}:")
            yield from (f"    f_{j}: {value}" for j, value in enumerate(forms.values(z, digits)))

    emit(options, lambda: found, lines)


def linvariant(options: Namespace) -> None:
    space, digits = _liftable_space(options, splitting=True), options.digits
    primes = primes_below(EIGENVALUE_BOUND, level_of(options).conductor)
    with progress_bar("finding the eigenforms"):
        rational = [form for form in space.eigenforms() if form.degree == 1]
    polynomial, invariants, slopes = [Ball.of(options.p, 1, precision=digits)], [], []
    if space.dimension:
        with progress_bar() as progress:
            forms = rigid_forms(space, progress=progress)
            polynomial = forms.l_polynomial(digits)
            invariants = [(form, forms.l_invariant(form, digits)) for form in rational]
            slopes = list(map(decimal, forms.l_slopes))

    def lines() -> Iterator[str]:
        yield heading(space)
        yield f"  valuations of the eigenvalues of L: {', '.join(slopes) or 'none'}"
        for form, value in invariants:
            yield f"  level {form.level}, {eigenvalue_text(form, primes[:3])}:\n    L = {value}"

    def described() -> list[dict[str, object]]:
        return [
            {
                "level": f.level,
                "multiplicity": f.multiplicity,
                "eigenvalues": eigenvalue_table(f, primes),
                "value": padic(value),
            }
            for f, value in invariants
        ]

    emit(
        options,
        lambda: space_document(
            "linvariant",
            space,
            valuations=slopes,
            charpoly=list(map(padic, polynomial)),
            forms=described(),
        ),
        lines,
    )
