"""How a character is given, shown and refused, in Python and on the command line."""

import pickle

import pytest

import btquotient as btq
from btquotient.cli import main
from tests.api.test_inputs import INTEGERS, NOT_INTEGERS
from tests.cli.test_commands import output
from tests.peer.test_beside_sage import PROMPT, in_sage
from tests.support import cocycles, domain, forms, label, outside, pari, triple

LEVEL = 3, 2, 13


def twisted(character=4, level=LEVEL, weight=2):
    return btq.harmonic_cocycles(domain(level), weight, character=character)


CALLS = {
    "harmonic_cocycles": lambda n: twisted(n(4)),
    "dimension": lambda n: btq.dimension(*LEVEL, character=n(4)),
    "diamond": lambda n: twisted().diamond(n(2)),
    "character_value": lambda n: twisted().eigenforms()[0].character_value(n(2)),
}


@pytest.mark.parametrize("call", CALLS)
def test_every_librarys_integers_and_no_impostors(call):
    expected = CALLS[call](int)
    assert all(CALLS[call](integer) == expected for integer in INTEGERS.values())
    takes_a_character = call in ("harmonic_cocycles", "dimension")
    special = {"NoneType", "t_INTMOD"} if takes_a_character else set()
    for name, impostor in (NOT_INTEGERS | {"bool": bool}).items():
        if name not in special:
            with pytest.raises(btq.BadInput, match=name):
                CALLS[call](impostor)


def test_an_index_is_a_residue():
    for index in (17, -9, 4 + 13 * 10**5000, pari()("Mod(4, 13)")):
        assert (twisted(index), twisted(index).character) == (twisted(), 4)
    assert twisted().diamond(-11) == twisted().diamond(2) != twisted().diamond(7)


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        (2, "13.2 is odd"),
        (-5, "13.8 is odd"),
        (0, r"coprime to N\+ = 13"),
        (26, r"coprime to N\+ = 13"),
        (pari()("Mod(43, 78)"), r"modulo N\+ = 13, not 78"),
    ],
)
def test_what_is_no_even_character_is_refused(index, cause):
    for ask in (twisted, lambda c: btq.dimension(*LEVEL, character=c)):
        with pytest.raises(btq.BadInput, match=cause):
            ask(index)


@pytest.mark.sage
def test_sages_characters():
    code = """
import btquotient as btq
found = btq.domain(3, 2, 35)
for chi in DirichletGroup(35):
    if chi.is_even():
        trace = btq.harmonic_cocycles(found, character=chi).diamond(2).trace()
        size = btq.dimension(3, 2, 35, character=chi)
        assert trace * int(chi(2).minpoly().degree()) == -size * int(chi(2).minpoly().list()[-2])
for chi in (DirichletGroup(35).gen(), DirichletGroup(7)[2], DirichletGroup(35, GF(13))[2]):
    try:
        btq.harmonic_cocycles(found, character=chi)
    except btq.BadInput as error:
        print(error)
"""
    odd, modulus, characteristic = in_sage(PROMPT + code).splitlines()
    assert ("is odd" in odd, "not 7" in modulus, "characteristic 0" in characteristic) == (
        True,
    ) * 3


@pytest.mark.parametrize(("level", "weight"), [(LEVEL, 2), ((7, 2, 1), 4), ((3, 2, 1), 2)])
def test_the_trivial_character_gives_the_plain_space(level, weight):
    space, plain = twisted(1 - level[2], level, weight), cocycles(level, weight)
    assert (space, repr(space), space._latex_()) == (plain, repr(plain), plain._latex_())
    assert [c.values() for c in space.basis] == [c.values() for c in plain.basis]
    assert (space.character, space.diamond(5)) == (1, plain.hecke(1))
    assert all(f.character_value(5) == f.eigenvalue(1) for f in space.eigenforms())


