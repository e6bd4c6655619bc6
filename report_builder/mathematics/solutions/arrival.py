"""When the solution of one equation arrives at a constant solution, which a root in its rate lets it do."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from report_builder.core.errors import InputError
from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.adaptive import Steps
from report_builder.mathematics.solutions.constant_solutions import constant_solutions
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.expressions.tree import Node

# The solver is relied on until the gap is this share of the solution's size. Beside zero, rounding allows less.
_LAST_GAP = 1e-8
_LAST_GAP_TO_ZERO = 1e-20
# A solver that gives up within this share of the size has all but arrived.
_ALL_BUT_THERE = 1e-6
# The rate falls like a power of the gap. At a power of 1 the approach takes for ever.
_HIGHEST_POWER = 0.95
_TIME_TOLERANCE = 1e-15


@dataclass(frozen=True)
class Arrival:
    """From `near_time`, when it is `gap` away from `level`, the solution closes in as a power of the time left."""

    level: float
    near_time: float
    gap: float
    power: float
    time: float

    def approach(self, times: Array) -> Array:
        left = np.clip((self.time - times) / max(self.time - self.near_time, math.ulp(self.time)), 0, 1)
        return self.level + self.gap * left ** (1 / (1 - self.power))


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
        time, last_gap = float(steps.knots[gaps.argmin()]), gaps.min()
    else:
        first = int(np.argmax(gaps <= last_gap))
        bracket = steps.knots[first - 1 : first + 1]
        time = brentq(lambda t: side * (steps.at(t)[0] - level) - last_gap, *bracket, xtol=_TIME_TOLERANCE, disp=False)
    gap = float(side * last_gap)
    speed, slower = -side * steps.field.grid(time, level + gap * np.array([1, 0.5]))[0]
    if not (speed > 0 and slower > 0) or steps.field(time, [level])[0] != 0:
        return None
    power = math.log2(speed / slower)
    if not 0 < power < _HIGHEST_POWER:
        return None
    return Arrival(level, time, gap, power, time + float(last_gap / ((1 - power) * speed)))
