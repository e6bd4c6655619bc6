"""The constant solutions of one equation: each is put into it, and a scan looks for any that were left out."""

import numpy as np
from scipy.optimize import brentq

from report_builder.evidence.reading import Reader
from report_builder.mathematics.derivations.findings import Constant, Constants, Solution
from report_builder.mathematics.field import Field
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model

# Unremarkable times after the start.
_DELAYS = (0.0071, 0.0193)
# The rate's slope is read at these two distances from a constant. It is unbounded if it grows by this factor.
_NEAR = mp.mpf(10) ** -20
_NEARER = mp.mpf(10) ** -40
_GROWTH = 1.001
# The scan has twenty points to a power of ten, on both sides of zero.
_SIZES = np.geomspace(1e-6, 1e9, 301)
# The rate at a zero that the scan has found is below this share of that at the ends of its bracket.
_VANISHED = 1e-9
# A zero is one of those listed if it agrees to this share, which allows for a triple root in doubles.
_SAME = 1e-4


def constants_hold(model: Model, solution: Solution, constants: Constants, start_time: Node) -> bool:
    if solution.method not in ("separable", "bernoulli"):
        return constants == Constants()
    if not constants.complete:
        return not constants.listed
    tester = _Tester(model, solution, start_time)
    values = [tester.value(constant.value) for constant in constants.listed]
    if None in values or not all(map(tester.holds, constants.listed)):
        return False
    listed = np.array(values, dtype=float)
    zeros = scanned_zeros(Field(model), [float(time) for time in tester.times])
    return all(np.isclose(zero, listed, rtol=_SAME, atol=_SIZES[0]).any() for zero in zeros)


class _Tester:
    def __init__(self, model: Model, solution: Solution, start_time: Node) -> None:
        self.solution = solution
        self.reader = Reader(model.in_numbers() if solution.in_numbers else model)
        self.system = self.reader.system
        self.x = self.system.variables[0]
        typed = {self.reader.symbol(key): self.reader.value(node) for key, node in model.parameters}
        self.parameters = {symbol: maybe(value, {}) for symbol, value in typed.items()}
        self.times = [mp.mpf(self.value(start_time)) + delay for delay in _DELAYS]

    def value(self, tree: Node) -> Real | None:
        return maybe(self.reader.value(tree), self.parameters)

    def holds(self, constant: Constant) -> bool:
        value = self.value(constant.value)
        return (
            self._vanishes(self.system.rates[0], value)
            and constant.lost != self._is_given(value)
            and constant.reachable == self._is_steep(value)
        )

    def _at(self, expr: Expr, value: Real, time: Real) -> Real | None:
        initial = self.reader.symbol(self.solution.initial[0])
        return maybe(expr, self.parameters | {self.x: value, initial: value, self.system.time: time})

    def _vanishes(self, expr: Expr, value: Real) -> bool:
        return all(self._at(expr, value, time) == 0 for time in self.times)

    def _is_given(self, value: Real) -> bool:
        """Whether the general solution, as it is printed, is this constant when it starts there."""
        statements = [(name(self.x.name), branch[0]) for branch in self.solution.formulas]
        if self.solution.relation and not statements:
            statements = [self.solution.relation.sides]
        gaps = [self.reader.value(left) - self.reader.value(right) for left, right in statements]
        return any(self._vanishes(gap, value) for gap in gaps)

    def _is_steep(self, value: Real) -> bool:
        def slope(distance: Real) -> Real:
            rates = [self._at(self.system.rates[0], value + side * distance, self.times[0]) for side in (-1, 1)]
            return max(abs(rate or 0) for rate in rates) / distance

        return bool(slope(_NEARER) > _GROWTH * slope(_NEAR))


def scanned_zeros(field: Field, times: list[float]) -> list[float]:
    """The points at which the rate changes sign through zero, or touches it on the grid, at both `times`."""

    def rate(x: float, time: float = times[0]) -> float:
        return float(field(time, [x])[0])

    grid = np.concatenate([-_SIZES[::-1], [0.0], _SIZES]).tolist()
    rates = [rate(x) for x in grid]
    zeros = []
    for index in range(1, len(grid) - 1):
        before, here, after = rates[index - 1 : index + 2]
        # A rate that has underflowed is zero at its neighbours too.
        if here == 0 and before != 0 and after != 0:
            zero = grid[index]
        elif here * after < 0:
            zero = brentq(lambda x: np.nan_to_num(rate(x)), grid[index], grid[index + 1], xtol=1e-300, disp=False)
        else:
            continue
        sizes = [np.fmin(abs(rate(grid[index - 1], time)), abs(rate(grid[index + 1], time))) for time in times]
        if all(abs(rate(zero, time)) < _VANISHED * size for time, size in zip(times, sizes, strict=True)):
            zeros.append(zero)
    return zeros
