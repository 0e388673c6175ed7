"""The four kinds that are not independent.

The matrix of the L-operator, the eigenforms and the optimal period come from btquotient's public
interface. The choice of the form, the characteristic polynomial and its polygon are made here.
"""

from fractions import Fraction
from functools import lru_cache
from operator import mul

from flint import fmpq, fmpq_mat

import btquotient as btq

from .arithmetic import ball, even_weight, level, require, valuation

_spaces = {}


def space(p, n_minus, n_plus, weight):
    p, n_minus, n_plus = level(p, n_minus, n_plus)
    key = p, n_minus, n_plus, even_weight(weight)
    if key not in _spaces:
        _spaces[key] = btq.harmonic_cocycles(btq.domain(p, n_minus, n_plus), int(weight))
    return _spaces[key]


@lru_cache(16)
def forms(cocycles):
    return btq.rigid_forms(cocycles)


def eigenform(cocycles, eigenvalues):
    wanted = sorted((int(ell), int(a)) for ell, a in eigenvalues.items())
    rational = [form for form in cocycles.eigenforms() if form.degree == 1]
    fitting = [f for f in rational if all(f.eigenvalue(ell) == a for ell, a in wanted)]
    require(fitting, "no form has these eigenvalues")
    return fitting[0]


def l_operator(cocycles, digits):
    rows = forms(cocycles).l_operator(max(digits, 1))
    return [[Fraction(x.residue) for x in row] for row in rows]


def l_invariant(p, n_minus, n_plus, weight, eigenvalues, digits):
    """The eigenvalue of the L-operator, read off at the largest coordinate of an eigenvector."""
    cocycles, p, digits = space(p, n_minus, n_plus, weight), int(p), int(digits)
    vector = eigenform(cocycles, eigenvalues).basis[0]
    pivot = min(range(len(vector)), key=lambda i: valuation(vector[i], p))
    row = l_operator(cocycles, digits)[pivot]
    return ball(sum(map(mul, row, vector)) / vector[pivot], p, digits)


def optimal_period(p, n_minus, n_plus, eigenvalues, digits):
    cocycles, digits = space(p, n_minus, n_plus, 2), int(digits)
    form = eigenform(cocycles, eigenvalues)
    period = forms(cocycles).optimal_tate_period(form, digits)
    return ball(period.residue, int(p), period.valuation + digits)


def characteristic(cocycles, p, digits):
    """The characteristic polynomial modulo p^digits. A product of entries loses to each pole."""
    size = len(cocycles.basis)
    if size == 0:
        return [Fraction(1)]
    rows = l_operator(cocycles, digits)
    poles = sorted(-min(0, *(valuation(x, p) for x in row)) for row in rows)
    guard = sum(poles[1:])
    if guard:
        rows = l_operator(cocycles, digits + guard)
    matrix = fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])
    return [Fraction(int(x.p), int(x.q)) for x in matrix.charpoly().coeffs()]


def l_polynomial(p, n_minus, n_plus, weight, digits):
    cocycles, p, digits = space(p, n_minus, n_plus, weight), int(p), int(digits)
    return [ball(x, p, digits) for x in characteristic(cocycles, p, digits)]


def slopes(p, n_minus, n_plus, weight):
    """Newton's polygon. It is certain once the constant term is known not to vanish."""
    cocycles, p, digits = space(p, n_minus, n_plus, weight), int(p), 10
    while True:
        heights = [min(valuation(x, p), digits) for x in characteristic(cocycles, p, digits)]
        if heights[0] < digits:
            break
        digits *= 2
    found, corner = [], len(heights) - 1
    while corner > 0:
        rises = [(Fraction(heights[i] - heights[corner], corner - i), i) for i in range(corner)]
        slope, following = min(rises)
        found += [str(slope)] * (corner - following)
        corner = following
    return found
