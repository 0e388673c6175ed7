"""The flags of each command. Nothing heavy is imported here, so that --help is instant."""

from pathlib import Path

from btquotient.api.limits import DEFAULT_LIMITS, SUBJECTS, flag_of
from btquotient.cli.parsing import Parser, integer, rationals
from btquotient.files import FILE_MEGABYTES

_SPACE_LIMITS = ("edges", "exact_edges", "weight", "dimension")
_ANALYTIC_LIMITS = (*_SPACE_LIMITS, "digits", "megabytes")
_CURVE_LIMITS = ("genus", "edges", "digits", "megabytes")


def add_flags(command: str, sub: Parser) -> None:
    sub.add_argument("--json", action="store_true", help="print one JSON object")
    if command in _FLAGS:
        _FLAGS[command](sub)
    else:
        from btquotient.cli import conformance_arguments

        conformance_arguments.FLAGS[command](sub)


def _limits(sub: Parser, *limits: str, reads_json: bool = False) -> None:
    """A flag for each limit; and for a command that reads JSON, its file and the limit on that."""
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


def _at_level(sub: Parser, *limits: str) -> None:
    """The level and how to present it; and the weight and the digits, if they are limited."""
    _limits(sub, *limits)
    sub.add_argument("p", type=integer, metavar="P", help="the prime of the tree")
    sub.add_argument("n_minus", type=integer, metavar="NMINUS", help="the algebra's discriminant")
    sub.add_argument(
        "n_plus", type=integer, metavar="NPLUS", nargs="?", default=1, help="the Eichler level (1)"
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


def _with_character(sub: Parser) -> None:
    sub.add_argument(
        "--character",
        type=integer,
        metavar="C",
        help="the Conrey index of an even Dirichlet character modulo NPLUS",
    )


def _domain(sub: Parser) -> None:
    _at_level(sub, "edges", "exact_edges")
    sub.add_argument("--plot", type=Path, metavar="FILE", help="write .svg, .png, .pdf or .dot")
    sub.add_argument(
        "--show", choices=("domain", "quotient", "both"), default="both", help="what to draw (both)"
    )
    sub.add_argument("--over", type=integer, metavar="M", help="colour by the covering of level M")


def _hecke(sub: Parser) -> None:
    _at_level(sub, *_SPACE_LIMITS, "ell")
    sub.add_argument("--ell", type=integer, required=True, metavar="L", help="the index of T_L")
    _with_character(sub)


def _cocycles(sub: Parser) -> None:
    """A space, and the operators whose matrices are wanted."""
    _at_level(sub, *_SPACE_LIMITS, "ell")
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


def _forms(sub: Parser) -> None:
    _at_level(sub, *_SPACE_LIMITS, "eigenform_dimension")
    _with_character(sub)


def _evaluate(sub: Parser) -> None:
    _at_level(sub, *_ANALYTIC_LIMITS, "order")
    sub.add_argument(
        "--at", required=True, metavar="Z", help="as 1+2*w, (1+sqrt(-7))/2 or w+O(5^9)"
    )
    sub.add_argument("--derivative", type=integer, default=0, metavar="R", help="its order (0)")


def _lift(sub: Parser) -> None:
    """A space, and any number of points."""
    _at_level(sub, *_ANALYTIC_LIMITS)
    sub.add_argument(
        "--at",
        nargs="+",
        action="extend",
        default=[],
        metavar="Z",
        help="points for values, as 1+2*w, (1+sqrt(-7))/2 or w+O(5^9)",
    )


def _linvariant(sub: Parser) -> None:
    _at_level(sub, *_ANALYTIC_LIMITS, "eigenform_dimension")


def _equations(sub: Parser) -> None:
    """A curve, which has no tree until a prime is chosen."""
    _limits(sub, *_CURVE_LIMITS, "class_number")
    sub.add_argument("discriminant", type=integer, metavar="D", help="the algebra's discriminant")
    sub.add_argument(
        "level", type=integer, metavar="N", nargs="?", default=1, help="the Eichler level (1)"
    )
    sub.add_argument(
        "--quotient",
        type=integer,
        nargs="+",
        action="extend",
        default=[],
        metavar="M",
        help="divide by the group that these involutions w_M generate",
    )
    sub.add_argument(
        "--cm",
        type=integer,
        nargs="+",
        action="extend",
        default=[],
        metavar="DISC",
        help="place the CM points of these negative discriminants on the model",
    )
    sub.add_argument("--prime", type=integer, metavar="P", help="the prime of D to uniformise at")
    sub.add_argument(
        "--format",
        choices=("text", "sage", "magma", "latex"),
        default="text",
        help="how to write the equations (text)",
    )


def _heegner(sub: Parser) -> None:
    _limits(sub, "edges", "dimension", "digits", "megabytes", "class_number")
    sub.add_argument(
        "--curve", type=rationals, required=True, metavar="A1,A2,A3,A4,A6", help="any model over Q"
    )
    sub.add_argument(
        "--disc", type=integer, required=True, metavar="DISC", help="the order's discriminant"
    )
    sub.add_argument("--prime", type=integer, metavar="P", help="the inert prime to uniformise at")


def _atlas(sub: Parser) -> None:
    _limits(sub, *_CURVE_LIMITS)
    sub.add_argument("genus", type=integer, metavar="GENUS", help="the largest genus")
    sub.add_argument(
        "--quotients", action="store_true", help="the proper quotients, instead of the curves"
    )
    sub.add_argument(
        "--from-genus", type=integer, metavar="G", help="the least genus (2; for quotients, 0)"
    )
    _table(sub)


def _check(sub: Parser) -> None:
    _limits(sub, reads_json=True)


def _compare(sub: Parser) -> None:
    _limits(sub, *_ANALYTIC_LIMITS, "ell", "eigenform_dimension", reads_json=True)


def _schema(sub: Parser) -> None:
    sub.add_argument("name", choices=("domain", "cocycles", "lift", "invariants"), help="the kind")


def _sweep(sub: Parser) -> None:
    _limits(sub, "edges", "weight", "dimension", "ell")
    sub.add_argument(
        "table", type=Path, nargs="?", metavar="FILE", help="a CSV or text table of levels"
    )
    sub.add_argument(
        "--up-to", type=integer, metavar="B", help="instead, every level with p N- N+ <= B"
    )
    _table(sub)


def _table(sub: Parser) -> None:
    """Where the lines go, and who does the work."""
    sub.add_argument("--out", type=Path, required=True, metavar="FILE", help="resumed if it exists")
    sub.add_argument(
        "--jobs", type=integer, metavar="N", help="local processes (one for each core)"
    )
    sub.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler, instead of local processes"
    )
    sub.add_argument(
        "--timeout", type=integer, metavar="SECONDS", help="fail a row that takes longer"
    )


_FLAGS = {
    "domain": _domain,
    "hecke": _hecke,
    "cocycles": _cocycles,
    "forms": _forms,
    "evaluate": _evaluate,
    "lift": _lift,
    "linvariant": _linvariant,
    "equations": _equations,
    "heegner": _heegner,
    "atlas": _atlas,
    "check": _check,
    "compare": _compare,
    "schema": _schema,
    "sweep": _sweep,
}
