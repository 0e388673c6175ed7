"""Lemma 2.2: every coset has one normal form, and only one.

Range: every prime, and every nonsingular matrix over Z_p.
Assumes: a nonzero p-adic integer is a unit times a power of p; valuations add under products and
obey the ultrametric law; a unit has an inverse modulo each power of p.

Existence runs `normalize_edge` and `normalize_vertex` themselves on a generic matrix.
"""

from types import SimpleNamespace

import pytest
import sympy
import z3

from btquotient.arithmetic.matrices import Matrix
from btquotient.tree import normalization
from proofs.tools import generic, identity, shipped, theorem, valuation_of_sum

pytestmark = pytest.mark.proves("2.2")

# A and B are powers of p; u and δ are units; the others are any integers.
p, A, B, u, delta, beta, lower, k, m = sympy.symbols("p A B u delta beta lower k m")


class Integer:
    """A generic p-adic integer, with just the operations that the normal form uses."""

    def __init__(self, value, moduli):
        self.value, self.moduli = sympy.factor(value), moduli

    def _new(self, value):
        return Integer(value, self.moduli)

    def __mul__(self, other):
        return self._new(self.value * getattr(other, "value", other))

    __rmul__ = __mul__

    def __sub__(self, other):
        return self._new(self.value - other.value)

    def __floordiv__(self, other):
        assert integral(self.value / other.value), "the division is not exact"
        return self._new(self.value / other.value)

    def __mod__(self, modulus):
        self.moduli.append(modulus.value)
        return self._new(self.value - k * modulus.value)

    def __pow__(self, exponent, modulus=None):
        if modulus is None:
            assert self.value == p
            return self._new(exponent)  # a valuation is passed around as p to that power
        assert exponent == -1 and self.value == u
        return self._new((1 + m * modulus.value) / u)


def integral(expression):
    """Whether only units are divided by."""
    return sympy.denom(sympy.cancel(expression)).free_symbols <= {u}


@pytest.mark.parametrize("edges", [True, False])
@pytest.mark.parametrize("first_leads", [True, False])
def test_the_shipped_normal_form_is_in_the_coset(monkeypatch, edges, first_leads):
    """The top entry of the leading column is uA, and the determinant is ±δAB.

    The other top entry is a multiple of A; and of pA, if the second column leads.
    """
    ratio = beta if first_leads else p * beta
    leading, other = (u * A, lower), (ratio * A, (B * delta + ratio * lower) / u)
    (a, c), (b, d) = (leading, other) if first_leads else (other, leading)
    monkeypatch.setattr(normalization, "_primitive", lambda g, p: g)
    monkeypatch.setattr(normalization, "first_column_leads", lambda g, p: first_leads)
    monkeypatch.setattr(
        normalization, "valuation", lambda x, _: x.value.subs({u: 1, delta: 1}).as_coeff_Mul()[1]
    )
    moduli, normalize = (
        [],
        normalization.normalize_edge if edges else normalization.normalize_vertex,
    )
    found = normalize(Matrix(*(Integer(x, moduli) for x in (a, b, c, d))), Integer(p, moduli))
    g, form = Matrix(a, b, c, d), Matrix(*(getattr(x, "value", x) for x in found))

    t = Matrix(*(sympy.cancel(x / (A * B)) for x in g.adjugate @ form))
    assert all(map(integral, t)) and sympy.cancel(t.det**2) == delta**2
    assert integral(t.c / p) or not edges
    assert not all(integral(x / p) for x in t), "a false variant: t is no multiple of p"
    shape = (A, 0, B) if first_leads or not edges else (0, A, B)
    assert (form.a, form.b, form.d if form.b == 0 else form.c) == shape
    assert moduli == [p * B if edges and first_leads else B], "r is reduced to its range"


def test_the_shipped_choice_of_column(monkeypatch):
    """For nonzero top entries, it is the one of least valuation, and the first on a tie."""
    monkeypatch.setattr(normalization, "valuation", lambda x, _: x.valuation)

    def leads(of_a, of_b):
        g = Matrix(SimpleNamespace(valuation=of_a), SimpleNamespace(valuation=of_b), 0, 0)
        return normalization.first_column_leads(g, None)

    of_a, of_b = z3.Ints("of_a of_b")
    chosen = shipped(leads, of_a, of_b) == 1
    theorem([of_a >= 0, of_b >= 0], chosen == (of_a <= of_b), but_not=chosen == (of_a < of_b))


def test_the_witness():
    """With t = g*·e/content and λ = content/det g, as `witness` has them, g·λ·t = e."""
    g, e = generic("g"), generic("e")
    identity([x / g.det for x in g @ (g.adjugate @ e)], list(e), but_not=list(e.adjugate))


def test_the_quotients_of_two_normal_forms():
    """What the proofs of uniqueness start from. A capital is a power of p."""
    a, b, r, a2, b2, r2 = sympy.symbols("A B r A2 B2 r2")
    first, second, first2, second2 = (
        Matrix(a, 0, r, b),
        Matrix(0, a, b, r),
        Matrix(a2, 0, r2, b2),
        Matrix(0, a2, b2, r2),
    )
    identity(
        list(first.adjugate @ first2), [b * a2, 0, a * r2 - r * a2, a * b2], but_not=list(first2)
    )
    identity(
        list(second.adjugate @ second2),
        [-a * b2, r * a2 - a * r2, 0, -b * a2],
        but_not=list(second2),
    )
    # A zero on the diagonal is in no multiple of Γ₀(pZ_p): the two shapes never share an edge.
    identity((first.adjugate @ second2).a, 0, but_not=1)


@pytest.mark.parametrize("slack", [0, 1])
def test_two_normal_forms_in_one_coset_have_the_same_powers(slack):
    """The quotient is p^s times a matrix with a unit diagonal, and p^slack divides its corner.

    The slack is 1 for edges of the first shape, and 0 otherwise. An r of 0 has a valuation larger
    than all the others.
    """
    m, n, r, m2, n2, r2, s, corner = z3.Ints("m n r m2 n2 r2 s corner")
    given = [x >= 0 for x in (m, n, r, m2, n2, r2)]
    given += [
        n + m2 == s,
        m + n2 == s,
        corner >= s + slack,
        valuation_of_sum(corner, m + r2, r + m2),
    ]
    primitive = z3.And(z3.Or(m == 0, n == 0, r == 0), z3.Or(m2 == 0, n2 == 0, r2 == 0))
    # With equal powers the corner is p^m·(r2 - r), so r2 ≡ r modulo p^(n + slack).
    same = z3.And(m == m2, n == n2, corner - m >= n + slack)
    theorem(given, z3.Implies(primitive, same), but_not=same)


def test_congruent_remainders_are_equal():
    r, r2, modulus, quotient = z3.Ints("r r2 modulus quotient")
    given = [r2 - r == quotient * modulus, r >= 0, r2 >= 0, r < modulus]
    theorem(given, z3.Implies(r2 < modulus, r == r2), but_not=z3.Implies(r2 <= modulus, r == r2))
