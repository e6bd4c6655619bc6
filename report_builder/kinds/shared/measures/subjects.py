"""The curves on which a measure can be seen, and the levels that they are compared with."""

import math
from collections.abc import Iterable

from report_builder.core import limits
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure, comparisons
from report_builder.model.system import Model


def subjects(measure: Measure, model: Model) -> list[Node]:
    """The curves that show the measure. The first carries its marks."""
    if not measure.is_in_time:
        return [measure.subject]
    sides = [side for pair in _sides(measure, model) for side in pair if _moves(side, model)]
    return list(dict.fromkeys(sides)) or [Node("name", text=model.variables[0])]


def _moves(node: Node, model: Model) -> bool:
    """Whether it is worth a curve: neither a constant nor the time itself."""
    return bool(set(node.expanded().names()) - set(model.values)) and node != Node("name", text=model.time)


def _sides(measure: Measure, model: Model) -> list[tuple[Node, Node]]:
    """Each comparison with a changing side first. |y| = a is shown as y = a and y = -a."""
    typed = [(measure.subject, measure.level)] if measure.level else [one.args for one in comparisons(measure.subject)]
    pairs = []
    for left, right in typed:
        side, level = (left, right) if _moves(left, model) else (right, left)
        if side.op == "call" and side.text == "abs" and not _moves(level, model):
            pairs += [(side.args[0], level), (side.args[0], Node("neg", (level,)))]
        else:
            pairs.append((side, level))
    return pairs


def levels_of(measure: Measure, model: Model) -> list[float]:
    carrier = subjects(measure, model)[0]
    levels = [level.expanded() for side, level in _sides(measure, model) if side == carrier]
    values = [evaluate(level, model.values) for level in levels if set(level.names()) <= set(model.values)]
    return [value for value in values if math.isfinite(value)]


def shown_curves(model: Model, asked: list[Node], measures: Iterable[Measure]) -> list[Node]:
    """Those that were asked for, and then whatever else is measured."""
    measured = [node for measure in measures for node in subjects(measure, model)]
    return list(dict.fromkeys([*asked, *measured]))[: limits.VARIABLES]
