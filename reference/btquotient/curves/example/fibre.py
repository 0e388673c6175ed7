"""The reduction of a genus 4 curve that lies on a smooth quadric, as a curve in P¹ × P¹."""

from itertools import product
from typing import NamedTuple

from flint import nmod_mat, nmod_mpoly, nmod_mpoly_ctx, nmod_poly

from btquotient.curves.models.graded import Form, gram_matrix, terms


class Fibre(NamedTuple):
    """The bidegrees of the components; and, if there are two, where they cross transversally.

    A component of bidegree (1, n) or (n, 1) is the graph of a function, so it is a rational curve.
    """

    bidegrees: list[tuple[int, int]]
    crossings: int


def special_fibre(quadric: Form, cubic: Form, q: int) -> Fibre | None:
    """For an odd prime q; None unless the quadric is smooth and its lines are defined over F_q."""
    plane = nmod_mpoly_ctx.get(["s0", "s1", "t0", "t1"], modulus=q)
    if not (coordinates := _parametrization(quadric, q, plane)):
        return None
    x0, x1, x2, x3 = coordinates
    curve = sum(
        (x0**a * x1**b * x2**c * x3**d * k for (a, b, c, d), k in terms(cubic).items()), x0 * 0
    )
    components = [f for f, times in curve.factor()[1] for _ in range(times)]
    bidegrees = sorted(
        (int(m[0] + m[1]), int(m[2] + m[3])) for m in (f.monoms()[0] for f in components)
    )
    if bidegrees != [(1, 2), (2, 1)]:
        return Fibre(bidegrees, 0)
    first, second = (f.subs({"s1": 1, "t1": 1}) for f in components)
    resultant = first.resultant(second, "s0")
    meeting = nmod_poly([resultant[0, 0, k, 0] for k in range(6)], q)
    simple = sum(f.degree() for f, times in meeting.factor()[1] if times == 1)
    return Fibre(bidegrees, simple + (meeting.degree() == 4))


def _parametrization(quadric: Form, q: int, plane: nmod_mpoly_ctx) -> list[nmod_mpoly] | None:
    """s0·t0·e + s0·t1·f + s1·t0·g + s1·t1·h, for hyperbolic pairs (e, h) and (f, g)."""
    gram = nmod_mat(gram_matrix(quadric), q)

    def pair(u: nmod_mat, v: nmod_mat) -> int:
        return int((u * gram * v.transpose())[0, 0])

    def hyperbolic_pair(space: nmod_mat) -> tuple[nmod_mat, nmod_mat] | None:
        vectors = (
            nmod_mat([c], q) * space for c in product(range(q), repeat=space.nrows()) if any(c)
        )
        u = next((u for u in vectors if pair(u, u) == 0), None)
        if u is None:
            return None
        v = next(v for v in (nmod_mat([row], q) for row in space.tolist()) if pair(u, v))
        v = v * pow(pair(u, v), -1, q)
        return u, v - u * (pair(v, v) * pow(2, -1, q))

    if not gram.det() or not (outer := hyperbolic_pair(gram**0)):
        return None
    e, h = outer
    complement = (nmod_mat([e.entries(), h.entries()], q) * gram).nullspace()[0].transpose()
    if not (inner := hyperbolic_pair(nmod_mat(complement.tolist()[:2], q))):
        return None
    s0, s1, t0, t1 = plane.gens()
    pieces = [(s0 * t0, e), (s0 * t1, inner[0]), (s1 * t0, -inner[1]), (s1 * t1, h)]
    return [sum((m * int(v[0, i]) for m, v in pieces), s0 * 0) for i in range(4)]
