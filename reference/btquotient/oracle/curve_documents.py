"""A curve as JSON: the output of ``btq equations``, and a line of an atlas."""

from btquotient.api.curve import Curve
from btquotient.oracle.documents import Document, document, integers


def curve_document(curve: Curve) -> Document:
    lists = {"f": curve.f, "diagonal": curve.diagonal, "jacobian": curve.jacobian}
    optional: Document = {key: integers(values) for key, values in lists.items() if values}
    if curve.minimal:
        optional["minimal"] = {key: integers(values) for key, values in curve.minimal.items()}
    if curve.genus <= 1:
        optional["no_local_points_at"] = curve.no_local_points_at
        optional["has_rational_point"] = curve.has_rational_point
    return document(
        "equations",
        D=curve.discriminant,
        N=curve.level,
        W=curve.group,
        genus=curve.genus,
        conjectural=True,
        established=curve.established,
        model=curve.model,
        variables=curve.variables,
        equations=curve.equations,
        **optional,
        involutions={str(q): images for q, images in curve.involutions.items()},
        bad_primes=None if curve.bad_primes is None else integers(curve.bad_primes),
        dual_graphs={str(p): graph for p, graph in curve.dual_graphs.items()},
        evidence={
            "smooth": True,
            "prime": curve.prime,
            "digits": curve.digits,
            "cm_discriminant": curve.cm_discriminant,
            "twist_primes": curve.twist_primes,
            "point_counts": {str(ell): count for ell, count in curve.point_counts.items()},
            "reduction_primes": curve.reduction_primes,
            "second_prime": curve.second_prime,
            "cm_degrees": {str(d): degree for d, degree in curve.cm_degrees.items()},
        },
        sage=curve.to_sage(),
        magma=curve.to_magma(),
        latex=curve.to_latex(),
    )
