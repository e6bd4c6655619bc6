"""A solution with steps in it: between its edges, across them, and against a numerical solution."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from report_builder.evidence.integrator import multistep, solve_by
from report_builder.evidence.textbook.laplace.exponential_sums import ExponentialSum
from report_builder.evidence.textbook.laplace.timeline import Timeline, from_start, middles
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.field import Array
from report_builder.mathematics.precise import Real, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Formulas
from report_builder.model.expressions.names import derivative_name

# The integrator crosses each edge within a window of this many of the solution's quickest e-folding times or radians.
_WINDOW = 2.0
# It is compared at these shares of the window, none of which is the edge itself.
_SHARES = (0.25, 0.6, 1.0)
# Doubles cannot resolve a window that is a smaller share than this of its time, nor follow a larger solution.
_NARROWEST = 1e-7
_LARGEST = 1e100
# As a share of the solution's largest value in the window, and as the least that the integrator controls.
_AGREEMENT = 1e-5
_NOISE = 1e-11


class Solution:
    """`residuals` are the equations that it is said to solve. Their impulses are those of the problem."""

    def __init__(self, sheet: Sheet, timeline: Timeline, formulas: Formulas, residuals: Sequence[Expr]) -> None:
        self._sheet = sheet
        self._timeline = timeline
        self._residuals = residuals
        self._formulas = {unknown: sheet.value(formulas[unknown]) for unknown in sheet.model.orders}
        self._edges = timeline.edges([*residuals, *sheet.rates, *self._formulas.values()])
        self._middles = middles(self._edges)
        self._states = list(map(self._state, self._middles))
        self._start = self._edges.index(0)

    def holds_from(self, initial: Mapping[str, Expr]) -> bool:
        """The equations after the start, and the jump of each variable at each edge: none, but for an impulse."""
        given = [self._timeline.near(initial[variable], mp.zero) for variable in self._sheet.model.variables]
        later = range(self._start + 1, len(self._edges))
        return (
            self._jumps_rightly(self._start, given)
            and all(self._jumps_rightly(index, self._variables(index, self._edges[index])) for index in later)
            and all(map(self._solves, range(self._start + 1, len(self._states))))
        )

    def holds_before_start(self) -> bool:
        earlier = range(self._start + 1)
        jumps = (self._jumps_rightly(index, self._variables(index, self._edges[index])) for index in earlier)
        return all(map(self._solves, earlier)) and all(jumps)

    def follows_integrator(self, initial: Mapping[str, Expr]) -> bool:
        """From the initial values, and then across each edge from the formula's own values just before it."""
        for index, edge in enumerate(from_start(self._edges), self._start):
            width = self._window(index)
            if index == self._start:
                begin = edge
                start = [self._timeline.near(initial[variable], edge) for variable in self._sheet.model.variables]
            else:
                begin = edge - width
                start = self._variables(index, begin)
            times = [edge + share * width for share in _SHARES]
            values = np.array([_floats(self._variables(index + 1, time)) for time in times]).T
            if not self._follows(_floats(start), [begin, *times], values):
                return False
        return True

    def _follows(self, start: Array, elapsed: list[Real], values: Array) -> bool:
        times = np.array([float(self._timeline.start + time) for time in elapsed])
        size = max(np.abs(values).max(), np.abs(start).max())
        if times[-1] - times[0] < _NARROWEST * abs(times[0]) or size > _LARGEST:
            return True
        expected = solve_by(multistep, self._sheet.model, start, times)[:, 1:]
        return bool(np.abs(values - expected).max() <= _AGREEMENT * size + _NOISE)

    def _window(self, index: int) -> Real:
        formulas = [formula for state in self._states[index : index + 2] for formula in state.values()]
        quickest = max((abs(exponent) for formula in formulas for exponent in formula.exponents), default=0)
        edge = self._edges[index]
        return min(edge - self._middles[index], self._middles[index + 1] - edge, _WINDOW / max(quickest, self._rate))

    @cached_property
    def _rate(self) -> float:
        """How fast a disturbance can change. The formula itself may not show it."""
        sheet = self._sheet
        variables = list(map(sheet.symbol, sheet.model.variables))
        after = self._middles[self._start + 1]
        slopes = [[self._timeline.near(rate.diff(x), after).number for x in variables] for rate in sheet.rates]
        return max(float(np.abs(np.linalg.eigvals(np.array(slopes, dtype=float))).max()), 1.0)

    def _state(self, time: Real) -> dict[Expr, ExponentialSum]:
        state = {}
        for unknown, highest in self._sheet.model.orders.items():
            formula = self._timeline.near(self._formulas[unknown], time)
            for order in range(highest + 1):
                state[self._sheet.symbol(derivative_name(unknown, order))] = formula
                formula = formula.derivative()
        return state

    def _variables(self, stretch: int, time: Real) -> list[ExponentialSum]:
        """By the formula that holds before the edge with this index."""
        state = self._states[stretch]
        return [state[self._sheet.symbol(variable)].at(time) for variable in self._sheet.model.variables]

    def _solves(self, stretch: int) -> bool:
        time, state = self._middles[stretch], self._states[stretch]
        return all(self._timeline.near(residual, time, state).is_zero for residual in self._residuals)

    def _jumps_rightly(self, index: int, before: list[ExponentialSum]) -> bool:
        edge = self._edges[index]
        rows = zip(before, self._variables(index + 1, edge), self._sheet.rates, strict=True)
        return all((new - old - self._timeline.impulse(rate, edge)).is_zero for old, new, rate in rows)


def _floats(constants: list[ExponentialSum]) -> Array:
    return np.array([float(constant.number) for constant in constants])
