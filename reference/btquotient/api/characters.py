"""A caller's Dirichlet character: a Conrey index, or Sage's or PARI's own object."""

from typing import Any

from btquotient.arithmetic.characters import Character, even_character
from btquotient.arithmetic.notation import brief, decimal
from btquotient.errors import BadInput
from btquotient.inputs.kinds import library_of, pari_type
from btquotient.inputs.numbers import IntegerLike, as_integer

CharacterLike = IntegerLike | None
"""A Conrey index C modulo N⁺, or PARI's Mod(C, N⁺), or one of Sage's characters modulo N⁺."""


def to_character(given: Any, n_plus: int) -> Character:
    """None is the trivial character. Raises BadInput for all but an even character modulo N⁺."""
    if given is None:
        return Character(n_plus)
    if library_of(given) == "Sage" and hasattr(given, "conrey_number"):
        if given.base_ring().characteristic() != 0:
            raise BadInput("the character must take its values in characteristic 0")
        _require_modulus(int(given.modulus()), n_plus)
        given = given.conrey_number()
    elif pari_type(given) == "t_INTMOD":
        _require_modulus(int(given.mod()), n_plus)
        given = given.lift()
    return even_character(as_integer("the Conrey index of the character", given), n_plus)


def _require_modulus(modulus: int, n_plus: int) -> None:
    if modulus != n_plus:
        raise BadInput(f"the character must be modulo N+ = {n_plus}, not {brief(decimal(modulus))}")
