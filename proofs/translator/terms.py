"""Python's types as the translator sees them, and pieces of Gallina that have one."""

from collections.abc import Iterable
from typing import NamedTuple


class Refused(Exception):
    """The source uses something that has no translation."""


class Type(NamedTuple):
    """A simple type, a record, or a list, iterator or tuple of other types."""

    name: str
    parts: tuple["Type", ...] = ()

    def __str__(self) -> str:
        return f"{self.name}[{', '.join(map(str, self.parts))}]" if self.parts else self.name

    @property
    def gallina(self) -> str:
        parts = [part.gallina for part in self.parts]
        if self.name == "tuple":
            return f"({' * '.join(parts)})%type"
        return f"(list {parts[0]})" if parts else SIMPLE.get(self.name, self.name)

    def fits(self, wanted: "Type") -> bool:
        """Whether a value of this type is one of the wanted type, just as it stands."""
        named = self.name == wanted.name or (self.name, wanted.name) in _SUBTYPES
        same_length = len(self.parts) == len(wanted.parts)
        return named and same_length and all(map(Type.fits, self.parts, wanted.parts))


SIMPLE = {
    "int": "Z",
    "IntegerLike": "Z",  # an integer of any library, which only as_integer can use
    "bool": "bool",
    "Fraction": "Qc",
    "Rational": "Qc",  # an int or a Fraction, so that / might give a float
    "dict": "(list (Z * Z))",  # from int to int, in the order of insertion
    "fmpq": "Qc",
    "fmpq_poly": "Flint.polynomial",
    "fmpq_mat": "Flint.matrix",
    "fmpz_mat": "(list (list Z))",
    "opaque": "unit",  # None, a message or a callback: it can only be passed on
}
_SUBTYPES = {("list", "iterator"), ("Fraction", "Rational"), ("int", "IntegerLike")}
INT, BOOL, OPAQUE, RATIONAL = map(Type, ("int", "bool", "opaque", "Rational"))


class Term(NamedTuple):
    """Gallina that cannot raise, and that needs no more parentheses."""

    text: str
    type: Type


def list_of(item: Type) -> Type:
    return Type("list", (item,))


def tuple_of(terms: Iterable[Term]) -> Term:
    texts, types = zip(*terms, strict=True)
    return Term(f"({', '.join(texts)})", Type("tuple", types))


def converted(term: Term, wanted: Type) -> Term:
    """The term as an argument or a result of the wanted type."""
    if (term.type, wanted) == (INT, RATIONAL):
        return Term(f"(rational {term.text})", wanted)
    if not term.type.fits(wanted):
        raise Refused(f"a {term.type} stands where a {wanted} is wanted")
    return Term(term.text, wanted)


def local(name: str) -> str:
    """A variable's name in Gallina. No Python name has a prime, so none can be captured."""
    return f"{name}'"
