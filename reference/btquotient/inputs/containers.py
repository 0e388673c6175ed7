"""Lists, vectors, matrices and mappings, from any library.

Libraries disagree on what iterating over a matrix gives: Sage and numpy give its rows, SymPy and
FLINT its entries, and PARI its *columns*. So a matrix is never iterated over blindly.
"""

from collections.abc import Mapping, Set
from itertools import islice
from typing import Any

from btquotient.errors import BadInput, LimitExceeded
from btquotient.inputs.kinds import library_of, pari_type, refuse, sage_parent

LENGTH_LIMIT = 10**7
"""The most entries of a list, so that an endless iterator is an error."""

_PARI_VECTORS = "t_VEC", "t_COL", "t_VECSMALL", "t_LIST"


def matrix_rows(value: Any) -> list[list[Any]] | None:
    """The rows of a library's matrix; None for anything else, a list of lists included."""
    match library_of(value):
        case "PARI" if pari_type(value) == "t_MAT":
            return [list(row) for row in value.mattranspose()]
        case "Sage" if hasattr(value, "nrows") and hasattr(value, "rows"):
            return [list(row) for row in value.rows()]
        case "Sage" if hasattr(sage_parent(value), "matrix_space"):  # a group of matrices
            return matrix_rows(value.matrix())
        case "FLINT" if hasattr(value, "nrows"):
            return list(value.tolist())
        case "SymPy" if hasattr(value, "to_Matrix"):
            return matrix_rows(value.to_Matrix())
        case "numpy" | "SymPy" if len(getattr(value, "shape", ())) == 2:
            height, width = value.shape
            return [[value[i, j] for j in range(width)] for i in range(height)]
        case None if len(getattr(value, "shape", ())) == 2 and hasattr(value, "__array__"):
            # Iterating over a data frame gives the titles of its columns.
            return matrix_rows(value.__array__())
    return None


def is_list(value: Any) -> bool:
    """Whether it has entries in an order. Text has not, nor has a number that can be iterated."""
    if isinstance(value, str | bytes | bytearray | Mapping | Set):
        return False
    if library_of(value) == "PARI":
        return pari_type(value) in _PARI_VECTORS
    if library_of(value) == "FLINT":
        return False
    if sage_parent(value) is not None:
        return hasattr(value, "dot_product") or hasattr(value, "coefficient_tuple")
    try:
        iter(value)
    except (TypeError, NotImplementedError):  # the second from Sage's infinite rings
        return False
    return True


def as_list(name: str, value: Any) -> list[Any]:
    """The entries of a list, of a vector, or of a matrix with one row or one column."""
    if (rows := matrix_rows(value)) is not None:
        if len(rows) > 1 and len(rows[0]) > 1:
            raise BadInput(f"{name} must be a list, not a {len(rows)}×{len(rows[0])} matrix")
        return [entry for row in rows for entry in row]
    if not is_list(value):
        refuse(name, "a list", value)
    entries = list(islice(value, LENGTH_LIMIT + 1))
    if len(entries) > LENGTH_LIMIT:
        raise LimitExceeded(f"{name} has more entries than the limit of {LENGTH_LIMIT}")
    return entries


def as_collection(name: str, value: Any) -> list[Any]:
    """Like `as_list`, where the order does not matter, so that a set will do."""
    return list(value) if isinstance(value, Set | Mapping) else as_list(name, value)


def as_pairs(name: str, value: Any) -> list[tuple[Any, Any]]:
    """The keys and values of a mapping."""
    if not isinstance(value, Mapping) and not (library_of(value) and hasattr(value, "items")):
        refuse(name, "a dictionary", value)
    return list(value.items())
