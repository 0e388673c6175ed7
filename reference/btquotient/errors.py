"""The ways in which a computation declines to answer, each with its exit status."""


class BtqError(Exception):
    """The base of every error that this package raises on purpose."""

    exit_status = 3


class ClaimFails(BtqError):
    """A check found a claim wrong: a user's certificate, or one of our own results."""

    exit_status = 1


class BadInput(BtqError, ValueError):
    """The input is malformed, or names an object that does not exist."""

    exit_status = 2


class LimitExceeded(BadInput):
    """The input is valid, but past a stated limit."""


class InsufficientPrecision(BadInput):
    """A p-adic input is known too coarsely for what is asked of it."""


class Undecided(BtqError):
    """The method ran its course and reached no verdict."""


def require(claim: bool, failure: str) -> None:
    """Raise ClaimFails unless the claim holds. Unlike ``assert``, it survives ``python -O``."""
    if not claim:
        raise ClaimFails(failure)


def require_integer(name: str, value: object, least: int) -> None:
    """Raise BadInput unless the value is an int, and no less than ``least``."""
    if type(value) is not int:
        raise BadInput(f"{name} must be an integer, not {type(value).__name__}")
    if value < least:
        raise BadInput(f"{name} must be at least {least}")
