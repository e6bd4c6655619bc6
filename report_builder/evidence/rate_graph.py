"""Second opinions on the graph of one equation's rate, and on its sign."""

import math
import statistics
from itertools import pairwise

from report_builder.core.records import Interval
from report_builder.mathematics import precise
from report_builder.mathematics.precise_field import PreciseField
from report_builder.mathematics.solutions.findings import Curve
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.system import Model

# A drawn rate may be off by this share of its size, which is far less than a line's width...
_DRAWN_SHARE = 1e-6
# ...and by this share of its largest part, which is what doubles lose where the parts cancel.
_CANCELLATION = 1e-13
# A rounded state may lie beyond a jump, or the edge of the domain, by this share of the window.
_ROUNDED_STATE = 1e-13

# Unremarkable shares of a stretch and, for one with no end, multiples of its beginning.
_SHARES = (0.013, 0.11, 0.29, 0.47, 0.61, 0.83, 0.987)
_REACHES = (0.013, 0.11, 0.83, 2.9, 17.0, 83.0)
# Two distances from a gap in the rate, as shares of its size, over which a vanishing rate at least halves.
_BESIDE_GAP = (3e-7, 3e-12)
# It vanishes beyond doubt if it is at least halved at each of these in turn.
_TOWARDS_GAP = tuple(3.0**-power for power in range(10, 27))


def rate_at(model: Model, state: float) -> float:
    return float(PreciseField(model)([state])[0])


def is_graph_of_rate(model: Model, graph: Curve, window: Interval, breaks: list[float]) -> bool:
    """Whether the graph spans the window, has a gap at each break, and has the rate's value everywhere else."""
    states, drawn = graph
    if len(states) != len(drawn) or (states[0], states[-1]) != window:
        return False
    if not all(left < right for left, right in pairwise(states)):
        return False
    field = PreciseField(model)
    typical = statistics.median([abs(rate) for rate in drawn if math.isfinite(rate)] or [0])
    nudge = _ROUNDED_STATE * max(map(abs, window))

    def agrees(state: float, rate: float) -> bool:
        if state in breaks:
            return math.isnan(rate)
        if not math.isfinite(rate):
            # Doubles overflow on the way to some ordinary values, and a gap in the graph claims nothing.
            return True
        slack = _DRAWN_SHARE * max(abs(rate), typical)
        if abs(rate - field([state])[0]) <= slack:
            return True
        slack += _CANCELLATION * _largest_part(model, state)
        beside = [field([state], shift=shift)[0] for shift in (-nudge, nudge)]
        is_at_pole = all(typical / _DRAWN_SHARE < abs(other) < abs(rate) for other in beside)
        return is_at_pole or any(abs(rate - other) <= slack for other in beside)

    return all(map(agrees, states, drawn))


def _largest_part(model: Model, state: float) -> float:
    values = model.values | model.state([state])
    sums = [node for node in model.rates[0].expanded().walk() if node.op == "add"]
    sizes = [abs(evaluate(term, values)) for node in sums for term in node.args]
    return max(filter(math.isfinite, sizes), default=0)


def signs_between(model: Model, low: float, high: float) -> set[int | None]:
    """The signs of the rate at a few states of a stretch; None where it has no value."""
    if math.isfinite(high - low):
        states = [low + share * (high - low) for share in _SHARES]
    elif math.isfinite(low):
        states = [low + reach * (abs(low) or 1) for reach in _REACHES]
    elif math.isfinite(high):
        states = [high - reach * (abs(high) or 1) for reach in _REACHES]
    else:
        states = [side * reach for reach in _REACHES for side in (-1, 1)]
    field = PreciseField(model)
    rates = [field([state])[0] for state in states]
    return {None if math.isnan(rate) else precise.sign(rate) for rate in rates}


def vanishes_beside(model: Model, state: float, side: int, sign: int) -> bool:
    """Whether the rate on that side of `state` shrinks towards it with that sign or, for a sign of 0, has no value."""
    field = PreciseField(model)
    far, near = (field([state + side * share * (abs(state) or 1)])[0] for share in _BESIDE_GAP)
    if math.isnan(near):
        return sign == 0
    return bool(precise.sign(near) == sign and abs(near) < abs(far) / 2)


def plainly_vanishes(model: Model, state: float) -> bool:
    """Whether the rate has no value at `state`, and shrinks steadily towards it wherever it has one."""
    if math.isfinite(evaluate(model.rates[0], model.values | model.state([state]))):
        return False
    field = PreciseField(model)
    steps = [side * (abs(state) or 1) for side in (-1, 1)]
    sides = [[field([state + share * step])[0] for share in _TOWARDS_GAP] for step in steps]
    pairs = [pair for rates in sides if not all(map(math.isnan, rates)) for pair in pairwise(rates)]
    return bool(pairs) and all(far * near > 0 and abs(near) < abs(far) / 2 for far, near in pairs)
