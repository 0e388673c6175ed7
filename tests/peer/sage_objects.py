"""Sage's own objects as input. This is Sage code: `test_beside_sage` preparses it, and runs it."""
# ruff: noqa: F821

import pytest

import btquotient as btq


@pytest.fixture(scope="module")
def forms():
    return btq.rigid_forms(btq.harmonic_cocycles(btq.domain(7, 2)))


def test_numbers():
    ball = btq.Ball.of(7, 17, precision=9)
    for seven in (7, 14 / 2, QQbar(7), QuadraticField(-1, "i")(7), ZZ["x"](7), pari(7)):
        assert btq.domain(seven, 2).level == (7, 2, 1)
    assert 2 * ball == ball * 2 == ball + ball
    assert 1 / 3 + ball - 1 / 3 == ball and 1 / ball == ball**-1
    assert Qp(7, 5)(2) * ball == ball * Qp(7, 5)(2) == (2 * ball).rounded(5)
    assert btq.Disc(1 / 7, -2).centre.denominator == 7


@pytest.mark.parametrize(
    ("impostor", "cause"),
    [
        (lambda: 7.0, "Real Field"),
        (lambda: Mod(7, 11), "modulo 11"),
        (lambda: GF(11)(7), "Finite Field"),
        (lambda: Qp(5)(7), "5-adic"),
        (lambda: polygen(ZZ), "Polynomial Ring"),
        (lambda: QuadraticField(-1, "i").gen(), "Number Field"),
        (lambda: Infinity, "Infinity"),
        (lambda: ZZ, "IntegerRing"),
        (lambda: 7 / 2, "denominator"),
    ],
)
def test_what_is_no_integer(impostor, cause):
    with pytest.raises(btq.BadInput, match=cause):
        btq.domain(impostor(), 2)


def test_matrices_and_vectors(forms):
    found = forms.cocycles.domain
    for given in (
        matrix([[2, 5], [7, 343]]),
        matrix(QQ, 2, [2, 5, 7, 343], sparse=True) / 21,
        GL(2, QQ)([2, 5, 7, 343]),
        vector([2, 5, 7, 343]),
        matrix([[2, 5], [7, 343]]).rows(),
    ):
        assert found.reduce_edge(given) == found.reduce_edge((2, 5, 7, 343))
    assert found.reduce_edge(SL2Z([1, 0, 3, 1])) == found.reduce_edge((1, 0, 3, 1))
    assert found.quaternion(vector(found.generators[0])) == found.quaternion(found.generators[0])
    for given, cause in (
        (matrix(GF(5), 2, 2, 1), "Finite Field"),
        (matrix(RR, 2, 2, 1), "Real"),
        (identity_matrix(3), "2×2"),
    ):
        with pytest.raises(btq.BadInput, match=cause):
            found.reduce_edge(given)


def test_curves(forms):
    curve, space = EllipticCurve([1, 0, 1, 4, -6]), forms.cocycles
    for given in (
        curve,
        curve.ainvs(),
        curve.short_weierstrass_model(),
        pari(curve),
        curve.change_weierstrass_model(6, 1 / 2, 3, 1 / 5),
    ):
        assert space.eigenform_of_curve(given).eigenvalue(11) == curve.ap(11)
        assert curve.tate_curve(7).parameter(20) in forms.tate_period_of_curve(given, 10)
    for field in (GF(5), QuadraticField(5, "a"), Qp(7)):
        with pytest.raises(btq.BadInput, match="must be over Q"):
            space.eigenform_of_curve(curve.change_ring(field))


