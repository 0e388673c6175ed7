"""Text in GP's language, which gp, cypari and Sage's ``pari`` all read."""

import re
from collections.abc import Sequence

from flint import fmpq_mpoly_ctx

from btquotient.arithmetic.balls import Ball, Rational, generator
from btquotient.arithmetic.notation import decimal, polynomial_text
from btquotient.arithmetic.ramified import RamifiedBall
from btquotient.interchange.equations import polynomial
from btquotient.interchange.system import Scalar, System

_S = "'s"


class Pari(System):
    """Variables are quoted, as in 'w, so that it does not matter what the reader has assigned."""

    def numbers(self, entries: Sequence[Scalar]) -> list[str]:
        return [_ball(x) if isinstance(x, Ball) else decimal(x) for x in entries]

    def vector(self, entries: Sequence[Scalar]) -> str:
        return self.collection(self.numbers(entries))

    def matrix(self, rows: Sequence[Sequence[Scalar]]) -> str:
        return _matrix([self.numbers(row) for row in rows])

    def algebraic(
        self, field: Sequence[Rational], elements: Sequence[Sequence[Rational]]
    ) -> list[str]:
        modulus, *lifts = (polynomial_text(x, "'t") for x in [field, *elements])
        return [f"Mod({lift}, {modulus})" for lift in lifts]

    def quaternion(self, algebra: Sequence[Rational], coefficients: Sequence[Rational]) -> str:
        return f"{self.vector(coefficients)}~"

    def curve(self, model: str, variables: Sequence[str], equations: Sequence[str]) -> str:
        ring = fmpq_mpoly_ctx.get(variables)
        names = dict(zip(variables, ring.gens(), strict=True))
        forms = (polynomial(equation, ring.constant(1), names) for equation in equations)
        return self.collection([re.sub(r"\b(?=[a-z])", "'", str(form)) for form in forms])

    def collection(self, items: Sequence[str]) -> str:
        return f"[{', '.join(items)}]"

    def table(self, pairs: Sequence[tuple[str, str]]) -> str:
        return f"Map({_matrix(pairs)})"


def _ball(ball: Ball) -> str:
    if isinstance(ball, RamifiedBall):
        of_one, of_root = map(_ball, ball.parts)
        return f"({of_root})*Mod('s, {polynomial_text([-ball.radicand, 0, 1], _S)}) + {of_one}"
    x, y = (f"{decimal(c)} + O({ball.p}^{ball.precision})" for c in ball.coordinates)
    t, d = generator(ball.p)
    modulus = polynomial_text([-d, -t, 1], "'w")
    return f"Mod(({y})*'w + {x}, {modulus})" if ball.b else x


def _matrix(rows: Sequence[Sequence[str]]) -> str:
    if not rows or not rows[0]:
        return f"matrix({len(rows)}, 0)"
    return f"Mat([{'; '.join(map(', '.join, rows))}])"
