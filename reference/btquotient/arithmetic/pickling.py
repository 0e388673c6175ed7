"""Pickling and copying for objects that hold FLINT's matrices, which cannot be pickled."""

from typing import Any, NamedTuple

from flint import fmpq_mat, fmpz_mat


class _Entries(NamedTuple):
    is_rational: bool
    height: int
    width: int
    entries: list[Any]


class HoldsMatrices:
    """Inherit this to pickle attributes that are matrices, or lists, tuples or dicts of them.

    Registering the matrices with ``copyreg`` would be shorter, but would change the caller's FLINT.
    """

    def __getstate__(self) -> dict[str, Any]:
        # A copy first, since another thread may be filling a cached property.
        return {name: _converted(value) for name, value in dict(vars(self)).items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({name: _converted(value) for name, value in state.items()})


def _converted(value: Any) -> Any:
    """Matrices become their entries, and entries become their matrices again."""
    if isinstance(value, fmpz_mat | fmpq_mat):
        return _Entries(isinstance(value, fmpq_mat), value.nrows(), value.ncols(), value.entries())
    if isinstance(value, _Entries):
        kind = fmpq_mat if value.is_rational else fmpz_mat
        return kind(value.height, value.width, value.entries)
    if type(value) in (list, tuple):
        return type(value)(map(_converted, value))
    if type(value) is dict:
        return {key: _converted(item) for key, item in dict(value).items()}
    return value
