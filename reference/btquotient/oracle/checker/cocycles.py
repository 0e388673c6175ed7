"""The check of a basis of cocycles, and of its Hecke matrices.

The vectors are invariant and harmonic, independent, and as many as Eichler's trace formula says.
For T_ℓ, each edge e comes with ℓ + 1 elements x of norm ℓ that generate distinct right ideals, each
of which takes an edge of the domain to e; then (T_ℓ c)(e) = ℓ^(n/2)·Σ x·c(that edge).
"""

from collections.abc import Iterable
from fractions import Fraction
from math import prod

from flint import fmpq_mat, fmpq_mpoly_ctx, fmpz, nmod_mat

from btquotient.oracle.checker.domain import Domain, check_domain, opposite
from btquotient.oracle.checker.fields import Field
from btquotient.oracle.checker.order import UNITS, Four, Setting, rational_rows, symbol

_WEIGHT_LIMIT = 200


def dimension(setting: Setting, weight: int) -> Fraction:
    """The trace of the identity, on the Shimura curve."""
    total = (weight - 1) * (setting.p - 1) * setting.mass + (weight == 2)
    for d, period in ((4, 4), (3, 3)):
        ramified = prod(1 - symbol(-d, q) for q in (setting.p, *setting.minus))
        split = prod((1 + symbol(-d, q)) * (e == 1 or d % q != 0) for q, e in setting.plus.items())
        total += ramified * split * (weight // period - Fraction(weight - 1, period))
    return total


def action(setting: Setting, x: Four, n: int) -> fmpq_mat:
    """The matrix of x on the values at I^r·J^(h-r), then at K·I^r·J^(h-1-r), for h = n/2."""
    if n == 0:
        return fmpq_mat([[1]])
    k, i, j = fmpq_mpoly_ctx.get(["K", "I", "J"], "lex").gens()
    q = (fmpq_mat([list(x)]) * setting.basis).entries()
    inverse = [c / setting.norm(x) for c in (q[0], -q[1], -q[2], -q[3])]
    rotated = (
        setting.quaternion_product(setting.quaternion_product(inverse, u), q)
        for u in fmpq_mat(UNITS[1:]).tolist()
    )
    new_i, new_j, new_k = (i * u[1] + j * u[2] + k * u[3] for u in rotated)
    exponents = [(e, r, n // 2 - e - r) for e in (0, 1) for r in range(n // 2 + 1 - e)]
    relation = k**2 - setting.b * i**2 - setting.a * j**2
    images = (new_k**e * new_i**r * new_j**s % relation for e, r, s in exponents)
    return fmpq_mat([[image[m] for m in exponents] for image in images])


def check_cocycles(root: Field) -> str:
    fields = root.record("schema", "version", "domain", "weight", "dimension", "basis", "hecke")
    fields["domain"].kind("btquotient.domain")
    weight = fields["weight"].integer()
    if weight % 2 or not 2 <= weight <= _WEIGHT_LIMIT:
        fields["weight"].malformed(f"must be even, from 2 to {_WEIGHT_LIMIT}")
    domain, size = check_domain(fields["domain"]), fields["dimension"].integer()
    setting, n = domain.setting, weight - 2
    fields["dimension"].claim(
        size == dimension(setting, weight), f"it is {dimension(setting, weight)}"
    )
    fields["basis"].claim(len(fields["basis"].items()) == size, f"a basis has {size} vectors")
    basis = rational_rows(fields["basis"], size, len(domain.edges) * (n + 1)).transpose()
    entries, step = basis.entries(), (n + 1) * size
    values = [
        fmpq_mat(n + 1, size, entries[e * step : (e + 1) * step]) for e in range(len(domain.edges))
    ]
    zero = fmpq_mat(n + 1, size)

    def total(terms: Iterable[tuple[int, int, Four]]) -> fmpq_mat:
        return sum((action(setting, x, n) * values[e] * sign for e, sign, x in terms), zero)

    for e, (_, stabilizer) in enumerate(domain.edges):
        fixed = all(total([(e, 1, s)]) == values[e] for s in stabilizer)
        fields["basis"].claim(fixed, f"a value on edge {e} is not fixed by its stabiliser")
    for i, v in enumerate(domain.vertices):
        around = total(
            (e, sign, setting.product(s, gamma)) for e, sign, s, gamma in v.star.values()
        )
        fields["basis"].claim(around == zero, f"the values around vertex {i} do not sum to zero")
    fields["basis"].claim(basis.rank() == size, "the vectors are linearly dependent")

    for item in fields["hecke"].items():
        operator = item.record("ell", "matrix", "terms")
        ell = operator["ell"].integer()
        good = (
            1 < ell < 2**62
            and fmpz(ell).is_prime()
            and setting.p * setting.n_minus * setting.n_plus % ell
        )
        operator["ell"].claim(bool(good), "it is not a prime that is off the level")
        claimed = (basis * rational_rows(operator["matrix"], size, size)).entries()
        for e, terms in enumerate(operator["terms"].counted(len(domain.edges))):
            image = total(_hecke_terms(domain, terms, e, ell)) * ell ** (n // 2)
            operator["matrix"].claim(
                image.entries() == claimed[e * step : (e + 1) * step],
                f"it is not T_{ell} on edge {e}",
            )
    matrices = f"Hecke matrices: {len(fields['hecke'].items())}"
    return f"{domain.summary}; a basis of its {size} cocycles of weight {weight}; {matrices}"


def _hecke_terms(domain: Domain, terms: Field, e: int, ell: int) -> list[tuple[int, int, Four]]:
    setting, found, ideals = domain.setting, [], set()
    for item in terms.items():
        fields = item.record("edge", "sign", "element")
        source, sign = fields["edge"].index(len(domain.edges)), fields["sign"].integer()
        fields["sign"].claim(sign in (1, -1), "a sign is 1 or -1")
        x, g = setting.element(fields["element"], ell), domain.edges[source][0]
        frame = setting.frame(
            item, domain.edges[e][0], x, g if sign == 1 else opposite(g, setting.p)
        )
        item.claim(
            frame is not None and frame[2] == 0, f"the element does not take that edge to edge {e}"
        )
        ideal = nmod_mat([setting.product(x, unit) for unit in UNITS], ell).rref()[0]
        ideals.add(tuple(map(int, ideal.entries())))
        found.append((source, sign, x))
    terms.claim(len(found) == len(ideals) == ell + 1, f"these are not {ell + 1} distinct ideals")
    return found
