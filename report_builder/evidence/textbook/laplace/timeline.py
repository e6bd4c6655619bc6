"""Expressions with steps and impulses: what they are between their edges, and their transforms by integration."""

from collections.abc import Iterable, Mapping
from functools import reduce
from itertools import pairwise
from operator import mul

import sympy as sp

from report_builder.evidence.textbook.laplace.exponential_sums import ExponentialSum
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import CANCELLED, Real, Undefined, mp, sign, value
from report_builder.mathematics.symbolic.functions import Expr, Switch

Bindings = Mapping[Expr, ExponentialSum]

# Each function of z as the multiples of e^(kz) and of e^(-kz), with k.
_AS_EXPONENTIALS = {
    sp.cosh: (0.5, 0.5, 1),
    sp.sinh: (0.5, -0.5, 1),
    sp.cos: (0.5, 0.5, 1j),
    sp.sin: (-0.5j, 0.5j, 1j),
}
# Two rational functions that agree at these values of s, which are no round numbers, are the same.
_TEST_VALUES = (mp.sqrt(0.53), mp.sqrt(8.47))


class Timeline:
    """All times are counted from `start`, as the `clock` is. Any other letter stands for an unremarkable number."""

    def __init__(self, sheet: Sheet, start: Expr, clock: Expr) -> None:
        self.start = value(start, {})
        elapsed = ExponentialSum.of(1, power=1)
        self._times = {sheet.t: elapsed + ExponentialSum.of(self.start), clock: elapsed}
        self._letters: dict[Expr, Real] = {}
        self._smooth: dict[Expr, ExponentialSum] = {}

    def letter(self, symbol: Expr) -> Real:
        if symbol not in self._letters:
            self._letters[symbol] = mp.sqrt(2 + len(self._letters)) / mp.pi
        return self._letters[symbol]

    def near(self, expr: Expr, time: Real, bound: Bindings | None = None) -> ExponentialSum:
        """The formula that `expr` has between the edges on either side of `time`."""
        if not bound and expr in self._smooth:
            return self._smooth[expr]
        formula = self._read(expr, time, bound)
        if not bound and not expr.has(Switch):
            self._smooth[expr] = formula
        return formula

    def _read(self, expr: Expr, time: Real, bound: Bindings | None) -> ExponentialSum:
        if expr.is_Symbol:
            return (bound or {}).get(expr) or self._times.get(expr) or ExponentialSum.of(self.letter(expr))
        if isinstance(expr, sp.DiracDelta):
            return ExponentialSum()
        if isinstance(expr, Switch):
            side = sign(self.near(expr.args[0], time).at(time).number)
            return self.near(expr.args[2 - side], time, bound)
        if expr.is_number:
            return ExponentialSum.of(value(expr, {}))
        parts = [self.near(arg, time, bound) for arg in expr.args]
        if expr.is_Add:
            return ExponentialSum(term for part in parts for term in part.terms)
        if expr.is_Mul:
            return reduce(mul, parts)
        return _function(expr, parts)

    def edges(self, exprs: Iterable[Expr]) -> list[Real]:
        """The start, and every time at which a switch may turn or an impulse acts."""
        return _distinct([mp.zero, *self._turns(exprs)])

    def has_past(self, exprs: Iterable[Expr]) -> bool:
        """Whether a switch turns or an impulse acts at the start, or before it."""
        return any(time <= 0 for time in self._turns(exprs))

    def impulse(self, expr: Expr, time: Real) -> ExponentialSum:
        """The integral of `expr` across the instant `time`."""
        total = ExponentialSum()
        for delta in expr.atoms(sp.DiracDelta):
            argument = self.near(delta.args[0], time)
            if argument.at(time).is_zero:
                mark = sp.Dummy(real=True)
                factor = self.near(expr.xreplace({delta: mark}).diff(mark), time).at(time)
                total += factor * ExponentialSum.of(1 / abs(argument.derivative().number))
        return total

    def same(self, first: Expr, second: Expr) -> bool:
        """From the start on, impulses and all."""
        edges = from_start(self.edges([first, second]))
        between = (self.near(first, time) - self.near(second, time) for time in middles(edges)[1:])
        across = (self.impulse(first, edge) - self.impulse(second, edge) for edge in edges)
        return all(gap.is_zero for gap in (*between, *across))

    def has_transform(self, expr: Expr, transform: Expr, variable: Expr) -> bool:
        """By the defining integral, taken from edge to edge. For large s, nothing is left at infinity."""
        edges = from_start(self.edges([expr]))
        formulas = [self.near(expr, time) for time in middles(edges)[1:]]
        impulses = [self.impulse(expr, edge) for edge in edges]
        # The first value is small enough for what begins last to count.
        for s in (_TEST_VALUES[0] / (1 + edges[-1]), _TEST_VALUES[1]):
            kernel = ExponentialSum.of(1, exponent=-s)
            integral = ExponentialSum()
            for low, high, formula, impulse in zip(edges, [*edges[1:], None], formulas, impulses, strict=True):
                antiderivative = (formula * kernel).antiderivative()
                integral += impulse * kernel.at(low) - antiderivative.at(low)
                if high is not None:
                    integral += antiderivative.at(high)
            point = {symbol: self.letter(symbol) for symbol in transform.free_symbols - {variable}} | {variable: s}
            if not (integral - ExponentialSum.of(value(transform, point, raw=True))).is_zero:
                return False
        return True

    def _turns(self, exprs: Iterable[Expr]) -> list[Real]:
        """A test that holds a switch is a different line on each side of that switch's turn."""
        tests = {call.args[0] for expr in exprs for call in expr.atoms(Switch, sp.DiracDelta)}
        nested = {test for test in tests if test.has(Switch)}
        turns = _distinct(self._zeros(tests - nested, mp.zero))
        while True:
            times = middles(turns or [mp.zero])
            more = _distinct([*turns, *(zero for time in times for zero in self._zeros(nested, time))])
            if len(more) == len(turns):
                return turns
            turns = more

    def _zeros(self, tests: Iterable[Expr], time: Real) -> list[Real]:
        lines = [_line(self.near(test, time)) for test in tests]
        return [-offset / slope for slope, offset in lines if slope]


