"""The domains, spaces and forms behind the questions. A hunt returns to the same few many times."""

from functools import lru_cache

from btquotient.api.cocycles import Cocycles, harmonic_cocycles
from btquotient.api.domains import Domain, domain
from btquotient.api.forms import Forms, rigid_forms
from btquotient.api.single_cocycle import Cocycle
from btquotient.api.single_form import RigidForm, rigid_form
from btquotient.oracle.questions.levels import Triple


@lru_cache(maxsize=256)
def domain_at(level: Triple) -> Domain:
    return domain(*level)


@lru_cache(maxsize=256)
def space_at(level: Triple, weight: int) -> Cocycles:
    return harmonic_cocycles(domain_at(level), weight)


@lru_cache(maxsize=128)
def forms_at(level: Triple, weight: int) -> Forms:
    return rigid_forms(space_at(level, weight))


@lru_cache(maxsize=128)
def form_of(cocycle: Cocycle) -> RigidForm:
    return rigid_form(cocycle)
