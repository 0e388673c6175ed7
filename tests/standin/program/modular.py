"""Hecke operators, from PARI's classical newforms and Jacquet-Langlands."""

from functools import cache, lru_cache
from math import prod

from flint import fmpq, fmpq_mat, fmpq_poly

from .arithmetic import divisors, even_weight, factor, level
from .formulas import unit_orders


@cache
def pari():
    from cypari import pari as instance

    instance.default("debugmem", 0)
    instance.allocatemem(instance.stacksize(), 2**31, silent=True)
    return instance


@lru_cache(256)
def newspace(conductor, weight):
    return pari().mfinit([conductor, weight], 0)


def newspaces(ramified, split, weight):
    """(conductor, what is left of the level) for the nonzero spaces that are new at `ramified`."""
    pairs = [(ramified * d, split // d) for d in divisors(split)]
    return [(conductor, rest) for conductor, rest in pairs if newspace(conductor, weight).mfdim()]


_operators = {}


def prime_operator(conductor, weight, ell):
    key = conductor, weight, ell
    if key not in _operators:
        columns = newspace(conductor, weight).mfheckemat(ell)
        _operators[key] = fmpq_mat([[fmpq(str(x)) for x in column] for column in columns])
    return _operators[key]


def operator(conductor, weight, index):
    """The matrix of T_index on a space of newforms, for an index prime to the conductor."""
    size = range(int(newspace(conductor, weight).mfdim()))
    identity = product = fmpq_mat([[int(i == j) for j in size] for i in size])
    for ell, exponent in factor(index).items():
        first = prime_operator(conductor, weight, ell)
        previous, current = identity, first
        for _ in range(exponent - 1):
            previous, current = current, first * current - ell ** (weight - 1) * previous
        product = product * current
    return product


def hecke_polynomial(ramified, split, weight, index):
    polynomial = fmpq_poly([1])
    for conductor, rest in newspaces(ramified, split, weight):
        copies = prod(e + 1 for e in factor(rest).values())
        polynomial *= operator(conductor, weight, index).charpoly() ** copies
    return polynomial


def coefficients(polynomial):
    return [int(x) for x in polynomial.coeffs()]


def hecke(p, n_minus, n_plus, weight, ell):
    p, n_minus, n_plus = level(p, n_minus, n_plus)
    return coefficients(hecke_polynomial(p * n_minus, n_plus, even_weight(weight), int(ell)))


def graph(p, n_minus, n_plus):
    p, n_minus, n_plus = level(p, n_minus, n_plus)
    eisenstein = fmpq_poly([-p - 1, 1])
    return {
        "vertex_stabilizers": sorted(2 * unit_orders(n_minus, n_plus)),
        "edge_stabilizers": sorted(unit_orders(n_minus, p * n_plus)),
        "brandt_charpoly": coefficients(eisenstein * hecke_polynomial(n_minus, n_plus, 2, p)),
    }
