"""The finite sets Γ_n, from the tree: the twin of `Group.filtration`, which lists a lattice.

p^n·γ is in R exactly if γ moves v₀ by at most 2n steps. There are about p^(2n) vertices so near,
where the lattice has about p^(4n) vectors to list.
"""

from btquotient.fast.homs import vertex_homs
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import FundamentalDomain
from btquotient.tree.adjacency import ROOT, edges_from, subdivision, target


def filtration(domain: FundamentalDomain, n: int) -> list[Element]:
    """Γ_n modulo ±1, by ascending depth."""
    p, found = domain.group.p, vertex_homs(domain, ROOT, ROOT)
    for depth in range(1, n + 1):
        sphere = (target(e, p) for e in subdivision(edges_from(ROOT, p), 2 * depth - 1, p))
        found += sorted(gamma for v in sphere for gamma in vertex_homs(domain, ROOT, v))
    return found
