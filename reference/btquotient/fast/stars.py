"""The p + 1 discs around a vertex, with charts at which a lift has its moments on record.

`Lift.chart` carries each disc to the domain. Here only the vertex is carried, and the domain knows
the rest.
"""

from collections.abc import Iterator
from typing import NamedTuple

from btquotient.arithmetic.matrices import Matrix
from btquotient.fast.series import chart_digits
from btquotient.overconvergent.lift import Lift
from btquotient.quaternions.order import Element
from btquotient.quotient.domain import Reduced


class StarDisc(NamedTuple):
    """A disc has the scaled moments with the index ``source``, in this chart."""

    source: int
    chart: Matrix


def disc_beyond(lift: Lift, edge: Reduced) -> StarDisc:
    """The disc of an edge, from its reduction. It is g·Z_p for the g of the opposite edge."""
    domain, source = lift.space.domain, 2 * edge.orbit + (edge.sign > 0)
    on_record = domain.representative(edge.orbit, -edge.sign) @ lift.turns[source]
    return StarDisc(source, carried(lift, domain.group.inverse(edge.gamma), on_record))


def carried(lift: Lift, x: Element, chart: Matrix) -> Matrix:
    """ι(x)·chart, so closely that no digit of the lift can tell the difference."""
    return lift.space.domain.group.translate(x, chart, chart_digits(lift.precision - lift.floor))


def discs_around(lift: Lift, frame: Matrix) -> Iterator[StarDisc]:
    """The discs around frame·v₀, as seen from v₀. In each chart p divides a and c, and det once."""
    domain, group = lift.space.domain, lift.space.domain.group
    vertex, to_domain = domain.reduce_vertex(frame)
    for orbit, sign, gamma in domain.stars[vertex]:
        source, chart = disc_beyond(lift, Reduced(orbit, sign, group.product(gamma, to_domain)))
        yield StarDisc(source, (frame.adjugate @ chart).primitive(group.p))
