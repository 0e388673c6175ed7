"""What an expression needs to know of the package's functions and classes."""

import ast
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from proofs.translator.source import Global, Source
from proofs.translator.terms import Type


class Signature(NamedTuple):
    """``assumed`` names the untranslated functions that a call may reach."""

    module: str
    name: str
    parameters: dict[str, Type]
    defaults: Mapping[str, ast.expr]
    result: Type
    raises: bool
    assumed: frozenset[str] = frozenset()


class Signatures(Protocol):
    source: Source

    def of(self, found: Global) -> Signature:
        """That of a function, or of the constructor of a class."""

    def member(self, owner: Type, name: str, is_property: bool = False) -> Signature:
        """That of a method or a property."""

    def fields(self, record: Type) -> dict[str, Type]:
        """The attributes that a record stores."""

    def named_tuple(self, record: Type) -> Sequence[str]:
        """The fields of a record that can be unpacked."""
