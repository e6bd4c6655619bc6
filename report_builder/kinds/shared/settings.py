"""Settings that several kinds share, and the reasons for which a task is refused."""

from typing import Annotated, Any, cast

from pydantic import BeforeValidator, Field, ValidationInfo, WithJsonSchema

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.core.records import Interval, State
from report_builder.model.expressions.evaluate import check_constants
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tree import Node
from report_builder.project.amounts import Amount, read_amounts, read_start
from report_builder.project.fields import Invalid, Span, declared, listed
from report_builder.project.models import DescribedModel


def _described(info: ValidationInfo) -> DescribedModel:
    return cast(tuple[DescribedModel, ...], info.context)[0]


def _state(amounts: dict[str, Amount]) -> State:
    return {variable: amount.value for variable, amount in amounts.items()}


def _start(value: object, info: ValidationInfo) -> State:
    return _state(read_start(value, _described(info)))


def _levels(value: object, info: ValidationInfo) -> object:
    if not isinstance(value, dict):
        return value
    return _state(read_amounts(value, _described(info)))


def _region(value: Any, info: ValidationInfo) -> Any:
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


def expression(text: str, described: DescribedModel, key: str) -> Node:
    """A setting written in the model's own names."""
    model = described.model
    definitions = {
        node.text: Definition(tuple(arg.text for arg in node.args[1:]), node.args[0], True)
        for node in model.definitions
    }
    try:
        node = parse(text, model.values, variables=model.variables, time=model.time, definitions=definitions)
        check_constants([node], model.values)
    except InputError as error:
        raise Invalid(error.cause, error.remedy, key) from None
    return node


def require_autonomous(described: DescribedModel, what: str) -> None:
    if not described.model.autonomous:
        instead = "simulate or direction_field" if len(described.model.variables) == 1 else "simulate"
        raise Invalid(
            f"The model '{described.name}' depends on {described.model.time}, "
            f"so it is not autonomous and has no {what}.",
            f"Use kind: {instead} to follow its solutions in time.",
            "kind",
        )


def require_variables(described: DescribedModel, count: int, what: str) -> None:
    size = len(described.model.variables)
    if size != count:
        instead = {1: "direction_field, or equilibria for the phase line", 2: "phase_portrait"}.get(size, "simulate")
        raise Invalid(
            f"{what} needs {('one variable', 'two variables')[count - 1]}, "
            f"and the model '{described.name}' has {size}.",
            f"Use kind: {instead}.",
            "kind",
        )


def require_starts(starts: list[State]) -> None:
    if not starts:
        raise Invalid("The list of starts is empty.", "Give at least one.", "starts")


def limit_steps(span: Interval, steps: list[float], runs: int, key: str) -> None:
    total = runs * sum((span[1] - span[0]) / step for step in steps)
    if total > limits.STEPS * (1 + 1e-9):
        cause = f"This takes {total:,.7g} steps, past the limit of {limits.STEPS:,} for one task."
        raise Invalid(cause, "Use a larger step or a shorter span.", key)
