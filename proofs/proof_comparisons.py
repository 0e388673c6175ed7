"""Proposition 3.9: its closed form is the count pE + V(V - 1)/2.

Range: every p > 1 and every genus, for a (p + 1)-regular graph.
Assumes: nothing more. That count is not a bound on the comparisons: see the errata.
"""

import pytest
import sympy

from btquotient.quotient.formulas import comparison_bound
from proofs.tools import identity

pytestmark = pytest.mark.supports("3.9")


def test_the_closed_form():
    p, g, edges = sympy.symbols("p g edges")
    half = sympy.Symbol("half", integer=True)  # the graph is bipartite and regular, so V is even
    sizes = sympy.solve([2 * edges - (p + 1) * 2 * half, 1 - 2 * half + edges - g], [half, edges])
    count = comparison_bound(p, 2 * half, edges).subs(sizes)
    closed = (g - 1) * (p**3 - 2 * p + 2 * g - 1) / (p - 1) ** 2
    identity(count, closed, but_not=closed + 1)