def test_a_space_shows_its_character_and_keeps_it():
    space = twisted()
    (form, _), c, operator = space.eigenforms(), space.basis[0], space.diamond(2)
    assert repr(space) == "<Cocycles (3, 2, 13): weight 2, character 13.4, dimension 8>"
    assert r"\chi_{13}(4, \cdot)" in btq.to_latex(space)
    assert len({space, twisted(), twisted(10), cocycles(LEVEL)}) == 3
    for x in (space, form, c, operator):
        assert "character 13.4" in repr(x)
        assert pickle.loads(pickle.dumps(x)) == x
    assert pickle.loads(pickle.dumps(space)).hecke(5).matrix() == space.hecke_matrix(5)


def test_the_basis_comes_in_runs_over_the_field_of_the_character():
    """χ(2) is ζ, a root of x² - x + 1, which takes a + bζ to -b + (a + b)ζ."""
    space = twisted()
    for c, following in zip(space.basis[::2], space.basis[1::2], strict=True):
        assert space.diamond(2)(c) == following
        assert following.values() == [(-b, a + b) for a, b in c.values()]


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda s: s.padic_basis(5), "p-adic basis .* character 13.4"),
        (btq.certificate, "certificate .* character 13.4"),
        (btq.rigid_forms, "rigid forms .* character 13.4"),
        (lambda s: btq.rigid_form(s.basis[0]), "rigid forms .* character 13.4"),
        (lambda s: s.eigenform({5: 0}), "rational eigenform .* character 13.4"),
        (lambda s: s.eigenform_of_curve([1, 1, 0, -19, 685]), "elliptic curve .* character 13.4"),
        (lambda s: s.atkin_lehner(13), "W_13 is not an Atkin-Lehner involution"),
        (lambda s: s.involution(2, on_curve=True), "W_2 is not an Atkin-Lehner involution"),
        (lambda s: s.diamond(26), r"coprime to N\+ = 13"),
        (lambda s: s.eigenforms()[0].character_value(0), r"coprime to N\+ = 13"),
        (lambda s: s.hecke(5)(twisted(10).basis[0]), "another space"),
        (lambda s: s.coordinates(lambda disc: [0]), "2 entries, not 1"),
        (lambda s: forms(LEVEL).l_invariant(s.eigenforms()[0], 3), "rational|another space"),
        (lambda s: forms(LEVEL).tate_period(s.eigenforms()[0], 3), "rational|another space"),
        (lambda s: twisted(weight=3), "weight must be even"),
        (lambda s: btq.dimension(3, 2, 5**30, character=-1), "limit"),
    ],
)
def test_what_a_character_rules_out_is_refused(ask, cause):
    with pytest.raises(btq.BadInput, match=cause):
        ask(twisted())


@pytest.mark.parametrize("case", outside("characters")[::4], ids=label)
def test_the_command_hecke(capsys, case):
    flags = "--weight", case["weight"], "--character", case["conrey"]
    for ell, charpoly in case["charpolys"].items():
        found = output(capsys, "hecke", *triple(case), *flags, "--ell", ell)
        assert (found["character"], found["dimension"]) == (case["conrey"], case["dimension"])
        assert list(map(int, found["charpoly"])) == charpoly


def test_the_command_forms(capsys):
    old, new = output(capsys, "forms", 3, 2, 25, "--character", -1)["forms"]
    assert (old["level"], old["multiplicity"], new["level"], new["degree"]) == (30, 2, 150, 2)
    plain = output(capsys, "forms", *LEVEL)
    assert "character" not in plain
    assert output(capsys, "forms", *LEVEL, "--character", 1) == plain | {"character": 1}
    assert main(["forms", "3", "2", "25", "--character", "24"]) == 0
    assert "25.24: dimension 6\n  level 30 (old, 2 times); over Q(t)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("hecke 3 2 13 --ell 5 --character 2", "is odd"),
        ("forms 3 2 35 --character 5", "coprime"),
        ("hecke 3 2 1009 --ell 5 --character 4", "--max-dimension"),
    ],
)
def test_the_commands_refuse(capsys, command, cause):
    assert main(command.split()) == 2
    assert cause in capsys.readouterr().err
