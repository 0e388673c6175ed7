"""From words to options. Only a command that is named gets its flags, so that we start quickly."""

from argparse import Namespace
from collections.abc import Collection, Iterable, Sequence

from btquotient import __version__
from btquotient.cli.catalogue import COMMANDS, FIRST_EXAMPLES
from btquotient.cli.parsing import Parser
from btquotient.errors import BadInput


def parse(words: Sequence[str]) -> Namespace | str:
    """The options, with the name of their ``command``; or the page of help that was asked for."""
    runs_a_command = bool(words) and words[0] in COMMANDS
    top, pages = parsers(words, listed=words[:1] if runs_a_command else COMMANDS)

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


def parsers(
    named: Collection[str] = COMMANDS, listed: Iterable[str] = COMMANDS
) -> tuple[Parser, dict[str, Parser]]:
    """The parser of ``btq``, and of each command ``listed``. Only those ``named`` get flags."""
    top = Parser(
        prog="btq",
        description="Quotients of the Bruhat-Tits tree, and what they compute.",
        examples=FIRST_EXAMPLES,
    )
    top.add_argument("--version", action="version", version=f"btq {__version__}")
    commands = top.add_subparsers(required=True, dest="command", metavar="COMMAND")

    def page(name: str, summary: str, examples: Sequence[str]) -> Parser:
        return commands.add_parser(name, help=summary, description=summary, examples=examples)

    for name in listed:
        sub = page(name, COMMANDS[name].summary, COMMANDS[name].examples)
        if name in named:
            from btquotient.cli.flags import add_flags

            add_flags(name, sub)

    sub = page("help", "show the help of a command", ["btq help domain"])
    sub.add_argument("topic", nargs="?", metavar="COMMAND", help="without one, list the commands")
    return top, dict(commands.choices)
