"""Our results at Sage's prompt. This is Sage code, which `test_beside_sage` preparses and runs."""
# ruff: noqa: F821

import pytest

import btquotient as btq

DOMAIN = btq.domain(5, 11)
SPACE = btq.harmonic_cocycles(DOMAIN)
CURVE = EllipticCurve([1, -1, 0, -4, 3])


def balls(p):
    """In Q_p and in Q_{p²}, of each sign of valuation and precision, with some that may be 0."""
    centres = (0, 0), (-1 / 11, 0), (0, 1), (-1 / 11, p), (p, 1 / 13)
    return [
        btq.Ball.of(p, x * p**v, y * p**v, precision=v + digits)
        for x, y in centres
        for v in (-40, -3, 0, 2, 40)
        for digits in (0, 1, 2, 30)
    ]


def is_the_same(theirs, ball):
    """It has the same centre, and exactly the same digits."""
    back = btq.Ball.of(ball.p, theirs, precision=ball.precision)
    return (back, theirs.precision_absolute()) == (ball, ball.precision)


def test_operators_and_rows():
    operator, cocycle = SPACE.hecke(2), SPACE.cocycle([1, 2 / 3, -1])
    theirs = operator.to_sage()
    assert theirs.parent() is MatrixSpace(QQ, 3)
    assert theirs.charpoly().list() == operator.charpoly()
    assert theirs == btq.to_sage(operator) == btq.to_sage(SPACE.hecke_matrix(2))
    assert cocycle.to_sage() == vector([1, 2 / 3, -1])
    assert theirs * cocycle.to_sage() == operator(cocycle).to_sage()
    assert cocycle.to_sage() * SPACE.to_sage() == btq.to_sage(cocycle.values()).column(0)
    assert btq.to_sage(DOMAIN.brandt_matrix()).base_ring() is ZZ
    assert btq.to_sage(DOMAIN.tree.normalize_edge((5, 0, 0, 25))) == diagonal_matrix([1, 5])
    assert btq.to_sage(SPACE.hecke_polynomial(2)) == vector([1, 1, -3, 1])
    assert btq.to_sage(btq.sizes(5, 11).vertex_mass).parent() is QQ


def test_empty_matrices():
    nothing = btq.harmonic_cocycles(btq.domain(3, 2))
    assert nothing.hecke(5).to_sage().dimensions() == (0, 0)
    assert nothing.hecke(5).to_sage().charpoly() == 1
    assert nothing.to_sage().nrows() == 0
    assert btq.to_sage(nothing.values((1, 0, 0, 1))).dimensions() == (1, 0)
    assert len(btq.to_sage(nothing.hecke_matrix(5))) == 0
    assert pari(nothing.hecke(5).to_pari()).matsize() == [0, 0]


@pytest.mark.parametrize("p", [2, 3, 7])
def test_a_ball_keeps_exactly_its_digits(p):
    for ball in balls(p):
        theirs = btq.to_sage(ball)
        assert is_the_same(theirs, ball), ball
        assert theirs.valuation() == ball.valuation
        assert theirs.parent().absolute_degree() == (2 if ball.coordinates[1] else 1)


@pytest.mark.parametrize("p", [2, 3, 7])
def test_balls_of_mixed_precision_share_a_field(p):
    for entries in (balls(p), balls(p)[:40]):
        rows = [entries[k : k + 10] for k in range(0, len(entries), 10)]
        for theirs in (btq.to_sage(rows).list(), btq.to_sage(entries).list()):
            assert all(is_the_same(*pair) for pair in zip(theirs, entries, strict=True))


@pytest.mark.parametrize("p", [2, 3, 7])
def test_balls_that_go_separately_can_be_combined(p):
    x, y = btq.Ball.of(p, 1, 1, precision=9), btq.Ball.of(p, 2, 1 / p, precision=20)
    z = btq.Ball.of(p, 5, precision=12)
    assert (x * y + z).overlaps(btq.to_sage(x) * btq.to_sage(y) + btq.to_sage(z))


def test_matrices_of_balls():
    gamma, forms = DOMAIN.element(DOMAIN.generators[0]), btq.rigid_forms(SPACE)
    assert btq.to_sage(gamma.matrix(10)).det() == 1
    operator = btq.to_sage(forms.l_operator(8))
    assert {x.precision_absolute() for x in operator.list()} == {8}
    assert operator.charpoly()(CURVE.tate_curve(5).L_invariant(20)) == 0


