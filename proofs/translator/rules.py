"""Every operator, builtin and library call that has a translation, by the types of its operands.

A rule reads ``operation(operands) -> result``, with ! for "may raise". T and U stand for any type.
The Gallina names are defined in coq/Python.
"""

import ast
from collections.abc import Sequence
from typing import NamedTuple

from proofs.translator.terms import Refused, Term, Type

_TABLE = {
    # Integers
    "Add(int, int) -> int": "{} + {}",
    "Sub(int, int) -> int": "{} - {}",
    "Mult(int, int) -> int": "{} * {}",
    "Add(int, bool) -> int": "{} + Z.b2z {}",
    "Mult(int, bool) -> int": "{} * Z.b2z {}",
    "USub(int) -> int": "- {}",
    "FloorDiv(int, int) -> int!": "Py.floordiv {} {}",
    "Mod(int, int) -> int!": "Py.modulo {} {}",
    "Pow(int, int) -> int!": "Py.power {} {}",
    "Eq(int, int) -> bool": "{} =? {}",
    "NotEq(int, int) -> bool": "negb ({} =? {})",
    "Lt(int, int) -> bool": "{} <? {}",
    "LtE(int, int) -> bool": "{} <=? {}",
    "Gt(int, int) -> bool": "{1} <? {0}",
    "GtE(int, int) -> bool": "{1} <=? {0}",
    "builtins.int(int) -> int": "{}",
    "builtins.abs(int) -> int": "Z.abs {}",
    "builtins.min(int, int) -> int": "Z.min {} {}",
    "builtins.max(int, int) -> int": "Z.max {} {}",
    "inverse_modulo(int, int) -> int!": "Py.inverse_modulo {} {}",
    "math.gcd(list[int]) -> int": "Py.gcd {}",
    "inputs.numbers.as_integer(opaque, IntegerLike) -> int": "{1}",
    "errors.require_integer(opaque, int, int) -> opaque!": "Py.require_at_least {1} {2}",
    # Fractions
    "fractions.Fraction(int) -> Fraction": "rational {}",
    "fractions.Fraction(int, int) -> Fraction!": "Py.divide (rational {}) (rational {})",
    "builtins.int(Fraction) -> int": "Py.truncate {}",
    "numerator(Rational) -> int": "Py.numerator {}",
    "denominator(Rational) -> int": "Py.denominator {}",
    "Mult(Rational, int) -> Rational": "Qcmult {} (rational {})",
    "Mult(int, Fraction) -> Fraction": "Qcmult (rational {}) {}",
    "Pow(Fraction, int) -> Fraction!": "Py.rational_power {} {}",
    # Sequences
    "builtins.len(list[T]) -> int": "Py.len {}",
    "builtins.list(iterator[T]) -> list[T]": "{}",
    "builtins.tuple(iterator[T]) -> list[T]": "{}",
    "builtins.range(int) -> list[int]": "Py.range 0 {}",
    "builtins.range(int, int) -> list[int]": "Py.range {} {}",
    "builtins.next(iterator[T]) -> T!": "Py.next {}",
    "builtins.enumerate(iterator[T]) -> iterator[tuple[int, T]]": "Py.enumerate {}",
    "builtins.sum(iterator[int]) -> int": "Py.sum {}",
    "math.prod(iterator[int]) -> int": "Py.prod {}",
    "builtins.sorted(iterator[int]) -> list[int]": "Py.sorted Z.leb {}",
    "builtins.sorted(iterator[list[int]]) -> list[list[int]]": "Py.sorted Py.lexicographic {}",
    "strict_zip(iterator[T], iterator[U]) -> iterator[tuple[T, U]]!": "Py.zip {} {}",
    "nonzero(iterator[int]) -> iterator[int]": "Py.nonzero {}",
    "item(list[T], int) -> T!": "Py.item {} {}",
    "all_but_last(list[T]) -> list[T]": "removelast {}",
    "items(dict) -> iterator[tuple[int, int]]": "{}",
    "keys(dict) -> iterator[int]": "map fst {}",
    # FLINT's rational numbers, polynomials and matrices
    "flint.fmpq(int) -> fmpq": "rational {}",
    "flint.fmpq(int, int) -> fmpq!": "Py.divide (rational {}) (rational {})",
    "Div(fmpq, int) -> fmpq!": "Py.divide {} (rational {})",
    "Pow(fmpq, int) -> fmpq!": "Py.rational_power {} {}",
    "flint.fmpq_poly(list[int]) -> fmpq_poly": "map rational {}",
    "flint.fmpq_poly(list[fmpq]) -> fmpq_poly": "{}",
    "item(fmpq_poly, int) -> fmpq": "Flint.polynomial_item {} {}",
    "Mult(fmpq_poly, fmpq_poly) -> fmpq_poly": "Flint.polynomial_product {} {}",
    "Pow(fmpq_poly, int) -> fmpq_poly!": "Flint.polynomial_power {} {}",
    "Div(fmpq_poly, fmpq) -> fmpq_poly!": "Flint.polynomial_quotient {} {}",
    "truncate(fmpq_poly, int) -> fmpq_poly": "Flint.polynomial_truncate {} {}",
    "flint.fmpq_mat(list[list[int]]) -> fmpq_mat!": "Flint.of_rows (map (map rational) {})",
    "flint.fmpq_mat(list[list[fmpq]]) -> fmpq_mat!": "Flint.of_rows {}",
    "nrows(fmpq_mat) -> int": "Z.of_nat (Flint.height {})",
    "inv(fmpq_mat) -> fmpq_mat!": "Flint.inverse {}",
    "Mult(fmpq_mat, int) -> fmpq_mat": "Flint.scale {} (rational {})",
    "Div(fmpq_mat, fmpq) -> fmpq_mat!": "Flint.quotient {} {}",
    "Mult(fmpq_mat, fmpq_mat) -> fmpq_mat!": "Flint.product {} {}",
    "builtins.sum(iterator[fmpq_mat], fmpq_mat) -> fmpq_mat!": "Py.for_loop {} Flint.add {}",
    "arithmetic.rational.rational_matrix(iterator[list[Rational]]) -> fmpq_mat!": (
        "Flint.of_rows {}"
    ),
    "arithmetic.rational.fraction_rows(fmpq_mat) -> list[list[Fraction]]": "Flint.fraction_rows {}",
    "arithmetic.rational.select_rows(fmpq_mat, list[int]) -> fmpq_mat!": "Flint.select_rows {} {}",
    "arithmetic.rational.stack(list[fmpq_mat]) -> fmpq_mat!": "Flint.stack {}",
}


