"""Arguments for the translated functions, and operands for the rules of the translator."""

from fractions import Fraction

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz
from hypothesis import strategies as st

from btquotient.arithmetic.balls import scaled_ball
from btquotient.arithmetic.lattices import flint_reducer
from btquotient.arithmetic.level import Level
from btquotient.arithmetic.matrices import Matrix
from btquotient.cocycles.padic import moment_floor, oriented_representatives
from btquotient.overconvergent.lift import lift_by_zeros
from btquotient.quotient.homs import local_order
from tests.support import cocycles

integers = st.integers(-12, 12) | st.integers(-(10**25), 10**25)
small = st.integers(-4, 7)
fractions = st.builds(Fraction, st.integers(-200, 200), st.integers(1, 72))
fmpqs = fractions.map(lambda x: fmpq(x.numerator, x.denominator))


def rational_matrices(heights, widths):
    def filled(shape):
        size = shape[0] * shape[1]
        return st.lists(fmpqs, min_size=size, max_size=size).map(lambda x: fmpq_mat(*shape, x))

    return st.tuples(heights, widths).flatmap(filled)


def values_of(kind, numbers):
    sizes = st.sampled_from([2, 2, 2, 1, 3])
    if kind.name in ("list", "iterator"):
        items = values_of(kind.parts[0], numbers)
        return st.lists(items, min_size=2, max_size=2) | st.lists(items, max_size=4)
    return {
        "int": numbers,
        "IntegerLike": numbers | numbers.map(fmpz),
        "bool": st.booleans(),
        "opaque": st.just("a name"),
        "dict": st.dictionaries(numbers, numbers),
        "Fraction": fractions,
        "Rational": fractions | numbers,
        "fmpq": fmpqs,
        "fmpq_poly": st.lists(fmpqs, max_size=4).map(fmpq_poly),
        "fmpq_mat": rational_matrices(sizes, sizes) | rational_matrices(st.just(4), st.just(4)),
    }[kind.name]


def arguments_for(path, parameters, draw):
    """Arguments by name, or else by type. Many are invalid, so that errors are compared too."""
    name = path.rpartition(".")[2]
    needs_a_space = parameters.keys() & {"space", "domain", "group"}
    level, weight = draw(st.sampled_from([((2, 7, 1), 2), ((3, 5, 1), 2), ((3, 2, 1), 6)]))
    space = cocycles(level, weight)._hecke.space if needs_a_space else None
    p = level[0] if space else draw(st.sampled_from([2, 3, 5, 7]))
    multiples = st.builds(lambda x, e: x * p**e, st.integers(-30, 30), st.integers(0, 3))
    matrices = st.builds(Matrix, *[multiples] * 4)
    positive = st.integers(1, 400)
    by_type = {
        "int": small,
        "IntegerLike": small | small.map(fmpz),
        "opaque": st.just(flint_reducer),
        "Rational": fractions | integers,
        "Matrix": matrices,
        "list[int]": st.lists(multiples, max_size=4).map(tuple),
        "fmpq_mat": rational_matrices(st.integers(5, 7), st.integers(1, 2)),
        "Ball": st.builds(scaled_ball, st.just(p), multiples, multiples | st.just(0), small, small),
        "Level": st.sampled_from([Level(2, 13, 9), Level(5, 23), Level(3, 70, 11), Level(7, 3, 4)]),
    }
    by_name = {"p": st.just(p), "size": st.integers(0, 5), "modulus": st.integers(0, 50)}
    by_name |= dict.fromkeys(("upper", "lower", "det", "a", "b", "value"), multiples | integers)
    if name in ("valuation", "divided_by", "multiples", "gain", "iteration_count"):
        by_name["n"] = multiples | integers
    if name == "valuation":
        by_name["p"] = st.sampled_from([p, -p, 0, 6])
    if name in ("divisors", "totient", "projective_line_size"):
        by_name["n"] = positive
    if name in ("tate_action", "specialize"):
        in_monoid = matrices.map(lambda g: Matrix(g.a, g.b, p * g.c, p * g.d + 1))
        by_name |= {"n": st.integers(0, 4), "s": in_monoid | matrices}
    if name == "_pivot":
        by_name["slack"] = st.sampled_from([1, p])
    if path.startswith(("cocycles.dimension", "quotient.formulas")) and name != "dimension":
        by_name |= dict.fromkeys(("level", "new", "discriminant"), positive)
        by_name |= {"q": st.just(p), "k": st.sampled_from([3, 4])}
    if space:
        floor, precision = moment_floor(space), draw(st.integers(1, 3))
        steps = st.builds(Matrix, st.just(p), small, st.just(0), st.just(1))
        fixed = {"space": space, "domain": space.domain, "group": space.domain.group}
        fixed |= {"floor": floor, "precision": precision}
        by_name |= {name: st.just(value) for name, value in fixed.items()}
        by_name |= dict.fromkeys("uv", matrices.filter(lambda g: g.det))
        by_name |= {
            "start": st.builds(lambda: lift_by_zeros(space, floor, precision)),
            "local": st.sampled_from([1, p]).map(local_order),
            "b": st.sampled_from(oriented_representatives(space)),
            "alpha": steps,
        }
    return [draw(by_name[x] if x in by_name else by_type[str(t)]) for x, t in parameters.items()]
