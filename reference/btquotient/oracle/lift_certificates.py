"""The certificate of a lift: moments, the terms of U_p, and values with their witnesses."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from btquotient.analytic.evaluation import evaluation_precision, values
from btquotient.analytic.forms import RigidForms
from btquotient.analytic.points import Point, height_of, is_ramified, place_under
from btquotient.api.integrals import Integrals
from btquotient.api.points import PointLike
from btquotient.arithmetic.ball_matrices import matrix_valuation
from btquotient.arithmetic.integers import valuation
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.notation import decimal
from btquotient.arithmetic.rational import fraction_rows
from btquotient.arithmetic.surds import Surd
from btquotient.cocycles.padic import oriented_representatives
from btquotient.cocycles.space import CocycleSpace, Term
from btquotient.errors import BadInput, InsufficientPrecision, LimitExceeded
from btquotient.inputs.containers import as_list
from btquotient.inputs.numbers import IntegerLike
from btquotient.oracle.certificates import domain_certificate, term_fields
from btquotient.oracle.checker.order import MODULUS_BITS
from btquotient.oracle.documents import (
    Document,
    document,
    integers,
    polynomial_of_w,
    rationals,
    unramified,
)
from btquotient.overconvergent.lift import Lift
from btquotient.quaternions.algebra import STANDARD_BASIS
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain
from btquotient.tree.reduction import vertices_under


class _Place(NamedTuple):
    """a + b·w, exact if it has no ``precision``. The ``element`` takes it over a ``vertex``."""

    a: Fraction
    b: Fraction
    precision: int | None
    vertex: int
    element: Element


def lift_certificate(given: Integrals, digits: IntegerLike, at: Iterable[PointLike]) -> Document:
    """The values modulo p^digits, and the moments modulo Fil^digits or as the values need them.

    All that can be refused is refused before the lift.
    """
    digits, points = given._digits(digits), list(map(given._point, as_list("at", at)))
    forms, space, p = given._forms, given._forms.space, given._forms.p
    if any(map(is_ramified, points)):
        raise BadInput(f"a certificate holds values at points of Q_({p}^2), and one is ramified")
    needs = [evaluation_precision(digits, space.n, 0, height_of(z, p)) for z in points]
    precision = max([digits, *needs])
    places = [_place(forms, z, need) for z, need in zip(points, needs, strict=True)]
    terms = _terms(space.domain)
    splitting = _splitting_precision(forms, precision, terms, places)
    if splitting * p.bit_length() > MODULUS_BITS:
        raise LimitExceeded(
            f"this certificate needs the splitting modulo {p}^{splitting}, past the checker's "
            f"limit of {MODULUS_BITS} bits: ask for fewer digits, or a point that is less deep"
        )

    lift = forms.lift(precision)
    return document(
        "lift",
        domain=domain_certificate(space.domain, splitting - 1),
        weight=space.weight,
        cocycles=rationals(fraction_rows(space.basis.transpose())),
        precision=precision,
        floor=lift.floor,
        discs=[
            {"matrix": integers(g), "moments": _residues(lift, g)}
            for g in oriented_representatives(space)
        ],
        terms=[list(map(term_fields, at_vertex)) for at_vertex in terms],
        modulus=polynomial_of_w(p),
        points=[
            _place_fields(place) | {"values": list(map(unramified, values(forms, z, digits)))}
            for z, place in zip(points, places, strict=True)
        ],
    )


def _terms(domain: FundamentalDomain) -> list[list[Term]]:
    """For each vertex, the p + 1 edges that end at it, as images of edges of the domain."""
    inverse = domain.group.inverse
    return [[(edge, -sign, inverse(gamma)) for edge, sign, gamma in star] for star in domain.stars]


def _residues(lift: Lift, g: Matrix) -> list[list[str]]:
    """For each form, the moments of x^i on an oriented edge, as least residues modulo p^(N - i)."""
    p, scaled = lift.space.domain.group.p, lift.at(g)
    size, modulus = (
        lift.precision - lift.floor + lift.space.n // 2,
        p ** (lift.precision - scaled.exponent),
    )
    units = [Fraction(p) ** (scaled.exponent - i) for i in range(size)]
    return [
        [decimal(int(x) % modulus * unit) for x, unit in zip(form[:size], units, strict=True)]
        for form in scaled.real.transpose().tolist()
    ]


def _place(forms: RigidForms, z: Point, precision: int) -> _Place:
    """The point itself, if it is a short a + b·w; else a ball around it that decides the values.

    ``precision`` is that of the moments which the values need.
    """
    p, w = forms.p, Surd.w(forms.p)
    witness = forms.space.domain.reduce_vertex(vertices_under(place_under(z, p))[0])
    if isinstance(z, Surd) and z.radicand == w.radicand:
        b = Fraction(z.y) / w.y
        if _bits(a := z.x - b * w.x, b) <= MODULUS_BITS:
            return _Place(a, b, None, *witness)
    needed = height_of(z, p) + max(precision - forms.floor, 1)
    if (ball := z.at_precision(needed)).precision < needed:
        raise InsufficientPrecision(
            f"a point is given to precision {ball.precision}, and the certificate needs {needed}"
        )
    if _bits(*ball.coordinates) > MODULUS_BITS:
        raise LimitExceeded(f"a point is past the checker's limit of {MODULUS_BITS} bits")
    return _Place(*ball.coordinates, needed, *witness)


def _bits(*numbers: Fraction) -> int:
    return max(n.bit_length() for x in numbers for n in (x.numerator, x.denominator))


def _place_fields(place: _Place) -> Document:
    point: Document = {"a": decimal(place.a), "b": decimal(place.b)}
    if place.precision is not None:
        point["precision"] = place.precision
    return {"point": point, "vertex": place.vertex, "element": integers(place.element)}


def _splitting_precision(
    forms: RigidForms, precision: int, terms: list[list[Term]], places: list[_Place]
) -> int:
    """Digits of the splitting that are enough for every step of the checker."""
    space, p = forms.space, forms.p
    order = space.domain.group.order
    depth = max(valuation(g.det, p) for g in oriented_representatives(space)) + 1

    # Scaling v⁻¹·ι(x)·u into GL₂(Z_p) costs half the valuation of its determinant.
    elements = [x for at_vertex in terms for _, _, x in at_vertex]
    elements += [e.pairing for e in space.domain.edges]
    determinants = [valuation(order.norm(x), p) + 2 * depth for x in elements]
    for a, b, _, _, x in places:
        of_chart = a.denominator**2 * b.numerator * b.denominator
        determinants.append(valuation(order.norm(x) * of_chart, p) + depth)
    for_frames = precision - forms.floor + max(determinants) // 2
    return max(for_frames, precision + _change_of_form_loss(space, depth))


def _change_of_form_loss(space: CocycleSpace, depth: int) -> int:
    """The power of p in the denominator of the low moments, as polynomials in the splitting."""
    order, p = space.domain.group.order, space.domain.group.p
    scale = lcm(*(c.denominator for u in STANDARD_BASIS for c in order.coordinates(u)))
    per_degree = valuation(2 * order.algebra.a * order.algebra.b * scale, p) + depth
    return space.n // 2 * per_degree + max(-matrix_valuation(space.basis, p), 0)
