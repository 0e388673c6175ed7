"""What another system must be able to make; and the walk over a result that makes it there."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from btquotient.arithmetic.balls import Ball, Rational
from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.surds import Surd
from btquotient.errors import BadInput
from btquotient.inputs.kinds import described
from btquotient.inputs.numbers import exact_rational

Scalar = Rational | Ball


class System(ABC):
    """Sage, SymPy, PARI or LaTeX. Polynomials are lists of coefficients, constant first."""

    @abstractmethod
    def numbers(self, entries: Sequence[Scalar]) -> list[Any]:
        """Rationals and balls, together, so that they can be put in one ring."""

    @abstractmethod
    def vector(self, entries: Sequence[Scalar]) -> Any: ...

    @abstractmethod
    def matrix(self, rows: Sequence[Sequence[Scalar]]) -> Any: ...

    @abstractmethod
    def algebraic(self, field: Sequence[Rational], elements: Sequence[Sequence[Rational]]) -> Any:
        """A list of polynomials in a root θ of the irreducible polynomial ``field``."""

    @abstractmethod
    def quaternion(self, algebra: Sequence[Rational], coefficients: Sequence[Rational]) -> Any: ...

    @abstractmethod
    def curve(self, model: str, variables: Sequence[str], equations: Sequence[str]) -> Any:
        """From the fields of a `Curve`. A system that has no curves gets the polynomials."""

    def algebra(self, constants: Sequence[Rational]) -> Any:
        return self.vector(constants)

    def order(self, algebra: Sequence[Rational], basis: Sequence[Sequence[Rational]]) -> Any:
        return self.collection([self.quaternion(algebra, x) for x in basis])

    def graph(self, size: int, edges: Sequence[tuple[int, int, int]]) -> Any:
        """From each edge's ends and length. A system with no graphs gets those rows."""
        return self.matrix(edges)

    def collection(self, items: Sequence[Any]) -> Any:
        return list(items)

    def table(self, pairs: Sequence[tuple[Any, Any]]) -> Any:
        return dict(pairs)

    def surd(self, z: Surd) -> Any:
        """In the field of the quadratic whose `Surd.root_of` is θ, so that it can come back."""
        trace = -1 if z.radicand % 4 == 1 else 0  # √radicand = 2θ - trace
        field: list[Rational] = [Fraction(trace * trace - z.radicand, 4), -trace, 1]
        return self.algebraic(field, [[z.x - trace * z.y, 2 * z.y]])[0]

    def of(self, result: Any) -> Any:
        """Rows of numbers are a matrix, and one row is a vector."""
        if hasattr(result, "_made_in") and not isinstance(result, type):
            return result._made_in(self)
        if (scalar := _scalar(result)) is not None:
            return self.numbers([scalar])[0]
        if (row := _row(result)) is not None:
            return self.vector(row)
        match result:
            case Surd():
                return self.surd(result)
            case Matrix(a, b, c, d):
                return self.matrix([[a, b], [c, d]])
            case Mapping():
                return self.table([(self.of(key), self.of(x)) for key, x in result.items()])
            case list() | tuple():
                rows = [row for row in map(_row, result) if row is not None]
                if len(rows) == len(result) and len(set(map(len, rows))) == 1:
                    return self.matrix(rows)
                return self.collection([self.of(item) for item in result])
        if hasattr(result, "at_precision"):
            raise BadInput("this point has no end to its digits: take at_precision(digits)")
        raise BadInput(f"cannot export {described(result)}: give numbers, lists or our results")


def _scalar(value: object) -> Scalar | None:
    return value if isinstance(value, Ball) else exact_rational(value)


def _row(value: Any) -> list[Scalar] | None:
    """None unless it is a plain list of numbers. A named tuple is a record, or a 2×2 matrix."""
    if type(value) not in (list, tuple):
        return None
    row = [x for x in map(_scalar, value) if x is not None]
    return row if len(row) == len(value) else None
