"""Normal forms of vertices and edges, and paths in the tree."""

from fractions import Fraction

from .arithmetic import adjugate, det, modulo, prime, primitive, require, times, valuation


def flip(p):
    """The matrix that reverses the edge e0."""
    return 0, 1, p, 0


def _cleared(g, p, extra):
    """(p^m, r, p^n), if the first column can clear the top right entry. r is modulo p^(n+extra)."""
    a, _, c, _ = g
    m = valuation(a, p)
    n = valuation(det(g), p) - m
    modulus = p ** (n + extra)
    inverse = pow(a // p**m, -1, modulus)
    return p**m, c * inverse % modulus, p**n


def _without_p(g, p):
    while all(x % p == 0 for x in g):
        g = [x // p for x in g]
    return g


def normal_vertex(g, p):
    a, b, c, d = _without_p(g, p)
    if valuation(a, p) > valuation(b, p):
        a, b, c, d = b, a, d, c
    top, r, bottom = _cleared((a, b, c, d), p, 0)
    return top, 0, r, bottom


def normal_edge(g, p):
    a, b, c, d = _without_p(g, p)
    if valuation(a, p) <= valuation(b, p):
        top, r, bottom = _cleared((a, b, c, d), p, 1)
        return top, 0, r, bottom
    top, r, bottom = _cleared((b, a, d, c), p, 0)
    return 0, top, bottom, r


def normalization(p, kind, matrix):
    p, g = prime(p), [int(x) for x in matrix]
    require(det(g) != 0, "the matrix is singular")
    return list(normal_edge(g, p) if kind == "edge" else normal_vertex(g, p))


def reduction(p, a, b, precision):
    p, a, b, precision = prime(p), Fraction(a), Fraction(b), int(precision)
    require(valuation(b, p) < precision, "the ball meets Q_p")
    affine = primitive((b, a, 0, 1))  # takes w, which lies over v0, to the point
    return list(normal_vertex(affine, p))


def step_towards(u, v, p):
    """The first edge of the path from the vertex u to the vertex v; or None, if they are equal."""
    a, b, c, d = relative = _without_p(times(adjugate(u), v), p)
    if det(relative) % p:
        return None
    # Modulo p the columns span one line, and the edge g ends at the line of g's first column.
    x, y = (a, c) if a % p or c % p else (b, d)
    return times(u, (1, 0, modulo(Fraction(y, x), p), 1) if x % p else (0, 1, 1, 0))


def discs_around(vertex, p):
    """The p + 1 edges g that end at a vertex. Their discs g·Z_p partition the boundary."""
    return [*subdiscs(vertex, p), times(vertex, flip(p))]


def subdiscs(g, p):
    return [times(g, (p, a, 0, 1)) for a in range(p)]


def discs_off_path(start, end, p):
    """The discs that hang off the path between two vertices."""
    path = [normal_vertex(start, p)]
    while edge := step_towards(path[-1], end, p):
        path.append(normal_vertex(times(edge, flip(p)), p))
    around = [disc for vertex in path for disc in discs_around(vertex, p)]
    return [disc for disc in around if normal_vertex(disc, p) not in path]
