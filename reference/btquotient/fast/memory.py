"""The memory that a lift will take, predicted from the level alone so that it can be refused."""

from btquotient.arithmetic.integers import prime_powers
from btquotient.arithmetic.level import Level
from btquotient.fast.up_operator import block_digits
from btquotient.overconvergent.contraction import moment_count
from btquotient.quotient.formulas import edge_count

_COPIES = 8
"""How many vectors of moments the solver holds at once, at about their full size."""


def lift_megabytes(level: Level, n: int, dimension: int, digits: int) -> int:
    """The blocks of Ũ_p and the moments, roughly. Forms with Atkin-Lehner signs take less."""
    p, involutions = level.p, 1 << len(prime_powers(level.conductor))
    leaders = -(-2 * edge_count(level) // involutions)
    places = leaders * involutions

    def bytes_of_an_entry(digits: int) -> int:
        return 48 + digits * p.bit_length() // 8

    in_blocks = block_digits(n, involutions * dimension, digits, digits)
    triangle = moment_count(n, in_blocks) ** 2 // 2
    blocks = leaders * min(p, places) * triangle * bytes_of_an_entry(in_blocks)
    moments = _COPIES * places * dimension * moment_count(n, digits) * bytes_of_an_entry(digits)
    return (blocks + moments) // 10**6