def middles(edges: list[Real]) -> list[Real]:
    """A time before the first edge, and one after each."""
    return [edges[0] - 1, *((low + high) / 2 for low, high in pairwise(edges)), edges[-1] + 1]


def from_start(edges: list[Real]) -> list[Real]:
    return [edge for edge in edges if edge >= 0]


def _distinct(times: list[Real]) -> list[Real]:
    ordered = sorted(times)
    return ordered[:1] + [later for earlier, later in pairwise(ordered) if later - earlier > CANCELLED * abs(later)]


def _line(formula: ExponentialSum) -> tuple[Real, Real]:
    """The slope, and the value at the start."""
    slope = formula.derivative()
    if not slope.derivative().is_zero:
        raise Undefined
    return slope.number, formula.number


def _function(expr: Expr, parts: list[ExponentialSum]) -> ExponentialSum:
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return reduce(mul, [parts[0]] * int(expr.exp))
    slope, offset = _line(parts[-1])

    def exponential(size: complex, rate: Real) -> ExponentialSum:
        return ExponentialSum.of(size * mp.exp(rate * offset), exponent=rate * slope)

    if isinstance(expr, sp.exp):
        return exponential(1, 1)
    if expr.is_Pow and expr.base.is_number:
        return exponential(1, mp.log(parts[0].number))
    if expr.func not in _AS_EXPONENTIALS:
        raise Undefined
    rising, falling, rate = _AS_EXPONENTIALS[expr.func]
    return exponential(rising, rate) + exponential(falling, -rate)
