"""`vary: {c: [1, 4]}`: the sets of values for which a task is run."""

import math
from dataclasses import replace
from itertools import product

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.core.records import Record, State
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, constant, declared


class Variation(Record):
    """Each varied parameter with its values as they were typed. Several parameters are crossed."""

    choices: dict[str, list[Node]] = {}

    @property
    def members(self) -> list[dict[str, Node]]:
        """Every combination, with the last parameter changing fastest. If nothing is varied, there is one."""
        return [dict(zip(self.choices, values, strict=True)) for values in product(*self.choices.values())]

    def models(self, model: Model) -> list[Model]:
        return [_with(model, member) for member in self.members]

    def typed(self, parameters: State) -> dict[str, Node]:
        """A run's parameters, with 1/3 and pi as they were typed."""
        return {
            name: next(node for node in self.choices[name] if evaluate(node) == value)
            for name, value in parameters.items()
        }

    def model_for(self, model: Model, parameters: State) -> Model:
        return _with(model, self.typed(parameters))


def _with(model: Model, values: dict[str, Node]) -> Model:
    return replace(model, parameters=tuple((dict(model.parameters) | values).items())) if values else model


def read_variation(typed: dict[str, list[str]], model: Model, starts: int) -> Variation:
    choices: dict[str, list[Node]] = {}
    for key, texts in typed.items():
        name = declared(key, model.values, "model's parameters", "vary", key)
        if name in choices:
            raise Invalid(f"{name} is given twice.", "Delete one of the two.", "vary", key)
        choices[name] = _values(key, texts)
    count = starts * math.prod(map(len, choices.values()))
    if choices and count > limits.CURVES:
        cause = f"Every start with every combination of values makes {count:,} runs, past the limit of {limits.CURVES}."
        raise Invalid(cause, "Give fewer, or use kind: sweep to plot a measure against a parameter.", "vary")
    variation = Variation(choices=choices)
    for member in variation.members:
        _check_values(model, member)
    return variation


def _values(key: str, texts: list[str]) -> list[Node]:
    if not texts:
        raise Invalid(f"The list of values for {key} is empty.", "Give at least one.", "vary", key)
    values = list(map(constant, texts))
    if len(set(map(evaluate, values))) < len(values):
        raise Invalid(f"A value of {key} is given twice.", "Delete one of the two.", "vary", key)
    return values


def _check_values(model: Model, member: dict[str, Node]) -> None:
    try:
        _with(model, member).check_values()
    except InputError as error:
        values = " and ".join(f"{name} = {evaluate(value):g}" for name, value in member.items())
        raise Invalid(f"For {values}: {error.cause}", error.remedy, "vary") from None
