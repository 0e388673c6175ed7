"""Isomorphisms over Q between curves of genus 1 to 3. They share nothing with the package.

Complex branch points only suggest a change of variables. It is then checked exactly.
"""

from fractions import Fraction
from itertools import count, permutations
from math import isqrt, lcm

from flint import acb, acb_mat, acb_poly, ctx, fmpq, fmpq_mpoly_ctx, fmpz_poly

from tests.support import pari

BITS = 600
LINE = fmpq_mpoly_ctx.get(["x", "z"], "lex")
PLANE = fmpq_mpoly_ctx.get(["x0", "x1", "x2"], "lex")


def binary(f):
    """The form of even degree with these coefficients, constant first."""
    degree = len(f) // 2 * 2
    return LINE.from_dict({(k, degree - k): int(c) for k, c in enumerate(f)})


def change_of_variables(f, g):
    """(M, e) with g = e²·f∘M, for y² = f(x) and y² = g(x); or None."""
    f, g = binary(f), binary(g)
    with ctx.workprec(BITS):
        for m in _rational_maps(_roots(g), _roots(f)):
            if e := _square_ratio(g, _moved(f, m)):
                return m, e
    return None


def change_of_plane(first, second):
    """The same for two double covers of conics, each a pair of a conic and a branch quartic."""
    (conic, branch), (other_conic, other_branch) = first, second
    with ctx.workprec(BITS):
        for m in _rational_maps(_meeting(*second), _meeting(*first)):
            e = _square_ratio(other_branch % other_conic, _moved(branch, m) % other_conic)
            if e and _moved(conic, m) % other_conic == 0:
                return m, e
    return None


def change_of_scales(first, second):
    """A permutation with scalings that takes one plane quartic in squares to another; or None."""
    x, mixed = PLANE.gens(), [(2, 2, 0), (2, 0, 2)]
    for order in permutations(x):
        turned = first.compose(*order)
        squares = [
            _square_ratio(x[0] * second[m] * turned[4, 0, 0], x[0] * turned[m] * second[4, 0, 0])
            for m in mixed
        ]
        if None not in squares:
            scales = [1, *(fmpq(s.numerator, s.denominator) for s in squares)]
            moved = turned.compose(*(v * s for v, s in zip(x, scales, strict=True)))
            if moved * second[4, 0, 0] == second * moved[4, 0, 0]:
                return order, scales
    return None


def _moved(form, m):
    variables = form.context().gens()
    return form.compose(*(sum(c * x for c, x in zip(row, variables, strict=True)) for row in m))


def _square_ratio(top, bottom):
    if not bottom:
        return None
    ratio = top.leading_coefficient() / bottom.leading_coefficient()
    size = int(ratio.p * ratio.q)
    if size > 0 and isqrt(size) ** 2 == size and top == bottom * ratio:
        return Fraction(isqrt(size), int(ratio.q))
    return None


def _roots(form):
    """As vectors."""
    degree = form.total_degree()
    f = fmpz_poly([form[k, degree - k].p for k in range(degree + 1)])
    return [[x, acb(1)] for x, _ in f.complex_roots()] + [[acb(1), acb(0)]] * (f.degree() < degree)


def _meeting(conic, quartic):
    """Their eight common points, by projection from a centre that keeps them apart."""
    for t in count(1):
        shear = [[1, 0, 0], [t, 1, 0], [t * t + 3, 2 * t, 1]]
        c, q = (_moved(form, shear).subs({"x2": 1}) for form in (conic, quartic))
        resultant = c.resultant(q, "x0")
        f = fmpz_poly([resultant[0, k, 0].p for k in range(9)])
        if c[2, 0, 0] and f.degree() == 8 and f.discriminant():
            break

    def along(form, y):
        return acb_poly([sum(y**j * form[i, j, 0] for j in range(5)) for i in range(5)])

    points = []
    for y, _ in f.complex_roots():
        constant, linear, square = along(c, y).coeffs()[:3]
        root = (linear**2 - 4 * constant * square).mid().sqrt()
        both = [(s * root - linear) / (2 * square) for s in (1, -1)]
        x = min(both, key=lambda x, y=y: abs(along(q, y)(x)).mid())
        points.append((acb_mat(shear) * acb_mat([[x], [y], [1]])).entries())
    return points


def _rational_maps(sources, targets):
    """Integer matrices that seem to take the first few sources to some of the targets."""
    size = len(sources[0])

    def frame(points):
        """Takes the axes and the diagonal to these points."""
        columns = acb_mat(points[:size]).transpose()
        scales = columns.solve(acb_mat(size, 1, points[size]))
        return acb_mat([[columns[i, j] * scales[j, 0] for j in range(size)] for i in range(size)])

    back = frame(sources[: size + 1]).inv()
    for images in permutations(targets, size + 1):
        entries = (frame(list(images)) * back).entries()
        pivot = max(entries, key=lambda z: abs(z).mid())
        ratios = [_rational(z / pivot) for z in entries]
        if None not in ratios:
            scale = lcm(*(r.denominator for r in ratios))
            yield [[int(r * scale) for r in ratios[i : i + size]] for i in range(0, size**2, size)]


def _rational(z):
    if not abs(z.imag) < 2.0 ** (-BITS // 2):
        return None
    mantissa, exponent = z.real.mid().man_exp()
    exact = int(mantissa) * Fraction(2) ** int(exponent)
    guess = exact.limit_denominator(2 ** (BITS // 5))
    return guess if abs(guess - exact) < Fraction(1, 2 ** (BITS // 2)) else None


# A quartic has a class z in the cubic algebra of its Jacobian E, modulo squares (Cremona and
# Fisher, On the equivalence of binary quartics, 2009). Two are one curve if their classes differ by
# that of a rational point of E.
_SAME_TORSOR = """(f, g) ->
    my(invariants = q -> [12*q[5]*q[1] - 3*q[4]*q[2] + q[3]^2,
        72*q[5]*q[3]*q[1] + 9*q[4]*q[3]*q[2] - 27*q[5]*q[2]^2 - 27*q[1]*q[4]^2 - 2*q[3]^3]);
    my([i, j] = invariants(f), [k, l] = invariants(g), scale = j * k / (i * l));
    if(!issquare(scale) || invariants(g * scale) != [i, j], return(0));
    my(cubic = 't^3 - 3*i*'t + j);
    my(class = q -> for(s = 0, 20,
        my(r = Vec(subst(Pol(q), 'x, 'x + s), -5));
        my(z = (4*r[5]*'t + 3*r[4]^2 - 8*r[5]*r[3]) / 3);
        if(polresultant(z + cubic, cubic), return(z))));
    my(is_square = z -> vecmin([#nfroots(h, 'x^2 - z % h) | h <- factor(cubic)[, 1]~]));
    my(e = ellinit([-27*i, -27*j]), generators = concat(elltors(e)[3], ellrank(e)[4]));
    my(both = class(f) * class(g * scale));
    forsubset(#generators, s,
        my(point = fold((a, b) -> elladd(e, a, b), concat([[0]], [generators[n] | n <- Vec(s)])));
        my(z = if(point == [0], 1,
            class([108*i - 3*point[1]^2, 8*point[2], -6*point[1], 0, 1] / 36)));
        if(is_square(both * z), return(1)));
    0
"""


def are_one_curve(f, g):
    """Whether y² = f(x) and y² = g(x), of genus 1, are one curve. A no trusts PARI's ranks."""
    quartics = ([*map(int, q), 0][:5] for q in (f, g))
    return bool(pari()(_SAME_TORSOR)(*quartics))
