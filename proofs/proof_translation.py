"""Each translated function is run in Coq, beside the Python that it came from."""

import inspect
import sys
from collections import defaultdict
from contextlib import contextmanager
from functools import partial
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from btquotient.arithmetic.balls import generator
from btquotient.cocycles.dimension import new_dimension
from proofs.evaluation import shipped
from proofs.manifest import MANIFEST
from proofs.strategies import arguments_for


@contextmanager
def recorded_calls():
    """What the assumed functions are asked by translated code, and what they answer."""
    watched = {inspect.unwrap(shipped(path)).__code__: path for path in MANIFEST.assumed}
    calls, open_calls = defaultdict(list), []

    def watch(frame, event, answer):
        if (code := frame.f_code) in watched and event == "call":
            open_calls.append([frame.f_locals[x] for x in code.co_varnames[: code.co_argcount]])
        elif code in watched and event == "return":
            arguments = open_calls.pop()
            if not open_calls:
                calls[watched[code]].append((arguments, answer))

    generator.cache_clear()
    new_dimension.cache_clear()
    sys.setprofile(watch)
    try:
        yield calls
    finally:
        sys.setprofile(None)


def item_of_generator(place, function, *arguments):
    return next(islice(function(*arguments), place, None))


@pytest.mark.parametrize("path", MANIFEST.covered)
def test_a_translated_function_computes_what_the_python_does(path, program, evaluator):
    signature, values = program.signatures[path], evaluator.values
    assumed = {program.signatures[x].name: x for x in MANIFEST.assumed}
    outcomes = []

    @given(st.data())
    def agree(data):
        arguments = arguments_for(path, signature.parameters, data.draw)
        terms = [*map(values.term, arguments, signature.parameters.values())]
        function, kind = shipped(path), signature.result
        if inspect.isgeneratorfunction(function):
            place, kind = data.draw(st.integers(0, 2)), kind.parts[0]
            function = partial(item_of_generator, place, function)
            terms.append(f"{place}%nat")
        with recorded_calls() as calls:
            outcomes.append(values.outcome(partial(function, *arguments), kind))
        tables = [values.replay(assumed[x], calls[assumed[x]]) for x in sorted(signature.assumed)]
        call = " ".join([f"@{signature.name}", *tables, *terms])
        assert evaluator.outcome(call, kind, signature.raises) == outcomes[-1]

    agree()
    returned = {tuple(outcome) for outcome in outcomes if not isinstance(outcome, str)}
    assert len(returned) > 1, "the arguments are too poor to tell two functions apart"
