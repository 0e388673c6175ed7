"""Hom_Γ(u, v) by reduction to a fundamental domain: the twin of `quotient.homs`.

Let α take u to the representative w of its orbit. Unless v reduces to w too, say by β, no element
takes u to v. If it does, then γu = v exactly if βγα⁻¹ fixes w, so

    Hom_Γ(u, v) = β⁻¹·Stab(w)·α.

This uses the domain's stabilisers and pairings, and its walk through the tree, with one step for
each edge between v₀ and u or v. It builds no lattice and seeks no short vector. A domain from
`fast.domain` owes nothing to `quotient.homs` either: its orbits are ideal classes.
"""

from collections.abc import Iterable

from btquotient.arithmetic.matrices import Matrix
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.group import Group


def vertex_homs(domain: FundamentalDomain, u: Matrix, v: Matrix) -> list[Element]:
    """Every γ in Γ/{±1} that takes the vertex u·v₀ to v·v₀, sorted."""
    (u_orbit, alpha), (v_orbit, beta) = domain.reduce_vertex(u), domain.reduce_vertex(v)
    if u_orbit != v_orbit:
        return []
    return _coset(domain.group, beta, domain.vertices[u_orbit].stabilizer, alpha)


def edge_homs(domain: FundamentalDomain, u: Matrix, v: Matrix) -> list[Element]:
    """Every γ in Γ/{±1} that takes the ordered edge u·e₀ to v·e₀, sorted."""
    (u_orbit, u_sign, alpha), (v_orbit, v_sign, beta) = domain.reduce_edge(u), domain.reduce_edge(v)
    if (u_orbit, u_sign) != (v_orbit, v_sign):  # Γ keeps parities, so it reverses no edge
        return []
    return _coset(domain.group, beta, domain.edges[u_orbit].stabilizer, alpha)


def _coset(
    group: Group, beta: Element, stabilizer: Iterable[Element], alpha: Element
) -> list[Element]:
    back = group.inverse(beta)
    return sorted(group.product(back, s, alpha) for s in stabilizer)