def test_algebras_and_orders():
    algebra = QuaternionAlgebra(QQ, -1, -3 / 2)
    found = btq.domain(5, 3, algebra=algebra)
    assert all(
        algebra(list(map(QQ, found.quaternion(g)))).reduced_norm() == 1 for g in found.generators
    )
    for order in (QuaternionAlgebra(11).maximal_order(), QuaternionAlgebra(11).order_with_level(3)):
        level = 5, 11, order.discriminant() // 11
        expected = btq.harmonic_cocycles(btq.domain(*level)).hecke_polynomial(2)
        for given in (order, order.basis(), [1, *order.basis()], list(map(str, order.basis()))):
            own = btq.domain(*level, algebra=order.quaternion_algebra(), order=given)
            assert btq.harmonic_cocycles(own).hecke_polynomial(2) == expected
        assert btq.check(btq.certificate(btq.domain(*level, order=order)))
    with pytest.raises(btq.BadInput, match="another algebra"):
        btq.domain(5, 11, 3, algebra=algebra, order=order)
    with pytest.raises(btq.BadInput, match="over Q"):
        btq.domain(5, 2, algebra=QuaternionAlgebra(QuadraticField(5, "a"), -1, -1))


def test_padic_numbers():
    for ring in (Qp(7, 5), Zp(7, 5), ZpCA(7, 5), ZpFM(7, 5), Qq(49, 5, names="a")):
        assert btq.Ball.of(7, 1, precision=9) * ring(-1 / 3) == btq.Ball.of(7, -1 / 3, precision=5)
    assert btq.Ball.of(7, Qp(7)(0), precision=99).contains_zero
    assert (btq.Ball.of(7, 1, precision=9) + Qq(49, names="a")(0, 3)).precision == 3
    ramified = Qp(7).extension(polygen(ZZ) ** 2 - 7, names="r")
    for given, cause in (
        (QpFP(7)(1), "floating"),
        (Qp(5)(1), "5-adic"),
        (ramified.gen(), "ramified"),
        (Qq(343, names="a").gen(), "degree 3"),
        (ZpER(7)(1), "add_bigoh"),
    ):
        with pytest.raises(btq.BadInput, match=cause):
            btq.Ball.of(7, given, precision=3)


@pytest.mark.parametrize("p", [2, 3, 7, 13])
@pytest.mark.parametrize("name", ["w", "a"])
@pytest.mark.parametrize("implementation", ["FLINT", "NTL"])
def test_an_extension_is_converted_by_its_polynomial(p, name, implementation):
    field = Qq(p**2, 12, names=name, implementation=implementation)
    x, y = 3 + field.gen() / p, (p**2 + 1) * field.gen() - 1 / 5
    ours = [btq.point(p, z) for z in (x, y, x * y + y)]
    assert [z.precision for z in ours] == [z.precision_absolute() for z in (x, y, x * y + y)]
    assert (ours[0] * ours[1] + ours[1]).overlaps(ours[2])
    for theirs, z in zip((x, y), ours, strict=False):
        assert (z + z.conjugate()).overlaps(theirs.trace())
        assert (z * z.conjugate()).overlaps(theirs.norm())


def test_points(forms):
    ours = Qp(7, 10).extension(polygen(ZZ) ** 2 - 3, names="anything")
    assert forms.values(1 + ours.gen(), 5) == forms.values("1 + w", 5)
    field = NumberField(polygen(QQ) ** 2 - polygen(QQ) + 3, "t")
    assert forms.values(field.gen(), 5) == forms.values("(1 + sqrt(-11))/2", 5)
    assert loads(dumps(forms)).values("w", 5) == forms.values("w", 5)


@pytest.mark.parametrize("ring", [Qp(7, 9), Zp(7, 9), ZpCA(7, 9), ZpFM(7, 9)], ids=str)
def test_padic_matrices(ring):
    tree = btq.Tree(7)
    for entries in ([2, 5, 7, 343], [0, 1, 49, 3], [1, 0, 8, 49], [7, 0, 0, 1]):
        assert tree.normalize_edge(matrix(ring, 2, entries)) == tree.normalize_edge(entries)
        assert tree.normalize_vertex(matrix(ring, 2, entries)) == tree.normalize_vertex(entries)
    with pytest.raises(btq.InsufficientPrecision):
        tree.normalize_edge(matrix(ring, 2, [1, 1, 1, 1 + 7**9]))
    with pytest.raises(btq.BadInput, match="7-adic"):
        btq.Tree(5).normalize_edge(matrix(ring, 2, [2, 5, 7, 343]))


