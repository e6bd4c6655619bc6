"""The times at which a model's formula changes, so that no solver steps over one."""

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.mathematics.field import on_arrays
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

_MOST = 2000


def _indicators(node: Node) -> list[Node]:
    """Expressions that are constant except where `node` switches."""

    def order(left: Node, right: Node) -> Node:
        return Node("compare", (left, right), ">")

    if node.op == "compare":
        return [node]
    if node.op != "call":
        return []
    if node.text in ("abs", "sign"):
        return [order(node.args[0], number(0))]
    if node.text in ("min", "max"):
        return [order(a, b) for index, a in enumerate(node.args) for b in node.args[:index]]
    if node.text == "mod":
        return [Node("call", (Node("div", node.args),), "floor")]
    return [node] if node.text == "floor" else []


def switch_times(model: Model, span: Interval) -> list[float]:
    nodes = {found for rate in model.rates for node in rate.expanded().walk() for found in _indicators(node)}
    timed = [node for node in nodes if model.time in node.names() and not set(node.names()) & set(model.variables)]
    grid = np.linspace(*span, 100_001 if timed else 2)
    found: set[float] = set()
    for node in timed:
        indicator = on_arrays([node], [model.time], model.values)
        changes = np.flatnonzero(np.diff(np.nan_to_num(indicator(grid)[0])))
        if len(changes) > _MOST:
            raise InputError(f"The equations switch more than {_MOST:,} times in this span.", "Shorten the span.")
        low, high = grid[changes], grid[changes + 1]
        before = indicator(low)[0]
        for _ in range(50):
            middle = (low + high) / 2
            same = indicator(middle)[0] == before
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        found |= {float(f"{time:.15g}") for time in high}
    gap = 1e-12 * max(map(abs, span))
    times = sorted(time for time in found if span[0] + gap < time < span[1] - gap)
    return [time for time, previous in zip(times, [span[0], *times], strict=False) if time - previous > gap]
