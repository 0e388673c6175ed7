"""Hypothesis, as the hunt uses it: seeded, silent, and leaving no files behind."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis import strategies as st

from btquotient.oracle.questions.dials import Dial, Sketch

_WIDEST_CHOICE = 32
"""Hypothesis mixes the constants of the caller's source files into its draws, from 100 upwards.
Choices among fewer things escape that, so a seed gives the same questions wherever it runs."""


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
    @given(st.tuples(*map(_positions, dials)))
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


def _positions(dial: Dial) -> st.SearchStrategy[int]:
    by_pool = {pool: _one_among(pool) for pool in dial.pools}
    return st.sampled_from(dial.pools).flatmap(by_pool.__getitem__)


def _one_among(pool: Sequence[int]) -> st.SearchStrategy[int]:
    if len(pool) <= _WIDEST_CHOICE:
        return st.sampled_from(pool)
    ends = [len(pool) * k // _WIDEST_CHOICE for k in range(_WIDEST_CHOICE + 1)]
    parts = [_one_among(pool[start:stop]) for start, stop in pairwise(ends)]
    return st.sampled_from(range(_WIDEST_CHOICE)).flatmap(parts.__getitem__)


@contextmanager
def _without_files() -> Iterator[None]:
    """Hypothesis would keep a cache in the current folder. It does without, if it cannot write."""
    home = getattr(configuration, "__hypothesis_home_directory", None)
    configuration.set_hypothesis_home_dir(os.devnull)
    try:
        yield
    finally:
        configuration.set_hypothesis_home_dir(home)
