"""The edge of a root's domain, such as y = sqrt(2) for sqrt(2 - y^2), which no double need lie on."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from report_builder.mathematics.field import Array, Field, Rates
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import ZERO, Node
from report_builder.model.system import Model

# A level is within this share of the edge that it was rounded from.
_ROUNDING = 1e-15
# The trial values of a multistep method overshoot an edge by up to this share.
_OVERSHOOT = 1e-7
_MODELS_KEPT = 32


def is_at_rest(field: Field, times: ArrayLike, state: Array) -> bool:
    """Whether every rate is zero at each of `times`, at `state` or at the edge that it was rounded from."""
    floored = _floored_field(field.model)
    if floored is None:
        return not field.grid(times, *state).any()
    has_value = any(np.isfinite(field.grid(times, *near)).all() for near in _around(state, _ROUNDING))
    return has_value and any(not floored.grid(times, *near).any() for near in _around(state, _ROUNDING))


def up_to_edges(field: Field, rates: Rates) -> Rates:
    """With zero just past an edge for a rate that dies away there, or a solver would stall a rounding short of it."""
    floored = _floored_field(field.model)
    if floored is None:
        return rates

    def extended(time: float, state: Array) -> ArrayLike:
        values = rates(time, state)
        if not any(map(math.isnan, np.asarray(values).tolist())):
            return values
        is_just_past = any(np.isfinite(rates(time, near)).all() for near in _around(state, _OVERSHOOT)[1:])
        past = np.array(floored(time, state))
        return past if is_just_past and not past[np.isnan(values)].any() else values

    return extended


def _around(state: Array, share: float) -> list[Array]:
    """The state itself, and then with each variable moved by `share` to either side."""
    return [state, *(state + side * shift for shift in np.diag(share * state) for side in (-1, 1))]


@lru_cache(maxsize=_MODELS_KEPT)
def _floored_field(model: Model) -> Field | None:
    """The rates with zero for whatever is negative under a root with a fixed edge. None if there is no such root."""

    def floored(node: Node) -> Node:
        parts = tuple(map(floored, node.args))
        if _is_root(node, model) and _has_fixed_edge(node.args[0], model):
            parts = (Node("call", (parts[0], ZERO), "max"), *parts[1:])
        return Node(node.op, parts, node.text)

    rates = tuple(rate.expanded() for rate in model.rates)
    extended = tuple(map(floored, rates))
    return None if extended == rates else Field(replace(model, rates=extended))


def _has_fixed_edge(inside: Node, model: Model) -> bool:
    """An edge that moves, as that of sqrt(t - y) does, is no place of rest: a solution may cease on it."""
    changing = set(inside.names()) & {model.time, *model.variables}
    if len(changing) > 1 and inside.op in ("mul", "div", "neg"):
        in_state = [part for part in inside.args if set(part.names()) & set(model.variables)]
        return all(_has_fixed_edge(part, model) for part in in_state)
    return len(changing) == 1 and model.time not in changing


def _is_root(node: Node, model: Model) -> bool:
    if node.op != "pow":
        return node.op == "call" and node.text == "sqrt"
    exponent = node.args[1]
    varies = set(exponent.names()) & {model.time, *model.variables}
    return bool(varies) or not float(evaluate(exponent, model.values)).is_integer()
