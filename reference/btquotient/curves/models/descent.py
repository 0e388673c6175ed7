"""Twisting a model by Atkin-Lehner involutions.

That is easy in coordinates that W only changes the signs of. A hyperelliptic curve of even genus
has two such on the line. In odd genus there are three quadratic ones, which map the line onto a
conic; and after the twist that conic may have no rational point.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, isqrt, prod

from flint import fmpq_mat, fmpq_mpoly_ctx, fmpz_poly

from btquotient.arithmetic.integers import squarefree_part
from btquotient.arithmetic.lattices import multiples, rows, saturation
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.pari import gp
from btquotient.arithmetic.rational import diagonal, identity, kernel, to_fraction
from btquotient.cocycles.subspaces import sign_spaces
from btquotient.curves.models import binary, conics
from btquotient.curves.models.changes import OffConic, OntoConic, Substitution, Untwisting
from btquotient.curves.models.graded import (
    Character,
    Form,
    character,
    degree,
    gram_matrix,
    monomials,
    ring,
    small_generators,
    substitute,
    terms,
)
from btquotient.curves.models.heights import lowering_change
from btquotient.curves.models.shapes import CanonicalModel, ConicCover, HyperellipticModel, Model
from btquotient.curves.models.twisting import Twist, sign, untwist


def twisted_by(model: Model, twist: Twist) -> Model:
    """The twist of a model. Twisting twice gives back the same curve."""
    if isinstance(model, CanonicalModel):
        forms = untwist(model.equations, model.characters, twist)
        history = *model.history, Untwisting(model.characters, twist)
        return CanonicalModel(small_generators(forms, model.genus), model.characters, history)
    if isinstance(model, HyperellipticModel) and model.genus % 2 == 0:
        return _on_line(model, twist)
    cover = model if isinstance(model, ConicCover) else _on_conic(model)
    conic, branch = untwist([cover.conic, cover.branch], cover.characters[:3], twist)
    y_squared = prod(d for d, w in twist.items() if sign(cover.characters[3], w) < 0)
    history = *cover.history, Untwisting(cover.characters[:3], twist)
    return ConicCover(conic, branch * y_squared, cover.characters, history)


def smallest(model: HyperellipticModel | ConicCover) -> HyperellipticModel | ConicCover:
    """A small model: y² = f(x) if there is one."""
    if isinstance(model, HyperellipticModel):
        return reduced(model)
    cover = _reduced_cover(model)
    return _parametrized(cover) or cover


def reduced(model: HyperellipticModel) -> HyperellipticModel:
    """An isomorphic model with small coefficients."""
    f = binary.primitive(model.f)
    # Where f is not minimal, every invariant vanishes. Their gcd is far easier to factor.
    invariant = gcd(binary.discriminant(f), binary.quadratic_invariant(f))
    return transformed(model, binary.reducing_change([f], invariant))


_MINIMAL = """(f, primes) ->
    my(model = hyperellred(hyperellminimalmodel(Polrev(f), , primes)));
    [Vecrev(model[1]), Vecrev(model[2])]
"""


def minimal_weierstrass(model: HyperellipticModel) -> tuple[list[int], list[int]]:
    """The f and h of PARI's reduced model y² + h·y = f, of least discriminant."""
    f, h = gp(_MINIMAL, list(model.f), model.bad_primes([]))
    return f, h