@pytest.mark.parametrize(
    ("p", "text"),
    [
        (2, "w"),
        (2, "1/3 - 4*w"),
        (2, "(1 + sqrt(-11))/2"),
        (2, "-sqrt(5)"),
        (5, "1 + w/25"),
        (5, "-sqrt(-27)"),
        (7, "sqrt(-1)/7"),
        (7, "3 + (1 + O(7^10))*w"),
    ],
)
def test_points_come_back(p, text):
    z = btq.point(p, text)
    assert btq.point(p, btq.to_sage(z)).at_precision(20) == z.at_precision(20)
    assert btq.point(p, pari(btq.to_pari(z))).at_precision(20) == z.at_precision(20)


@pytest.mark.parametrize(("p", "r"), [(7, 7), (7, 21), (2, -1), (2, 3), (2, -6)])
def test_a_ramified_ball_goes_with_exactly_its_digits(p, r):
    z = btq.point(p, f"5/{p} + 3*sqrt({r})").at_precision(9)
    for ball in (z, z.rounded(15 / 2), z - z):
        theirs = btq.to_sage(ball)
        assert theirs.precision_absolute() == 2 * btq.to_sage(ball.precision)
        assert theirs.valuation() == 2 * btq.to_sage(ball.valuation)
        assert ball.contains_zero or btq.point(p, theirs) == ball
    assert btq.to_sage(z) ** 2 == btq.to_sage(z * z)


def test_heegner_points_and_cm_points_are_on_sages_curves():
    curve = EllipticCurve([1, 0, 1, 4, -6])
    x, y = btq.to_sage(btq.heegner_point(curve, -11))
    assert curve.change_ring(x.parent())(x, y).order() == Infinity
    found = btq.equations(142, quotient=[2, 71], cm=[-19, -75])
    for point in found.cm[-19] + found.cm[-75]:
        coordinates = list(btq.to_sage(point))
        assert btq.to_sage(found).change_ring(coordinates[0].parent().fraction_field())(coordinates)


def test_a_cm_point_needs_its_digits():
    z = DOMAIN.cm_points(-27)[0]
    assert is_the_same(btq.to_sage(z.at_precision(9)), z.at_precision(9))
    with pytest.raises(btq.BadInput, match="at_precision"):
        btq.to_sage(z)


@pytest.mark.parametrize("found", [DOMAIN, btq.domain(5, 3, 4, algebra=(-1, -3 / 2))], ids=str)
def test_quaternions_and_orders(found):
    algebra, order = found.algebra.to_sage(), found.order.to_sage()
    assert algebra.discriminant() == found.level[1]
    assert order.discriminant() == found.level[1] * found.level[2]
    x, y = found.algebra("1/2 + i - 3*k"), found.algebra("i + j/7")
    assert x.to_sage() * y.to_sage() == (x * y).to_sage()
    assert x.to_sage().parent() is algebra and found.algebra(x.to_sage()) == x
    assert all(gamma.to_sage().reduced_norm() == 1 for gamma in found.short_generators())
    for ring in (found.order, found.vertex_order((1, 0, 2, 25))):
        again = btq.domain(*found.level, order=ring.to_sage())
        assert again.algebra.constants == found.algebra.constants
        assert all(x.to_sage() in ring for x in again.order.basis)
        assert all(x.to_sage() in again.order for x in ring.basis)
    assert btq.domain(*found.level, order=order).order == found.order


def test_eigenforms():
    rational, quadratic = sorted(SPACE.eigenforms(), key=lambda form: form.degree)
    good = [ell for ell in primes(50) if 55 % ell]
    assert rational.to_sage() == {ell: CURVE.ap(ell) for ell in good}
    (newform,) = (f for f in Newforms(55, names="a") if f.base_ring() is not QQ)
    table = quadratic.to_sage()
    images = newform.base_ring().embeddings(table[2].parent())
    assert table in [{ell: image(newform[ell]) for ell in good} for image in images]


def test_domains():
    graph = DOMAIN.to_sage()
    theirs = BruhatTitsQuotient(5, 11).get_graph()
    assert graph.is_isomorphic(theirs) and graph.weighted()
    assert sorted(graph.edge_labels()) == [1, 1, 1, 1, 2, 2]


