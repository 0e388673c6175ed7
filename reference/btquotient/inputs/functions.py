"""Rational functions of one variable, from any library."""

from typing import Any

from btquotient.inputs.containers import as_list, is_list
from btquotient.inputs.kinds import library_of, pari_type
from btquotient.inputs.numbers import exact_rational

Coefficients = list[list[Any]]
"""Those of the numerator and of the denominator, constant first, as the library has them."""


def quotient_coefficients(value: Any) -> Coefficients | None:
    """None unless it is a rational function, or a pair of lists."""
    if exact_rational(value) is not None:
        return [[value], [1]]
    if is_list(value):
        pair = as_list("the function", value)
        is_pair = len(pair) == 2 and all(map(is_list, pair))
        return [as_list("a polynomial", part) for part in pair] if is_pair else None
    match library_of(value):
        case "PARI":
            return _from_pari(value)
        case "Sage":
            return _from_sage(value)
        case "SymPy":
            return _from_sympy(value)
    return None


def _from_pari(value: Any) -> Coefficients | None:
    if pari_type(value) == "t_POL":
        return [list(value.Vecrev()), [1]]
    if pari_type(value) != "t_RFRAC":
        return None
    top, bottom = value.component(1), value.component(2)
    is_constant = pari_type(top) != "t_POL" or top.variable() != bottom.variable()
    return [[top] if is_constant else list(top.Vecrev()), list(bottom.Vecrev())]


def _from_sage(value: Any) -> Coefficients | None:
    def is_polynomial(x: Any) -> bool:
        return hasattr(x, "change_variable_name")

    if is_polynomial(value):
        return [value.list(), [1]]
    if hasattr(value, "pyobject"):  # a symbolic expression
        parts, variables = value.numerator_denominator(), value.variables()
        is_rational = len(variables) == 1 and all(x.is_polynomial(*variables) for x in parts)
        return [x.list(*variables) for x in parts] if is_rational else None
    if hasattr(value, "numerator") and is_polynomial(value.numerator()):
        return [value.numerator().list(), value.denominator().list()]
    return None


def _from_sympy(value: Any) -> Coefficients | None:
    if not hasattr(value, "as_expr") or len(value.free_symbols) != 1:
        return None
    parts = value.as_expr().as_numer_denom()
    if not all(x.is_polynomial(*value.free_symbols) for x in parts):
        return None
    return [x.as_poly(*value.free_symbols).all_coeffs()[::-1] for x in parts]
