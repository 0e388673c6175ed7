"""A program written against release fa22664, which uses every public name that it had.

What that release printed is in program.txt. Sage's preparser must not change it either, so
fractions and floats are made from text.
"""

import tempfile
from fractions import Fraction
from pathlib import Path

import btquotient as btq


def show(label, *values):
    print(f"{label}:", *map(repr, values))


def refused(label, action):
    try:
        action()
    except btq.BtqError as error:
        show(label, type(error).__name__, error.exit_status, isinstance(error, ValueError))
    else:
        show(label, "accepted")


def domains():
    half, stages = Fraction("1/2"), set()
    hurwitz = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [half] * 4]
    for found in (
        btq.domain(p=53, n_minus=2, progress=lambda stage, done, total: stages.add(stage)),
        btq.domain(2, 13, n_plus=3, exact=True),
        btq.domain(3, 5, 8, limits=btq.Limits(edges=100)),
        btq.domain(13, 2, algebra=(-9, -4)),
        btq.domain(13, 2, algebra=[-1, -1], order=hurwitz),
    ):
        show("domain", found, isinstance(found, btq.Domain), found.level, found.genus, stages)
        orbits = [orbit._asdict() for orbit in (*found.vertices, *found.edges)]
        show("orbits", orbits, found.generators)
        show("quaternion", [found.quaternion(gamma=gamma) for gamma in found.generators[:3]])
        show("vertex", found.reduce_vertex(vertex=((1, half), (1000, 81))))
        show("edge", found.reduce_edge(edge=[8, 1, 1000, 53]))
        one = 1, 0, 0, 1
        show("homs", found.homs(u=one, v=one), found.homs(one, one, edges=True))
        show("graph", found.brandt_matrix(), found.cycles(), found.monodromy_pairing())
        show("components", found.component_group(), found.to_dot())
        show("certificate", btq.certificate(subject=found), btq.check(btq.certificate(found)))
    upper, lower = btq.domain(2, 13, 3), btq.domain(2, 13)
    show("covering", upper.covering(lower=lower), list(lower.to_networkx().edges(data=True)))
    with tempfile.TemporaryDirectory() as folder:
        upper.plot(path=f"{folder}/a.dot")
        upper.plot(Path(folder, "a.svg"), show="quotient", over=lower)
        show("plot", Path(folder, "a.dot").read_text(), "<svg" in Path(folder, "a.svg").read_text())
    points = btq.domain(7, 2).cm_points(discriminant=-11)
    show("cm", [(z.p, z.discriminant, z.vertex, z.root, z.at_precision(5)) for z in points])


def cocycles():
    for level, weight, exact in (((5, 13), 2, False), ((2, 13, 3), 2, True), ((7, 2), 4, False)):
        space = btq.harmonic_cocycles(domain=btq.domain(*level), weight=weight, exact=exact)
        show("space", space, isinstance(space, btq.Cocycles), space.domain, space.weight)
        show("values", space.dimension, space.values(edge=(1, 0, 3, 25)))
        show("measure", space.measure(discs=[btq.Disc(1, 2), btq.Disc(Fraction("1/7"), -2, True)]))
        show("coordinates", space.coordinates(mu=lambda d, s=space: [r[0] for r in s.measure([d])]))
        show("padic", space.padic_basis(digits=3))
        show("hecke", space.hecke_matrix(m=11), space.hecke_polynomial(m=6))
        show("involution", space.atkin_lehner(m=level[0]), space.atkin_lehner(1, on_curve=True))
        for form in space.eigenforms():
            show("form", isinstance(form, btq.Eigenform), form.field, form.degree, form.level)
            show("data", form.multiplicity, form.atkin_lehner, form.basis, form.eigenvalue(m=11))
        given = btq.certificate(space, hecke=[11])
        show("certificate", given, btq.check(certificate=given))


