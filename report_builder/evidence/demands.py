"""Whether the working for a parameter holds, at its solutions and with every letter moved a little."""

import math
from collections.abc import Sequence

import sympy as sp

from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.scans.demand_findings import Demand, Derivation
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node

_DIGITS = 40
# Equal sides agree to this share of their size. Terms that cancel leave less than the second number.
_EQUAL = 1e-12
_CANCELLED = 1e-25
# Each letter is moved by a different multiple of this share.
_NUDGE = sp.Rational(1, 1009)
# The equation is tried at these shares of the time up to the measure.
_SHARES = (sp.Rational(1, 9), sp.Rational(3, 7))


def is_derived(demand: Demand, working: Derivation, solutions: Sequence[tuple[float, float]], time: float) -> bool:
    """`solutions` are the numerical ones, each with its error. The measure needs the solution up to `time`."""
    if len(working.formulas) not in (0, len(solutions)):
        return False
    for index, (value, error) in enumerate(solutions):
        actual, moved = (_Bench(demand, working, value, is_moved) for is_moved in (False, True))
        if not all(bench.solves_problem(time) and bench.states_condition() for bench in (actual, moved)):
            return False
        for formula in working.formulas[index : index + 1]:
            if not (abs(actual.number(formula) - value) <= error and moved.satisfies_condition(formula)):
                return False
    return True


def is_a_branch(demand: Demand, working: Derivation, solution: Solution, value: float, time: float) -> bool:
    """Whether the curve is what the steps of `solution` lead to."""
    bench = _Bench(demand, working, value, is_moved=False)
    names = bench.names | dict(zip(solution.initial, map(bench.read, demand.start.values()), strict=True))
    when = {bench.time: bench.begin + _SHARES[-1] * (sp.Rational(repr(time)) - bench.begin)}
    branches = (to_sympy(branch, names) for (branch,) in solution.formulas)
    return any(_are_equal(branch.xreplace(when), bench.curve.xreplace(when)) for branch in branches)


class _Bench:
    def __init__(self, demand: Demand, working: Derivation, value: float, is_moved: bool) -> None:
        self.demand, self.working = demand, working
        model = demand.model.with_values({demand.parameter: value})
        self.time = sp.Symbol(model.time, real=True)
        numbers = {name: to_sympy(node, {}) for name, node in (*model.parameters, *working.letters.items())}
        for rank, name in enumerate(working.names if is_moved else [], 1):
            if name in numbers:
                numbers[name] *= 1 + rank * _NUDGE
        self.names = numbers | {model.time: self.time}
        self.curve = self.read(working.curve)
        self.names |= {name: self.curve.diff(self.time, order) for order, name in enumerate(model.variables)}
        self.begin = self.read(demand.span[0])

    def read(self, node: Node) -> Expr:
        return to_sympy(node, self.names)

    def number(self, node: Node) -> complex:
        return complex(self.read(node).evalf(_DIGITS))

    def _at(self, expr: Expr, time: Expr) -> Expr:
        return expr.xreplace({self.time: time})

    def solves_problem(self, until: float) -> bool:
        model, working = self.demand.model, self.working
        residual = (self.curve.diff(self.time, len(model.variables)), self.read(model.rates[-1]))
        times = [self.begin + share * (sp.Rational(repr(until)) - self.begin) for share in _SHARES]
        starts = [self.names[letter] for letter in working.letters] or map(self.read, self.demand.start.values())
        pairs = [(self._at(self.names[name], self.begin), at) for name, at in zip(model.variables, starts, strict=True)]
        pairs += [(self._at(residual[0], time), self._at(residual[1], time)) for time in times]
        has_right_letters = list(working.letters.values()) in ([], list(self.demand.start.values()))
        return has_right_letters and all(_are_equal(*pair) for pair in pairs) and self._is_general(times[0])

    def _is_general(self, time: Expr) -> bool:
        """It solves the equation whatever its constants are, and with those that are given it is the curve."""
        model, general, constants = self.demand.model, self.working.general, self.working.constants
        if general is None:
            return len(model.variables) == 1 and not constants
        fitted = to_sympy(general, self.names | {name: self.read(value) for name, value in constants.items()})
        other = to_sympy(general, self.names | {name: sp.Rational(rank, 7) for rank, name in enumerate(constants, 2)})
        along = self.names | {name: other.diff(self.time, order) for order, name in enumerate(model.variables)}
        pairs = [(fitted, self.curve), (other.diff(self.time, len(model.variables)), to_sympy(model.rates[-1], along))]
        return len(constants) == len(model.variables) and all(
            _are_equal(self._at(left, time), self._at(right, time)) for left, right in pairs
        )

    def states_condition(self) -> bool:
        measure, working = self.demand.measure, self.working
        level = self.read(self.demand.level)
        if (working.moment is not None) != (measure.kind in ("max", "min")):
            return False
        if measure.gives_a_time:
            sides = [self._at(self.read(side), level) for side in self.demand.sides]
        else:
            sides = [self._measured(), level]
        return all(map(_are_equal, sides, map(self.read, (working.left, working.right))))

    def _measured(self) -> Expr:
        measure, moment = self.demand.measure, self.working.moment
        subject = self.read(measure.subject)
        ends = [self.read(end) for end in measure.over or self.demand.span]
        if measure.at:
            return self._at(subject, self.read(measure.at))
        if moment is None:
            return sp.Integral(subject, (self.time, *ends))
        when = self.read(moment)
        is_turn = when in ends or _are_equal(self._at(subject.diff(self.time), when), sp.S.Zero)
        return self._at(subject, when) if is_turn else sp.nan

    def satisfies_condition(self, formula: Node) -> bool:
        names = self.names | {self.demand.parameter: self.read(formula)}
        return _are_equal(*(to_sympy(side, names) for side in (self.working.left, self.working.right)))


def _are_equal(left: Expr, right: Expr) -> bool:
    first, second = (complex(sp.N(side, _DIGITS // 2 if side.has(sp.Integral) else _DIGITS)) for side in (left, right))
    return math.isfinite(abs(first)) and abs(first - second) <= _EQUAL * abs(first) + _CANCELLED