def transformed(model: HyperellipticModel, g: Matrix) -> HyperellipticModel:
    """The model in the coordinate g⁻¹x, with square factors taken out of f."""
    f, weight = binary.transform(model.f, g), model.genus + 1
    square = gcd(*f) // squarefree_part(gcd(*f))
    involutions = []
    for w, kappa in model.involutions:
        conjugate = g.adjugate @ w @ g
        content = gcd(*conjugate) * (1 if (conjugate.c, conjugate.d) > (0, 0) else -1)
        involutions.append(
            (conjugate.divided_by(content), kappa * Fraction(g.det, content) ** weight)
        )
    history = *model.history, Substitution.on_line(g)
    return HyperellipticModel(tuple(c // square for c in f), involutions, history)


def involution_of(on_powers: fmpq_mat) -> tuple[Matrix, Fraction]:
    """The map whose pull-back of x^k·dx/y is row k.

    For k = 0 that is (det/κ)·(cx + d)^(g-1)·dx/y.
    """
    numerators, denominator = on_powers.numer_denom()
    first, second, *_ = rows(numerators)
    g = binary.moebius_of_ratio(second, first)
    power = binary.transform([1] + [0] * (len(first) - 1), g)
    k = next(k for k, c in enumerate(first) if c)
    return g, Fraction(g.det * power[k] * int(denominator), first[k])


def _eigenforms(actions: Sequence[fmpq_mat]) -> tuple[list[binary.Binary], list[Character]]:
    """A basis of common eigenvectors, in rows, of involutions that act on rows; and their signs."""
    spaces = sign_spaces(actions[0].nrows(), (action.transpose() for action in actions))
    bases = {
        signs: saturation(space.basis.transpose().numer_denom()[0])
        for signs, space in spaces.items()
    }
    return [x for basis in bases.values() for x in rows(basis)], [
        signs for signs in bases for _ in rows(bases[signs])
    ]


def _action(g: Matrix, n: int) -> fmpq_mat:
    return fmpq_mat([binary.transform(unit, g) for unit in multiples(1, n + 1)])


def _on_line(model: HyperellipticModel, twist: Twist) -> HyperellipticModel:
    """Scale each matrix so that κ = 1: as g + 1 is odd, its sign accounts for that of y."""
    scales = [isqrt(abs(w.det)) * (1 if kappa > 0 else -1) for w, kappa in model.involutions]
    actions = [_action(w, 1) / s for (w, _), s in zip(model.involutions, scales, strict=True)]
    ((b, a), (d, c)), characters = _eigenforms(actions)
    diagonalised = transformed(model, Matrix(a, b, c, d).adjugate)
    f, top = diagonalised.f, len(diagonalised.f) - 1
    (form,) = untwist(
        [ring(2).from_dict({(k, top - k): c for k, c in enumerate(f)})], characters, twist
    )
    involutions = [(Matrix(s, 0, 0, t), Fraction(1)) for s, t in zip(*characters, strict=True)]
    twisted = tuple(int(form[k, top - k]) for k in range(top + 1))
    history = *diagonalised.history, Untwisting(characters, twist)
    return HyperellipticModel(twisted, involutions, history)


def _on_conic(model: HyperellipticModel) -> ConicCover:
    genus = model.genus
    quadratics, characters = _eigenforms([_action(w, 2) / w.det for w, _ in model.involutions])
    y_character = tuple(int(kappa / w.det ** ((genus + 1) // 2)) for w, kappa in model.involutions)

    def relation(n: int, *others: binary.Binary) -> tuple[Form, tuple[int, ...]]:
        """A form and constants with form(quadratics) + Σ constant·other = 0."""
        used = [m for m in monomials(3, n) if -1 not in character(m, characters)]
        columns = [_pullback(ring(3).from_dict({m: 1}), quadratics) for m in used] + list(others)
        last = rows(kernel(fmpq_mat(columns).transpose())[0].transpose().numer_denom()[0])[-1]
        return ring(3).from_dict(dict(zip(used, last, strict=False))), last[len(used) :]

    (conic, _), (branch, (constant,)) = relation(2), relation(genus + 1, model.f)
    history = *model.history, OntoConic(quadratics)
    return ConicCover(conic, branch * -constant, [*characters, y_character], history)


def _pullback(form: Form, quadratics: Sequence[binary.Binary]) -> binary.Binary:
    x0, x1, x2 = (fmpz_poly(list(q)) for q in quadratics)
    f = sum((x0**a * x1**b * x2**c * k for (a, b, c), k in terms(form).items()), fmpz_poly([]))
    return tuple(int(f[k]) for k in range(2 * degree(form) + 1))


def _reduced_cover(cover: ConicCover) -> ConicCover:
    signs = cover.characters[:3]
    gram, operators = gram_matrix(cover.conic), []
    for s in dict.fromkeys(signs):
        i, size = signs.index(s), signs.count(s)
        operators.append([identity(size)])
        if size == 2:  # the lattices worth trying are those that the rotations of this plane keep
            a, b, c = gram[i, i], gram[i, i + 1], gram[i + 1, i + 1]
            operators[-1].append(fmpq_mat([[b, c], [-a, -b]]) / gcd(int(a), int(b), int(c)))
    forms = [cover.conic, cover.branch]
    change = lowering_change(forms, operators, cover.bad_primes([]))
    moved = substitute(forms, change)
    conic, branch = small_generators(moved, 3)
    rational = fmpq_mpoly_ctx.get(conic.context().names(), "lex")
    old, new = (
        rational.from_dict(terms(f)) % rational.from_dict(terms(conic)) for f in (moved[1], branch)
    )
    ratio = to_fraction(old.leading_coefficient() / new.leading_coefficient())
    history = *cover.history, Substitution(fmpq_mat(change))
    return ConicCover(conic, branch * squarefree_part(ratio), cover.characters, history)


def _parametrized(cover: ConicCover) -> HyperellipticModel | None:
    """The model y² = f(x), if the conic has a rational point."""
    if (quadratics := conics.parametrization(gram_matrix(cover.conic))) is None:
        return None
    involutions = []
    for *signs, y_sign in zip(*cover.characters, strict=True):
        first, second, _ = rows(
            (fmpq_mat(quadratics).inv() * diagonal(signs) * quadratics).numer_denom()[0]
        )
        w = binary.moebius_of_ratio(second, first)
        involutions.append((w, Fraction(y_sign * w.det ** ((cover.genus + 1) // 2))))
    f = _pullback(cover.branch, rows(quadratics))
    history = *cover.history, Substitution(fmpq_mat(quadratics)), OffConic()
    return reduced(HyperellipticModel(f, involutions, history))
