"""A model as text: its variables, equations and involutions, in Python's syntax."""

from btquotient.arithmetic.matrices import Matrix
from btquotient.arithmetic.notation import polynomial_text
from btquotient.curves.graded import Character, Form
from btquotient.curves.models import CanonicalModel, ConicCover, Model


def kind(model: Model) -> str:
    if isinstance(model, CanonicalModel):
        return "canonical"
    return "conic-cover" if isinstance(model, ConicCover) else "hyperelliptic"


def variables(model: Model) -> list[str]:
    if isinstance(model, CanonicalModel):
        return [f"x{i}" for i in range(model.genus)]
    return ["x0", "x1", "x2", "y"] if isinstance(model, ConicCover) else ["x", "y"]


def equations(model: Model) -> list[str]:
    """Polynomials that vanish on the curve."""
    if isinstance(model, CanonicalModel):
        return list(map(_python, model.equations))
    if isinstance(model, ConicCover):
        return [_python(model.conic), f"y**2 - ({_python(model.branch)})"]
    return [f"y**2 - ({_python(polynomial_text(model.f))})"]


def involutions(model: Model) -> list[list[str]]:
    """For each basic involution, the images of the variables."""
    if isinstance(model, CanonicalModel | ConicCover):
        return [_signed(variables(model), signs) for signs in zip(*model.characters, strict=True)]
    return [
        _moebius(g, str(kappa.numerator), kappa.denominator, model.genus)
        for g, kappa in model.involutions
    ]


def _signed(names: list[str], signs: Character) -> list[str]:
    return [name if sign > 0 else f"-{name}" for name, sign in zip(names, signs, strict=True)]


def _moebius(g: Matrix, numerator: str, denominator: int, genus: int) -> list[str]:
    upper, lower = polynomial_text([g.b, g.a]), polynomial_text([g.d, g.c])
    y = {"1": "y", "-1": "-y"}.get(numerator, f"{numerator}*y") + (
        f"/{denominator}" if denominator > 1 else ""
    )
    if lower == "1":
        return [upper, y]
    upper, lower = (text if text.lstrip("-").isalnum() else f"({text})" for text in (upper, lower))
    return [f"{upper}/{lower}", f"{y}/{lower}**{genus + 1}"]


def _python(form: Form | str) -> str:
    return str(form).replace("^", "**")
