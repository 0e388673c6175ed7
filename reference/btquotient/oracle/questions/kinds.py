"""The kinds of question, and the bugs that their fixed cases are flagged with."""

from btquotient.errors import BadInput

QUESTIONS = {
    "normalization": "The normal form (a, b, c, d) of Lemma 2.2 for a vertex or an edge.",
    "reduction": "The normal form of the vertex under a + b*w + O(p^precision).",
    "homs": "The size of Hom(u, v) modulo +-1, for the given order and splitting.",
    "genus": "The genus of the quotient graph.",
    "graph": "The sorted stabiliser orders modulo +-1, and the Brandt polynomial at p.",
    "dimension": "The dimension of the harmonic cocycles of a weight.",
    "hecke": "The characteristic polynomial of T_ell, in the classical normalisation.",
    "atkin_lehner": "The trace of the classical involution W_q.",
    "contraction": "The moments of matrix * mu, with moment j reduced modulo p^(level - j).",
    "l_invariant": "The L-invariant of the rational eigenform with these eigenvalues.",
    "slopes": "The valuations of the eigenvalues of the L-operator, ascending.",
    "embeddings": "The number of orbits of optimal embeddings in the order of a vertex.",
    "tate_period": "The Tate period of this curve at p.",
    "optimal_period": "The Tate period of the optimal quotient for the newform with these a_l.",
    "l_polynomial": "The characteristic polynomial of the L-operator.",
    "value": "The value f(z) of the form of the given cocycle.",
    "derivative": "The derivative of an order at z, of the form of the given cocycle.",
    "coleman": "The integrals of z^i f(z) dz from start to end, for the given cocycle.",
    "multiplicative": "The multiplicative integral from start to end, for the given cocycle.",
}

DEFAULT_KINDS = tuple(QUESTIONS)[:12]
"""What ``btq vectors`` writes unasked. It never grows: users run their programs on every file."""

OVER_THE_EXTENSION = "value", "derivative", "coleman", "multiplicative"
"""The kinds whose answers lie in Q_{p²}."""
PADIC_KINDS = "l_invariant", "tate_period", "optimal_period", "l_polynomial", *OVER_THE_EXTENSION

SPARE_DIGITS = 32
"""How many digits beyond those asked are judged, if a program states them."""

FLAGS = {
    "Singular": "A singular matrix is given a normal form.",
    "NotPrimitive": "Multiples of one matrix by p get different normal forms.",
    "Boundary": "A point of Q_p, or a ball that meets Q_p, is given a vertex.",
    "Parity": "Vertices at odd distance are called equivalent.",
    "Iwahori": "Edges are compared by the lattice for vertices.",
    "PlusMinusOne": "Stabilisers are not counted modulo +-1.",
    "CompositeP": "A composite p is accepted.",
    "Indefinite": "An N- with an even number of primes is accepted.",
    "NotSquarefree": "An N- with a square factor is accepted.",
    "NotCoprime": "Levels that share a prime are accepted.",
    "PrimeTwo": "The splitting at 2 needs a square root that does not exist.",
    "StructureConstant": "The splitting is not integral when p divides a structure constant.",
    "SquareLevel": "The square factors of N+ are mishandled.",
    "Torsion": "The group is taken to act freely.",
    "BadWeight": "An odd or nonpositive weight is accepted.",
    "Normalisation": "The factor ell^(weight/2 - 1) is missing.",
    "IndexOne": "T_1 is not the identity.",
    "RamifiedSign": "The sign between the curve's involution and the classical one is missing.",
    "NotExactDivisor": "An involution is built for a divisor that is not exact.",
    "NotInMonoid": "A matrix that does not preserve Z_p acts on distributions.",
    "AutomorphyFactor": "The action on moments lacks det^(-n/2) (cx + d)^n.",
    "Averaging": "Averaging over a stabiliser divides by p, and digits are lost.",
    "NoSuchForm": "Eigenvalues of no form are matched to one.",
    "NotDiscriminant": "A number that is no imaginary discriminant is accepted.",
    "NotMinimal": "The model of the curve is taken to be minimal.",
    "NoTateCurve": "A singular curve, or one with an integral j-invariant, is given a period.",
    "NotOptimal": "The period is that of another curve in the isogeny class.",
}


def known_kind(name: object) -> str:
    """The name. Raises BadInput, with a suggestion, unless it is that of a kind of question."""
    if isinstance(name, str) and name in QUESTIONS:
        return name
    from difflib import get_close_matches  # every command loads this module

    close = get_close_matches(str(name)[:40], QUESTIONS, n=1)
    advice = f"did you mean {close[0]}?" if close else f"the kinds are {', '.join(QUESTIONS)}"
    raise BadInput(f"there is no kind of question {name!r:.40}; {advice}")
