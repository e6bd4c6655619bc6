"""The times at which a rate is infinite whatever the state, as when the volume of a draining tank reaches zero."""

from collections.abc import Iterator

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.switches import sign_changes
from report_builder.model.expressions.tree import Node

# The search goes this share of the span past its end, so that a pole at the very end is found.
_PAST_THE_END = 1e-12
# The rates are compared at these shares of the span before a suspect time. Those of sin(t)/t do not grow at all
# from the first to the second, and even a logarithm doubles.
_BEFORE = np.array([1e-3, 1e-7])
_GROWTH = 1.5
# The functions that divide by another of the same argument.
_DIVIDES_BY = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin"}


def first_pole(field: Field, span: Interval) -> float | None:
    model = field.model
    start, end = span
    searched = (start, end + _PAST_THE_END * (end - start))
    changing = {model.time, *model.variables}
    suspects = set()
    for rate in model.rates:
        for divisor in _divisors(rate.expanded()):
            if changing.intersection(divisor.names()) == {model.time}:
                suspects.update(sign_changes(divisor, model, searched))
    for time in sorted(suspects):
        far, near = np.abs(field.grid(time - _BEFORE * (time - start), *field.generic_state)).T
        if time > start and near.max() > _GROWTH * far.max():
            return min(time, end)
    return None


def _divisors(rate: Node) -> Iterator[Node]:
    for node in rate.walk():
        if node.op == "div":
            yield from _factors(node.args[1])
        elif node.op == "pow" and node.args[1].op == "neg":
            yield from _factors(node.args[0])
        elif node.op == "call" and node.text in _DIVIDES_BY:
            yield Node("call", node.args, _DIVIDES_BY[node.text])


def _factors(node: Node) -> Iterator[Node]:
    """The parts whose zeros are those of `node`. Unlike a square, they change sign there."""
    if node.op == "mul":
        for factor in node.args:
            yield from _factors(factor)
    elif node.op in ("neg", "pow", "div") or (node.op == "call" and node.text in ("abs", "sqrt")):
        yield from _factors(node.args[0])
    else:
        yield node
