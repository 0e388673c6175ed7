"""Where the paper cannot be taken as printed: a counterexample or a proof for each point.

Each counterexample runs the printed version beside the mended one.
"""

from collections import deque
from fractions import Fraction
from itertools import product

import pytest
import sympy
from flint import fmpq_mat

from btquotient import BadInput, Ball, Disc, Piece
from btquotient.arithmetic.ball_matrices import BallMatrix
from btquotient.arithmetic.integers import primes_below, residue, valuation
from btquotient.arithmetic.lattices import multiples, span
from btquotient.arithmetic.matrices import IDENTITY, Matrix
from btquotient.arithmetic.rational import fraction_rows, identity
from btquotient.cocycles.padic import chart_moments
from btquotient.cocycles.polynomials import action
from btquotient.curves.models.graded import terms
from btquotient.overconvergent.automorphic import classical_forms, classical_up
from btquotient.overconvergent.contraction import iterates
from btquotient.overconvergent.lift import lift_by_zeros
from btquotient.overconvergent.moments import filtration_level, tate_action
from btquotient.quotient.formulas import comparison_bound
from btquotient.quotient.homs import edge_homs, hom_lattice, local_order, vertex_homs
from btquotient.tree.adjacency import ROOT, ROOT_EDGE, edges_from, origin, parity, target
from btquotient.tree.ends import disc_contains, ends_through
from btquotient.tree.normalization import normalize_edge
from tests.curves.test_paper import derivation
from tests.support import cocycles, domain, forms


@pytest.mark.checks("A1")
def test_01_algorithm_1_as_printed_pushes_finished_orbits_again():
    group = domain((2, 13, 1))._domain.group
    queue, edges, popped = deque([ROOT]), [], []
    while queue and len(popped) < 12:
        popped.append(v := queue.popleft())
        for e in edges_from(v, 2):
            if not any(edge_homs(group, e, f) for f in edges if origin(f, 2) == v):
                edges.append(e)
                if not any(vertex_homs(group, target(e, 2), w) for w in queue):
                    queue.append(target(e, 2))
    assert queue and len(set(popped)) == 12  # it follows a ray for ever
    assert len(domain((2, 13, 1)).vertices) == 2


def test_02_the_normal_forms_must_be_primitive():
    """Both 1 and p have the printed shape, and they are one coset."""
    assert normalize_edge(Matrix(3, 0, 0, 3), 3) == normalize_edge(IDENTITY, 3) == IDENTITY


@pytest.mark.checks("2.4")
def test_03_a_large_level_need_not_act_freely():
    """-1 is a square modulo every such prime, so Z[i] embeds in the Eichler order."""
    for n_plus in (q for q in primes_below(400) if q % 4 == 1):
        assert any(len(v.stabilizer) % 2 == 0 for v in domain((3, 2, n_plus)).vertices)
    assert domain((3, 2, 5))._domain.group.move_edge((-1, 0, 0, 0), ROOT_EDGE) == ROOT_EDGE


@pytest.mark.checks("3.6")
def test_04_a_boundary_vertex_has_many_partners():
    found = domain((53, 2, 1))
    leaves = [target(e.matrix, 53) for e in found.edges]
    assert len({ROOT, *leaves}) == 6
    assert all(found.homs(u, v) for u, v in product(leaves, repeat=2))


def test_05_the_filtration_needs_the_order_over_z():
    """Over Z[1/p], the set Γ₀ would hold every γ; over Z it is the finite group of units."""
    found = domain((2, 13, 1))
    group, gamma = found._domain.group, found.generators[0]
    assert group.order.algebra.norm(found.quaternion(gamma)) == 1
    assert not group.order.contains(found.quaternion(gamma))
    assert [len(group.filtration(n)) for n in range(3)] == [1, 7, 31]


def test_06_the_example_of_section_6_2():
    t = sympy.Symbol("t")
    at_fixed_points = sum(
        c * (t / 5) ** m[0] for m, c in terms(derivation().cubic).items() if m[1] == 0
    )
    assert sympy.expand(at_fixed_points) == 5 * t**3 + 33 * t**2 + 16
    assert derivation().quadric[0, 0, 0, 2] == 18 * -6 == 2 * -6 * 3**2
    # a₀a₂²/b₂² changes when F is scaled, so it needs a₀ = b₀ = 1 to have a value.
    a0, a2, b2 = (
        int(f[m])
        for f, m in (
            (derivation().quadric, (2, 0, 0, 0)),
            (derivation().quadric, (0, 2, 0, 0)),
            (derivation().cubic, (1, 2, 0, 0)),
        )
    )
    b0 = int(derivation().cubic[3, 0, 0, 0])
    assert (
        Fraction(a0 * a2**2, b2**2) != Fraction(25, 9) == (Fraction(a2, a0) / Fraction(b2, b0)) ** 2
    )
    (negated,) = (f for f in cocycles((53, 2, 1)).eigenforms() if f.eigenvalue(53) == 1)
    assert negated == cocycles((53, 2, 1)).eigenform_of_curve([1, 1, 0, -27, -67])  # 106d1
    assert [f.atkin_lehner[53] for f in cocycles((53, 2, 1)).eigenforms()].count(
        negated.atkin_lehner[53]
    ) == 1


