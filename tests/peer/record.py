"""What Sage says for its page. In Sage's Python:

python -m tests.peer.record > tests/data/sage_methods.json
"""

import inspect
import json

from tests.peer.page import ENTRIES
from tests.peer.readings import answer, written
from tests.peer.sides import Sage

ABOUT = (
    "From passagemath (Sage): the public methods of the objects in the setting of docs/sage.md, "
    "and what each call on that page gives, as tests/peer/readings.py reads it. Where the call "
    "raises or is wrong, 'truth' is from Sage's modular symbols and dimension formulas."
)

NEW = "ModularSymbols(55, sign=1).cuspidal_subspace().new_subspace()"

TRUTHS = {
    "BruhatTitsQuotient(3, 2, character=chi).harmonic_cocycles(4, 20)": (
        # The forms of level 30 that are new at 6.
        "sum((-2)^len(d.prime_factors()) * CuspForms(chi.extend(30 // d), 4).dimension()"
        " for d in divisors(6))"
    ),
    "H.character()": "new.character()(7)",
    "H.linear_combination_of_basis([1, 2, 3]).element()": (
        "sum(a * b for a, b in zip([1, 2, 3], H.basis())).element()"
    ),
    "H.hecke_matrix(4)": "new.hecke_polynomial(4).list()[::-1]",
    "H.diamond_bracket_operator(2)": "new.diamond_bracket_matrix(2).charpoly().list()[::-1]",
    "H.diamond_bracket_matrix(2)": "new.diamond_bracket_matrix(2).charpoly().list()[::-1]",
    "H.decomposition()": "sorted(S.hecke_polynomial(2).list()[::-1] for S in new.decomposition())",
    "H.decomposition_matrix()": "sum(S.dimension() for S in new.decomposition())",
    "H.is_splittable()": "new.is_splittable()",
    "H.is_splittable_anemic()": "new.is_splittable_anemic()",
    "H.new_submodule()": "new.new_submodule().dimension()",
    "H.old_submodule()": "new.old_submodule().dimension()",
    "H.is_new()": "new.is_new()",
    "H.is_old()": "new.is_old()",
    "H.submodule([c])": "span([c.element()]).dimension()",
    "H.zero_submodule()": "new.zero_submodule().dimension()",
    "H.submodule_from_nonembedded_module(H.free_module())": "H.free_module().dimension()",
}
"""For each call that fails, another way to the answer in Sage."""


def public_methods(instance):
    """Those of its own class and of the Hecke modules, with attributes that are computed."""
    homes = "sage.modular.btquotients", "sage.modular.hecke"
    classes = [cls for cls in type(instance).__mro__ if cls.__module__.startswith(homes)]
    members = [pair for cls in classes for pair in vars(cls).items()]
    return sorted({name for name, x in members if name[0] != "_" and not inspect.isclass(x)})


def outcome(side, entry):
    try:
        side.evaluate(entry.sage)
    except (AttributeError, IndexError, NotImplementedError, TypeError) as error:
        found = {"raises": type(error).__name__}
    else:
        found = {"gives": answer(side, entry)} if entry.ours else {}
    if entry.sage in TRUTHS:
        found["truth"] = written(side.evaluate(TRUTHS[entry.sage]))
    return found


def record():
    side = Sage()
    side.names["new"] = side.evaluate(NEW)
    objects = "BT", "X", "D", "H", "c", "A", "F"
    methods = {name: public_methods(side.names[name]) for name in objects}
    return {"methods": methods, "calls": {entry.sage: outcome(side, entry) for entry in ENTRIES}}


def main():
    def table(pairs):
        return ",\n".join(f"{json.dumps(key)}: {json.dumps(x)}" for key, x in pairs.items())

    parts = [f'"{name}": {{\n{table(pairs)}\n}}' for name, pairs in record().items()]
    print(f'{{"about": {json.dumps(ABOUT)},\n"cases": {{' + ",\n".join(parts) + "}}")


if __name__ == "__main__":
    main()
