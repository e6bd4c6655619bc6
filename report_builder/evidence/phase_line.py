"""Second opinions on the phase line of one variable: on its breaks, and on the sign of the rate between its marks."""

from itertools import pairwise

import numpy as np

from report_builder.core.records import Interval
from report_builder.evidence.probe import Probe, probe_of
from report_builder.mathematics import precise
from report_builder.mathematics.stability.findings import Equilibria
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# Relative steps from a break: just beyond the rounding of its position, and far enough for a pole to have shrunk.
_CLOSE = 1e-11
_FURTHER = 1e-6
_POLE_GROWTH = 10
# The rate is read at these distances from each mark, as shares of its size, and at these shares of each gap.
_DISTANCES = tuple(1.0137 * np.geomspace(1e-3, 1e3, 7))
_SHARES = (0.0917, 0.283, 0.4709, 0.661, 0.887)
# A smaller rate may be what rounding left of a sum that has cancelled, such as tanh(x) - 1.
_CLEAR_RATE = 1e-100
# Functions that are made of straight pieces, and so cannot decay to a zero that is only rounding.
_STRAIGHT_FUNCTIONS = ("min", "max", "abs", "sign", "floor", "mod")


def is_break(model: Model, x: float) -> bool:
    """Whether `x` is a hole in the domain of the rate or an end of it, a pole, or a jump across zero."""
    probe = Probe(model)
    size = abs(x) or _FURTHER
    (below,), (above,) = (probe([x], shift=side * _CLOSE * size) for side in (-1, 1))
    if precise.mp.isnan(below) and precise.mp.isnan(above):
        return False
    if not (probe.is_defined([x]) and precise.sign(below) == precise.sign(above) != 0):
        return True
    (further,) = probe([x], shift=_FURTHER * size)
    if abs(above) > _POLE_GROWTH * abs(further):
        return True
    return any(probe_of([part], model).is_root([x]) for part in _singular_parts(model.rates[0]))


def _singular_parts(rate: Node) -> list[Node]:
    """The divisors, bases and arguments of logarithms, where a zero may leave the rate undefined."""
    parts = []
    for node in rate.expanded().walk():
        if node.op == "div":
            parts.append(node.args[1])
        elif node.op == "pow" or (node.op == "call" and node.text in ("ln", "log", "log10")):
            parts.append(node.args[0])
        elif node.op == "call" and node.text in ("tan", "sec", "cot", "csc"):
            parts.append(Node("call", node.args, "cos" if node.text in ("tan", "sec") else "sin"))
    return parts


def keeps_sign_between_marks(model: Model, found: Equilibria, bounds: Interval) -> bool:
    """Whether the rate has one sign in each gap that the equilibria and breaks leave of `bounds`."""
    intervals = [continuum.interval or bounds for continuum in found.continua]
    marks = {*bounds, *found.breaks, *(point.value for point in found.points)}
    marks.update(end for interval in intervals for end in interval)
    probe = Probe(model)
    calls = [node.text for node in model.rates[0].walk() if node.op == "call"]
    zeros_are_real = all(function in _STRAIGHT_FUNCTIONS for function in calls)

    for low, high in pairwise(sorted(marks)):
        if any(first <= low and high <= last for first, last in intervals):
            continue
        rates = [probe([x])[0] for x in _places_between(low, high)]
        if zeros_are_real and bool(calls) and sum(rate == 0 for rate in rates) > 1:
            return False
        # The sign may change across a stretch where the rate is undefined.
        telling = [rate for rate in rates if not abs(rate) < _CLEAR_RATE]
        if any(first * second < 0 for first, second in pairwise(telling)):
            return False
    return True


def _places_between(low: float, high: float) -> list[float]:
    places = [low + share * (high - low) for share in _SHARES]
    for mark in (low, 0.0, high):
        places += [mark + side * distance * (abs(mark) or 1) for distance in _DISTANCES for side in (-1, 1)]
    return sorted(place for place in places if low < place < high)
