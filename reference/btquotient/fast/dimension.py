"""The dimension of C_h(Γ, V_n) from a p-adic rank: the twin of `cocycles.dimension`.

The cocycles are the kernel of the relations on one vector for each edge of the domain. We bound
their dimension from both sides, and raise the precision until the bounds meet.

*From above.* Pivots modulo p^N give a minor that is nonzero, so the rank is at least their number.

*From below.* No precision shows that a minor is zero, so this bound is exact. The vector of an
edge e is fixed by its stabiliser Γ_e. For such vectors the sum around a vertex v is fixed by Γ_v,
which permutes its terms. So the cocycles are the kernel of a map ⊕ V^Γ_e → ⊕ V^Γ_v, and

    dimension ≥ Σ_e dim V^Γ_e - Σ_v dim V^Γ_v.

Each term is the mean of a character over a finite group. In weight 2 we may add 1, as the map is
not onto: the sums at the vertices, each divided by #Γ_v, have total zero.

The cokernel is dual to V^Γ, which is zero above weight 2 as Γ is Zariski dense. That is why the
bounds do meet, but neither of them rests on it.

This uses the domain, the traces of its stabilisers, and the p-adic relations of `fast.cocycles`.
It uses no formula for a dimension, a mass or a number of elliptic points.
"""

from collections.abc import Sequence

from btquotient.arithmetic.elimination import eliminate
from btquotient.cocycles.polynomials import degree_of_weight
from btquotient.errors import require, require_integer
from btquotient.fast.cocycles import padic_relations
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.group import Group


def dimension_by_rank(domain: FundamentalDomain, weight: int) -> int:
    """The dimension of the cocycles of that weight, once its two bounds agree."""
    digits = degree_of_weight(weight) + 1  # the relations are scaled by p^(n/2), so start above it
    while True:
        lower, upper = dimension_bounds(domain, weight, digits)
        if lower == upper:
            return lower
        digits *= 2


def dimension_bounds(domain: FundamentalDomain, weight: int, digits: int) -> tuple[int, int]:
    """(lower, upper), from the relations modulo p^digits. More digits can only lessen the upper."""
    require_integer("the number of digits", digits, least=1)
    group, n = domain.group, degree_of_weight(weight)
    on_edges = sum(fixed_dimension(group, e.stabilizer, n) for e in domain.edges)
    on_vertices = sum(fixed_dimension(group, v.stabilizer, n) for v in domain.vertices)
    lower = on_edges - on_vertices + (n == 0)

    relations = padic_relations(domain, n, digits)
    upper = relations.ncols() - len(eliminate(relations, group.p, digits))
    require(lower <= upper, f"the dimension came out as at least {lower} and at most {upper}")
    return lower, upper


def fixed_dimension(group: Group, subgroup: Sequence[Element], n: int) -> int:
    """The dimension of the vectors of V_n that a finite subgroup of Γ/{±1} fixes."""
    traces = (group.order.trace(s) // group.p ** group.depth(s) for s in subgroup)
    return sum(_character(trace, n) for trace in traces) // len(subgroup)


def _character(trace: int, n: int) -> int:
    """The trace on V_n of an element of SL₂, from V_1 ⊗ V_m = V_(m+1) ⊕ V_(m-1)."""
    previous, current = 0, 1
    for _ in range(n):
        previous, current = current, trace * current - previous
    return current
