"""The class group of an imaginary quadratic order, as binary quadratic forms.

The primitive form ax² + bxy + cy² of discriminant Δ stands for the ideal (a, (-b + √Δ)/2).
"""

from itertools import count
from math import gcd, isqrt
from typing import NamedTuple


class QuadraticForm(NamedTuple):
    """ax² + bxy + cy²."""

    a: int
    b: int
    c: int

    @property
    def discriminant(self) -> int:
        return self.b**2 - 4 * self.a * self.c

    def reduced(self) -> "QuadraticForm":
        """The one form of its class with -a < b ≤ a ≤ c, and with b ≥ 0 if a = c."""
        a, b, c = self
        while True:
            b = a - (a - b) % (2 * a)
            c = (b * b - self.discriminant) // (4 * a)
            if a < c or (a == c and b >= 0):
                return QuadraticForm(a, b, c)
            a, b = c, -b

    def prime_to(self, n: int) -> "QuadraticForm":
        """A form of its class whose ideal has a small norm that is prime to n."""
        a, b, c = self
        if gcd(a, n) == 1:
            return self
        vectors = ((x, size - abs(x)) for size in count(1) for x in range(1 - size, size))
        values = ((x, y, a * x * x + b * x * y + c * y * y) for x, y in vectors if gcd(x, y) == 1)
        x, y, value = next(found for found in values if gcd(found[2], n) == 1)
        # Complete (x, y) to a basis by (r, s), with xs - ry = 1.
        s = pow(x, -1, y)
        r = (x * s - 1) // y
        middle = 2 * a * x * r + b * (x * s + r * y) + 2 * c * y * s
        return QuadraticForm(value, middle, a * r * r + b * r * s + c * s * s)


def class_group(discriminant: int) -> list[QuadraticForm]:
    """The reduced forms, by a and then by b. The first is the identity."""
    forms = (
        QuadraticForm(a, b, (b * b - discriminant) // (4 * a))
        for a in range(1, isqrt(-discriminant // 3) + 1)
        for b in range(1 - a, a + 1)
        if (b * b - discriminant) % (4 * a) == 0
    )
    return [form for form in forms if gcd(*form) == 1 and form == form.reduced()]
