"""The Tate period of a curve, by inverting the q-expansion of j."""

from fractions import Fraction

from .arithmetic import ball, modulo, prime, require, valuation


def invariants(curve):
    """c4 and the discriminant."""
    a1, a2, a3, a4, a6 = (int(a) for a in curve)
    b2, b4, b6 = a1 * a1 + 4 * a2, a1 * a3 + 2 * a4, a3 * a3 + 4 * a6
    b8 = (b2 * b6 - b4 * b4) // 4
    return b2 * b2 - 24 * b4, 9 * b2 * b4 * b6 - b2 * b2 * b8 - 8 * b4**3 - 27 * b6 * b6


def q_times_j(q, terms, modulus):
    """E4(q)³ over the product of (1 - q^n)^24, with the powers of q up to that many."""
    eisenstein, eta = 1, 1
    for n in range(1, terms + 1):
        q_n = pow(q, n, modulus)
        eisenstein += 240 * n**3 * q_n * pow(1 - q_n, -1, modulus)
        eta = eta * (1 - q_n) % modulus
    return eisenstein**3 * pow(eta, -24, modulus) % modulus


def tate_period(p, curve, digits):
    """Iterates q ↦ q·j(q)/j, which gains as many digits as the valuation of q."""
    p, digits = prime(p), int(digits)
    c4, discriminant = invariants(curve)
    require(discriminant != 0, "the curve is singular")
    j = Fraction(c4**3, discriminant)
    order = -valuation(j, p)
    require(order > 0, "the j-invariant is integral")
    modulus = p ** (order + digits)
    q = reciprocal = modulo(1 / j, modulus)
    steps = terms = digits // order
    for _ in range(steps):
        q = reciprocal * q_times_j(q, terms, modulus) % modulus
    return ball(q, p, order + digits)
