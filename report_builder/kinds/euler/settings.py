"""The settings of a study of fixed-step methods."""

import re
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BeforeValidator

from report_builder.core.records import Record, State
from report_builder.kinds.shared.settings import Starts, expression, limit_steps, require_starts
from report_builder.mathematics.solutions.methods import EULER, METHODS, FixedStepMethod
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.project.fields import NUMBER_OR_TEXT, Invalid, Positive, Several, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

# More curves than this cannot be told apart in one figure.
_MOST_STEP_SIZES = 12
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

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Node | None:
        """The tolerance as an expression, if there is one."""
        described = described_models[0]
        require_starts(self.starts)
        limit_steps(self.span, self.steps, len(self.starts) * len(self.methods), "steps")
        for key, listed in (("steps", self.steps), ("methods", self.methods)):
            if len(set(listed)) < len(listed):
                raise Invalid(f"One of the {key} is listed twice.", "Delete the repeat.", key)
        if self.animate and len(described.model.variables) != 2:
            raise Invalid("Only a system of two variables can be animated.", "Remove animate.", "animate")
        return self._allowed_error(described) if self.tolerance else None

    def _allowed_error(self, described: DescribedModel) -> Node:
        formula = _PERCENTAGE.sub(r"(\1)/100*(\2)", self.tolerance)
        allowed = expression(formula, described, "tolerance")
        values = described.model.values
        is_constant = set(allowed.names()) <= set(values)
        if not (is_constant and evaluate(allowed, values) > 0):
            remedy = "Write a number, or 1% of a parameter."
            raise Invalid("The tolerance must be a positive constant.", remedy, "tolerance")
        return allowed

    def script_function(self) -> str:
        return self.function


EulerTask = Task[Settings, Node | None]


def miscounted(described: DescribedModel, start: State) -> State | None:
    """The start of a student who takes head counts for amounts, as happens with a small unit such as a dozen."""
    if not any(map(described.small_group, start)):
        return None
    return {variable: value * (described.unit_size(variable) or 1) for variable, value in start.items()}
