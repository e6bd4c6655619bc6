"""What a closed_form task may set."""

from typing import Annotated, get_args

from pydantic import BeforeValidator

from report_builder.core import numbers
from report_builder.core.errors import suggest
from report_builder.core.records import Record
from report_builder.kinds.closed_form.as_typed import has_forcing_to_move, is_piecewise
from report_builder.kinds.closed_form.powers import Restriction, refuse_powers_of_negatives, restrictions_of
from report_builder.kinds.shared.settings import Starts, expression
from report_builder.mathematics.textbook.names import OTHER_NAMES, MethodName
from report_builder.mathematics.textbook.problem import Problem, starting_from
from report_builder.model.conditions import Condition
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import ONE, Node
from report_builder.model.system import Model
from report_builder.project.condition_reader import read_conditions
from report_builder.project.fields import Invalid, Several, Span, Text, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

_MOST_TERMS = 20


def _method(typed: object) -> object:
    spelt = "_".join(str(typed).lower().replace("-", " ").replace("–", " ").split())
    name = OTHER_NAMES.get(spelt, spelt)
    if name not in get_args(MethodName):
        raise Invalid(f"There is no method '{typed}'.", suggest(spelt, get_args(MethodName), "methods"))
    return name


class Given(Record):
    """The conditions and the known solution, as they were typed, and what the wording takes from the equations."""

    conditions: list[Condition]
    known: Node | None
    restrictions: list[Restriction]
    is_piecewise: bool
    has_forcing_to_move: bool


class Settings(TaskSettings):
    conditions: Several[object] = about("Initial or boundary conditions, such as y(0) = 1 and y'(0) = 0.", [])
    starts: Starts = about("Starting states for particular solutions.", [])
    span: Span = about("The interval to draw; starts apply at its beginning.", (0.0, 10.0))
    method: Annotated[MethodName, BeforeValidator(_method)] | None = about("The method to ask for.", None)
    known: Text = about("One solution of the homogeneous equation, for reduction of order.", "")
    terms: int = about("How many terms of a power series to give.", 6, ge=2, le=_MOST_TERMS)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Given:
        (described,) = described_models
        conditions = read_conditions(self.conditions, described)
        if conditions and self.starts:
            raise Invalid("The task has both conditions and starts.", "Keep one of the two.", "conditions")
        needed = len(described.model.variables)
        if conditions and len(conditions) != needed:
            constants, given = _counted(needed, "constant"), _counted(len(conditions), "condition")
            cause = f"The general solution has {constants}, and the task gives {given}."
            raise Invalid(cause, "Give one condition for each constant, or none.", "conditions")
        initial = initial_values(list(conditions), described.model)
        if initial:
            refuse_powers_of_negatives(described.model, *initial)
        if initial and "span" in self.model_fields_set and evaluate(initial[0]) >= self.span[1]:
            cause = "The figure follows the solution from its conditions onward, and the span has ended by then."
            raise Invalid(cause, "End the span later, or leave it out.", "span")
        known = expression(self.known, described, "known") if self.known else None
        return Given(
            conditions=list(conditions),
            known=known,
            restrictions=restrictions_of(described.model),
            is_piecewise=is_piecewise(described.model),
            has_forcing_to_move=has_forcing_to_move(described.model),
        )


def initial_values(conditions: list[Condition], model: Model) -> tuple[Node, dict[str, Node]] | None:
    """The time and the state, with the values put in, if the conditions give each variable at one time."""
    values = dict(model.parameters)
    terms = [term for condition in conditions for term in condition.terms]
    if sorted(term.variable for term in terms) != sorted(model.variables) or len(terms) != len(conditions):
        return None
    if len({evaluate(term.at, model.values) for term in terms}) != 1:
        return None
    state = {}
    for term, condition in zip(terms, conditions, strict=True):
        value = condition.value if term.coefficient == ONE else Node("div", (condition.value, term.coefficient))
        state[term.variable] = value.replace(values)
    return terms[0].at.replace(values), {variable: state[variable] for variable in model.variables}


def _counted(count: int, noun: str) -> str:
    return f"{numbers.word(count)} {noun}{'' if count == 1 else 's'}"


ClosedFormTask = Task[Settings, Given]


def problem_of(task: ClosedFormTask) -> Problem:
    given = task.prepared
    if given.conditions or not task.exact.span:
        cases = [tuple(given.conditions)]
    else:
        cases = [starting_from(task.exact.span[0], start) for start in task.exact.starts]
    return Problem(task.model, tuple(cases), task.settings.method, given.known, task.settings.terms)


def has_formula_in_starts(task: ClosedFormTask) -> bool:
    """Whether the solution is also given in terms of its starting values, as x0 e^(rt) is.

    That suits a task with starts, or a model given by its rates. An exercise such as x y' = y asks for C1 instead.
    """
    model, settings = task.model, task.settings
    if list(model.orders.values()) not in ([1], [1, 1]) or task.prepared.conditions or settings.method:
        return False
    return bool(settings.starts) or model.is_given_by_rates
