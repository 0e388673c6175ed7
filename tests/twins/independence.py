"""Shows that a twin runs without the code of its exact module."""

import inspect
import sys
from contextlib import contextmanager


@contextmanager
def never_calling(*modules):
    """Fail if the block runs a function from the file of one of these modules or classes.

    Watching the calls catches what a patch would miss: a function imported under another name.
    """
    forbidden, called = {inspect.getfile(module) for module in modules}, set()

    def watch(frame, event, _):
        if event == "call" and frame.f_code.co_filename in forbidden:
            called.add(frame.f_code.co_name)

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(before)
    assert not called, f"the twin called {sorted(called)}"