class Rule(NamedTuple):
    operation: str
    operands: tuple[Type, ...]
    result: Type
    raises: bool
    template: str


def _type(node: ast.expr) -> Type:
    if isinstance(node, ast.Subscript):
        parts = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        return Type(ast.unparse(node.value), tuple(map(_type, parts)))
    return Type(ast.unparse(node))


def _rule(signature: str, template: str) -> Rule:
    call, result = (ast.parse(x, mode="eval").body for x in signature.rstrip("!").split(" -> "))
    assert isinstance(call, ast.Call)
    operands = tuple(map(_type, call.args))
    return Rule(ast.unparse(call.func), operands, _type(result), "!" in signature, template)


RULES = [_rule(*row) for row in _TABLE.items()]


def _substituted(pattern: Type, values: dict[str, Type]) -> Type:
    parts = tuple(_substituted(part, values) for part in pattern.parts)
    return values.get(pattern.name, Type(pattern.name, parts))


def applied(operation: str, operands: Sequence[Term]) -> tuple[str, Type, bool]:
    """The Gallina for an operation, its type, and whether it may raise."""
    given = [operand.type for operand in operands]
    # In every rule, T and U are the items of the first and the second operand.
    values = {name: x.parts[0] for name, x in zip("TU", given, strict=False) if x.parts}
    for rule in RULES:
        wanted = [_substituted(operand, values) for operand in rule.operands]
        named = rule.operation == operation and len(wanted) == len(given)
        if named and all(map(Type.fits, given, wanted)):
            text = rule.template.format(*(operand.text for operand in operands))
            return text, _substituted(rule.result, values), rule.raises
    raise Refused(f"there is no rule for {operation}({', '.join(map(str, given))})")
