"""Numbers to grade, where a solution has a formula and no run."""

import math
from collections.abc import Iterator

from report_builder.core import numbers
from report_builder.kinds.shared.findings import Answer
from report_builder.mathematics.textbook.findings import Particular, Validity
from report_builder.model.conditions import Condition
from report_builder.model.expressions.evaluate import evaluate, nearest_double
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# How far past the conditions a value is asked for: the first inside the interval whose size can be typed.
_STEPS = (1, 0.5, 0.25, 0.1, 0.05, 0.01, -1, -0.5, -0.1)
_SIZES = (1e-3, 1e6)
# A place is kept this share of its step clear of an end of the interval.
_CLEARANCE = 0.1


def values_to_grade(model: Model, conditions: list[Condition], particular: Particular) -> list[Answer]:
    """Each unknown at a tidy place."""
    if particular.count != "one" or not particular.formulas:
        return []
    given = [evaluate(term.at, model.values) for condition in conditions for term in condition.terms]
    # A value from before the last step or impulse would not test the part of the problem that is new.
    is_initial = len(set(given)) == 1
    after = max([*given, *_switches(particular, model.time)]) if is_initial else min(given)
    places = _places(after, given, particular.validity)
    choices = [(place, _values_at(model, particular, place)) for place in places]
    usable = [(place, values) for place, values in choices if all(map(math.isfinite, values.values()))]
    typable = [
        (place, values) for place, values in usable if all(_SIZES[0] <= abs(x) <= _SIZES[1] for x in values.values())
    ]
    return [
        Answer(
            name=f"value of {unknown}",
            ask=rf"\({model.symbols[unknown]}({numbers.tex(place, 6)})\)",
            value=value,
            place={model.time: place},
        )
        for place, values in (typable or usable)[:1]
        for unknown, value in values.items()
    ]


def _switches(particular: Particular, time: str) -> Iterator[float]:
    """Where the unit steps of the solution are."""
    for part in (part for formula in particular.formulas.values() for part in formula.walk()):
        if part.op == "compare":
            gap = Node("add", (part.args[0], Node("neg", (part.args[1],))))
            at_zero, at_one = (evaluate(gap, {time: place}) for place in (0, 1))
            if at_zero != at_one:
                yield at_zero / (at_zero - at_one)


def _places(after: float, given: list[float], validity: Validity | None) -> list[float]:
    """Multiples of each step. Without an interval, the solution is known only from the conditions onward."""
    first = min(given)
    low = first if validity is None else -math.inf if validity.low is None else nearest_double(validity.low)
    high = math.inf if validity is None or validity.high is None else nearest_double(validity.high)
    places = []
    for step in _STEPS:
        place = round((round(after / step) + 1) * step, 2)
        margin = _CLEARANCE * abs(step)
        is_between = len(set(given)) == 1 or first < place < max(given)
        if low + margin < place < high - margin and is_between and place not in given:
            places.append(place)
    return places


def _values_at(model: Model, particular: Particular, place: float) -> dict[str, float]:
    return {unknown: evaluate(formula, {model.time: place}) for unknown, formula in particular.formulas.items()}
