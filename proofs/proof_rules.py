"""Each rule of the translator is run in Coq, beside the operation of Python or FLINT."""

import math
import operator
from functools import partial
from pkgutil import resolve_name

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs.evaluation import shipped
from proofs.strategies import integers, small, values_of
from proofs.translator.rules import RULES, applied
from proofs.translator.terms import INT, Term, Type
from tests.support import examples

OPERATIONS = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mult": operator.mul,
    "Div": operator.truediv,
    "FloorDiv": operator.floordiv,
    "Mod": operator.mod,
    "Pow": operator.pow,
    "USub": operator.neg,
    "Eq": operator.eq,
    "NotEq": operator.ne,
    "Lt": operator.lt,
    "LtE": operator.le,
    "Gt": operator.gt,
    "GtE": operator.ge,
    "item": operator.getitem,
    "inverse_modulo": lambda a, m: pow(a, -1, m),
    "math.gcd": lambda numbers: math.gcd(*numbers),
    "builtins.next": lambda items: next(iter(items)),
    "strict_zip": lambda xs, ys: zip(xs, ys, strict=True),
    "nonzero": lambda numbers: filter(None, numbers),
    "all_but_last": lambda items: items[:-1],
    "numerator": lambda x: x.numerator,
    "denominator": lambda x: x.denominator,
    **{
        x: lambda y, *z, x=x: getattr(y, x)(*z)
        for x in ("items", "keys", "truncate", "nrows", "inv")
    },
}
# Where Coq may decline to say what Python does, each with its reason.
UNMODELLED = {
    "Pow": lambda _, exponent: exponent < 0,  # a float, or a FLINT error
    "inverse_modulo": lambda _, modulus: modulus < 0,
    "arithmetic.rational.select_rows": lambda m, rows: any(not 0 <= i < m.nrows() for i in rows),
    "arithmetic.rational.stack": lambda x: len(x) != 2 or x[0].ncols() != x[1].ncols(),
}


def with_integers(kind):
    return INT if kind.name in "TU" else Type(kind.name, tuple(map(with_integers, kind.parts)))


@pytest.mark.parametrize("rule", RULES, ids=lambda x: f"{x.operation}{[*map(str, x.operands)]}")
@examples(40)
@given(st.data())
def test_a_rule_means_what_python_or_flint_does(rule, evaluator, data):
    name, values = rule.operation, evaluator.values
    foreign = name.partition(".")[0] in ("builtins", "math", "fractions", "flint")
    function = OPERATIONS.get(name) or (resolve_name(name) if foreign else shipped(name))
    counts = name in (
        "Pow",
        "item",
        "truncate",
        "builtins.range",
        "arithmetic.rational.select_rows",
    )
    kinds = [*map(with_integers, rule.operands)]
    operands = [data.draw(values_of(kind, small if counts else integers)) for kind in kinds]
    text, kind, raises = applied(name, [*map(Term, map(values.term, operands, kinds), kinds)])
    found = evaluator.outcome(text, kind, raises)
    if found == "Unmodelled":
        assert UNMODELLED[name](*operands)
    else:
        assert found == values.outcome(partial(function, *operands), kind)


def test_the_comparison_would_notice_rounding_towards_zero(evaluator):
    minus_seven, two = Term("(-7)", INT), Term("2", INT)
    for operation, wrong, python in (("FloorDiv", "Z.quot", -7 // 2), ("Mod", "Z.rem", -7 % 2)):
        assert evaluator.outcome(*applied(operation, [minus_seven, two])) == [python]
        assert evaluator.outcome(f"{wrong} (-7) 2", INT, raises=False) != [python]
