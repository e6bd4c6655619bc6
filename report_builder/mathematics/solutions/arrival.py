"""When the solution of one equation arrives at a constant solution, which a root in its rate lets it do."""

import numpy as np
from scipy.optimize import brentq

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.adaptive import Steps
from report_builder.mathematics.solutions.closing_in import Arrival, closing_in
from report_builder.mathematics.solutions.constant_solutions import constant_solutions
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.expressions.tree import Node

# The solver is relied on until the gap is this share of the solution's size. Beside zero, rounding allows less.
_LAST_GAP = 1e-8
_LAST_GAP_TO_ZERO = 1e-20
# Above this power so much time is left at the last gap that its few true digits would show. A wider gap is then used.
_GENTLE_POWER = 0.7
_CLEAR_GAP = 1e-4
# A solver that gives up within this share of the size has all but arrived.
_ALL_BUT_THERE = 1e-6
_TIME_TOLERANCE = 1e-15


def arrival_of(steps: Steps) -> Arrival | None:
    model = steps.field.model
    if steps.field.size > 1 or not any(map(_may_be_a_root, model.rates[0].expanded().walk())):
        return None
    values = steps.at(steps.knots)[0]
    found = (_arrival_at(steps, values, level) for level in _levels(steps, values))
    in_span = [arrival for arrival in found if arrival and arrival.time < steps.edges[-1]]
    return min(in_span, key=lambda arrival: arrival.time, default=None)


def _may_be_a_root(node: Node) -> bool:
    if node.op == "pow":
        return not node.args[1].text.isdecimal()
    return node.op == "call" and node.text in ("sqrt", "cbrt")


def _levels(steps: Steps, values: Array) -> list[float]:
    model = steps.field.model
    room = float(np.ptp(values))
    region = {model.variables[0]: (float(values.min()) - room, float(values.max()) + room)}
    try:
        if model.autonomous:
            return [point.value for point in find_equilibria(model).points]
        return constant_solutions(model, (steps.edges[0], steps.edges[-1]), region) if room else []
    except InputError:
        return []


def _arrival_at(steps: Steps, values: Array, level: float) -> Arrival | None:
    side = np.sign(values[0] - level)
    size = max(abs(values[0]), abs(level))
    last_gap = size * (_LAST_GAP if level else _LAST_GAP_TO_ZERO)
    gaps = side * (values - level)
    if gaps[0] <= last_gap or gaps.min() > _ALL_BUT_THERE * size:
        return None
    if gaps.min() > last_gap:
        time = float(steps.knots[gaps.argmin()])
        return closing_in(steps.field, level, float(side * gaps.min()), (time, steps.edges[-1]))
    arrival = _from_gap(steps, gaps, level, side * last_gap)
    if arrival and level and arrival.power > _GENTLE_POWER and gaps[0] > _CLEAR_GAP * size:
        return _from_gap(steps, gaps, level, side * _CLEAR_GAP * size) or arrival
    return arrival


def _from_gap(steps: Steps, gaps: Array, level: float, gap: float) -> Arrival | None:
    first = int(np.argmax(gaps <= abs(gap)))
    bracket = steps.knots[first - 1 : first + 1]
    time = brentq(lambda t: steps.at(t)[0] - level - gap, *bracket, xtol=_TIME_TOLERANCE, disp=False)
    return closing_in(steps.field, level, float(gap), (time, steps.edges[-1]))
