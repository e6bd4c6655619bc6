"""Settings that several kinds share, and the reasons for which a task is refused."""

from typing import Annotated, Any, cast

from pydantic import BeforeValidator, Field, ValidationInfo, WithJsonSchema

from report_builder.core import limits, numbers
from report_builder.core.records import Interval, State
from report_builder.model.expressions.evaluate import check_constants
from report_builder.model.expressions.tree import Node
from report_builder.model.impulses import has_impulses
from report_builder.model.own_names import parse_in
from report_builder.project.advice import NotAutonomous, WrongSize
from report_builder.project.amounts import Amount, read_amounts, read_start
from report_builder.project.fields import Invalid, Span, declared, invalid_at, listed
from report_builder.project.models import DescribedModel

# A span divided by its step can round to just above a whole number; a task exactly at the limit must still pass.
_COUNT_ROUNDING = 1e-9


def _described(info: ValidationInfo) -> DescribedModel:
    """The task's first model. The loader passes a task's models as the context of its validation."""
    return cast(tuple[DescribedModel, ...], info.context)[0]


def _state(amounts: dict[str, Amount]) -> State:
    return {variable: amount.value for variable, amount in amounts.items()}


def _start(value: object, info: ValidationInfo) -> State:
    return _state(read_start(value, _described(info)))


def _levels(value: object, info: ValidationInfo) -> object:
    if not isinstance(value, dict):
        return value
    return _state(read_amounts(value, _described(info)))


def _region(value: object, info: ValidationInfo) -> object:
    """An interval for each variable that is named. A bare interval applies to them all."""
    variables = _described(info).model.variables
    if isinstance(value, list):
        return dict.fromkeys(variables, value)
    if not isinstance(value, dict):
        return value
    return {declared(key, variables, "model's variables", key): bounds for key, bounds in value.items()}


Start = Annotated[State, BeforeValidator(_start), WithJsonSchema({"type": ["object", "array", "number", "string"]})]
Starts = Annotated[list[Start], Field(max_length=limits.STARTS), BeforeValidator(listed, json_schema_input_type=Any)]
Levels = Annotated[State, BeforeValidator(_levels), WithJsonSchema({"type": "object"})]
Bounds = Annotated[dict[str, Span], BeforeValidator(_region, json_schema_input_type=dict[str, Span] | Span)]


def expression(text: str, described: DescribedModel, key: str, varying: str = "") -> Node:
    """A setting written in the model's own names. It need have no value at that of the parameter `varying`."""
    model = described.model
    with invalid_at(key):
        node = parse_in(model, text)
        check_constants([node], {name: value for name, value in model.values.items() if name != varying})
    if has_impulses(node):
        raise Invalid("An impulse has no value to show.", "Use delta only in the equations.", key)
    return node


def require_autonomous(described: DescribedModel, what: str) -> None:
    model = described.model
    if not model.autonomous:
        cause = f"The model '{described.name}' depends on {model.time}, so it is not autonomous and has no {what}."
        raise NotAutonomous(cause, len(model.variables))


def require_variables(described: DescribedModel, count: int, what: str) -> None:
    size = len(described.model.variables)
    if size != count:
        noun = "variable" if count == 1 else "variables"
        cause = f"{what} needs {numbers.word(count)} {noun}, and the model '{described.name}' has {size}."
        raise WrongSize(cause, size)


def require_starts(starts: list[State]) -> None:
    if not starts:
        raise Invalid("The list of starts is empty.", "Give at least one.", "starts")


def limit_steps(span: Interval, steps: list[float], runs: int, key: str) -> None:
    begin, end = span
    total = runs * sum((end - begin) / step for step in steps)
    if total > limits.STEPS * (1 + _COUNT_ROUNDING):
        cause = f"This takes {total:,.7g} steps, past the limit of {limits.STEPS:,} for one task."
        raise Invalid(cause, "Use a larger step or a shorter span.", key)
