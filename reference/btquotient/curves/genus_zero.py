"""Genus 0. A conic is known from the places where it has no point, so no form is needed."""

from collections.abc import Mapping

from btquotient.arithmetic.integers import prime_support
from btquotient.curves.dual_graph import DualGraph
from btquotient.curves.models.local_points import INFINITY, Place, conic_with_obstructions
from btquotient.curves.models.small_genus import Conic, Line
from btquotient.curves.outcome import Equations
from btquotient.curves.quotients import Quotient
from btquotient.errors import require


def local_obstructions(quotient: Quotient, graphs: Mapping[int, DualGraph]) -> list[Place]:
    """Up to genus 1, the places with no point.

    None is a prime outside D. For there the special fibre has a geometrically irreducible component
    of multiplicity 1. That gives a divisor of degree 1, and so a point.
    """
    finite = (p for p, graph in graphs.items() if not graph.has_index_one)
    return [*finite, *[INFINITY] * (not quotient.has_real_points)]


def genus_zero(quotient: Quotient, graphs: Mapping[int, DualGraph]) -> Equations:
    if not (places := local_obstructions(quotient, graphs)):
        return Equations(Line(), bad_primes=[], no_local_points_at=[])
    require(len(places) % 2 == 0, f"the local points of {quotient} break Hilbert's reciprocity law")
    a, b, c = conic_with_obstructions(places)
    return Equations(Conic((a, b, c)), prime_support(2 * a * b * c), no_local_points_at=places)
