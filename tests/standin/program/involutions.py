"""The trace of an Atkin-Lehner involution, from its fixed points on the Shimura curve."""

from fractions import Fraction
from math import gcd, prod

from .arithmetic import even_weight, factor, level, require
from .formulas import class_number, dimension, ramified_embeddings, split_embeddings


def character(trace, norm, n):
    """The trace on the polynomials of degree n, of an element with this trace and norm."""
    previous, current = 0, 1
    for _ in range(n):
        previous, current = current, trace * current - norm * previous
    return Fraction(current, norm ** (n // 2))


def fixing_elements(q):
    """(trace, discriminant of an order that holds it) for the elements of norm q in W_q's coset."""
    found = [(0, -4 * q)]
    if q % 4 == 3:
        found.append((0, -q))
    if q in (2, 3):
        found += [(q, q * q - 4 * q), (-q, q * q - 4 * q)]
    return found


def atkin_lehner(p, n_minus, n_plus, weight, q):
    """Lefschetz's formula for w_q, which is W_q but for a sign at each ramified prime."""
    p, n_minus, n_plus = level(p, n_minus, n_plus)
    n, q, whole = even_weight(weight) - 2, int(q), p * n_minus * n_plus
    require(q > 0 and whole % q == 0 and gcd(q, whole // q) == 1, "q is no exact divisor")
    if q == 1:
        return dimension(p, n_minus, n_plus, weight)
    total = int(n == 0)
    for trace, d in fixing_elements(q):
        local = [ramified_embeddings(d, ell) for ell in factor(p * n_minus) if q % ell]
        local += [split_embeddings(d, ell, e) for ell, e in factor(n_plus).items() if q % ell]
        units = {-3: 6, -4: 4}.get(d, 2)
        total -= character(trace, q, n) * class_number(d) * prod(local) / units
    sign = (-1) ** len(factor(gcd(q, p * n_minus)))
    return sign * int(total)
