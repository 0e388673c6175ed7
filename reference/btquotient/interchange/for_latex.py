"""LaTeX, for a notebook or a paper."""

import re
from collections.abc import Sequence

from btquotient.arithmetic.balls import Ball, Rational
from btquotient.arithmetic.notation import matrix_latex, number_latex, polynomial_text, sum_text
from btquotient.arithmetic.surds import Surd
from btquotient.interchange.system import Scalar, System

QUATERNION_UNITS = "", "i", "j", "k"


class Latex(System):
    """The body of a formula, with no dollar signs."""

    def numbers(self, entries: Sequence[Scalar]) -> list[str]:
        return [x._latex_() if isinstance(x, Ball) else number_latex(x) for x in entries]

    def vector(self, entries: Sequence[Scalar]) -> str:
        return rf"\left({', '.join(self.numbers(entries))}\right)"

    def matrix(self, rows: Sequence[Sequence[Scalar]]) -> str:
        return matrix_latex(map(self.numbers, rows))

    def algebraic(
        self, field: Sequence[Rational], elements: Sequence[Sequence[Rational]]
    ) -> list[str]:
        return [polynomial_text(x, r"\theta", latex=True) for x in elements]

    def surd(self, z: Surd) -> str:
        return z._latex_()

    def algebra(self, constants: Sequence[Rational]) -> str:
        return rf"\left(\frac{{{', '.join(self.numbers(constants))}}}{{\mathbf{{Q}}}}\right)"

    def quaternion(self, algebra: Sequence[Rational], coefficients: Sequence[Rational]) -> str:
        return sum_text(zip(coefficients, QUATERNION_UNITS, strict=True), latex=True)

    def order(self, algebra: Sequence[Rational], basis: Sequence[Sequence[Rational]]) -> str:
        spanning = r",\ ".join(self.quaternion(algebra, x) for x in basis)
        return rf"\mathbf{{Z}}\left\langle {spanning} \right\rangle"

    def curve(self, model: str, variables: Sequence[str], equations: Sequence[str]) -> str:
        if model == "line":
            return r"\mathbf{P}^1"
        lines = []
        for equation in equations:
            cover = re.fullmatch(r"(y\*\*2(?: \+ .*y)?) - \((.*)\)", equation)
            text = f"{cover[1]} &= {cover[2]}" if cover else f"0 &= {equation}"
            text = re.sub(r"x(\d+)", r"x_{\1}", re.sub(r"\*\*(\d+)", r"^{\1}", text))
            lines.append(text.replace("*", " "))
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def collection(self, items: Sequence[str]) -> str:
        return r"\left[" + r",\ ".join(items) + r"\right]"

    def table(self, pairs: Sequence[tuple[str, str]]) -> str:
        return r"\left\{" + r",\ ".join(rf"{key} \mapsto {x}" for key, x in pairs) + r"\right\}"