@pytest.mark.checks("3.4")
def test_07_edges_need_the_iwahori_order_and_one_more_digit():
    """An approximation that is right modulo p^(2m) can give another answer."""
    found, p = domain((2, 13, 1)), 2
    group, u = found._domain.group, ROOT_EDGE
    v = group.move_edge(found.generators[0], u)
    two_m = valuation(v.det, p)
    iota = fmpq_mat([list(g) for g in group.splitting.modulo(20).images])
    targets = fmpq_mat([list(v @ t @ u.adjugate) for t in local_order(p)])

    def lattices(digits):
        for i, j in product(range(4), repeat=2):
            error = fmpq_mat(4, 4)
            error[i, j] = p**digits
            generators = fraction_rows(targets * (iota.inv() + error))
            modulus = p ** (two_m + 1)
            yield span([[residue(c, modulus) for c in x] for x in generators] + multiples(modulus))

    true = hom_lattice(group, u, v, local_order(p))
    assert all(lattice == true for lattice in lattices(two_m + 1))
    assert group.order.up_to_norm(true, p**two_m)
    assert not all(group.order.up_to_norm(lattice, p**two_m) for lattice in lattices(two_m))


def test_08_the_centre_acts_trivially_only_with_half_the_power():
    scalar, n = Matrix(3, 0, 0, 3), 2
    assert action(scalar, n) == identity(n + 1)
    assert action(scalar, n) / scalar.det ** (n // 2) == identity(n + 1) / 3**n


@pytest.mark.checks("5.3", "5.7", "5.8")
def test_09_the_monoid_and_the_powers_of_p():
    """The printed action is by the adjugate, under which α is no power series on Z_p at all."""
    with pytest.raises(BadInput):
        tate_action(Matrix(3, 1, 0, 1).adjugate, 3, 0, 4)
    assert tate_action(Matrix(3, 1, 0, 1), 3, 0, 2) == fmpq_mat([[1, 0], [1, 3]])
    # With det^(-n/2) in the action and no other power of p, the forms of cocycles are fixed.
    space = cocycles((3, 2, 1), 4)._hecke.space
    old, new = (before := classical_forms(space, 20))[0], classical_up(space, before)[0]
    assert new.overlaps(old) and not new.overlaps(old @ (identity(1) * 3))


@pytest.mark.checks("6.1", "6.2")
def test_10_the_lift_needs_an_eigenform_and_the_moments_an_automorphy_factor():
    """Specialization commutes with U_p, so a form that is not fixed has no fixed lift."""
    space = cocycles((7, 2, 1))._hecke.space
    constant = [BallMatrix.of_rationals(7, identity(1), 9)] * 4
    assert [7 in image[0, 0] for image in classical_up(space, constant)] == [True] * 4  # Eisenstein
    # Without the factor, moment 0 would depend only on the disc g·Z_p, and not on g.
    higher = cocycles((7, 2, 1), 4)._hecke.space
    first, second = chart_moments(higher, [IDENTITY, Matrix(1, 0, 7, 1)], 9)
    assert first.row(0) != second.row(0)
    assert forms((7, 2, 1), 4).moments((1, 0, 7, 1), 1, 9) == [second.row(0)]


@pytest.mark.checks("6.3", "6.4")
def test_11_it_is_the_image_that_improves_and_the_bound_needs_the_weight():
    space = cocycles((7, 2, 1))._hecke.space
    run = iterates(space, lift_by_zeros(space, 0, 6), 0, 6)
    steps = [next(run) for _ in range(7)]
    before, after = (
        min(filtration_level(a - b, 7) for a, b in zip(step, steps[-1], strict=True))
        for step in steps[:2]
    )
    assert before == 1 < after
    # The printed number of moments gives f(z) in weight 2, and not in weight 12.
    p, digits, z = 5, 4, Ball.of(5, 0, 1, precision=40)
    count = 1 + max(m for m in range(1, 50) if m - valuation(m, p) < digits)
    for weight, enough in ((2, True), (12, False)):
        pieces = [Piece(Disc(a, 1), [(z - a) ** -(j + 1) for j in range(count)]) for a in range(p)]
        outer = [0] * (weight - 1) + [-(z**j) for j in range(count)]
        pieces.append(Piece(Disc(0, 0, outside=True), outer[:count]))
        f = forms((5, 3, 1), weight)
        assert (f.integral(pieces, digits) == f.values(z, digits)) == enough


@pytest.mark.checks("6.6")
@pytest.mark.parametrize("level", [(2, 19, 1), (3, 2, 13), (3, 5, 1), (2, 7, 1)])
def test_12_averaging_would_divide_by_p_and_is_not_needed(level):
    """The lift that never averages is invariant all the same, to every digit."""
    found, p = domain(level), level[0]
    group = found._domain.group
    torsion = [e for e in found.edges if len(e.stabilizer) % p == 0]
    assert torsion
    for e in torsion:
        for s in e.stabilizer:
            assert forms(level).moments(group.translate(s, e.matrix, 40), 6, 12) == forms(
                level
            ).moments(e.matrix, 6, 12)


def test_13_the_disc_of_the_first_edge_is_not_z_p():
    """And the edges α·e₀ of U_p end at the origin of e₀: they do not leave its target."""
    assert not disc_contains(ends_through(ROOT_EDGE, 3), Fraction(0), 3)
    assert {target(Matrix(3, a, 0, 1), 3) for a in range(3)} == {origin(ROOT_EDGE, 3)}


@pytest.mark.checks("3.9")
def test_14_every_edge_costs_comparisons_of_vertices():
    """Count only those of the right parity that are still in the queue, up to the first match."""
    found, p = domain((13, 2310, 1)), 13
    assert all(len(v.stabilizer) == 1 for v in found.vertices)
    parities = [parity(v.matrix, p) for v in found.vertices]
    needed = sum(parities[e.origin + 1 : e.target].count(parities[e.target]) for e in found.edges)
    assert needed > comparison_bound(p, len(found.vertices), len(found.edges)) - p * len(
        found.edges
    )
