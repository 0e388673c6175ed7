"""The two settings of the page on Sage, behind one interface whose answers are plain numbers.

Both programs happen to choose the same algebra and the same order at (5, 11). So a quaternion, and
the root of the tree, mean the same on both sides, though the splittings differ.
"""

import io
import numbers
from collections.abc import Mapping
from contextlib import redirect_stdout
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import sympy

import btquotient as btq
from tests.peer.page import SETTINGS

GAMMA = 3, 4, 0, 0
"""Five times an element of Γ along whose path the cocycle c has a sum other than 0."""


def plain(x):
    """As fractions and lists. A p-adic number of Sage's must be close to a small fraction."""
    if isinstance(x, bool | str | int | Fraction):
        return x
    if hasattr(x, "add_bigoh") and not hasattr(x, "coefficients"):
        return plain(x.rational_reconstruction())
    if isinstance(x, numbers.Rational):
        return Fraction(str(x))
    if getattr(x, "_fields", None) == tuple("abcd"):
        return plain([x[:2], x[2:]])
    assert not isinstance(x, Mapping), "its values would be lost"
    return [plain(item) for item in x]


def ball(x):
    """A number of either side's, with all the digits that it has, up to 20."""
    digits = x.precision if isinstance(x, btq.Ball) else x.precision_absolute()
    return btq.Ball.of(5, x, precision=min(digits, 20))


class Side:
    """The names of a setting are its attributes."""

    def __init__(self, names):
        self.names = names
        exec(self.source(SETTINGS[self.name]), names)

    def __getattr__(self, name):
        return self.names[name]

    def evaluate(self, code, **changes):
        """Its value, or else what it prints, with some names of the setting bound anew."""
        with redirect_stdout(io.StringIO()) as printed:
            value = eval(self.source(code), self.names | changes)
        return printed.getvalue() if value is None else value

    def ends(self, edge):
        return plain([self.tree.origin(edge), self.tree.target(edge)])

    def quaternion(self, coordinates):
        """The coefficients of 1, i, j and k, from coordinates in the order."""
        return list(sympy.Matrix([self.entries(coordinates)]) * sympy.Matrix(self.order))

    @cached_property
    def gamma(self):
        """The coordinates of GAMMA in the order."""
        return [int(a) for a in sympy.Matrix(self.order).T.solve(sympy.Matrix(GAMMA))]

    def period(self, gamma):
        """The sum of c along the path from the root to its image."""
        return sum(self.value(self.c, edge) for edge in self.path(gamma))

    @cached_property
    def scale(self):
        """It is proportional to c, which each side normalises in its own way."""
        return self.period(self.gamma)


class Ours(Side):
    name = "btquotient"

    def __init__(self):
        super().__init__({})
        self.order = [b.coefficients for b in self.domain.order.basis]
        self.representatives = [edge.matrix for edge in self.domain.edges]
        self.star, self.basis = self.tree.edges_from(self.tree.root), self.space.basis

    def source(self, code):
        return code

    def entries(self, x):
        return list(x)

    def matrix(self, entries):
        return entries

    def image(self, gamma):
        return self.domain.matrix(gamma, 20)

    def path(self, gamma):
        root = self.tree.root
        return self.tree.geodesic(root, self.domain.element(gamma).move_vertex(root))

    def stabilizer_order(self, vertex):
        return len(self.domain.vertices[self.domain.reduce_vertex(vertex)[0]].stabilizer)

    def reduction(self, edge):
        return {"r": self.domain.reduce_edge(edge)}

    def value(self, cocycle, edge):
        return cocycle(edge)[0]

    def coordinates(self, cocycle):
        return cocycle.coordinates

    def on_columns(self, matrix):
        return sympy.Matrix(plain(matrix))

    def hecke(self, m):
        return self.on_columns(self.space.hecke_matrix(m))

    def form_value(self, form):
        return form(self.z, 8)


class Sage(Side):
    name = "Sage"

    def __init__(self):
        from sage import all as sage

        self.source = sage.preparse
        super().__init__(dict(vars(sage)))
        self.tree, self.order = self.BT, plain(self.X.get_eichler_order_basis())
        self.representatives = [edge.rep for edge in self.X.get_edge_list()]
        self.star, self.basis = self.BT.edges_leaving_origin(), self.H.basis()

    def entries(self, x):
        return list(map(int, x if isinstance(x, list) else x.list()))

    def matrix(self, entries):
        return self.names["matrix"](self.ZZ, 2, entries)

    def image(self, gamma):
        column = self.names["matrix"](self.ZZ, 4, self.entries(gamma))
        return self.X.embed(column, prec=self.ZZ(20))

    def path(self, gamma):
        end = self.BT.vertex(self.matrix([a.lift() for a in self.image(gamma).list()]))
        vertices = self.BT.find_geodesic(self.matrix([1, 0, 0, 1]), end)
        return [self.BT.edge_between_vertices(*pair) for pair in pairwise(vertices)]

    def stabilizer_order(self, vertex):
        return len(self.X.get_vertex_stabs()[self.X.fundom_rep(vertex).label])

    def reduction(self, edge):
        return {"D": self.DoubleCosetReduction(self.X, edge)}

    def value(self, cocycle, edge):
        return plain(cocycle.evaluate(edge).moment(0))

    def coordinates(self, cocycle):
        return plain(cocycle.element())

    def on_columns(self, matrix):
        return sympy.Matrix(plain(matrix)).T

    def hecke(self, m):
        return self.on_columns(self.H.hecke_matrix(self.ZZ(m)))

    def form_value(self, form):
        """With our sign."""
        return -ball(form.modular_form(self.z))
