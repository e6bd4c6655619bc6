"""An exercise as a textbook prints it, with numbers in place of its parameters."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from report_builder.core.records import Record
from report_builder.document.templating.given import WithConditions
from report_builder.model.conditions import Condition, ConditionTerm
from report_builder.model.equations import Equation
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.tree import Node
from report_builder.project.tasks import AnyTask

Fill = Callable[[Node], Node]


def in_numbers(task: AnyTask) -> AnyTask:
    """For printing alone. Only a kind that takes conditions is worked with the values put in."""
    prepared, model = task.prepared, task.model
    if not (isinstance(prepared, Record) and isinstance(prepared, WithConditions)) or _needs_its_letters(task):
        return task
    fill = partial(with_values, values=dict(model.parameters))
    formulas = {name: fill(value) for name, value in prepared if isinstance(value, Node)}
    conditions = [_condition(condition, fill) for condition in prepared.conditions]
    equations = tuple(_equation(equation, fill) for equation in model.equations)
    return replace(
        task,
        described_models=(replace(task.described, model=replace(model.in_numbers(), equations=equations)),),
        prepared=prepared.model_copy(update={**formulas, "conditions": conditions}),
    )


def _needs_its_letters(task: AnyTask) -> bool:
    """Whether the text explains them, or the starts or the working may use them."""
    model = task.model
    is_law = len(model.variables) == 1 and model.autonomous
    has_words = task.described.meanings or task.described.borrowed
    return bool(has_words or model.definitions or task.exact.starts or model.is_given_by_rates or is_law)


def _equation(equation: Equation, fill: Fill) -> Equation:
    written = equation.written.changed(fill) if equation.written else None
    return replace(equation, left=fill(equation.left), right=fill(equation.right), written=written)


def _condition(condition: Condition, fill: Fill) -> Condition:
    terms = [
        ConditionTerm(coefficient=fill(term.coefficient), variable=term.variable, at=fill(term.at))
        for term in condition.terms
    ]
    return Condition(terms=terms, value=fill(condition.value))
