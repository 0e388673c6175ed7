"""Each vertex and each edge of the tree has an order in B, whose units are its stabiliser.

It is the part of R[1/p] that ι takes into g·O·g⁻¹, where O is M₂(Z_p) or the Iwahori order. That is
the lattice Λ(g, g) of `quotient.homs`, divided by det g. Away from p it agrees with R, so it is an
Eichler order: of level N⁺ for a vertex, and of level pN⁺ for an edge.
"""

from btquotient.arithmetic.lattices import rows
from btquotient.arithmetic.matrices import Matrix
from btquotient.quaternions.maximal import triangular_basis
from btquotient.quaternions.order import Order
from btquotient.quotient.group import Group
from btquotient.quotient.homs import hom_lattice, local_order
from btquotient.tree.normalization import Edge, Vertex


def vertex_order(group: Group, v: Vertex) -> Order:
    return _order(group, v, local_order(1))


def edge_order(group: Group, e: Edge) -> Order:
    return _order(group, e, local_order(group.p))


def _order(group: Group, g: Matrix, local: list[Matrix]) -> Order:
    multiples = map(group.order.quaternion, rows(hom_lattice(group, g, g, local)))
    basis = [tuple(c / g.det for c in x) for x in multiples]
    return Order.spanned_by(group.order.algebra, triangular_basis(basis))
