"""A stand-in for your implementation: the genus, from PARI's dimensions of newforms."""

import json
import sys
from math import gcd

from cypari import pari


def genus(p, n_minus, n_plus):
    minus = list(pari(n_minus).factor()[1])
    if not pari(p).isprime() or len(minus) % 2 == 0 or any(e > 1 for e in minus):
        return None
    if gcd(p, n_minus) > 1 or gcd(p * n_minus, n_plus) > 1:
        return None
    total = f"sumdiv({n_plus}, m, numdiv({n_plus} / m) * mfdim([{p * n_minus} * m, 2], 0))"
    return int(pari(total))


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(genus(**json.loads(line)["input"])))
