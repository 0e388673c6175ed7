"""``python -m tests.standin [BUG]``: the stand-in as a program, one line for each question."""

import argparse
import json
import sys

from tests.standin.bugs import BUGS
from tests.standin.planting import answers, reply

parser = argparse.ArgumentParser(prog="python -m tests.standin", description=__doc__)
parser.add_argument("bug", nargs="?", choices=BUGS, metavar="BUG", help=", ".join(BUGS))
functions = answers(BUGS.get(parser.parse_args().bug))
sys.set_int_max_str_digits(0)
for line in sys.stdin:
    question = json.loads(line)
    print(json.dumps(reply(functions, question["kind"], question["input"])), flush=True)
