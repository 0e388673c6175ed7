"""Weight 2: the monodromy pairing on cycles, and the component group at p."""

from flint import fmpz_mat

from btquotient.cocycles.space import fundamental_cycles
from btquotient.quotient.domain import FundamentalDomain


def cycle_matrix(domain: FundamentalDomain) -> fmpz_mat:
    """The fundamental cycles in rows, with a column for each edge."""
    matrix = fmpz_mat(domain.genus, len(domain.edges))
    for j, cycle in enumerate(fundamental_cycles(domain)):
        for i, sign in cycle.items():
            matrix[j, i] = sign
    return matrix


def monodromy_pairing(domain: FundamentalDomain) -> fmpz_mat:
    """The Gram matrix of the fundamental cycles, when each edge has length #Stab(e)."""
    lengths = fmpz_mat(len(domain.edges), len(domain.edges))
    for i, e in enumerate(domain.edges):
        lengths[i, i] = len(e.stabilizer)
    cycles = cycle_matrix(domain)
    return cycles * lengths * cycles.transpose()


def component_group(domain: FundamentalDomain) -> list[int]:
    """The invariant factors of the pairing's cokernel: the Jacobian's components over F̄_p."""
    smith = monodromy_pairing(domain).snf()
    return [int(smith[i, i]) for i in range(domain.genus) if smith[i, i] != 1]
