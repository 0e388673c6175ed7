"""How SymPy or Z3 runs the shipped code on unknowns, and what a check shows besides its claim."""

import operator

import sympy
import z3

from btquotient.arithmetic.matrices import Matrix

_RESOURCES = 50_000_000  # counts the solver's steps, so the verdict does not depend on the clock


def _verdict(*facts):
    solver = z3.Solver()
    solver.set(rlimit=_RESOURCES)
    solver.add(*facts)
    return solver.check()


def theorem(given, claim, *, but_not):
    """The hypotheses can be met; they imply the claim; and they do not imply the false variant."""
    assert _verdict(*given) == z3.sat, "the hypotheses contradict each other"
    assert _verdict(*given, z3.Not(claim)) == z3.unsat, "the claim is not proved"
    assert _verdict(*given, z3.Not(but_not)) == z3.sat, "the false variant is not refuted"


def identity(left, right, *, but_not):
    """Two rational functions, or lists of them, are equal; and a false variant is not."""

    def equal(a, b):
        pairs = zip(sympy.flatten([a]), sympy.flatten([b]), strict=True)
        return all(sympy.cancel(sympy.together(x - y)) == 0 for x, y in pairs)

    assert equal(left, right), "the identity is not proved"
    assert not equal(left, but_not), "the false variant is not refuted"


def _lifted(operation, wrap):
    def method(self, other):
        return wrap(self, operation(self.term, getattr(other, "term", other)))

    return method


class _Unknown:
    """An unknown integer. Each comparison takes the next decision of a run."""

    def __init__(self, term, run):
        self.term, self.run = term, run

    def _number(self, term):
        return _Unknown(term, self.run)

    def _branch(self, condition):
        return self.run.decide(condition)

    def _divided(self, divisor):
        self.run.divisors.append(divisor := getattr(divisor, "term", divisor))
        return divisor

    __add__ = __radd__ = _lifted(operator.add, _number)
    __mul__ = __rmul__ = _lifted(operator.mul, _number)
    __sub__ = _lifted(operator.sub, _number)
    __rsub__ = _lifted(lambda a, b: b - a, _number)
    __lt__, __le__ = _lifted(operator.lt, _branch), _lifted(operator.le, _branch)
    __gt__, __ge__ = _lifted(operator.gt, _branch), _lifted(operator.ge, _branch)
    __eq__, __ne__ = _lifted(operator.eq, _branch), _lifted(operator.ne, _branch)

    def __neg__(self):
        return self._number(-self.term)

    def __floordiv__(self, other):
        return self._number(self.term / self._divided(other))

    def __bool__(self):
        return self != 0


class _Run:
    def __init__(self, decisions):
        self.decisions, self.conditions, self.divisors = list(decisions), [], []

    def decide(self, condition):
        if len(self.conditions) == len(self.decisions):
            self.decisions.append(True)
        taken = self.decisions[len(self.conditions)]
        self.conditions.append(condition if taken else z3.Not(condition))
        return taken


def shipped(function, *arguments):
    """The z3 term for what a function of integers returns, along every path through it.

    z3's division is Python's for positive divisors only, so otherwise the term is left arbitrary.
    """
    result, pending = z3.FreshInt(), [[]]
    while pending:
        run = _Run(prefix := pending.pop())
        value = function(*(_Unknown(a, run) if z3.is_expr(a) else a for a in arguments))
        pending += [[*run.decisions[:k], False] for k in range(len(prefix), len(run.decisions))]
        value = int(value) if isinstance(value, bool) else getattr(value, "term", value)
        result = z3.If(z3.And(*run.conditions, *(d > 0 for d in run.divisors), True), value, result)
    return result


def generic(letters):
    """A matrix of the shipped type, with independent entries."""
    return Matrix(*sympy.symbols(f"{letters}1:5"))
