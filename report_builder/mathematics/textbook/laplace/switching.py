"""An expression that switches at fixed times, as the formulas that it has between them."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.mathematics.textbook.laplace.shapes import line_of
from report_builder.mathematics.textbook.polynomial.factors import sign_of


class Stretch(NamedTuple):
    """`formula` holds from `start` until the next stretch. The first of all has None for its start."""

    start: Expr | None
    formula: Expr


def stretches(expr: Expr, time: Expr, low: Expr | None = None, high: Expr | None = None) -> list[Stretch]:
    """NotElementary is raised if a switch depends on anything but a straight line in time."""
    switches = (part for part in sp.preorder_traversal(expr) if isinstance(part, Switch))
    switch = next((each for each in switches if not each.args[0].has(Switch)), None)
    if switch is None:
        return [Stretch(low, expr)]
    test, above, at, below = switch.args
    slope, offset = line_of(test, time)
    if slope == 0:
        side = sign_of(offset)
    else:
        edge = sp.expand(-offset / slope)
        is_past = low is not None and not is_before(low, edge)
        if not is_past and (high is None or is_before(edge, high)):
            return stretches(expr, time, low, edge) + stretches(expr, time, edge, high)
        side = sign_of(slope) if is_past else -sign_of(slope)
    branch = {1: above, 0: at, -1: below}[side]
    return stretches(expr.xreplace({switch: branch}), time, low, high)


def is_before(first: Expr, second: Expr) -> bool:
    return sign_of(second - first) > 0


def step(argument: Expr) -> Expr:
    return Switch(argument, 1, 1, 0)
