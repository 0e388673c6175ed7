"""The moments of a form, by iterating U_p modulo a power of p.

With h = n/2, moment j of a disc is stored times p^(j - h + shift). In the variable X = p·x all is
then integral, and each pass of U_p makes h + 1 more digits right.
"""

import json
from fractions import Fraction
from operator import mul

from .arithmetic import (
    adjugate,
    det,
    even_weight,
    level,
    modulo,
    power,
    primitive,
    times,
    valuation,
)
from .domain import Domain
from .moments import times_linear
from .tree import subdiscs

_lifts = {}


def monomials(g, n):
    """The coefficients of t^i|g, for each i ≤ n."""
    a, b, c, d = g
    rows = []
    for i in range(n + 1):
        row = [Fraction(1, det(g) ** (n // 2))] + [0] * n
        for slope, constant in [(a, b)] * i + [(c, d)] * (n - i):
            row = times_linear(row, slope, constant)
        rows.append(row)
    return rows


def in_small_variable(vertex, chart, p):
    """The chart of a disc next to a vertex, from X to the vertex's coordinate. It is invertible."""
    a, b, c, d = primitive(times(adjugate(vertex), chart))
    return a // p, b, c // p, d


class Form:
    def __init__(self, p, n_minus, n_plus, weight, domain, cocycle, measures, modulus):
        self.level = level(p, n_minus, n_plus)
        self.p, self.n = self.level[0], even_weight(weight) - 2
        self.polynomial = [int(x) for x in modulus]
        self.domain = Domain(domain)
        self.cocycle = [[Fraction(x) for x in row] for row in cocycle]
        self.key = self.level, json.dumps(domain), json.dumps(measures)
        self.low = []
        for index, g in enumerate(self.domain.edges):
            sign = 1 if index % 2 else -1  # g·Z_p is the complement of U_e
            given = [sign * Fraction(x["residue"]) for x in measures[index // 2]]
            self.low.append([sum(map(mul, row, given)) for row in monomials(adjugate(g), self.n)])
        least = min(valuation(x, self.p) for row in self.low for x in row)
        self.shift = self.n // 2 - min(least, 0)

    def moments(self, digits):
        """For each ordered edge, the stored moments modulo p^digits. All later ones vanish."""
        key = self.key, digits
        if key not in _lifts:
            if len(_lifts) > 50:
                _lifts.clear()
            _lifts[key] = self._lift(digits)
        return _lifts[key]

    def _lift(self, digits):
        p, n, h, modulus = self.p, self.n, self.n // 2, self.p**digits
        low = [
            [modulo(x * power(p, j - h + self.shift), modulus) for j, x in enumerate(row)]
            for row in self.low
        ]
        terms = [self._terms(g, digits) for g in self.domain.edges]
        moments, right = low, h + 1
        while right < digits:
            right = min(right + h + 1, digits)
            previous, moments = moments, [list(row) for row in low]
            for row, blocks in zip(moments, terms, strict=True):
                for j in range(n + 1, right + h):
                    total = sum(sum(map(mul, block[j], previous[i])) for i, block in blocks)
                    row.append(total * p ** (j - h) % modulus)
        return moments

    def _terms(self, g, digits):
        """For each subdisc of g: its orbit, and the series in X of each x^j."""
        p, n, h, modulus = self.p, self.n, self.n // 2, self.p**digits
        blocks = []
        for disc in subdiscs(g, p):
            index, chart = self.domain.chart(disc)
            a, b, c, d = (x % modulus for x in in_small_variable(g, chart, p))
            inverse = pow(d, -1, modulus)
            a_d, b_d, c_d = (x * inverse % modulus for x in (a, b, c))
            series = [pow(a * d - b * c, -h, modulus)] + [0] * (digits + 2 * h)
            for _ in range(n):
                series = times_linear(series, c, d)
            block = []
            for _ in range(digits + h):
                block.append(series)
                # Times (aX + b)/(cX + d). The next row gets one more p, so it needs a term less.
                last, product, series = 0, times_linear(series[:-1], a_d, b_d), []
                for x in product:
                    series.append(last := (x - c_d * last) % modulus)
            blocks.append((index, block))
        return blocks
