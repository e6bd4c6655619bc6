"""The equations that remain once pulses, impulses and forcing that dies away are over."""

from dataclasses import dataclass, replace

import numpy as np

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array, Field, on_arrays
from report_builder.mathematics.solutions.switches import switch_times
from report_builder.model.expressions.tree import ONE, ZERO, Node, factors_of, number, product
from report_builder.model.system import Model

# The functions whose values at a very late time say nothing of a limit.
_RECURRING = ("sin", "cos", "tan", "sec", "csc", "cot", "floor", "mod")
# Any other expression in time has a limit if its values at these times agree to this share, or fall by the second.
_VERY_LATE = np.array([1e30, 1e40])
_SAME_VALUE = 1e-9
_VANISHING = 1e-3
# The last switch is sought within so many spans.
_SPANS_AHEAD = 100
# What is left of the forcing is measured at these numbers of spans after the start.
_LATER = np.geomspace(1e-6, 1e6, 20_000)

_TRUE = Node("compare", (ONE, ZERO), ">")
_FALSE = Node("compare", (ONE, ZERO), "<")


@dataclass(frozen=True)
class Eventual:
    model: Model
    # The last switch or impulse that does not recur, if there is one after the start.
    last_switch: float | None
    # Times after it, and by what share of their greatest difference the two sets of equations differ from then on.
    times: Array
    left: Array

    @property
    def is_exact(self) -> bool:
        """Whether these are the very equations from the last switch on."""
        return not self.left.any()

    def faded_to(self, share: float) -> float | None:
        """From when the difference stays below `share`."""
        return float(self.times[np.argmax(self.left <= share)]) if self.left[-1] <= share else None


def eventual(model: Model, span: Interval) -> Eventual | None:
    """None if no part of the forcing passes. The parts are guessed from their form, and what is left is measured."""
    smooth = model.without_impulses()
    rewriter = _Rewriter(model)
    rates = tuple(rewriter.in_the_end(rate.expanded()) for rate in smooth.rates)
    if not rewriter.passing and not model.jumps:
        return None
    begin, duration = span[0], span[1] - span[0]
    passing = replace(smooth, rates=tuple(rewriter.passing))
    # The search of the span alone is finer.
    horizons = (span, (begin, begin + _SPANS_AHEAD * duration))
    switches = [*(time for horizon in horizons for time in switch_times(passing, horizon)), *model.jumps]
    last = max((time for time in switches if time >= begin), default=None)
    if last is not None and last > begin + _SPANS_AHEAD * duration:
        return None
    remaining = replace(smooth, rates=rates, equations=())
    times = (begin if last is None else last) + duration * _LATER
    state = Field(smooth).generic_state
    gaps = np.abs(Field(smooth).grid(times, *state) - Field(remaining).grid(times, *state)).max(axis=0)
    if not np.isfinite(gaps).all():
        return None
    return Eventual(remaining, last, times, np.maximum.accumulate(gaps[::-1])[::-1] / (gaps.max() or 1))


class _Rewriter:
    def __init__(self, model: Model) -> None:
        self.model = model
        # The expressions in time that have been replaced by their limits.
        self.passing: list[Node] = []

    def in_the_end(self, node: Node) -> Node:
        if self.model.time not in node.names():
            return node
        if (limit := self._limit(node)) is not None:
            self.passing.append(node)
            if node.is_condition:
                return _TRUE if limit else _FALSE
            return number(limit)
        if self._vanishes(node):
            return ZERO
        return self._simplified(Node(node.op, tuple(map(self.in_the_end, node.args)), node.text))

    def _vanishes(self, node: Node) -> bool:
        """Whether the plain factors of a product do so together, as in t*exp(-t)*y or sin(t)/t."""
        factors = factors_of(node)
        if node.op == "div":
            factors = [*factors_of(node.args[0]), Node("div", (ONE, node.args[1]))]
        plain = product([factor for factor in factors if self._is_plain(factor)])
        vanishes = self.model.time in plain.names() and self._limit(plain) == 0
        if vanishes:
            self.passing.append(plain)
        return vanishes

    def _is_plain(self, node: Node) -> bool:
        """Whether it depends on the time at most, and does not recur."""
        recurs = any(part.text in _RECURRING and self.model.time in part.names() for part in node.walk() if part.args)
        return not recurs and not set(self.model.variables).intersection(node.names())

    def _limit(self, node: Node) -> float | None:
        if not self._is_plain(node):
            return None
        late, later = on_arrays([node], [self.model.time], self.model.values)(_VERY_LATE)[0]
        if not np.isfinite(late + later):
            return None
        if abs(later) <= _VANISHING * abs(late):
            return 0.0
        return float(later) if abs(later - late) <= _SAME_VALUE * abs(later) else None

    def _simplified(self, node: Node) -> Node:
        """Without the parts that a settled condition or a vanished factor has switched off."""
        is_off = [arg in (ZERO, _FALSE) for arg in node.args]
        if (node.op == "mul" and any(is_off)) or (node.op in ("div", "neg") and is_off[0]):
            return ZERO
        if node.op == "and" and any(is_off):
            return _FALSE
        if node.op == "or" and _TRUE in node.args:
            return _TRUE
        if node.op != "cases":
            return node
        kept: list[Node] = []
        otherwise = node.args[-1]
        for condition, value in zip(node.args[:-1:2], node.args[1::2], strict=True):
            if condition == _TRUE:
                otherwise = value
                break
            if condition != _FALSE:
                kept += [condition, value]
        return Node("cases", (*kept, otherwise)) if kept else otherwise
