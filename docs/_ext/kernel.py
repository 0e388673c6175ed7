"""The pages of the Coq statements, their proofs and the translation, and the tables of them."""

import evidence
from evidence import OUT, links
from generated import table
from proofs.build import required, sources
from proofs.claims import claims
from proofs.installation import ADVICE
from proofs.manifest import translation


def _path(module):
    folder = "" if module.startswith("Shipped.") else "proofs/coq/"
    return f"{folder}{module.replace('.', '/')}.v"


def _introduction(texts, module):
    """Where each claim of a module is proved, and what the module requires."""
    name, parts = module.removeprefix("Statements."), []
    if listed := claims(texts, module) if name != module else []:
        checked = name in evidence.accepted()
        parts.append("The kernel accepted these claims." if checked else "Coq was not run.")
        parts.append(
            table(["Claim", "Proof"], [(f"`{x}`", links([_path(y)])) for x, _, y in listed])
        )
    if needed := required(texts[module]):
        parts.append(f"It requires {links(map(_path, needed))}.")
    return "\n\n".join(parts)


def prepare(app):
    texts = sources(translation())
    for module, text in texts.items():
        evidence.write_page(_path(module), text, _introduction(texts, module))
    valuation = texts["Shipped.integers"].split("\n\n")[1]
    (OUT / "valuation.md").write_text(f"```{{code-block}} coq\n:force:\n\n{valuation}\n```\n")
    rows = [
        (
            links([_path(f"Statements.{name}")]),
            found["claims"],
            evidence.functions([name], "covered") or "none",
            evidence.functions([name], "assumed") or "none",
        )
        for name, found in sorted(evidence.accepted().items())
    ]
    header = ["Statements", "Claims", "Functions covered", "Known only by a contract"]
    missing = f"**The kernel proofs did not run when this site was built.** {ADVICE}"
    (OUT / "kernel.md").write_text(table(header, rows) if rows else missing)


def setup(app):
    app.connect("builder-inited", prepare)
