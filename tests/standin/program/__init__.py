"""A second implementation of every kind of question, written from docs/questions.md.

Each function takes the keys of a question, and raises ValueError to refuse it. Only `borrowed`
imports btquotient. Imports within this package are relative, so that it can be loaded again under
another name, with a bug in it.
"""

from . import borrowed, formulas, homs, integrals, involutions, modular, moments, tate, tree

ANSWERS = {
    "normalization": tree.normalization,
    "reduction": tree.reduction,
    "homs": homs.homs,
    "genus": formulas.genus,
    "graph": modular.graph,
    "dimension": formulas.dimension,
    "hecke": modular.hecke,
    "atkin_lehner": involutions.atkin_lehner,
    "contraction": moments.contraction,
    "l_invariant": borrowed.l_invariant,
    "slopes": borrowed.slopes,
    "embeddings": formulas.embeddings,
    "tate_period": tate.tate_period,
    "optimal_period": borrowed.optimal_period,
    "l_polynomial": borrowed.l_polynomial,
    "value": integrals.value,
    "derivative": integrals.derivative,
    "coleman": integrals.coleman,
    "multiplicative": integrals.multiplicative,
}
