"""What sort of object we were handed, and how to call it in an error."""

from typing import Any, NoReturn, TypeVar

from btquotient.errors import BadInput

Expected = TypeVar("Expected")

_LIBRARIES = {
    "sage": "Sage",
    "cypari": "PARI",
    "cypari2": "PARI",
    "flint": "FLINT",
    "sympy": "SymPy",
    "numpy": "numpy",
}


def library_of(value: object) -> str | None:
    """The mathematical library that the object's class comes from, if any."""
    packages = (str(kind.__module__).partition(".")[0] for kind in type(value).__mro__)
    return next((_LIBRARIES[package] for package in packages if package in _LIBRARIES), None)


def pari_type(value: Any) -> str | None:
    """Such as "t_INT"; None if the object is not one of PARI's."""
    is_gen = library_of(value) == "PARI" and hasattr(value, "type")
    return str(value.type()) if is_gen else None


def sage_parent(value: Any) -> Any:
    """The ring, group or space of an element of Sage's; None for anything else."""
    is_element = any(
        (kind.__module__, kind.__name__) == ("sage.structure.element", "Element")
        for kind in type(value).__mro__
    )
    return value.parent() if is_element else None


def described(value: object) -> str:
    """A few words for the sort of an object. They never hold its value, which may be huge."""
    if (parent := sage_parent(value)) is not None:
        return f"an element of Sage's {parent!s:.80}"
    name, library = pari_type(value) or type(value).__name__, library_of(value)
    return f"{library}'s {name}" if library else name


def refuse(name: str, wanted: str, value: object) -> NoReturn:
    raise BadInput(f"{name} must be {wanted}, not {described(value)}")


def as_instance(name: str, value: object, kind: type[Expected], advice: str = "") -> Expected:
    """One of our own objects. The advice says how to make one."""
    if not isinstance(value, kind):
        refuse(name, f"of the class {kind.__name__}" + f" ({advice})" * bool(advice), value)
    return value
