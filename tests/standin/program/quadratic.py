"""The field Q(w), exactly; and the logarithm and exponential of its completion."""

from dataclasses import dataclass
from fractions import Fraction

from .arithmetic import ball, modulo, power, valuation


@dataclass(frozen=True, slots=True)
class Number:
    """a + b·w, where w² + linear·w + constant = 0. The other operand may be a rational."""

    a: int | Fraction
    b: int | Fraction
    constant: int
    linear: int

    def like(self, a, b=0):
        return Number(a, b, self.constant, self.linear)

    def __add__(self, other):
        if not isinstance(other, Number):
            return self.like(self.a + other, self.b)
        return self.like(self.a + other.a, self.b + other.b)

    def __sub__(self, other):
        return self + other * -1

    def __mul__(self, other):
        if not isinstance(other, Number):
            return self.like(self.a * other, self.b * other)
        square = self.b * other.b
        mixed = self.a * other.b + self.b * other.a
        return self.like(self.a * other.a - self.constant * square, mixed - self.linear * square)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other):
        conjugate = other.like(other.a - other.linear * other.b, -other.b)
        return self * conjugate * Fraction(1, (other * conjugate).a)

    def __mod__(self, modulus):
        return self.like(modulo(self.a, modulus), modulo(self.b, modulus))

    def __pow__(self, exponent, modulus):
        base = (self if exponent >= 0 else self.like(1) / self) % modulus
        result = self.like(1)
        for bit in f"{abs(exponent):b}":
            result = (result * result * base if bit == "1" else result * result) % modulus
        return result

    def valuation(self, p):
        return min(valuation(self.a, p), valuation(self.b, p))

    def unit_part(self, p):
        return self * power(p, -self.valuation(p))

    def ball(self, p, precision):
        return {"a": ball(self.a, p, precision), "b": ball(self.b, p, precision)}


def log_guard(p, digits):
    """The least g with p^g > digits + g. Then p^m/m vanishes for m ≥ digits + g."""
    guard = 1
    while p**guard <= digits + guard:
        guard += 1
    return guard


def log(x, p, digits):
    """Iwasawa's logarithm modulo p^digits. The power p² - 1 kills the roots of unity."""
    terms = digits + log_guard(p, digits)
    modulus = p**terms
    small = 1 + pow(x.unit_part(p), p * p - 1, modulus) * -1
    total, term = x.like(0), x.like(1)
    for m in range(1, terms):
        term = term * small % modulus
        total = (total - term * Fraction(1, m)) % modulus
    return total * Fraction(1, p * p - 1) % p**digits


def exp(x, p, digits):
    """The exponential modulo p^digits, of a multiple of 2p. Term m has valuation at least m/2."""
    total = term = x.like(1)
    for m in range(1, 2 * digits):
        term = term * x * Fraction(1, m)
        total += term % p**digits
    return total % p**digits
