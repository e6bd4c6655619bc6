"""The settings of a study of fixed-step methods."""

import re
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BeforeValidator

from report_builder.core.records import Record, State
from report_builder.kinds.shared.measures.settings import Measures
from report_builder.kinds.shared.plan import Curves, Plan, read_plan
from report_builder.kinds.shared.settings import Starts, expression, limit_steps, require_starts
from report_builder.kinds.shared.variation import read_variation
from report_builder.mathematics.solutions.methods import EULER, METHODS, FixedStepMethod
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.names import canonical
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure
from report_builder.model.system import Model
from report_builder.project.fields import NUMBER_OR_TEXT, ExactNumber, Invalid, Positive, Several, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

# More curves than this cannot be told apart in one figure.
_MOST_STEP_SIZES = 12
# A time is on the grid if it is this near to a whole number of steps.
_WHOLE_STEPS = 1e-7
_PERCENTAGE = re.compile(r"^(.*?)\s*%\s*of\s+(.*)")

if TYPE_CHECKING:
    _MethodKey = str
else:
    _MethodKey = Literal[tuple(METHODS)]


def _method_key(name: object) -> str:
    """'Improved Euler', 'improved-euler' and 'Heun' all name one method."""
    spelling = re.sub("[ -]", "_", str(name).lower())
    for method in METHODS.values():
        if spelling in method.aliases:
            return method.key
    return spelling


def _method_choices() -> str:
    *others, last = METHODS
    return f"Any of {', '.join(others)} and {last}."


Method = Annotated[_MethodKey, BeforeValidator(_method_key)]


class Percentage(Record):
    """The two parts of '1% of L', as they were typed."""

    percent: str
    whole: str


class BetweenSteps(Record):
    """A measure that needs a value between two steps of this size, for these varied values."""

    measure: str
    step: float
    parameters: State


class StepPlan(Plan):
    # The error allowed, as an expression.
    tolerance: Node | None
    between_steps: list[BetweenSteps]

    @property
    def interpolated(self) -> list[str]:
        """The measures for which some run interpolates."""
        return [found.measure for found in self.between_steps]

    def interpolated_at(self, parameters: State, step: float) -> list[str]:
        return [found.measure for found in self.between_steps if (found.parameters, found.step) == (parameters, step)]


class Settings(TaskSettings):
    starts: Starts = about("The starting states.")
    span: Span = about("The time interval.")
    steps: Several[Positive] = about("The step sizes.", min_length=1, max_length=_MOST_STEP_SIZES)
    methods: Several[Method] = about(_method_choices(), [EULER.key], min_length=1, max_length=len(METHODS))
    tolerance: Annotated[str, NUMBER_OR_TEXT] = about("The error allowed: a number, or '1% of L'.", "")
    animate: int = about(
        "For two variables: animate the first run in the HTML, with a tail of this many steps.", 0, ge=0
    )
    function: str = about(
        "Name of the one-step function in the scripts.", "", pattern=r"^([A-Za-z][A-Za-z0-9_]{2,30})?$"
    )
    measure: Measures = about("What to find from the steps of each run: {top: {max: y}}.", {})
    plot: Curves = about("The curves: variables, quantities or formulas.", [])
    vary: dict[str, Several[ExactNumber]] = about("Parameters, with runs for each of their values: {c: [1, 4]}.", {})

    starts_follow_parameters = True

    @property
    def is_plain(self) -> bool:
        """Whether the usual figure and script will do."""
        return not (self.plot or self.measure or self.vary)

    def _interpolates(self, model: Model, measure: Measure, step: float) -> bool:
        """Whether a measure needs a value between two steps of this size."""
        if not (measure.kind in ("value", "integral") or measure.level):
            return False
        begin, end = measure.window(model, self.span)
        counts = [
            (time - self.span[0]) / step
            for time in ([begin] if measure.level else [begin, end])
            if time != self.span[1]
        ]
        return any(abs(count - round(count)) > _WHOLE_STEPS for count in counts)

    def free_parameters(self, model: Model) -> list[str]:
        varied = set(map(canonical, self.vary))
        return [name for name in model.values if canonical(name) in varied]

    @property
    def chosen_methods(self) -> list[FixedStepMethod]:
        return [METHODS[key] for key in self.methods]

    @property
    def only_euler(self) -> bool:
        return self.methods == [EULER.key]

    @property
    def tolerance_percentage(self) -> Percentage | None:
        percent, found, whole = self.tolerance.partition("% of ")
        return Percentage(percent=percent, whole=whole) if found else None

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> StepPlan:
        described = described_models[0]
        require_starts(self.starts)
        variation = read_variation(self.vary, described.model, len(self.starts))
        limit_steps(self.span, self.steps, len(self.starts) * len(variation.members) * len(self.methods), "steps")
        for key, listed in (("steps", self.steps), ("methods", self.methods)):
            if len(set(listed)) < len(listed):
                raise Invalid(f"One of the {key} is listed twice.", "Delete the repeat.", key)
        if self.animate and len(described.model.variables) != 2:
            raise Invalid("Only a system of two variables can be animated.", "Remove animate.", "animate")
        if self.function and self.vary:
            cause = "A one-step function holds one value of each parameter, and vary gives several."
            raise Invalid(cause, "Remove function, or move it to a task without vary.", "function")
        plan = read_plan(described, self.plot, self.measure, variation, self.span)
        between_steps = [
            BetweenSteps(measure=name, step=step, parameters={key: model.values[key] for key in variation.choices})
            for model, step, name in product(variation.models(described.model), self.steps, self.measure)
            if self._interpolates(model, self.measure[name], step)
        ]
        tolerance = self._allowed_error(described) if self.tolerance else None
        return StepPlan(**dict(plan), tolerance=tolerance, between_steps=between_steps)

    def _allowed_error(self, described: DescribedModel) -> Node:
        formula = _PERCENTAGE.sub(r"(\1)/100*(\2)", self.tolerance)
        allowed = expression(formula, described, "tolerance")
        values = described.model.values
        is_constant = set(allowed.names()) <= set(values)
        if not (is_constant and evaluate(allowed, values) > 0):
            remedy = "Write a number, or 1% of a parameter."
            raise Invalid("The tolerance must be a positive constant.", remedy, "tolerance")
        if varied := sorted(set(allowed.expanded().names()) & set(self.free_parameters(described.model))):
            cause = f"One tolerance serves all the runs, so it cannot use {varied[0]}, which is varied."
            raise Invalid(cause, "Write it as a number.", "tolerance")
        return allowed

    def script_function(self) -> str:
        return self.function


EulerTask = Task[Settings, StepPlan]


def with_values(task: EulerTask, parameters: State) -> EulerTask:
    """The task as it is for one set of the varied values."""
    model = task.prepared.variation.model_for(task.model, parameters)
    return replace(task, described_models=(replace(task.described, model=model),))


def miscounted(described: DescribedModel, start: State) -> State | None:
    """The start of a student who takes head counts for amounts, as happens with a small unit such as a dozen."""
    if not any(map(described.small_group, start)):
        return None
    return {variable: value * (described.unit_size(variable) or 1) for variable, value in start.items()}
