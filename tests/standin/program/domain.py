"""Carries any edge to the domain that a question supplies."""

from .arithmetic import primitive, times
from .order import Order
from .tree import flip, normal_edge, step_towards


class Domain:
    """Ordered edge 2i is the listed edge i, and 2i + 1 is its opposite."""

    def __init__(self, certificate):
        self.p = p = int(certificate["p"])
        self.order = Order(*(certificate[key] for key in ("algebra", "order", "splitting")))
        self.vertices = [_integers(vertex["matrix"]) for vertex in certificate["vertices"]]
        self.edges = []
        self.homes = []  # for each ordered edge: a vertex, and an element that makes it start there
        for edge in certificate["edges"]:
            g = _integers(edge["matrix"])
            self.edges += [g, times(g, flip(p))]
            self.homes.append((int(edge["origin"]), self.order.one))
            self.homes.append((int(edge["target"]), _integers(edge["pairing"])))
        self.leaving = {}  # for each edge at a listed vertex: its orbit, and the element from there
        for index, (vertex, element) in enumerate(self.homes):
            for unit in certificate["vertices"][vertex]["stabilizer"]:
                gamma = self._times(_integers(unit), element)
                self.leaving[normal_edge(self._moved(gamma, self.edges[index]), p)] = index, gamma

    def _times(self, x, y):
        return primitive(self.order.times(x, y))

    def _moved(self, gamma, g):
        return times(self.order.image(gamma), g)

    def chart(self, g):
        """The orbit of the edge g, and a matrix γ·(its representative) for the same edge."""
        vertex, gamma = 0, self.order.one
        while True:
            pulled_back = self._moved(self.order.conjugate(gamma), g)
            step = step_towards(self.vertices[vertex], pulled_back, self.p)
            index, element = self.leaving[normal_edge(step or pulled_back, self.p)]
            gamma = self._times(gamma, element)
            if step is None:
                return index, primitive(self._moved(gamma, self.edges[index]))
            vertex, home = self.homes[index ^ 1]
            gamma = self._times(gamma, self.order.conjugate(home))


def _integers(entries):
    return tuple(int(x) for x in entries)