@pytest.mark.parametrize(
    ("discriminant", "model"), [(26, "hyperelliptic"), (57, "conic-cover"), (106, "canonical")]
)
def test_curves(discriminant, model):
    ours = btq.equations(discriminant)
    theirs = btq.to_sage(ours)
    assert (ours.model, theirs.dimension(), theirs.base_ring()) == (model, 1, QQ)
    # By Eichler and Shimura, and Jacquet and Langlands.
    trace = ModularSymbols(discriminant, sign=1).cuspidal_subspace().new_subspace().T(7).trace()
    reduction = theirs.change_ring(GF(7))
    if model == "conic-cover":  # the chart lacks the points with x2 = 0
        assert 0 <= 8 - trace - len(reduction.rational_points()) <= 4
        assert theirs.defining_ideal().is_prime()
    elif model == "hyperelliptic":
        assert reduction.count_points(1) == [8 - trace]
    else:
        assert len(reduction.rational_points()) == 8 - trace


@pytest.mark.parametrize(
    ("level", "group", "model"),
    [
        ((6, 1), [6], "line"),
        ((6, 1), [], "conic"),
        ((6, 11), [2, 3], "elliptic"),
        ((14, 1), [], "quartic"),
    ],
)
def test_curves_of_low_genus(level, group, model):
    ours, names = btq.equations(*level, quotient=group), dict(globals())
    exec(preparse(ours.to_sage()), names)
    assert ours.model == model
    for theirs in (btq.to_sage(ours), names["C"]):
        assert (theirs.dimension(), theirs.base_ring()) == (1, QQ)
        if model == "conic":
            assert not theirs.has_rational_point()
        elif model == "elliptic":
            assert list(theirs.ainvs()) == ours.jacobian
        elif model == "quartic":
            assert list(theirs.hyperelliptic_polynomials()[0]) == ours.f


def test_pari_reads_our_text():
    operator, ball = SPACE.hecke(2), btq.Ball.of(5, 1 / 15, precision=7)
    assert pari(operator.to_pari()) == pari(operator.to_sage())
    assert pari(SPACE.basis[1].to_pari()) == pari([0, 1, 0])
    theirs = pari(btq.to_pari(ball))
    assert theirs == 1 / 15 and theirs.padicprec(5) == 7
    table = pari(SPACE.eigenform_of_curve(CURVE).to_pari())
    assert pari("mapget")(table, 13) == CURVE.ap(13)
    assert list(pari(DOMAIN.algebra("1/2 - k").to_pari())) == [1 / 2, 0, 0, -1]


def test_latex():
    cocycle, gamma = SPACE.basis[0], DOMAIN.short_generators()[0]
    shown = [
        *(DOMAIN, DOMAIN.tree, DOMAIN.tree.root, DOMAIN.algebra, DOMAIN.order),
        *(gamma, gamma.quaternion, gamma.matrix(3), gamma.matrix(3).a, btq.point(5, "1 + w")),
        *(SPACE, cocycle, SPACE.hecke(2), *SPACE.eigenforms()),
        *(btq.rigid_forms(SPACE), btq.rigid_form(cocycle)),
    ]
    for x in shown:
        assert str(latex(x)) == str(btq.to_latex(x)), x
    assert latex(btq.to_latex([[1, 2]])) == r"\begin{pmatrix} 1 & 2 \end{pmatrix}"


@pytest.mark.parametrize(
    "x",
    [SPACE.basis[0], SPACE.hecke(2), btq.rigid_form(SPACE.basis[0]), DOMAIN.algebra("1 + i")],
    ids=lambda x: type(x).__name__,
)
def test_sages_numbers_are_scalars(x):
    assert 2 * x == x * 2 == x + x != x
    assert 1 / 3 * x == x * (1 / 3) == x / 3 and x / (1 / 3) == x + x + x
    assert 0 + x == x - 0 == sum([x]) == -(0 - x)
    for inexact in (0.5, Mod(2, 7), Qp(5)(2)):
        with pytest.raises(btq.BadInput):
            inexact * x


def test_sages_numbers_in_algebras():
    # Python reads ^ as xor, and Sage's preparser as a power.
    for x in (SPACE.hecke(2), DOMAIN.algebra("1 + i + j/2")):
        theirs = x.to_sage()
        assert (x - 2).to_sage() == theirs - 2 and (1 / 2 - x).to_sage() == 1 / 2 - theirs
        assert (x ^ 2).to_sage() == theirs * theirs and (x ^ -1).to_sage() * theirs == 1
    assert (3 / x).to_sage() * theirs == 3 and x * x.conjugate() == 19 / 4 == x.conjugate() * x
    gamma = DOMAIN.element(DOMAIN.generators[0])
    assert (gamma ^ -1) == gamma.inverse() != gamma and (gamma ^ 2) == gamma * gamma
