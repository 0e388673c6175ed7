"""The commands and their flags. Nothing heavy is imported here, so that --help is instant."""

import argparse
import re
from pathlib import Path
from typing import Any, NoReturn

from btquotient import __version__
from btquotient.api.limits import DEFAULT_LIMITS
from btquotient.errors import BadInput
from btquotient.files import FILE_MEGABYTES

_SPACE_LIMITS = ("edges", "exact_edges", "weight", "dimension")


class _Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # What is a value and not a flag. By itself argparse allows -3, but not -3/2 or -w.
        self._negative_number_matcher = re.compile(r"-[\d(ijkw]")

    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message} (see '{self.prog} --help')")


def _integer(text: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]+", text):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not an integer")
    if len(text) > 1000:
        raise argparse.ArgumentTypeError("the number is too large to factor")
    return int(text)


def parser() -> argparse.ArgumentParser:
    """The parser. Each command sets ``handler`` to the module and function that run it."""
    top = _Parser(
        prog="btq", description="Quotients of the Bruhat-Tits tree, and what they compute."
    )
    top.add_argument("--version", action="version", version=f"btq {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(handler: str, summary: str, *limits: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(handler.partition(".")[2], help=summary, description=summary)
        sub.set_defaults(handler=handler)
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        group = sub.add_argument_group("limits")
        for name in limits:
            flag, default = f"--max-{name.replace('_', '-')}", getattr(DEFAULT_LIMITS, name)
            group.add_argument(
                flag, type=_integer, default=default, metavar="N", help=f"({default})"
            )
        return sub

    def at_level(handler: str, summary: str, *limits: str) -> argparse.ArgumentParser:
        sub = command(handler, summary, *limits)
        sub.add_argument("p", type=_integer, metavar="P", help="the prime of the tree")
        sub.add_argument(
            "n_minus", type=_integer, metavar="NMINUS", help="the algebra's discriminant"
        )
        sub.add_argument(
            "n_plus",
            type=_integer,
            metavar="NPLUS",
            nargs="?",
            default=1,
            help="the Eichler level (1)",
        )
        sub.add_argument("--exact", action="store_true", help="take the paper's plain, slow path")
        sub.add_argument("--algebra", nargs=2, metavar=("A", "B"), help="i^2 and j^2, as -1 -3/2")
        sub.add_argument(
            "--order", nargs="+", metavar="X", help="what spans it, as 1 i j '(1+i+j+k)/2'"
        )
        if "weight" in limits:
            sub.add_argument(
                "--weight", type=_integer, default=2, metavar="K", help="an even weight (2)"
            )
        if "digits" in limits:
            sub.add_argument(
                "--digits", type=_integer, required=True, metavar="N", help="results are modulo p^N"
            )
        return sub

    def with_character(sub: argparse.ArgumentParser) -> None:
        sub.add_argument(
            "--character",
            type=_integer,
            metavar="C",
            help="the Conrey index of an even Dirichlet character modulo NPLUS",
        )

    sub = at_level(
        "domains.domain", "a fundamental domain; its JSON is a certificate", "edges", "exact_edges"
    )
    sub.add_argument("--plot", type=Path, metavar="FILE", help="write .svg, .png, .pdf or .dot")
    sub.add_argument(
        "--show", choices=("domain", "quotient", "both"), default="both", help="what to draw (both)"
    )
    sub.add_argument("--over", type=_integer, metavar="M", help="colour by the covering of level M")

    sub = at_level(
        "spaces.hecke", "the characteristic polynomial of a Hecke operator", *_SPACE_LIMITS, "ell"
    )
    sub.add_argument("--ell", type=_integer, required=True, metavar="L", help="the index of T_L")
    with_character(sub)

    sub = at_level(
        "spaces.cocycles", "a basis of cocycles; its JSON is a certificate", *_SPACE_LIMITS, "ell"
    )
    sub.add_argument(
        "--ell", type=_integer, nargs="+", default=[], metavar="L", help="primes for T_L"
    )

    sub = at_level("spaces.forms", "the Hecke eigenforms", *_SPACE_LIMITS, "eigenform_dimension")
    with_character(sub)

    analytic = (*_SPACE_LIMITS, "digits", "megabytes")
    sub = at_level("analysis.evaluate", "the values of the rigid modular forms", *analytic, "order")
    sub.add_argument(
        "--at", required=True, metavar="Z", help="as 1+2*w, (1+sqrt(-7))/2 or w+O(5^9)"
    )
    sub.add_argument("--derivative", type=_integer, default=0, metavar="R", help="its order (0)")

    at_level(
        "analysis.linvariant",
        "the L-operator: slopes and L-invariants",
        *analytic,
        "eigenform_dimension",
    )

    sub = command(
        "curves.equations",
        "conjectural equations for the Shimura curve X_0^D(N)",
        "genus",
        "digits",
        "megabytes",
    )
    sub.add_argument("discriminant", type=_integer, metavar="D", help="the algebra's discriminant")
    sub.add_argument(
        "level", type=_integer, metavar="N", nargs="?", default=1, help="the Eichler level (1)"
    )
    sub.add_argument("--prime", type=_integer, metavar="P", help="the prime of D to uniformise at")
    sub.add_argument(
        "--format", choices=("text", "sage", "magma", "latex"), default="text", help="(text)"
    )

    sub = command(
        "curves.atlas", "the equations of every curve up to a genus, as JSON Lines", "genus"
    )
    sub.add_argument("genus", type=_integer, metavar="GENUS", help="the largest genus")
    sub.add_argument("--out", type=Path, required=True, metavar="FILE", help="the table to write")

    for handler, summary, limits in (
        ("checking.check", "check a certificate", ()),
        (
            "checking.compare",
            "compare another program's invariants with ours",
            (*analytic, "ell", "eigenform_dimension"),
        ),
    ):
        sub = command(handler, summary, *limits)
        sub.add_argument("file", metavar="FILE", help="a JSON file, or - for standard input")
        sub.add_argument(
            "--max-file-megabytes",
            type=_integer,
            metavar="N",
            help=f"({FILE_MEGABYTES}; a quarter of the memory for a file that starts as ours do)",
        )

    sub = command("checking.schema", "print the JSON Schema of a kind of file")
    sub.add_argument("name", choices=("domain", "cocycles", "invariants"))

    sub = command("checking.vectors", "write the conformance vectors")
    sub.add_argument("folder", type=Path, metavar="DIR")

    sub = command("checking.conform", "put another program under the conformance vectors")
    sub.add_argument("files", type=Path, nargs="+", metavar="FILE", help="vector files")
    sub.add_argument(
        "--run",
        required=True,
        metavar="COMMAND",
        help="reads a JSON line for each case, and writes one",
    )

    sub = command(
        "sweeps.sweep",
        "compute and check many levels, as JSON Lines",
        "edges",
        "weight",
        "dimension",
        "ell",
    )
    sub.add_argument(
        "table", type=Path, nargs="?", metavar="FILE", help="a CSV or text table of levels"
    )
    sub.add_argument(
        "--up-to", type=_integer, metavar="B", help="instead, every level with p N- N+ <= B"
    )
    sub.add_argument("--out", type=Path, required=True, metavar="FILE", help="resumed if it exists")
    sub.add_argument(
        "--jobs", type=_integer, metavar="N", help="local processes (one for each core)"
    )
    sub.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler, instead of local processes"
    )
    return top
