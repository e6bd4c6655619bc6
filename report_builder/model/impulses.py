"""Terms such as 3 delta(t - 1) in a rate, each of which makes its variable jump."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from report_builder.core.errors import InputError
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.tree import ZERO, Node, number
from report_builder.model.linear_terms import NotLinear, collect, difference, labelled, quotient

# No author can type this name.
_LABEL = "?"
# A factor is tried this far to each side of its impulse, as a share of the time, and may change by the second share.
_BESIDE = 1e-12
_CONTINUOUS = 1e-4


class Impulse(NamedTuple):
    time: float
    jump: float


def has_impulses(node: Node) -> bool:
    return any(part.is_impulse for part in node.walk())


def split_impulses(rate: Node) -> tuple[Node, list[tuple[Node, Node]]]:
    """The rate between its impulses, and the factor and the argument of each delta."""
    if not has_impulses(rate):
        return rate, []
    rest = rate.expanded()
    terms = []
    for delta in dict.fromkeys(node for node in rest.walk() if node.is_impulse):
        try:
            linear = collect(labelled(rest, {delta: _LABEL}), _LABEL)
        except NotLinear:
            raise _not_a_term() from None
        factor = difference(linear.coefficients, [])
        if has_impulses(factor):
            raise _not_a_term()
        terms.append((factor, delta.args[0]))
        rest = difference(linear.others, [])
    return rest, terms


def _not_a_term() -> InputError:
    return InputError(
        "An impulse has no meaning in a power, a divisor, a function, a case or a product with another.",
        "Add it to the equation as a term of its own, such as 3*delta(t - 1).",
    )


def impulses_of(rate: Node, time: str, values: Mapping[str, float]) -> list[Impulse]:
    """Raises InputError for an impulse that does not say when, or how far, its variable jumps."""
    found = []
    for factor, argument in split_impulses(rate)[1]:
        if state := sorted({*factor.names(), *argument.names()} - {time, *values}):
            cause = f"The size and the time of an impulse cannot depend on {state[0]}."
            raise InputError(cause, f"Write them in numbers, parameters and {time}.")
        moment, slope = _zero_and_slope(argument, time, values)
        found.append(Impulse(moment, _size(factor, time, moment, values) / abs(slope)))
    return found


def jump_formulas(rate: Node, time: str, values: Mapping[str, float]) -> list[tuple[float, Node]]:
    """The time of each impulse, and its jump in terms of the parameters."""
    found = []
    for factor, argument in split_impulses(rate)[1]:
        moment, slope = _zero_and_slope(argument, time, values)
        size = factor.replace({time: number(moment)})
        found.append((moment, size if abs(slope) == 1 else quotient(size, number(abs(slope)))))
    return found


def lettered_impulses(rate: Node, time: str) -> list[tuple[Node, Node]]:
    """The time of each impulse and its jump, both in terms of the parameters."""
    found = []
    for factor, argument in split_impulses(rate)[1]:
        at_zero, at_one = (with_values(argument, {time: number(moment)}) for moment in (0, 1))
        slope = Node("add", (at_one, Node("neg", (at_zero,))))
        moment = Node("neg", (quotient(at_zero, slope),))
        found.append((moment, quotient(factor.replace({time: moment}), Node("call", (slope,), "abs"))))
    return found


def _zero_and_slope(argument: Node, time: str, values: Mapping[str, float]) -> tuple[float, float]:
    try:
        line = collect(argument, time)
    except NotLinear:
        line = collect(ZERO, time)
    slope = evaluate(difference(line.coefficients, []), values)
    if not slope:
        raise InputError(f"The argument of delta is not linear in {time}.", f"Write each impulse as delta({time} - a).")
    return evaluate(difference([], line.others), values) / slope, slope


def _size(factor: Node, time: str, moment: float, values: Mapping[str, float]) -> float:
    gap = _BESIDE * (abs(moment) or 1)
    size, *beside = (evaluate(factor, {**values, time: at}) for at in (moment, moment - gap, moment + gap))
    if not math.isfinite(size) or any(abs(other - size) > _CONTINUOUS * max(abs(size), 1) for other in beside):
        cause = f"The factor of the impulse at {time} = {moment:g} jumps there, or has no value."
        raise InputError(cause, "Write the size of the impulse as a number.")
    return size
