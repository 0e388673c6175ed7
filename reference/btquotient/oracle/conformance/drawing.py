"""Hypothesis, as the hunt uses it: seeded, silent, and leaving no files behind."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis import strategies as st

from btquotient.oracle.questions.dials import Dial, Sketch

_BYTES_FOR_A_DIAL = 3
_FEWEST_BYTES = 32
"""Hypothesis mixes in the short constants that it finds in the caller's source files. Longer draws
escape that, so that a seed gives the same questions wherever it runs."""


class Enough(Exception):
    """Raised by a test to end the search."""


class _Fails(Exception):
    pass


class _Escape(BaseException):
    """Carries an error out past Hypothesis, which would take it for a failure to shrink."""


def search(dials: Sequence[Dial], fails: Callable[[Sketch], bool], with_seed: int) -> None:
    """Draw sketches until one ``fails``, and then try smaller ones. ``fails`` keeps the record."""

    @seed(with_seed)
    @settings(
        max_examples=10**9,
        phases=[Phase.generate, Phase.shrink],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(_sketches(dials))
    def test(sketch: Sketch) -> None:
        try:
            failed = fails(sketch)
        except Exception as error:
            raise _Escape from error
        if failed:
            raise _Fails

    try:
        with _without_files(), suppress(_Fails):
            test()
    except _Escape as escape:
        if escape.__cause__ and not isinstance(escape.__cause__, Enough):
            raise escape.__cause__ from None


def _sketches(dials: Sequence[Dial]) -> st.SearchStrategy[Sketch]:
    """Each is read off one string of bytes.

    Given a strategy for each dial, Hypothesis would follow each draw with five near copies. Those
    suit a test that costs nothing, but here they would use up the questions.
    """

    def read(data: bytes) -> Sketch:
        parts = (data[start:] for start in range(0, len(data), _BYTES_FOR_A_DIAL))
        return tuple(map(_position, dials, parts))

    size = max(_BYTES_FOR_A_DIAL * len(dials), _FEWEST_BYTES)
    return st.binary(min_size=size, max_size=size).map(read)


def _position(dial: Dial, data: bytes) -> int:
    """One byte picks the pool, and two the place in it. Smaller bytes give a smaller setting."""
    pool = dial.pools[data[0] * len(dial.pools) // 256]
    return pool[int.from_bytes(data[1:3]) * len(pool) // 256**2]


@contextmanager
def _without_files() -> Iterator[None]:
    """Hypothesis would keep a cache in the current folder. It does without, if it cannot write."""
    home = getattr(configuration, "__hypothesis_home_directory", None)
    configuration.set_hypothesis_home_dir(os.devnull)
    try:
        yield
    finally:
        configuration.set_hypothesis_home_dir(home)
