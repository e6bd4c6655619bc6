"""A task's `conditions`: as they are typed, or as the start of a kind that follows a solution."""

from collections.abc import Sequence
from typing import Any

from report_builder.model.condition_parser import parse_conditions
from report_builder.model.conditions import Condition
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.linear_terms import quotient
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, Section, constant, invalid_at, listed
from report_builder.project.models import DescribedModel

_KEY = "conditions"
_START_KEYS = ("starts", "start")
_MOST_TEXTS = 50


def read_conditions(texts: Sequence[object] | str, described: DescribedModel) -> tuple[Condition, ...]:
    """Raises Invalid at the task's key `conditions`. How many conditions are needed is for the caller to say."""
    if len(listed(texts)) > _MOST_TEXTS:
        raise Invalid(f"There are over {_MOST_TEXTS} conditions.", "Give one for each constant.", _KEY)
    found: list[Condition] = []
    for index, text in enumerate(listed(texts)):
        if not isinstance(text, str):
            example = f"{described.model.variables[0]}(0) = 1"
            raise Invalid("A condition is an equation.", f"Write one such as {example}.", _KEY, index)
        with invalid_at(_KEY, index):
            found += parse_conditions(text, described.model)
    return tuple(found)


def start_key(settings: type[Section]) -> str | None:
    """The key for which `conditions` may stand in a kind that has no such key of its own."""
    if _KEY in settings.model_fields or "span" not in settings.model_fields:
        return None
    return next((key for key in _START_KEYS if key in settings.model_fields), None)


def with_conditions_as_start(
    data: dict[str, Any], settings: type[Section], described: DescribedModel
) -> dict[str, Any]:
    """A task's keys, with `conditions` turned into the start that they give."""
    key = start_key(settings)
    if key is None or _KEY not in data:
        return data
    others = {name: value for name, value in data.items() if name != _KEY}
    if data[_KEY] in (None, []):
        return others
    if data.get(key) is not None:
        raise Invalid(f"The task has both {key} and conditions.", "Keep one of the two.", _KEY)

    point, start = _initial_values(read_conditions(data[_KEY], described), described.model)
    _check_beginning(data.get("span"), point, settings, described.model)
    return others | {key: [start] if key == "starts" else start}


def _initial_values(conditions: Sequence[Condition], model: Model) -> tuple[float, dict[str, Node]]:
    """The one point of the conditions, and the value of each variable there."""
    points = {evaluate(term.at, model.values) for condition in conditions for term in condition.terms}
    if len(points) > 1:
        remedy = "Give them all at one point, or use kind: closed_form for a boundary problem."
        raise Invalid("This kind follows a solution from one point, and the conditions have several.", remedy, _KEY)
    (point,) = points

    start = {}
    for condition in conditions:
        term, *others = condition.terms
        if others:
            raise Invalid("This kind needs the value of each variable by itself.", _example(model, point), _KEY)
        if term.variable in start:
            raise Invalid(f"{term.variable} is given twice.", "Delete one of the two.", _KEY)
        start[term.variable] = quotient(condition.value, term.coefficient)
    for variable in model.variables:
        if variable not in start:
            raise Invalid(f"The conditions give no value for {variable}.", _example(model, point), _KEY)
    return point, start


def _example(model: Model, point: float) -> str:
    conditions = ", ".join(f"{variable}({point:g}) = 1" for variable in model.variables)
    return f"Write conditions: [{conditions}]."


def _check_beginning(span: object, point: float, settings: type[Section], model: Model) -> None:
    """A span that is missing or malformed is left for validation to refuse."""
    if span is None:
        span = settings.model_fields["span"].default
    if not isinstance(span, list | tuple) or len(span) != 2:
        return
    try:
        begin = evaluate(constant(span[0]))
    except Invalid:
        return
    if begin != point:
        cause = f"The conditions hold at {model.time} = {point:g}, but the span begins at {begin:g}."
        raise Invalid(cause, "Give a span that begins at the point of the conditions.", "span")
