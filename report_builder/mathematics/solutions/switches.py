"""The times at which a model's formula changes, so that no solver steps over one."""

import math
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import ArrayLike

from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field, Rates, on_arrays
from report_builder.mathematics.root_edges import up_to_edges
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# Each switch restarts the solver.
_MOST_SWITCHES = 2000
# A pulse shorter than one cell of this grid may be missed.
_GRID_POINTS = 100_001
# Enough to narrow a cell of the grid to neighbouring doubles.
_BISECTIONS = 50
# Switches that are closer than this, relative to the size of the times, are one switch.
_SAME_TIME = 1e-12
# How far inside a piece its ends are evaluated: just past the rounding of a switch to 15 digits.
_MARGIN = 1e-14


def switch_times(model: Model, span: Interval) -> list[float]:
    """In order, and strictly inside the span. A switch that depends on the state is left to the solver."""
    found = set(model.jumps)
    for indicator in _indicators_of_time(model):
        found.update(_jumps(indicator, model, span))
    start, end = span
    gap = _SAME_TIME * max(abs(start), abs(end))
    # Where a switch falls on an impulse, the impulse's time is the one that is not rounded.
    found = {next((exact for exact in model.jumps if abs(exact - time) <= gap), time) for time in found}
    inside = sorted(time for time in found if start + gap < time < end - gap)
    return [time for previous, time in pairwise([start, *inside]) if time - previous > gap]


def jumps_at(model: Model, edges: list[float]) -> dict[float, Array]:
    """What the impulses add to the state just after each edge. One at the last edge has not yet acted."""
    gap = _SAME_TIME * max(abs(edges[0]), abs(edges[-1]))
    found: dict[float, Array] = {}
    for time, jump in model.jumps.items():
        if edges[0] - gap <= time < edges[-1] - gap:
            edge = edges[int(np.argmin(np.abs(np.subtract(edges[:-1], time))))]
            found[edge] = found.get(edge, 0) + np.array(jump)
    return found


def just_after(time: float) -> float:
    """The first time at which an impulse at `time` has acted."""
    return math.nextafter(time, math.inf)


def sign_changes(node: Node, model: Model, span: Interval) -> list[float]:
    """The times at which an expression in time alone passes through zero."""
    return _jumps(_exceeds(node, number(0)), model, span)


def between_switches(field: Field, low: float, high: float) -> Rates:
    """The field as it is strictly between two switching times, so that neither end sees the other side."""
    safe = up_to_edges(field, _at_or_above_zero(field) if field.exhaustible.any() else field)
    if field.model.autonomous:
        return safe
    margin = _MARGIN * max(abs(low), abs(high))
    earliest = low + margin
    latest = high - margin

    def rates(time: float, state: Array) -> ArrayLike:
        return safe(min(max(time, earliest), latest), state)

    return rates


def _at_or_above_zero(field: Field) -> Rates:
    """A trial step may take a variable that is running out well below zero, where its rate has no value."""
    floor = np.where(field.exhaustible, 0.0, -np.inf)
    return lambda time, state: field(time, np.maximum(state, floor))


def _indicators_of_time(model: Model) -> list[Node]:
    found: set[Node] = set()
    for rate in model.rates:
        for node in rate.expanded().walk():
            found.update(indicators(node))
    changing = {model.time, *model.variables}
    return [node for node in found if changing.intersection(node.names()) == {model.time}]


def indicators(node: Node) -> list[Node]:
    """Expressions that are constant except where `node` switches."""
    match node.op, node.text:
        case ("compare", _) | ("call", "floor"):
            return [node]
        case "call", "abs" | "sign":
            return [_exceeds(node.args[0], number(0))]
        case "call", "min" | "max":
            return [_exceeds(later, earlier) for earlier, later in combinations(node.args, 2)]
        case "call", "mod":
            quotient = Node("div", node.args)
            return [Node("call", (quotient,), "floor")]
    return []


def _exceeds(left: Node, right: Node) -> Node:
    return Node("compare", (left, right), ">")


def _jumps(node: Node, model: Model, span: Interval) -> list[float]:
    """The times at which an indicator changes. They are all bisected at once."""
    indicator = on_arrays([node], [model.time], model.values)
    grid = np.linspace(*span, _GRID_POINTS)
    levels = np.nan_to_num(indicator(grid)[0])
    cells = np.flatnonzero(np.diff(levels))
    if len(cells) > _MOST_SWITCHES:
        raise InputError(f"The equations switch more than {_MOST_SWITCHES:,} times in this span.", "Shorten the span.")
    low = grid[cells]
    high = grid[cells + 1]
    before = indicator(low)[0]
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        unchanged = indicator(middle)[0] == before
        low = np.where(unchanged, middle, low)
        high = np.where(unchanged, high, middle)
    # Rounded, so that a switch typed as 7.01 is at 7.01.
    return [float(f"{time:.15g}") for time in high]
