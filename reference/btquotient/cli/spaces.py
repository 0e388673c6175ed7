"""``btq hecke``, ``btq cocycles`` and ``btq forms``."""

from argparse import Namespace
from collections.abc import Iterator, Sequence

from btquotient.api.characters import to_character
from btquotient.api.cocycles import Cocycles, admissible_dimension, harmonic_cocycles
from btquotient.api.conversions import Rows
from btquotient.api.domains import domain
from btquotient.api.eigenforms import EIGENVALUE_BOUND, Eigenform, hecke_index
from btquotient.arithmetic.integers import primes_below
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.notation import decimal, polynomial_text
from btquotient.cli.common import abridged, emit, level_of, limits_of, setting_of
from btquotient.cli.status import progress_bar
from btquotient.oracle.certificates import certificate, exact_divisor, require_prime
from btquotient.oracle.documents import Document, document, integer, integers


def space_of(options: Namespace, splitting: bool = False, character: int | None = None) -> Cocycles:
    """The cocycles that the options name. All that can be refused is refused before any work."""
    level, limits = level_of(options), limits_of(options)
    size = admissible_dimension(
        level, options.weight, limits, to_character(character, level.n_plus)
    )
    if splitting:
        limits.require("eigenform_dimension", size)
    with progress_bar() as progress:
        found = domain(
            level.p,
            level.n_minus,
            level.n_plus,
            limits=limits,
            progress=progress,
            **setting_of(options),
        )
    return harmonic_cocycles(found, options.weight, character=character, exact=options.exact)


def heading(space: Cocycles) -> str:
    return f"Gamma{space._title}: dimension {space.dimension}"


def space_document(name: str, space: Cocycles, **fields: object) -> Document:
    return document(
        name, Level(*space.domain.level), weight=space.weight, dimension=space.dimension, **fields
    )


def character_field(options: Namespace, space: Cocycles) -> Document:
    return {} if options.character is None else {"character": space.character}


def eigenvalue_table(form: Eigenform, primes: Sequence[int]) -> Document:
    """a_ℓ as an integer, or for an irrational form as the coefficients of a polynomial in θ."""
    values = {str(ell): form.eigenvalue(ell) for ell in primes}
    return {
        ell: integer(a) if isinstance(a, int) else list(map(decimal, a))
        for ell, a in values.items()
    }


def eigenvalue_text(form: Eigenform, primes: Sequence[int]) -> str:
    values = {ell: form.eigenvalue(ell) for ell in primes}
    texts = {
        ell: str(a) if isinstance(a, int) else polynomial_text(a, "t") for ell, a in values.items()
    }
    return ", ".join(f"a_{ell} = {text}" for ell, text in texts.items())


def hecke(options: Namespace) -> None:
    hecke_index(options.ell, limits_of(options))
    space = space_of(options, character=options.character)
    polynomial, asked = space.hecke_polynomial(options.ell), character_field(options, space)
    emit(
        options,
        lambda: space_document(
            "hecke", space, **asked, ell=options.ell, charpoly=integers(polynomial)
        ),
        lambda: [heading(space), f"  T_{options.ell}: {abridged(polynomial_text(polynomial))}"],
    )


def cocycles(options: Namespace) -> None:
    for ell in options.ell:
        require_prime(hecke_index(ell, limits_of(options)))
    conductor = level_of(options).conductor
    for m in options.atkin_lehner:
        exact_divisor(m, conductor)
    space = space_of(options)

    def line(name: str, matrix: Rows) -> str:
        rows = ("[" + ", ".join(map(decimal, row)) + "]" for row in matrix)
        return f"  {name}: {abridged(' '.join(rows))}"

    def lines() -> Iterator[str]:
        yield heading(space)
        for ell in options.ell:
            yield line(f"T_{ell}" if conductor % ell else f"U_{ell}", space.hecke_matrix(ell))
        for m in options.atkin_lehner:
            yield line(f"W_{m}", space.atkin_lehner(m))

    emit(options, lambda: certificate(space, options.ell, atkin_lehner=options.atkin_lehner), lines)


def forms(options: Namespace) -> None:
    space = space_of(options, splitting=True, character=options.character)
    asked = character_field(options, space)
    primes = primes_below(EIGENVALUE_BOUND, level_of(options).conductor)

    def described(form: Eigenform) -> Document:
        return {
            "level": form.level,
            "new": form.multiplicity == 1,
            "degree": form.degree,
            "field": integers(form.field),
            "multiplicity": form.multiplicity,
            "eigenvalues": eigenvalue_table(form, primes),
            "atkin_lehner": {str(q): sign for q, sign in form.atkin_lehner.items()},
        }

    def lines() -> Iterator[str]:
        yield heading(space)
        for form in space.eigenforms():
            age = "new" if form.multiplicity == 1 else f"old, {form.multiplicity} times"
            field = "Q" if form.degree == 1 else f"Q(t), {polynomial_text(form.field, 't')} = 0"
            signs = ", ".join(f"W_{q} = {sign:+}" for q, sign in form.atkin_lehner.items())
            parts = f"  level {form.level} ({age})", signs, f"over {field}"
            yield abridged("; ".join(filter(None, parts)))
            yield abridged(f"    {eigenvalue_text(form, primes[:4])}")

    emit(
        options,
        lambda: space_document(
            "forms", space, **asked, forms=list(map(described, space.eigenforms()))
        ),
        lines,
    )
