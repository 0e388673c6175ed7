"""Certificates and invariants from Sage's ``BruhatTitsQuotient``.

This file imports nothing but the standard library, so it can be copied into Sage's environment.
It reports what Sage claims, and mends nothing: judging that is the checker's job.
"""

from collections.abc import Sequence
from math import gcd
from typing import Any


def certificate(quotient: Any) -> dict[str, Any]:
    """The certificate of the quotient's fundamental domain, ready for ``json.dump``."""
    p, vertices = int(quotient.prime()), quotient.get_vertex_list()
    matrices = [_numbers(v.rep) for v in vertices]
    edges = []
    for e, stabilizer in zip(
        quotient.get_edge_list(), quotient.get_edge_stabilizers(), strict=True
    ):
        # Sage lists even edges. Of the two orientations, take one that starts in the domain.
        half = e if _same_vertex(_numbers(e.rep), matrices[e.target.label], p) else e.opposite
        # What the paper calls the origin of a matrix, Sage calls its target.
        origin, target = half.target, half.origin
        pairing, _ = quotient._are_equivalent(quotient._BT.origin(half.rep), target.rep)
        ends = {
            "origin": int(origin.label),
            "target": int(target.label),
            "pairing": _texts(pairing),
        }
        edges.append(_orbit(half.rep, stabilizer) | ends)
    precision = 2 * max(int(v.rep.determinant().valuation(p)) for v in vertices) + 3
    images = quotient.get_embedding_matrix(prec=precision).columns()
    return _head(quotient, "domain") | {
        "genus": int(quotient.genus()),
        "algebra": [str(c) for c in quotient.get_quaternion_algebra().invariants()],
        "order": [[str(c) for c in x] for x in quotient.get_eichler_order_basis()],
        "splitting": {
            "precision": precision,
            "images": [[str(c.lift()) for c in g] for g in images],
        },
        "vertices": [
            _orbit(v.rep, s) for v, s in zip(vertices, quotient.get_vertex_stabs(), strict=True)
        ],
        "edges": edges,
    }


def hecke_invariants(quotient: Any, weight: int, ell: int, digits: int) -> dict[str, Any]:
    """The characteristic polynomial of Sage's p-adic T_ℓ, read as integers.

    Raises ValueError unless the digits that Sage claims for it determine those, by Deligne's bound.
    """
    integer, p = type(quotient.prime()), int(quotient.prime())
    matrix = quotient.harmonic_cocycles(integer(weight), integer(digits)).hecke_matrix(integer(ell))
    bound, coefficients = (2 * ell ** (weight // 2) + 1) ** int(matrix.nrows()), []
    for c in matrix.charpoly().list():
        modulus = p ** int(min(c.precision_absolute(), digits))
        if modulus <= 2 * bound:
            raise ValueError(f"{digits} digits do not determine the Hecke polynomial")
        coefficients.append(str((c.lift() + modulus // 2) % modulus - modulus // 2))
    return _head(quotient, "invariants") | {
        "hecke": [{"weight": weight, "ell": ell, "charpoly": coefficients}]
    }


def _head(quotient: Any, name: str) -> dict[str, Any]:
    level = {"p": quotient.prime(), "n_minus": quotient.Nminus(), "n_plus": quotient.Nplus()}
    return {"schema": f"btquotient.{name}", "version": 1} | {k: int(n) for k, n in level.items()}


def _orbit(matrix: Any, stabilizer: Sequence[Any]) -> dict[str, Any]:
    # A trivial stabiliser comes wrapped in one more tuple than the others.
    elements = [entry[0][0] if isinstance(entry[0], tuple) else entry[0] for entry in stabilizer]
    return {
        "matrix": _texts(matrix),
        "stabilizer_order": len(elements),
        "stabilizer": list(map(_texts, elements)),
    }


def _numbers(matrix: Any) -> list[int]:
    return [int(c) for c in matrix.list()]


def _texts(matrix: Any) -> list[str]:
    return [str(c) for c in matrix.list()]


def _same_vertex(u: Sequence[int], v: Sequence[int], p: int) -> bool:
    (a, b, c, d), (e, f, g, h) = u, v
    quotient = d * e - b * g, d * f - b * h, a * g - c * e, a * h - c * f
    return (a * d - b * c) * (e * h - f * g) // gcd(*quotient) ** 2 % p != 0
