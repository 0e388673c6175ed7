"""The sessions in docs/adapters.md, each of which shows a fault of Sage's or PARI's by itself."""

import re
from pathlib import Path
from typing import NamedTuple

TEXT = (Path(__file__).parents[2] / "docs/adapters.md").read_text()
_PROMPTS = {"sage": "sage: ", "pari": "? "}


class Transcript(NamedTuple):
    typed: list[str]
    printed: list[str]


def transcripts(peer):
    """By the label of the section. Those of a peer run in one session, in this order."""
    found, prompt = {}, _PROMPTS[peer]
    sections = re.findall(rf"^\(({peer}-[\w-]+)\)=\n###(.*?)(?=^\S+=$|^## |\Z)", TEXT, re.S | re.M)
    for label, section in sections:
        lines = "".join(re.findall(r"```text\n(.*?)```", section, re.S)).splitlines()
        found[label] = Transcript(
            [line.removeprefix(prompt) for line in lines if line.startswith(prompt)],
            [line for line in lines if not line.startswith(prompt)],
        )
    return found
