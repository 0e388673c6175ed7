"""Questions for the stand-in's own tests, made with the public interface and not by the hunt."""

from fractions import Fraction
from functools import cache

from flint import fmpq, fmpq_mat, fmpq_poly

import btquotient as btq
from tests.standin.program.arithmetic import ball

SPLITTING_DIGITS = 200


def at(p, n_minus, n_plus=1, **keys):
    return {"p": p, "n_minus": n_minus, "n_plus": n_plus} | keys


def point(a, b):
    return {"a": str(a), "b": str(b)}


@cache
def space(level, weight):
    return btq.harmonic_cocycles(btq.domain(*level), weight)


@cache
def certificate(level):
    """A certificate of the domain, with many digits in its splitting."""
    domain = btq.domain(*level)
    images = [
        [str(x.residue) for x in domain.splitting(element, SPLITTING_DIGITS)]
        for element in domain.order.basis
    ]
    splitting = {"precision": SPLITTING_DIGITS, "images": images}
    return btq.certificate(domain) | {"splitting": splitting}


def homs(level, kind, u, v):
    setting = {key: certificate(level)[key] for key in ("algebra", "order", "splitting")}
    return at(*level, **setting, kind=kind, u=u, v=v)


def form(level, weight=2, coordinates=(1,), **keys):
    """A question on the cocycle whose coordinates start with these."""
    p, cocycles, domain = level[0], space(level, weight), certificate(level)
    cocycle = cocycles.cocycle([*coordinates, *[0] * (len(cocycles.basis) - len(coordinates))])
    non_residue = next((x for x in range(p) if pow(x, (p - 1) // 2, p) == p - 1), None)
    return at(
        *level,
        weight=weight,
        domain=domain,
        cocycle=[[str(x) for x in row] for row in cocycle.values()],
        measures=[_measures(row, domain) for row in cocycle.values()],
        modulus=[1, 1, 1] if p == 2 else [-non_residue, 0, 1],
        **keys,
    )


def _measures(values, domain):
    """The integrals of t^i, from those of the products of I, J and K."""
    p, h = domain["p"], len(values) // 2
    order = fmpq_mat([[fmpq(x) for x in row] for row in domain["order"]])
    images = fmpq_mat([[int(x) for x in row] for row in domain["splitting"]["images"]])
    i, j, k = (fmpq_poly([-b, d - a, c]) for a, b, c, d in order.solve(images).tolist()[1:])
    basis = [i**r * j ** (h - r) for r in range(h + 1)]
    basis += [k * i**r * j ** (h - 1 - r) for r in range(h)]
    coefficients = fmpq_mat([[f[m] for m in range(2 * h + 1)] for f in basis])
    solved = coefficients.solve(fmpq_mat([[fmpq(str(x))] for x in values]))
    return [ball(Fraction(str(x)), p, SPLITTING_DIGITS // 2) for x in solved.entries()]
