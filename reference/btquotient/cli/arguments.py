"""The flags of the commands. Nothing heavy is imported here, so that --help is instant."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from btquotient import __version__
from btquotient.api.limits import DEFAULT_LIMITS, SUBJECTS, flag_of
from btquotient.cli import conformance_arguments
from btquotient.cli.catalogue import COMMANDS, FIRST_EXAMPLES
from btquotient.cli.parsing import Parser, integer
from btquotient.errors import BadInput
from btquotient.files import FILE_MEGABYTES

_SPACE_LIMITS = ("edges", "exact_edges", "weight", "dimension")


def parse(words: Sequence[str]) -> Namespace | str:
    """The options, with the name of their ``command``; or the page of help that was asked for."""
    top, pages = parsers()

    def page_of(name: str) -> Parser:
        if name not in pages:
            top.refuse_word("command", name, [*pages, "--version"])
        return pages[name]

    if not words:
        return top.format_help()
    page = top if words[0].startswith("-") else page_of(words[0])
    try:
        options = top.parse_args(words)
    except BadInput:
        page.require_known_flags(words[:1] if page is top else words[1:])
        raise
    if options.command != "help":
        return options
    return (top if options.topic is None else page_of(options.topic)).format_help()


def parsers() -> tuple[Parser, dict[str, Parser]]:
    """The parser of ``btq``, and that of each command."""
    top = Parser(
        prog="btq",
        description="Quotients of the Bruhat-Tits tree, and what they compute.",
        examples=FIRST_EXAMPLES,
    )
    top.add_argument("--version", action="version", version=f"btq {__version__}")
    commands = top.add_subparsers(required=True, dest="command", metavar="COMMAND")

    def page(name: str, summary: str, examples: Sequence[str]) -> Parser:
        return commands.add_parser(name, help=summary, description=summary, examples=examples)

    def command(name: str, *limits: str, reads_json: bool = False) -> Parser:
        sub = page(name, COMMANDS[name].summary, COMMANDS[name].examples)
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        group = sub.add_argument_group("limits, past which the work is refused")
        for limit in limits:
            group.add_argument(
                flag_of(limit),
                type=integer,
                default=getattr(DEFAULT_LIMITS, limit),
                metavar="N",
                help=f"{SUBJECTS[limit]} (%(default)s)",
            )
        if reads_json:
            sub.add_argument("file", metavar="FILE", help="a JSON file, or - for standard input")
            group.add_argument(
                "--max-file-megabytes",
                type=integer,
                metavar="N",
                help=f"the size of FILE in megabytes ({FILE_MEGABYTES}; "
                "a quarter of the memory for a file that starts as ours do)",
            )
        return sub

    def at_level(name: str, *limits: str) -> Parser:
        sub = command(name, *limits)
        sub.add_argument("p", type=integer, metavar="P", help="the prime of the tree")
        sub.add_argument(
            "n_minus", type=integer, metavar="NMINUS", help="the algebra's discriminant"
        )
        sub.add_argument(
            "n_plus",
            type=integer,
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
                "--weight", type=integer, default=2, metavar="K", help="an even weight (2)"
            )
        if "digits" in limits:
            sub.add_argument(
                "--digits", type=integer, required=True, metavar="N", help="results are modulo p^N"
            )
        return sub

    def with_character(sub: Parser) -> None:
        sub.add_argument(
            "--character",
            type=integer,
            metavar="C",
            help="the Conrey index of an even Dirichlet character modulo NPLUS",
        )

    sub = at_level("domain", "edges", "exact_edges")
    sub.add_argument("--plot", type=Path, metavar="FILE", help="write .svg, .png, .pdf or .dot")
    sub.add_argument(
        "--show", choices=("domain", "quotient", "both"), default="both", help="what to draw (both)"
    )
    sub.add_argument("--over", type=integer, metavar="M", help="colour by the covering of level M")

    sub = at_level("hecke", *_SPACE_LIMITS, "ell")
    sub.add_argument("--ell", type=integer, required=True, metavar="L", help="the index of T_L")
    with_character(sub)

    sub = at_level("cocycles", *_SPACE_LIMITS, "ell")
    sub.add_argument(
        "--ell", type=integer, nargs="+", default=[], metavar="L", help="primes for T_L, or U_L"
    )
    sub.add_argument(
        "--atkin-lehner",
        type=integer,
        nargs="+",
        default=[],
        metavar="M",
        help="exact divisors of the level, for W_M",
    )

    sub = at_level("forms", *_SPACE_LIMITS, "eigenform_dimension")
    with_character(sub)

    analytic = (*_SPACE_LIMITS, "digits", "megabytes")
    sub = at_level("evaluate", *analytic, "order")
    sub.add_argument(
        "--at", required=True, metavar="Z", help="as 1+2*w, (1+sqrt(-7))/2 or w+O(5^9)"
    )
    sub.add_argument("--derivative", type=integer, default=0, metavar="R", help="its order (0)")

    sub = at_level("lift", *analytic)
    sub.add_argument(
        "--at",
        nargs="+",
        action="extend",
        default=[],
        metavar="Z",
        help="points for values, as 1+2*w, (1+sqrt(-7))/2 or w+O(5^9)",
    )

    at_level("linvariant", *analytic, "eigenform_dimension")

    sub = command("equations", "genus", "digits", "megabytes")
    sub.add_argument("discriminant", type=integer, metavar="D", help="the algebra's discriminant")
    sub.add_argument(
        "level", type=integer, metavar="N", nargs="?", default=1, help="the Eichler level (1)"
    )
    sub.add_argument("--prime", type=integer, metavar="P", help="the prime of D to uniformise at")
    sub.add_argument(
        "--format",
        choices=("text", "sage", "magma", "latex"),
        default="text",
        help="how to write the equations (text)",
    )

    sub = command("atlas", "genus")
    sub.add_argument("genus", type=integer, metavar="GENUS", help="the largest genus")
    sub.add_argument("--out", type=Path, required=True, metavar="FILE", help="the table to write")

    command("check", reads_json=True)
    command("compare", *analytic, "ell", "eigenform_dimension", reads_json=True)

    sub = command("schema")
    sub.add_argument("name", choices=("domain", "cocycles", "lift", "invariants"), help="the kind")

    conformance_arguments.add_commands(command)

    sub = command("sweep", "edges", "weight", "dimension", "ell")
    sub.add_argument(
        "table", type=Path, nargs="?", metavar="FILE", help="a CSV or text table of levels"
    )
    sub.add_argument(
        "--up-to", type=integer, metavar="B", help="instead, every level with p N- N+ <= B"
    )
    sub.add_argument("--out", type=Path, required=True, metavar="FILE", help="resumed if it exists")
    sub.add_argument(
        "--jobs", type=integer, metavar="N", help="local processes (one for each core)"
    )
    sub.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler, instead of local processes"
    )

    sub = page("help", "show the help of a command", ["btq help domain"])
    sub.add_argument("topic", nargs="?", metavar="COMMAND", help="without one, list the commands")
    return top, dict(commands.choices)
