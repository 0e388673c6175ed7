"""What Eichler's formulas give: genus, dimension, stabilisers and numbers of embeddings."""

from fractions import Fraction
from math import gcd, isqrt, prod

from .arithmetic import even_weight, factor, level, require


def mass(ramified, split):
    """The sum of 1/#(units modulo ±1) over the ideal classes of an Eichler order."""
    phi = prod(q - 1 for q in factor(ramified))
    psi = prod(q ** (e - 1) * (q + 1) for q, e in factor(split).items())
    return Fraction(phi * psi, 12)


def elliptic_points(ramified, split):
    """The numbers of classes of embeddings of the 4th and of the 3rd roots of unity."""
    counts = []
    for conductor, special in ((4, 2), (3, 3)):
        symbol = {q: 1 if q % conductor == 1 else -1 for q in factor(ramified * split)}
        symbol[special] = 0
        count = prod(1 - symbol[q] for q in factor(ramified))
        count *= prod(1 + symbol[q] for q in factor(split))
        counts.append(0 if split % special**2 == 0 else count)
    return counts


def genus(p, n_minus, n_plus):
    p, n_minus, n_plus = level(p, n_minus, n_plus)
    e2, e3 = elliptic_points(p * n_minus, n_plus)
    return int(1 + mass(p * n_minus, n_plus) - Fraction(e2, 4) - Fraction(e3, 3))


def dimension(p, n_minus, n_plus, weight):
    g, k = genus(p, n_minus, n_plus), even_weight(weight)
    if k == 2:
        return g
    e2, e3 = elliptic_points(int(p) * int(n_minus), int(n_plus))
    return (k - 1) * (g - 1) + e2 * (k // 4) + e3 * (k // 3)


def unit_orders(ramified, split):
    """The order of the units modulo ±1, for each ideal class of a definite Eichler order."""
    noncyclic = {(2, 1): [12], (3, 1): [6]}
    if (ramified, split) in noncyclic:
        return noncyclic[ramified, split]
    e2, e3 = elliptic_points(ramified, split)
    torsion = [2] * (e2 // 2) + [3] * (e3 // 2)
    free = mass(ramified, split) - sum(Fraction(1, order) for order in torsion)
    return [1] * int(free) + torsion


def class_number(discriminant):
    """The number of reduced primitive forms."""
    count = 0
    for a in range(1, isqrt(-discriminant // 3) + 1):
        for b in range(1 - a, a + 1):
            c, remainder = divmod(b * b - discriminant, 4 * a)
            reduced = a < c or (a == c and b >= 0)
            count += remainder == 0 and reduced and gcd(a, b, c) == 1
    return count


def kronecker(discriminant, q):
    if q == 2:
        return {1: 1, 5: -1}.get(discriminant % 8, 0)
    return (pow(discriminant, (q - 1) // 2, q) + 1) % q - 1


def ramified_embeddings(discriminant, q):
    not_maximal = discriminant % q**2 == 0 and discriminant // q**2 % 4 in (0, 1)
    return 0 if not_maximal else 1 - kronecker(discriminant, q)


def split_embeddings(discriminant, q, e):
    """Hijikata's count of the local embeddings, from the roots of a generator's polynomial."""
    if discriminant % q:
        return 1 + kronecker(discriminant, q)
    trace = discriminant % 2
    norm = (trace - discriminant) // 4
    roots = [x for x in range(q**e) if (x * x - trace * x + norm) % q**e == 0]
    # The derivative vanishes modulo q, so a root lifts only if it is one modulo q^(e+1) already.
    lifting = [x for x in roots if (x * x - trace * x + norm) % q ** (e + 1) == 0]
    return len(roots) + len(lifting)


def embeddings(p, n_minus, n_plus, discriminant):
    p, n_minus, n_plus = level(p, n_minus, n_plus)
    d = int(discriminant)
    require(d < 0 and d % 4 in (0, 1), "no negative discriminant")
    local = [ramified_embeddings(d, q) for q in factor(n_minus)]
    local += [split_embeddings(d, q, e) for q, e in factor(n_plus).items()]
    # Each ideal class gives an even and an odd orbit of vertices.
    return 2 * class_number(d) * prod(local)
