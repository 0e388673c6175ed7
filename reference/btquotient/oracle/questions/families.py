"""The family of random questions of each kind."""

from btquotient.oracle.questions import exact, padic

FAMILIES = {
    "normalization": exact.NORMALIZATION,
    "reduction": exact.REDUCTION,
    "homs": exact.HOMS,
    "genus": exact.GENUS,
    "graph": exact.GRAPH,
    "dimension": exact.DIMENSION,
    "hecke": exact.HECKE,
    "atkin_lehner": exact.ATKIN_LEHNER,
    "contraction": exact.CONTRACTION,
    "l_invariant": padic.L_INVARIANT,
    "slopes": padic.SLOPES,
    "embeddings": exact.EMBEDDINGS,
    "tate_period": padic.TATE_PERIOD,
    "optimal_period": padic.OPTIMAL_PERIOD,
    "l_polynomial": padic.L_POLYNOMIAL,
    "value": padic.VALUE,
    "derivative": padic.DERIVATIVE,
    "coleman": padic.COLEMAN,
    "multiplicative": padic.MULTIPLICATIVE,
}
