"""The order and the splitting that a question supplies. An element is its four coordinates."""

from fractions import Fraction

from flint import fmpq, fmpq_mat


def _matrix(rows):
    return fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])


class Order:
    def __init__(self, algebra, order, splitting):
        self.squares = [int(x) for x in algebra]
        self.basis = [[Fraction(x) for x in row] for row in order]
        self.images = [[int(x) for x in row] for row in splitting["images"]]
        self.precision = int(splitting["precision"])
        self._inverse = _matrix(self.basis).inv()
        self._products = [
            self._coordinates(self._product(x, y) for y in self.basis) for x in self.basis
        ]
        self._conjugates = self._coordinates([t, -x, -y, -z] for t, x, y, z in self.basis)
        (self.one,) = self._coordinates([[1, 0, 0, 0]])

    def _coordinates(self, quaternions):
        rows = (_matrix(quaternions) * self._inverse).tolist()
        return [[int(x) for x in row] for row in rows]

    def _product(self, left, right):
        (a, b), (t, x, y, z), (s, u, v, w) = self.squares, left, right
        return (
            t * s + a * x * u + b * y * v - a * b * z * w,
            t * u + x * s - b * y * w + b * z * v,
            t * v + y * s + a * x * w - a * z * u,
            t * w + z * s + x * v - y * u,
        )

    def times(self, x, y):
        return combination(x, [combination(y, products) for products in self._products])

    def conjugate(self, x):
        return combination(x, self._conjugates)

    def image(self, x):
        return combination(x, self.images)

    def gram(self):
        """The matrix of twice the norm."""
        a, b = self.squares
        signs = 1, -a, -b, a * b

        def pairing(left, right):
            return int(2 * sum(s * x * y for s, x, y in zip(signs, left, right, strict=True)))

        return [[pairing(left, right) for right in self.basis] for left in self.basis]


def combination(weights, rows):
    return tuple(sum(w * row[i] for w, row in zip(weights, rows, strict=True)) for i in range(4))
