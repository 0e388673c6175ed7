"""The one door to fplll. It runs in a helper process, so the caller's signals are never touched."""

from collections.abc import Sequence

from btquotient.processes.helper import SharedHelper

_HELPER = SharedHelper()


def lll_transform(gram: Sequence[Sequence[int]]) -> list[list[int]]:
    """The change of basis that LLL proposes for a Gram matrix."""
    return _HELPER.call(_reduce, gram)


def _reduce(gram: Sequence[Sequence[int]]) -> list[list[int]]:
    from fpylll import GSO, LLL, IntegerMatrix

    transform = IntegerMatrix.identity(len(gram))
    # In the floating type "dpe", exponents cannot overflow.
    form = GSO.Mat(IntegerMatrix.from_matrix(gram), U=transform, gram=True, float_type="dpe")
    form.update_gso()
    LLL.Reduction(form)()
    return [[int(entry) for entry in row] for row in transform]
