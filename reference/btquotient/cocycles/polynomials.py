"""The modules P_n and V_n, and the one convention for actions that the whole package uses.

Matrices act on functions from the right,

    (φ|g)(x) = det(g)^(-n/2) · (cx + d)^n · φ((ax + b)/(cx + d)),

and so on their duals from the left: (g·ω)(φ) = ω(φ|g). The exponent is -n/2, where the paper has
-n, so that scalars act trivially. P_n is the space of polynomials of degree at most n, and an ω in
its dual V_n is the column of the ω(x^i).
"""

from flint import fmpq, fmpq_mat, fmpq_poly

from btquotient.arithmetic.matrices import Matrix
from btquotient.errors import BadInput, require_integer


def degree_of_weight(weight: int) -> int:
    """n = weight - 2. Raises BadInput unless the weight is even and at least 2."""
    require_integer("the weight", weight, least=2)
    if weight % 2:
        raise BadInput("the weight must be even: -1 is in the group, so odd weights have no forms")
    return weight - 2


def action(g: Matrix, n: int) -> fmpq_mat:
    """The matrix of g on V_n. Its row i holds the coefficients of x^i|g."""
    upper, lower = fmpq_poly([g.b, g.a]), fmpq_poly([g.d, g.c])
    images = [upper**i * lower ** (n - i) for i in range(n + 1)]
    coefficients = fmpq_mat([[image[j] for j in range(n + 1)] for image in images])
    return coefficients / fmpq(g.det) ** (n // 2)
