"""The quotient Γ\\T as a weighted graph: its Brandt matrix, and coverings between levels."""

from typing import NamedTuple

from flint import fmpz_mat

from btquotient.arithmetic.lattices import multiples
from btquotient.errors import BadInput
from btquotient.quotient.domain import FundamentalDomain
from btquotient.quotient.principal import odd_element
from btquotient.tree.adjacency import parity


class Covering(NamedTuple):
    """For each orbit of vertices and of edges upstairs, the index of its image."""

    vertices: tuple[int, ...]
    edges: tuple[int, ...]


def covering(upper: FundamentalDomain, lower: FundamentalDomain) -> Covering:
    """The map Γ'\\T → Γ\\T. Raises BadInput unless Γ' is a subgroup of Γ, acting as it does."""
    small, large = upper.group.splitting, lower.group.splitting
    if (small.p, small.order.algebra) != (large.p, large.order.algebra):
        raise BadInput("a covering needs the same p and the same quaternion algebra at both levels")
    if not all(map(large.order.contains, small.order.basis)):
        raise BadInput(
            f"the order of {upper.group.level} is not inside that of {lower.group.level}"
        )
    if (small.omega, small.eta, small.root) != (large.omega, large.eta, large.root):
        raise BadInput("a covering needs the same splitting at both levels")
    return Covering(
        tuple(lower.reduce_vertex(v.matrix)[0] for v in upper.vertices),
        tuple(lower.reduce_edge(e.matrix).orbit for e in upper.edges),
    )


def brandt_matrix(domain: FundamentalDomain) -> fmpz_mat:
    """B(p): how many neighbours of each even vertex lie in each class. w_p makes odd ones even."""
    group, w = domain.group, odd_element(domain)
    even = [i for i, v in enumerate(domain.vertices) if parity(v.matrix, group.p) == 0]
    position = {i: n for n, i in enumerate(even)}
    for n, i in enumerate(even):
        position[domain.reduce_vertex(group.move_vertex(w, domain.vertices[i].matrix))[0]] = n
    matrix = [list(row) for row in multiples(0, len(even))]
    for e in domain.edges:
        u, v = (e.target, e.origin) if parity(e.matrix, group.p) else (e.origin, e.target)
        matrix[position[u]][position[v]] += len(domain.vertices[u].stabilizer) // len(e.stabilizer)
    return fmpz_mat(matrix)
