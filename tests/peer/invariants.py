"""What can be said of a result that depends on no basis, splitting, domain or scale.

Most functions take a result and the `Side` that gave it. Where the result itself depends on the
splitting, they call ``side.again`` to run the same expression on input that does not.
"""

from math import gcd

import sympy
from flint import fmpz_mat

from tests.peer.sides import ball, plain
from tests.support import pari


def edge(r, side):
    return side.ends(r)


def edge_set(r, side):
    return sorted(map(side.ends, r))


def edge_kinds(edges, side):
    """The orders of the stabilisers at the two ends of each."""
    ends = [(side.tree.origin(e), side.tree.target(e)) for e in edges]
    return sorted(sorted(map(side.stabilizer_order, pair)) for pair in ends)


def two_steps_out(side):
    return [side.tree.target(e) for e in side.tree.subdivide(side.star, 1)]


def signs(r, side):
    """Reversing the edge changes the sign, and each edge of the domain has sign 1."""
    edges = [side.tree.opposite(side.e), *side.representatives]
    reverse, *others = (side.again(**side.reduction(e)) for e in edges)
    return r * reverse, others


def conjugacy_class(gamma, side):
    """The square of the trace of an element of Γ."""
    a, b, c, d = side.quaternion(gamma)
    return 4 * a**2 / (a**2 + b**2 + 11 * c**2 + 11 * d**2)


def groups(r, side):
    return sorted(sorted(conjugacy_class(gamma, side) for gamma in group) for group in r)


def generators(r, side):
    """The least period of c on the group that they generate; and their orders among 2 and 3."""
    periods = [side.period(gamma) for gamma in r]
    least = gcd(*(int(12 * period / side.scale) for period in periods))
    return least, sorted({conjugacy_class(gamma, side) for gamma in r} & {0, 1})


def lattice(rows):
    """The Hermite form of an order, whose coefficients here are halves of integers."""
    doubled = [[int(2 * a) for a in row] for row in plain(rows)]
    return [list(map(int, row)) for row in fmpz_mat(doubled).hnf().tolist()]


def norm_form(rows):
    """The determinant and the first terms of the theta series."""
    gram = pari().matrix(4, 4, [int(a) for row in plain(rows) for a in row])
    return int(gram.matdet()), list(map(int, gram.qfrep(12, 1)))


def balls(matrix):
    return list(map(ball, matrix.list() if hasattr(matrix, "list") else matrix))


def trace_and_det(r, side):
    a, b, c, d = balls(r)
    return [str(x.rounded(8)) for x in (a + d, a * d - b * c)]


def images_of_basis(r, side):
    terms = [[n * x for x in balls(image)] for n, image in zip(side.gamma, r, strict=True)]
    return trace_and_det(map(sum, zip(*terms, strict=True)), side)


def charpoly(r, side):
    rows = r.matrix() if hasattr(r, "matrix") else r
    return sympy.Matrix(plain(rows)).charpoly().all_coeffs()


def hecke_matrix(r, side):
    """Its polynomial, and whether it fixes c, acting from the side that the page says."""
    matrix, column = side.on_columns(r), sympy.Matrix(side.coordinates(side.c))
    return matrix.charpoly().all_coeffs(), matrix * column == column


def images_of_first(rows, side):
    """Whether they are the first columns of T_2 and T_3."""
    return plain(rows) == plain([side.hecke(m).col(0).flat() for m in (2, 3)])


def shape_and_rank(rows):
    matrix = sympy.Matrix(rows)
    return matrix.shape, matrix.rank()


def basis(r, side):
    return shape_and_rank([[side.value(c, e) for e in side.representatives] for c in r])


def _profile(value, side):
    """Of a function on edges: along the path of γ, and around the root."""
    along = [value(e) / side.scale for e in side.path(side.gamma)]
    return along, sorted(value(e) / side.scale for e in side.star)


def cocycle(r, side):
    return _profile(lambda e: side.value(r, e), side)


def combination(terms, side):
    """Of the cocycle with these pairs of an index and a coordinate."""
    terms = [(side.basis[i], plain(a)) for i, a in terms]
    return _profile(lambda e: sum(a * side.value(b, e) for b, a in terms), side)


def coordinates(r, side):
    return combination(enumerate(r), side)


def evaluation(side, number):
    return _profile(lambda e: number(side.again(e=e)), side)


def analytic(weight, digits):
    """For the value at z of a function that is linear in c, and transforms with that weight.

    It is paired with a tangent vector that z, its conjugate and γz define. The trace and the norm
    then forget which root of -27 a side took. They see the sign.
    """

    def invariant(r, side):
        z, (a, b, c, d) = ball(side.z), balls(side.image(side.gamma))
        bar, image = z.conjugate(), (a * z + b) / (c * z + d)
        tangent = (z - bar) * (z - image) / (bar - image)
        x = ball(r) * tangent ** (weight // 2) / side.scale
        return [str(y.rounded(digits)) for y in (x + x.conjugate(), x * x.conjugate())]

    return invariant


def form(r, side):
    return analytic(2, 8)(side.form_value(r), side)


def moments(side, listed):
    """f(z), from the moments on the six discs around the root."""
    z = ball(side.z)

    def integral(chart, series):
        found = listed(side.again(g=side.matrix(chart)))
        return sum(ball(moment) * series(j) for j, moment in enumerate(found[:9]))

    near = [integral([5, a, 0, 1], lambda j, a=a: 5**j / (z - a) ** (j + 1)) for a in range(5)]
    far = integral([0, 1, 5, 0], lambda j: -(5**j) * z ** (j - 1) if j else 0)
    return analytic(2, 8)(sum(near) + far, side)


def coleman(r, side):
    """From z to its conjugate. It changes sign with the root of -27."""
    a, _, c, _ = balls(side.m)
    return str((ball(r) / (c * ball(side.z) - a) / side.scale).rounded(8))
