"""Characteristic polynomials by blocks: the twin of taking that of the whole Hecke matrix.

The cost grows like the fourth power of the dimension, so splitting by two involutions saves a
factor of 64. In weight 2 no basis is needed at all: the cocycles are the functions on edges
modulo the differences of functions on vertices, and on those two spaces T_ℓ is sparse and each
involution is a signed permutation.

With a character, an operator is a smaller matrix over Q(χ). Modulo a prime that splits completely
in that field, it falls into one block for each conjugate of χ.
"""

from collections.abc import Callable, Sequence
from itertools import count, product
from math import gcd, isqrt

from flint import fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from btquotient.arithmetic.characters import Character
from btquotient.arithmetic.integers import divisors, is_prime, prime_powers, roots_modulo
from btquotient.cocycles.hecke import HeckeAlgebra, coset_representatives, normalizer
from btquotient.cocycles.subspaces import sign_spaces
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain

SignedMap = list[tuple[int, int]]
"""For each orbit, the orbit that it is taken to, and a sign."""


def hecke_polynomial(hecke: HeckeAlgebra, m: int) -> fmpq_poly:
    """det(x - T_m), on the eigenspaces of the involutions that commute with T_m."""
    level, operator = hecke.level, hecke.operator(m)
    commuting = [q for q in prime_powers(level.conductor) if gcd(q, m, level.n_plus) == 1]
    deligne = len(divisors(m)) * (isqrt(m ** (hecke.space.weight - 1)) + 1)
    polynomial = fmpq_poly([1])
    for block in sign_spaces(hecke.space.dimension, hecke.involutions(commuting)).values():
        polynomial *= _integral_charpoly(block.restrict(operator), hecke.space.character, deligne)
    return polynomial


def _integral_charpoly(matrix: fmpq_mat, character: Character, bound: int) -> fmpz_poly:
    """For a matrix whose eigenvalues are algebraic integers within a bound, by Chinese remainders.

    A general method would take as many primes as the huge denominators of the entries suggest.
    """
    numerators, denominator = matrix.numer_denom()
    parts, order = _over_the_character_field(numerators, character.degree), character.order
    candidates = count(2**62 // order * order + 1, order)
    coefficients, modulus = [0] * (matrix.nrows() + 1), 1
    for q in (q for q in candidates if is_prime(q) and denominator % q):
        reduced = [nmod_mat(part, q) * pow(int(denominator), -1, q) for part in parts]
        local = _norm_of_charpoly(reduced, order, q).coeffs()
        inverse = pow(modulus, -1, q)
        pairs = zip(coefficients, local, strict=True)
        coefficients = [c + modulus * ((int(r) - c) * inverse % q) for c, r in pairs]
        modulus *= q
        if modulus > 2 * (1 + bound) ** matrix.nrows():
            break
    return fmpz_poly([c - modulus * (2 * c > modulus) for c in coefficients])


def _over_the_character_field(matrix: fmpz_mat, degree: int) -> list[fmpz_mat]:
    """The A_i for which an operator is Σ ζ^i·A_i, in the basis of the first vectors of the runs."""
    if degree == 1:
        return [matrix]
    columns = [row[::degree] for row in matrix.tolist()]
    return [fmpz_mat(columns[i::degree]) for i in range(degree)]


def _norm_of_charpoly(parts: Sequence[nmod_mat], order: int, q: int) -> nmod_poly:
    """The product of det(x - Σ ζ^i·A_i) over the ζ of that order in F_q."""
    norm = nmod_poly([1], q)
    for zeta in roots_modulo(list(map(int, fmpz_poly.cyclotomic(order).coeffs())), q):
        matrix = parts[-1]
        for part in reversed(parts[:-1]):
            matrix = matrix * zeta + part
        norm *= matrix.charpoly()
    return norm


def graph_polynomial(domain: FundamentalDomain, ell: int) -> fmpq_poly:
    """det(x - T_ℓ) in weight 2, for a prime ℓ that does not divide the level."""
    group = domain.group
    cosets = [group.inverse(alpha) for alpha in coset_representatives(domain, ell)]
    involutions = [normalizer(domain, q) for q in prime_powers(group.level.conductor)]

    def on_edges(x: Element) -> SignedMap:
        return [domain.reduce_edge(group.move_edge(x, e.matrix))[:2] for e in domain.edges]

    def on_vertices(x: Element) -> SignedMap:
        moved = (group.move_vertex(x, v.matrix) for v in domain.vertices)
        return [(domain.reduce_vertex(v)[0], 1) for v in moved]

    def polynomial(on: Callable[[Element], SignedMap]) -> fmpz_poly:
        terms, permutations = list(map(on, cosets)), list(map(on, involutions))
        total = fmpz_poly([1])
        for signs in product((1, -1), repeat=len(involutions)):
            total *= _block(terms, permutations, signs).charpoly()
        return total

    constants = fmpz_poly([-ell - 1, 1])
    return fmpq_poly(polynomial(on_edges) * constants / polynomial(on_vertices))


def _block(
    terms: Sequence[SignedMap], involutions: Sequence[SignedMap], signs: Sequence[int]
) -> fmpz_mat:
    """The sum of the terms, on the functions f with w·f = sign·f for each involution w."""
    leaders: list[int] = []
    follows: dict[int, tuple[int, int]] = {}  # f(i) is this sign times f at this leader
    for start in range(len(terms[0])):
        if start in follows:
            continue
        family = {(start, 1)}
        for w, sign in zip(involutions, signs, strict=True):
            family |= {(w[i][0], w[i][1] * sign * s) for i, s in family}
        if (start, -1) not in family:  # otherwise f vanishes on the whole family
            follows |= {i: (len(leaders), s) for i, s in family}
            leaders.append(start)
    block = fmpz_mat(len(leaders), len(leaders))
    for row, leader in enumerate(leaders):
        for image, sign in (term[leader] for term in terms):
            if image in follows:
                block[row, follows[image][0]] += sign * follows[image][1]
    return block
