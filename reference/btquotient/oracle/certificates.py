"""Certificates: results, with the witnesses that let the checker confirm them without a search."""

from collections.abc import Iterable

from btquotient.api.cocycles import Cocycles
from btquotient.api.domains import Domain
from btquotient.api.eigenforms import hecke_index
from btquotient.arithmetic.integers import is_prime, valuation
from btquotient.arithmetic.rational import fraction_rows
from btquotient.cocycles.hecke import coset_representatives, translation_term
from btquotient.errors import BadInput
from btquotient.inputs.containers import as_collection
from btquotient.inputs.kinds import refuse
from btquotient.inputs.numbers import IntegerLike
from btquotient.oracle.documents import Document, document, integers, rationals
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.group import Group


def certificate(subject: Domain | Cocycles, hecke: Iterable[IntegerLike] = ()) -> Document:
    """The certificate of a domain; or of cocycles, with T_ℓ for the given primes off the level."""
    if isinstance(subject, Domain):
        return domain_certificate(subject._domain, 0)
    if not isinstance(subject, Cocycles):
        refuse("the subject of a certificate", "a Domain or Cocycles", subject)
    subject._require_no_character("a certificate is offered only with no character")
    ells = sorted({hecke_index(ell, subject._limits) for ell in as_collection("hecke", hecke)})
    domain = subject.domain._domain
    group, operators, reach = domain.group, [], 0
    for ell in ells:
        require_good_prime(ell, group.level.conductor)
        matrix, cosets = subject.hecke_matrix(ell), coset_representatives(domain, ell)
        sums = [[translation_term(domain, a, i) for a in cosets] for i in range(len(domain.edges))]
        reach = max(
            reach, *(valuation(group.order.norm(x), group.p) for s in sums for _, _, x in s)
        )
        terms = [
            [{"edge": i, "sign": sign, "element": integers(x)} for i, sign, x in s] for s in sums
        ]
        operators.append({"ell": ell, "matrix": rationals(matrix), "terms": terms})
    return document(
        "cocycles",
        domain=domain_certificate(domain, reach),
        weight=subject.weight,
        dimension=subject.dimension,
        basis=rationals(fraction_rows(subject._hecke.space.basis.transpose())),
        hecke=operators,
    )


def require_good_prime(ell: int, conductor: int) -> None:
    if not is_prime(ell) or conductor % ell == 0:
        raise BadInput(f"a certificate holds T_l for primes l off the level, and {ell} is not one")


def domain_certificate(domain: FundamentalDomain, reach: int) -> Document:
    """``reach`` bounds the valuation of the norm of any other element that needs the splitting."""
    group = domain.group
    depth = valuation(domain.vertices[-1].matrix.det, group.p) + 1  # the search is breadth first
    precision = max(2 * depth, reach) + 1
    vertices = [
        {"matrix": integers(v), "stabilizer_order": len(s), "stabilizer": list(map(integers, s))}
        for v, s in domain.vertices
    ]
    edges = [
        {
            "origin": origin,
            "target": target,
            "stabilizer_order": len(stabilizer),
            "matrix": integers(matrix),
            "stabilizer": list(map(integers, stabilizer)),
            "pairing": integers(pairing),
        }
        for matrix, origin, target, stabilizer, pairing in domain.edges
    ]
    setting = setting_fields(group, precision)
    return document(
        "domain", group.level, genus=domain.genus, **setting, vertices=vertices, edges=edges
    )


def setting_fields(group: Group, precision: int) -> Document:
    """The algebra, the order and the splitting."""
    algebra, images = group.order.algebra, group.splitting.modulo(precision).images
    return {
        "algebra": integers([algebra.a, algebra.b]),
        "order": rationals(group.order.basis),
        "splitting": {"precision": precision, "images": list(map(integers, images))},
    }
