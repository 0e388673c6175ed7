"""Reading untrusted JSON values. Each knows its path, so that a failure can name it."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NoReturn

from flint import fmpq, fmpz

from btquotient.errors import BadInput, ClaimFails

VERSION = 1
_INTEGER = re.compile(r"-?[0-9]{1,4000}")
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")


class Field:
    """A value in a document. A wrong shape raises BadInput; a false claim raises ClaimFails."""

    __slots__ = ("path", "value")

    def __init__(self, value: object, path: str = "$") -> None:
        self.value, self.path = value, path

    def malformed(self, cause: str) -> NoReturn:
        raise BadInput(f"{self.path}: {cause}")

    def claim(self, holds: bool, failure: str) -> None:
        if not holds:
            raise ClaimFails(f"{self.path}: {failure}")

    def kind(self, *schemas: str) -> str:
        """The name of the document's schema, which must be one of these, in a known version."""
        if not isinstance(self.value, dict) or str(self.value.get("schema")) not in schemas:
            self.malformed(f'expected an object whose "schema" is {" or ".join(schemas)}')
        if Field(self.value.get("version"), f"{self.path}.version").integer() != VERSION:
            self.malformed(f"this release reads only version {VERSION}")
        return str(self.value["schema"])

    def mapping(self) -> dict[str, "Field"]:
        if not isinstance(self.value, dict):
            self.malformed("expected an object")
        return {key: Field(value, f"{self.path}.{key!s:.40}") for key, value in self.value.items()}

    def record(self, *keys: str, optional: tuple[str, ...] = ()) -> dict[str, "Field"]:
        """An object with these keys and no others, since a key that is ignored goes unchecked."""
        fields = self.mapping()
        for key in keys:
            if key not in fields:
                self.malformed(f'the key "{key}" is missing')
        for key, field in fields.items():
            if key not in keys and key not in optional:
                field.malformed("unknown key")
        return fields

    def items(self, length: int | None = None) -> "Items":
        if not isinstance(self.value, list) or length not in (None, len(self.value)):
            self.malformed("expected a list" + (f" of {length}" if length is not None else ""))
        return Items(self.value, self.path)

    def counted(self, length: int) -> "Items":
        """A list whose length other fields decide, so that a wrong one is a false claim."""
        items = self.items()
        self.claim(len(items) == length, f"expected a list of {length}")
        return items

    def integer(self) -> int:
        if type(self.value) is int:
            return self.value
        if isinstance(self.value, str) and _INTEGER.fullmatch(self.value):
            return int(self.value)
        if (number := self._number()) is None or number.q != 1:
            self.malformed("expected an integer of at most 4000 digits")
        return int(number.p)

    def integers(self, length: int | None = None) -> tuple[int, ...]:
        """A list of integers. Plain ones are read with no field made for each."""
        items, values = self.items(length), self.value
        if isinstance(values, list) and set(map(type, values)) == {int}:
            return tuple(values)
        return tuple([item.integer() for item in items])

    def rational(self) -> fmpq:
        """Of any length, as the entries of a basis are in high weight."""
        if isinstance(self.value, str) and (parts := _RATIONAL.fullmatch(self.value)):
            return fmpq(fmpz(parts[1]), fmpz(parts[2] or 1))
        if (number := self._number()) is None:
            self.malformed('expected an integer, or a fraction such as "3/2"')
        return number

    def rationals(self, length: int) -> list[fmpq]:
        """A `counted` list of rationals. Strings are read with no field made for each."""
        items, values = self.counted(length), self.value
        if isinstance(values, list) and all(
            type(x) is str and _RATIONAL.fullmatch(x) for x in values
        ):
            return list(map(fmpq, values))
        return [item.rational() for item in items]

    def entry(self, index: int) -> "Field":
        """One entry of a list, to name it in a failure."""
        return next(islice(self.items(), index, None))

    def _number(self) -> fmpq | None:
        """An exact number of any library's; or a whole float, which is what JSON makes of 5.0."""
        if type(self.value) is int:
            return fmpq(self.value)
        if isinstance(self.value, float):
            return fmpq(int(self.value)) if self.value.is_integer() else None
        if isinstance(self.value, bool | str | list | dict | None):
            return None
        from btquotient.inputs.numbers import exact_rational  # no file can get this far

        exact = exact_rational(self.value)
        return None if exact is None else fmpq(exact.numerator, exact.denominator)

    def index(self, count: int) -> int:
        index = self.integer()
        self.claim(0 <= index < count, f"there is no entry with this index among {count}")
        return index


class Items:
    """The fields of a list, made one at a time, so that a huge list of junk fails at once."""

    def __init__(self, values: list[object], path: str) -> None:
        self._values, self._path = values, path

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[Field]:
        return (Field(value, f"{self._path}[{i}]") for i, value in enumerate(self._values))
