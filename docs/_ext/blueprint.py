"""The paper's numbered statements: a directive for each, and the table and graph of all.

A statement's status is read from the last complete test run of this very code. If there is none,
the tests that are linked to statements run now.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import igraph
from docutils import nodes
from docutils.parsers.rst import directives
from matplotlib.figure import Figure
from sphinx.errors import ExtensionError
from sphinx.util.docutils import SphinxDirective

from tests.plugin import RESULTS, ROLES, ROOT, fingerprint

OUT = RESULTS.parent
_KINDS = {
    1: "Theorem",
    2: "Proposition Lemma Remark Proposition Proposition",
    3: "Lemma Definition Lemma Remark Remark Remark Remark Theorem Proposition Remark",
    4: "Definition Theorem Theorem Theorem Remark",
    5: "Definition Example Example Remark Definition Definition Definition Remark",
    6: "Theorem Theorem Theorem Proposition Remark Remark Proposition Proposition",
}
PAPER = {
    f"{s}.{n}": f"{kind} {s}.{n}"
    for s, kinds in _KINDS.items()
    for n, kind in enumerate(kinds.split(), start=1)
}
PAPER["A1"] = "Algorithm 1"
KEY_STEPS = "key steps machine-checked"
COLOURS = {KEY_STEPS: "#bfe6cf", "tested": "#cfe0f5", "cited": "#e5e5e5"}
_BLOCK = re.compile(
    r"^:::\{statement\} ([^\n]*)\n:title: ([^\n]*)\n(?::uses: ([^\n]*)\n)?(.*?)^:::$", re.M | re.S
)

_evidence = defaultdict(lambda: defaultdict(set))  # statement, then role, then files


def _load_results():
    if not RESULTS.exists() or json.loads(RESULTS.read_text())["code"] != fingerprint():
        marks = f"not slow and not sage and ({' or '.join(ROLES)})"
        if subprocess.run(
            [sys.executable, "-m", "pytest", "-q", "-n", "auto", "-m", marks], cwd=ROOT
        ).returncode:
            raise ExtensionError("the tests of the paper's statements fail")
    for test, outcome in json.loads(RESULTS.read_text())["tests"].items():
        for role, label in outcome["links"]:
            if label not in PAPER:
                raise ExtensionError(f"{test} is linked to {label}, which is not in the paper")
            if outcome["passed"]:
                _evidence[label][role].add(test.partition("::")[0])


def status(label):
    if _evidence[label]["proves"]:
        return KEY_STEPS
    return "tested" if _evidence[label]["checks"] else "cited"


def _page(path):
    return path.removesuffix(".py").replace("/", "-")


def _links(labels, *roles):
    files = sorted({file for label in labels for role in roles for file in _evidence[label][role]})
    return ", ".join(f"[{Path(file).stem}](/_generated/source/{_page(file)}.md)" for file in files)


class Statement(SphinxDirective):
    """Its argument is one or more labels; ``code`` names the functions to include."""

    required_arguments, final_argument_whitespace, has_content = 1, True, True
    option_spec = dict.fromkeys(("title", "uses", "code"), directives.unchanged)

    def run(self):
        labels = self.arguments[0].split()
        names = ", ".join(f"{PAPER[label]} ({status(label)})" for label in labels)
        prose, _, example = "\n".join(self.content).partition("```{doctest}")
        parts = [
            *(f"(statement-{label})=" for label in labels),
            f"```{{rubric}} {self.options['title']}: {names}\n```",
            prose,
        ]
        for name in self.options.get("code", "").split():
            module, _, function = name.partition(":")
            source = import_module(f"btquotient.{module}").__file__
            options = f":pyobject: {function}\n:caption: btquotient.{module}\n:dedent:"
            parts.append(f"```{{literalinclude}} /{source}\n{options}\n```")
        parts.append(f"```{{doctest}}{example}")
        kinds = {"Key steps": "proves", "One step": "supports", "Tests": "checks"}
        found = [
            f"{kind}: {links}." for kind, role in kinds.items() if (links := _links(labels, role))
        ]
        box = nodes.container(classes=["statement", status(labels[0]).replace(" ", "-")])
        box += self.parse_text_to_nodes("\n\n".join(parts))
        box += nodes.container("", *self.parse_text_to_nodes(" ".join(found)), classes=["evidence"])
        return [box]


def _scan(folder):
    """The title and dependencies of each statement. Raises unless each is there just once."""
    found = {}
    for page in sorted(folder.glob("*.md")):
        for labels, title, uses, body in _BLOCK.findall(page.read_text()):
            first, *others = labels.split()
            if "```{doctest}" not in body or found.keys() & {first, *others}:
                raise ExtensionError(f"statement {labels} has no example, or is stated twice")
            found |= {first: (title, uses.split())} | {label: (title, [first]) for label in others}
    mentioned = {*found, *(label for _, uses in found.values() for label in uses)}
    if wrong := sorted((PAPER.keys() - found.keys()) | (mentioned - PAPER.keys())):
        raise ExtensionError(f"statements that are missing, or not in the paper: {wrong}")
    return found


def _draw(statements):
    labels = list(PAPER)
    arrows = [
        (labels.index(used), i) for i, label in enumerate(labels) for used in statements[label][1]
    ]
    layout = igraph.Graph(len(labels), arrows, directed=True).layout_sugiyama()
    places = [(x, -y) for x, y in layout.coords[: len(labels)]]
    axes = Figure(figsize=(8, 9)).add_axes((0, 0, 1, 1))
    for start, end in arrows:
        style = {
            "arrowstyle": "->",
            "color": "#777",
            "shrinkA": 13,
            "shrinkB": 13,
            "connectionstyle": "arc3,rad=0.08",
        }
        axes.annotate("", places[end], places[start], arrowprops=style)
    for label, place in zip(labels, places, strict=True):
        axes.text(
            *place,
            label,
            ha="center",
            va="center",
            bbox={"boxstyle": "round", "facecolor": COLOURS[status(label)]},
        )
    axes.plot(*zip(*places, strict=True), alpha=0)
    axes.set_axis_off()
    axes.figure.savefig(OUT / "dependencies.svg")


def prepare(app):
    _load_results()
    statements = _scan(Path(app.srcdir) / "paper")
    rows = [
        f"| {{ref}}`{name} <statement-{label}>` | {statements[label][0]} "
        f"| {status(label)} | {_links([label], 'proves', 'supports')} |"
        for label, name in PAPER.items()
    ]
    (OUT / "statements.md").write_text(
        "\n".join(
            ["| Statement | Subject | Status | Machine-checked steps |", "|---|---|---|---|", *rows]
        )
    )
    _draw(statements)
    (OUT / "source").mkdir(exist_ok=True)
    files = {file for roles in _evidence.values() for files in roles.values() for file in files}
    for file in files | {f"proofs/{path.name}" for path in (ROOT / "proofs").glob("*.py")}:
        text = f"---\norphan: true\n---\n# {file}\n\n```{{literalinclude}} /../{file}\n```\n"
        (OUT / "source" / f"{_page(file)}.md").write_text(text)


def setup(app):
    app.add_directive("statement", Statement)
    app.connect("builder-inited", prepare)
    # A status can change when no page has, so no page may be cached.
    app.connect("env-get-outdated", lambda app, env, *_: list(env.found_docs))
