"""Tests of a function's graph and of its limiting forms, in far more digits than were used to find them."""

import math
from collections.abc import Mapping, Sequence

from report_builder.mathematics.precise import Real
from report_builder.model.expressions.evaluate import compiled
from report_builder.model.expressions.tree import Node

# A value computed in doubles must match to this share of the curve's size.
_MATCH = 1e-9
# Every 40th point is recomputed, starting off the round numbers, at which a mistake may not show.
_SAMPLED = slice(7, None, 40)
# A limit is tried at an extreme argument, and then at a far more extreme one.
_SMALL = (1e-15, 1e-40)
_LARGE = (1e15, 1e40)
# Between the two a gap must shrink to this share. One that closes as slowly as 1/log(x) shrinks to 15/40.
_SHRINKS = 0.7


class PreciseCurve:
    """An expression in one variable, with exact `parameters`."""

    def __init__(self, node: Node, variable: str, parameters: Mapping[str, Node]) -> None:
        self._function = compiled((node.replace(dict(parameters)),), (variable,), "precise")
        self._number = self._function.__globals__["mpf"]

    def __call__(self, x: float) -> Real:
        try:
            return self._function(self._number(x))[0]
        except ArithmeticError:
            return math.nan

    def passes_through(self, xs: Sequence[float], ys: Sequence[float]) -> bool:
        slack = _MATCH * _size(ys)
        samples = zip(xs[_SAMPLED], ys[_SAMPLED], strict=True)
        return all(abs(self(x) - y) <= slack for x, y in samples if math.isfinite(y))

    def begins_like(self, leading_term: "PreciseCurve") -> bool:
        return _closes_in([self(x) / leading_term(x) - 1 for x in _SMALL])

    def tends_to(self, limit: float, plotted: Sequence[float]) -> bool:
        """The `plotted` values give the scale where the limit is zero."""
        scale = abs(limit) or _size(plotted) or 1
        return _closes_in([(self(x) - limit) / scale for x in _LARGE])

    def reaches_half(self, limit: float, x: float) -> bool:
        return bool(abs(self(x) / limit - 0.5) < _MATCH)


def _size(values: Sequence[float]) -> float:
    return max((abs(y) for y in values if math.isfinite(y)), default=0)


def _closes_in(gaps: list[Real]) -> bool:
    nearer, nearest = map(abs, gaps)
    return bool(nearest < _MATCH or nearest < _SHRINKS * nearer)