def forms():
    for level, weight, table in (((7, 2), 2, {3: -2}), ((2, 13), 2, {3: 1}), ((7, 2), 4, {3: 8})):
        space, p = btq.harmonic_cocycles(btq.domain(*level), weight), level[0]
        f = btq.rigid_forms(cocycles=space, progress=lambda *step: None)
        z, ball = btq.point(p=p, text="(1 + sqrt(-11))/2"), btq.Ball.of(p, 1, 3, precision=30)
        show("forms", f, isinstance(f, btq.Forms), f.cocycles, z.p, z.at_precision(precision=6))
        show("values", f.values(z=z, digits=6), f.values(ball, 4), f.values("-w^2/3 + 0x10*w", 4))
        show("coarse", btq.point(p, f"3 + w/{p} + O({p}^9)"), btq.point(p, f"w + O({p})"))
        show("derivative", f.derivative(z, order=2, digits=5), f.shimura_maass("w", 1, 5))
        show("move", f.move(gamma=space.domain.generators[0], z=z).at_precision(8))
        show("moments", f.moments(g=(1, 2, 0, 7), count=3, digits=4))
        pieces = [
            btq.Piece(btq.Disc(centre=1, exponent=1), [1, Fraction("2/3"), ball], error=12),
            btq.Piece(disc=btq.Disc(0, 0, outside=True), coefficients=(1, 0, 0, 5)),
        ]
        show("piece", pieces, pieces[0].disc.centre, pieces[0].coefficients, pieces[0].error)
        show("integral", f.integral(pieces=pieces, digits=5), f.residues((1, 0, 0, 1), 4))
        show("coleman", f.coleman_integral(start="w", end=z, digits=5))
        form = space.eigenform(eigenvalues=table)
        show("L", f.l_operator(digits=5), f.l_invariant(form=form, digits=6), f.l_polynomial(5))
        show("slopes", f.l_slopes)
        if weight == 2:
            show("periods", f.multiplicative_integral("w", z, 5), f.period_matrix(digits=5))
            show("tate", f.tate_period(form=form, digits=7))
    space = btq.harmonic_cocycles(btq.domain(5, 2, 3))
    form = space.eigenform_of_curve(coefficients=[1, 0, 1, 1, 2])
    show("optimal", form.eigenvalue(7), btq.rigid_forms(space).tate_period(form, 5))


def balls():
    x, y = btq.Ball.of(p=5, x=Fraction("7/25"), y=3, precision=6), btq.Ball.of(5, 10, precision=4)
    show("ball", x, str(x), x.p, x.a, x.b, x.valuation, x.precision, x.coordinates, y.residue)
    show("arithmetic", x + y, x - y, x * y, x / y, -x, x**3, x**-2, x**0, x.inverse())
    show(
        "exact", 2 + x, 2 - x, 2 * x, 2 / x, x / 2, x / float("0.5"), x * True, x + Fraction("1/3")
    )
    show("sets", 635 in y, x in y, y.overlaps(other=10), y.contains_zero, x == y, len({x, x, y}))
    show("rounding", x.rounded(precision=2), x.at_precision(9), x.recentred(9), x.conjugate())


def curves():
    for curve in (btq.equations(26), btq.equations(discriminant=57, level=1, prime=3)):
        show("curve", isinstance(curve, btq.Curve), curve.discriminant, curve.level, curve.genus)
        show("model", curve.model, curve.variables, curve.equations, curve.f, curve.involutions)
        show("evidence", curve.bad_primes, curve.prime, curve.digits, curve.cm_discriminant)
        show("counts", curve.twist_primes, curve.point_counts)
        show("text", curve.to_sympy(), curve.to_sage(), curve.to_magma(), curve.to_latex())


def limits_and_errors():
    limits = btq.Limits(weight=4, digits=9)
    show("limits", limits.edges, limits.exact_edges, limits.weight, limits.dimension, limits.ell)
    show("more", limits.eigenform_dimension, limits.digits, limits.order, limits.megabytes)
    show("allowed", limits.genus, limits.require("weight", 4), limits.require_digits(9))
    errors = btq.BadInput, btq.LimitExceeded, btq.InsufficientPrecision, btq.ClaimFails
    show("errors", [e.exit_status for e in (*errors, btq.Undecided)])
    head = {"schema": "btquotient.invariants", "version": 1, "p": 7, "n_minus": 2, "n_plus": 1}
    show("compare", btq.compare(invariants=head | {"genus": 1}, limits=limits))
    refused("false", lambda: btq.compare(head | {"genus": 2}))
    refused("indefinite", lambda: btq.domain(5, 6))
    refused("limit", lambda: btq.harmonic_cocycles(btq.domain(7, 2, limits=limits), 6))
    refused("coarse", lambda: btq.Ball.of(5, 1, precision=2).rounded(3))
    refused("no form", lambda: btq.harmonic_cocycles(btq.domain(7, 2)).eigenform({3: 1}))
    refused("a float", lambda: btq.harmonic_cocycles(btq.domain(7, 2)).eigenform({3: float("-2")}))
    refused("undecided", lambda: btq.equations(106, prime=53, limits=btq.Limits(digits=5)))


for part in (domains, cocycles, forms, balls, curves, limits_and_errors):
    part()
