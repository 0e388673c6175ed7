from itertools import combinations_with_replacement, product

import networkx
import pytest
from hypothesis import given

from btquotient.arithmetic.integers import primes_below
from btquotient.quotient.generators import short_generators
from tests.support import domain, examples, levels

# The levels whose vertex groups are A₄ or S₃, with each residue of p modulo 12.
NONCYCLIC = [(p, n_minus, 1) for n_minus in (2, 3) for p in primes_below(40, n_minus)]


def unreached(inner, letters):
    """Which of the long list of generators are not found as words in these letters.

    Only the group law is used: products and conjugates are kept if they are on that list.
    """
    group, reached, missing = inner.group, set(letters), set(inner.generators) - set(letters)
    while missing:
        signed = reached | {group.inverse(g) for g in reached}
        words = {group.product(g, h) for g in signed for h in signed}
        words |= {group.product(g, h, group.inverse(g)) for g in signed for h in reached}
        if not words & missing:
            words = {group.product(*word) for word in product(signed, repeat=3)}
        if not words & missing:
            break
        reached, missing = reached | (words & missing), missing - words
    return missing


def least_possible(inner):
    """A lower bound on the number of generators of Γ/{±1}.

    If the vertex groups are cyclic, cut the edges with trivial group. Γ is then the free product of
    the pieces and a free group, and by Grushko's theorem the ranks add. A piece is an extension of
    the free group on its cycles by its finite group, which needs one generator more.

    Otherwise N⁻ is 2 or 3, and reduction at that prime gives a character of order 3 or 2, to F₄ or
    F₃. Its crossed homomorphisms are fixed by their values on generators. They have dimension 2 on
    each vertex group and 1 on each pairing, and each nontrivial edge group sets one condition.
    """
    torsion = networkx.MultiGraph()
    torsion.add_nodes_from(i for i, v in enumerate(inner.vertices) if len(v.stabilizer) > 1)
    torsion.add_edges_from((e.origin, e.target) for e in inner.edges if len(e.stabilizer) > 1)
    if all(len(v.stabilizer) <= 3 for v in inner.vertices):
        return inner.genus + networkx.number_connected_components(torsion)
    return inner.genus + 2 * len(inner.vertices) - torsion.number_of_edges()


def check_level(level):
    inner = domain(level)._domain
    group, short = inner.group, short_generators(inner)
    assert all(group.order.norm(g) == group.p ** (2 * group.depth(g)) for g in short)
    assert not unreached(inner, short)
    assert len(short) == least_possible(inner)


@pytest.mark.checks("2.4")
@examples(60)
@given(levels(most_edges=20))
def test_the_short_list_generates_and_none_is_shorter(level):
    check_level(level)


@pytest.mark.checks("2.4")
@pytest.mark.parametrize("level", [*NONCYCLIC, (2, 3, 25), (3, 2, 25), (5, 2, 13), (7, 2, 13)])
def test_levels_with_much_torsion(level):
    check_level(level)


@pytest.mark.parametrize("level", [(3, 2, 1), (13, 2, 1), (5, 11, 1)])
def test_no_generator_can_be_left_out(level):
    inner = domain(level)._domain
    short = short_generators(inner)
    assert all(unreached(inner, short[:i] + short[i + 1 :]) for i in range(len(short)))


@pytest.mark.checks("2.4")
def test_level_3_2_needs_three_generators():
    """Γ/{±1} = A *_C B, with A and B both A₄ = V₄ ⋊ C. Killing either V₄ maps it onto the other
    factor. So it maps into A × B, and no two elements generate the image."""
    inner = domain((3, 2, 1))._domain
    group, (edge,) = inner.group, inner.edges
    a, b = (v.stabilizer for v in inner.vertices)
    assert (len(a), len(b), set(a) & set(b)) == (12, 12, set(edge.stabilizer))
    assert (len(edge.stabilizer), edge.pairing) == (3, group.identity)
    times = {(g, h): group.product(g, h) for side in (a, b) for g in side for h in side}

    def retract(g):
        """The c in C with g in V₄·c."""
        rest = {c: times[g, group.inverse(c)] for c in edge.stabilizer}
        (c,) = (c for c, v in rest.items() if times[v, v] == group.identity)
        return c

    def generated(letters):
        found, new = set(), set(letters)
        while new:
            found |= new
            new = {(times[g, s], times[h, t]) for g, h in new for s, t in letters} - found
        return found

    assert all(retract(gh) == times[retract(g), retract(h)] for (g, h), gh in times.items())
    image = generated([(g, retract(g)) for g in a] + [(retract(g), g) for g in b])
    assert len(image) == 48
    assert all(generated(pair) != image for pair in combinations_with_replacement(image, 2))
    assert (len(short_generators(inner)), len(inner.generators)) == (3, 20)
