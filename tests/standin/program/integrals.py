"""Values, derivatives and line integrals of the form that a question supplies."""

from fractions import Fraction
from math import factorial
from operator import mul

from .arithmetic import det, power, primitive, require, residue, valuation
from .lift import Form, in_small_variable, monomials
from .moments import times_linear
from .quadratic import Number, exp, log, log_guard
from .tree import discs_around, discs_off_path, subdiscs


def point(form, coordinates):
    z = Number(Fraction(coordinates["a"]), Fraction(coordinates["b"]), *form.polynomial[:2])
    require(z.b != 0, "the point is in Q_p")
    return z


def vertex_under(z):
    return primitive((z.b, z.a, 0, 1))


def value(z, digits, **keys):
    return derivative(z, 0, digits, **keys)


def derivative(z, order, digits, **keys):
    """In the coordinate u of the vertex under z, integrates a multiple of 1/(w - u)^(order + 1)."""
    form = Form(**keys)
    z, order, digits = point(form, z), int(order), int(digits)
    p, n, w, vertex = form.p, form.n, z.like(0, 1), vertex_under(z)
    constant = (-1) ** order * factorial(order)
    scale = constant * z.b ** -(n // 2 + order + 1) / p**form.shift
    working = max(digits - valuation(scale, p), 1)
    modulus, moments, total = p**working, form.moments(working), z.like(0)
    for disc in discs_around(vertex, p):
        index, chart = form.domain.chart(disc)
        a, b, c, d = (x % modulus for x in in_small_variable(vertex, chart, p))
        series = [pow(a * d - b * c, -(n // 2), modulus)] + [0] * (len(moments[index]) - 1)
        for _ in range(n + order + 1):
            series = times_linear(series, c, d)
        slope, inverse = w * c - a, pow(w * d - b, -1, modulus)
        for _ in range(order + 1):
            last = z.like(0)
            series = [last := (x + slope * last * -1) * inverse % modulus for x in series]
        total += sum(map(mul, series, moments[index]))
    return (total * scale).ball(p, digits)


def cross_ratio(chart, start, end, p, terms, modulus):
    """K and a series in X, such that (end - t)/(start - t) is K times its exponential."""
    a, b, c, d = chart
    above, below = end * d - b, start * d - b
    slopes = (end * c - a) / above, (start * c - a) / below
    upper, lower = (slope * Fraction(-1, p) % modulus for slope in slopes)
    series, upper_power, lower_power = [start.like(0)], upper, lower
    for m in range(1, terms):
        series.append((lower_power - upper_power) * Fraction(1, m))
        upper_power, lower_power = upper_power * upper % modulus, lower_power * lower % modulus
    return above / below, series


def coleman(start, end, digits, **keys):
    """Integrates t^i·log((end - t)/(start - t)) over the discs that hang off the path."""
    form = Form(**keys)
    start, end, digits = point(form, start), point(form, end), int(digits)
    p, n, h = form.p, form.n, form.n // 2
    discs = discs_off_path(vertex_under(start), vertex_under(end), p)
    charts = [form.domain.chart(disc) for disc in discs]
    depth = max(valuation(det(chart), p) for _, chart in charts)
    needed = max(digits, 1) + form.shift + h * (depth + 1)
    working = needed + log_guard(p, needed + n)
    moments, totals = form.moments(working), [start.like(0)] * (n + 1)
    for index, chart in charts:
        stored = moments[index]
        constant, series = cross_ratio(chart, start, end, p, len(stored), p**working)
        series[0] = log(constant, p, working)
        # The integrals of x^k times the logarithm, in the coordinate x of the disc.
        local = [
            sum(map(mul, series, stored[k:])) * power(p, h - k - form.shift) for k in range(n + 1)
        ]
        short = [_rounded(x, p, working) for x in local]
        for i, row in enumerate(monomials(chart, n)):
            totals[i] = _rounded(totals[i] + sum(map(mul, short, row)), p, digits)
    return [total.ball(p, digits) for total in totals]


def _rounded(x, p, precision):
    return x.like(residue(x.a, p, precision), residue(x.b, p, precision))


def multiplicative(start, end, digits, **keys):
    """The product of K^μ(disc) over the discs, times the exponential of what remains."""
    form = Form(**keys)
    start, end, digits, p = point(form, start), point(form, end), int(digits), form.p
    discs = discs_off_path(vertex_under(start), vertex_under(end), p)
    if p == 2:  # the exponential needs a multiple of 4
        discs = [half for disc in discs for half in subdiscs(disc, p)]
    working = digits + log_guard(p, digits)
    modulus, moments = p**working, form.moments(working)
    order, unit, logarithm = 0, start.like(1), start.like(0)
    for disc in discs:
        index, chart = form.domain.chart(disc)
        measure = int(form.cocycle[index // 2][0]) * (1 if index % 2 else -1)
        constant, series = cross_ratio(chart, start, end, p, len(moments[index]), modulus)
        order += measure * constant.valuation(p)
        unit = unit * pow(constant.unit_part(p), measure, modulus) % modulus
        logarithm += sum(map(mul, series, moments[index])) % modulus
    product = unit * exp(logarithm % modulus, p, digits) * power(p, order)
    return product.ball(p, order + digits)