def test_quaternions_as_elements_of_the_group():
    found = btq.domain(5, 11)
    i, j, _ = QuaternionAlgebra(QQ, -1, -11).gens()
    gamma = (3 + 4 * i) / 5
    assert found.element(gamma) == found.element("(3 + 4*i)/5")
    assert found.element(gamma * i) == found.element(gamma) * found.element(i)
    assert found.element(gamma.parent().maximal_order()(i)) == found.element("i")
    for given, cause in (
        (j, "norm"),
        ((5 + 12 * i) / 13, "not in R"),
        (QuaternionAlgebra(QQ, -1, -1).gen(0), "another algebra"),
        (QuaternionAlgebra(GF(7), -1, -11).gen(0), "another algebra"),
    ):
        with pytest.raises(btq.BadInput, match=cause):
            found.element(given)


@pytest.fixture(scope="module")
def form():
    """Of weight 4, so that a quadratic may be integrated."""
    return btq.rigid_form(btq.harmonic_cocycles(btq.domain(7, 2), 4).basis[0])


@pytest.mark.parametrize(
    "ring", [ZZ, QQ, Qp(7, 30), Zp(7, 30), QuadraticField(-1, "i"), Qq(49, 30, names="a")], ids=str
)
def test_functions_of_one_variable(form, ring):
    disc = [btq.Disc(1, 1)]
    for t in (polygen(ring, "t"), PolynomialRing(ring, "u", sparse=True).gen()):
        for given, text in (
            (t**5 - 3, "t^5 - 3"),
            ((t + 2) / (t**2 + 1), "(t + 2)/(t^2 + 1)"),
            (t.parent()(3), "3"),
        ):
            expected = form.rational_integral(text, 6, over=disc)
            assert form.rational_integral(given, 6, over=disc) == expected
            assert not expected.contains_zero
        assert form.rational_integral(0 * t, 6).contains_zero


def test_other_kinds_of_function(form):
    disc = [btq.Disc(1, 1)]
    expected = form.rational_integral("t^4 + 2/t", 6, over=disc)
    for t in (LaurentPolynomialRing(QQ, "t").gen(), FunctionField(QQ, "t").gen(), pari("t")):
        assert form.rational_integral(t**4 + 2 / t, 6, over=disc) == expected


@pytest.mark.parametrize("field", [QuadraticField(-1, "i"), Qq(49, 30, names="a")], ids=str)
def test_the_poisson_kernel(form, field):
    z, t = 1 + field.gen(), polygen(field)
    assert form.rational_integral(1 / (z - t), 6) == form(z, 6)


def test_symbolic_functions(form):
    t, s = SR.var("t, s")
    assert form.rational_integral(t / 3 + 1 / (t**2 + 1), 6) == form.rational_integral(
        "t/3 + 1/(t^2 + 1)", 6
    )
    assert form.rational_integral(1 / (1 + I - t), 6) == form(1 + I, 6)
    assert form.rational_integral((1 / (t**2 + 1)).function(t), 6) == form.rational_integral(
        "1/(t^2 + 1)", 6
    )
    for given in (sin(t), sqrt(t), s / (t**2 + 1), pi / (t**2 + 1), 0.5 / (t**2 + 1), t == 1):
        with pytest.raises(btq.BadInput):
            form.rational_integral(given, 6)


@pytest.mark.parametrize("ring", [GF(7), GF(49, "a"), Zmod(11), RR, RDF, CC, Qp(5)], ids=str)
def test_functions_over_other_fields_are_refused(form, ring):
    t = polygen(ring)
    for given in (t, 1 / (t**2 + 1), 0 * t, t.parent()(1)):
        with pytest.raises(btq.BadInput):
            form.rational_integral(given, 6)


def test_what_is_no_function_of_one_variable(form):
    s, t = PolynomialRing(QQ, "s, t").gens()
    series = PowerSeriesRing(QQ, "q").gen(), LaurentSeriesRing(QQ, "q").gen()
    residue = QQ["x"].quotient(polygen(QQ) ** 3 - 2).gen()
    for given in (s * t, s / (t**2 + 1), *(1 + q + O(q**2) for q in series), residue):
        with pytest.raises(btq.BadInput):
            form.rational_integral(given, 6)
