"""argparse, with examples on its pages, errors of one line, and guesses at mistyped words."""

import argparse
import re
from collections.abc import Collection, Sequence
from functools import partial
from itertools import takewhile
from typing import TYPE_CHECKING, Any, NoReturn

from btquotient.errors import BadInput

if TYPE_CHECKING:
    from fractions import Fraction


class Parser(argparse.ArgumentParser):
    def __init__(self, *, examples: Sequence[str], **options: Any) -> None:
        heading = "examples:" if len(examples) > 1 else "example:"
        super().__init__(
            epilog="\n  $ ".join([heading, *examples]),
            # argparse makes one for every flag, and with no width it would import shutil for it.
            formatter_class=partial(argparse.RawDescriptionHelpFormatter, width=80),
            **options,
        )
        # What is a value and not a flag. By itself argparse allows -3, but not -3/2 or -w.
        self._negative_number_matcher = re.compile(r"-[\d(ijkw]")

    def format_help(self) -> str:
        self.formatter_class = argparse.RawDescriptionHelpFormatter  # as wide as the terminal
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message} (see '{self.prog} --help')")

    def refuse_word(self, kind: str, word: str, known: Collection[str]) -> NoReturn:
        guess = _nearest(word, known)
        self.error(f"there is no {kind} {word[:40]!r}" + (guess and f"; did you mean {guess!r}?"))

    def require_known_flags(self, words: Sequence[str]) -> None:
        """Name a mistyped flag. argparse would name its effects, such as a flag that is missing."""
        known = self._option_string_actions
        for word in takewhile(lambda word: word != "--", words):
            flag = word.partition("=")[0]
            lacks_a_dash = f"-{flag}" in known and flag.startswith("-")
            is_abbreviation = any(name.startswith(flag) for name in known)
            if lacks_a_dash or (re.fullmatch(r"--\S+", flag) and not is_abbreviation):
                self.refuse_word("flag", flag, known)


def _nearest(word: str, known: Collection[str]) -> str:
    """The known word that this one begins or resembles, or "". Dashes and case do not count."""
    from difflib import get_close_matches

    by_stem, stem = {name.lstrip("-"): name for name in known}, word.lstrip("-").lower()[:40]
    begun = [name for name in by_stem if stem and name.startswith(stem)]
    guesses = begun or get_close_matches(stem, by_stem, n=1)
    return by_stem[guesses[0]] if guesses else ""


def integer(text: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]+", text):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not an integer")
    if len(text) > 1000:
        raise argparse.ArgumentTypeError("the number is too large to factor")
    return int(text)


def rationals(text: str) -> "list[Fraction]":
    """A list such as 1,0,-3/4. It may stand in brackets."""
    from fractions import Fraction  # which no other flag needs

    found = []
    for entry in text.strip().removeprefix("[").removesuffix("]").split(","):
        numerator, slash, rest = (part.strip() for part in entry.partition("/"))
        if (denominator := integer(rest) if slash else 1) == 0:
            raise argparse.ArgumentTypeError(f"{entry[:40]!r} divides by zero")
        found.append(Fraction(integer(numerator), denominator))
    return found
