"""Points of the set on which some equations hold, found without a numerical library."""

import math

from report_builder.core.records import State
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node

# Arbitrary values, unlikely to be special to any model, and how they differ from one coordinate to the next.
_SIZES = (0.37, 1.9, -0.61)
_GROWTH = 0.23
# Newton's method halves a long distance in each sweep, and then needs only a few more.
_MOST_SWEEPS = 80
# The relative step of a central difference, near the cube root of the precision of a double.
_DIFFERENCE_STEP = 1e-6
# A sweep that moves the state by less than this share of its size has only rounded it.
_SETTLED = 1e-14


def scattered_states(variables: list[str]) -> list[State]:
    return [{name: size * (1 + _GROWTH * index) for index, name in enumerate(variables)} for size in _SIZES]


def projected(equations: list[tuple[Node, Node]], start: State) -> State | None:
    """Where meeting each equation in turn leads from `start`; None if that does not settle."""
    state = start
    for _ in range(_MOST_SWEEPS):
        before = state
        for left, right in equations:
            state = _toward(left, right, state)
        if not all(map(math.isfinite, state.values())):
            return None
        if math.dist(before.values(), state.values()) <= _SETTLED * math.hypot(*state.values()):
            return state
    return None


def _toward(left: Node, right: Node, state: State) -> State:
    """A variable that stands alone is given its value. Otherwise this is a step of Newton's, along the gradient."""
    if left.op == "name" and left.text not in right.names():
        return state | {left.text: evaluate(right, state)}

    def gap(at: State) -> float:
        return evaluate(left, at) - evaluate(right, at)

    gradient = {}
    for name, value in state.items():
        step = _DIFFERENCE_STEP * max(abs(value), 1)
        gradient[name] = (gap(state | {name: value + step}) - gap(state | {name: value - step})) / (2 * step)
    steepness = sum(slope * slope for slope in gradient.values()) or math.nan
    return {name: value - gap(state) * gradient[name] / steepness for name, value in state.items()}
