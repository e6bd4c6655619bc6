"""What a search for a parameter's value may set."""

import math
from contextlib import suppress
from typing import Annotated

from pydantic import WithJsonSchema

from report_builder.core.errors import suggest
from report_builder.kinds.shared.scans.findings import Point
from report_builder.kinds.shared.scans.settings import FEWEST_VALUES, MOST_VALUES, Scan, ScanSettings, spaced
from report_builder.kinds.shared.settings import expression
from report_builder.mathematics.scans.demand_findings import Demand
from report_builder.mathematics.scans.findings import NOISE
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import ZERO, Node
from report_builder.project.fields import Invalid, Span, about, constant
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task

_Equals = Annotated[object, WithJsonSchema({"type": ["number", "string", "object"]})]
_RANKS = ("smallest", *(f"{rank} smallest" for rank in ("second", "third", "fourth", "fifth", "sixth", "seventh")))


class Goal(Scan):
    """The measure called `target` is to equal `level`."""

    target: str
    level: Node

    @property
    def level_moves(self) -> bool:
        return self.parameter in self.level.names()


class Settings(ScanSettings):
    range: Span = about("The interval in which the parameter is sought.")
    count: int = about("How many values of the range are tried first.", 41, ge=FEWEST_VALUES, le=MOST_VALUES)
    equals: _Equals = about("What the measure must come to. With several measures, name one: {end: 0}.")

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Goal:
        (described,) = described_models
        scan = self.scan(described.model, spaced(self.range, self.count, self.scale))
        target, typed = self._condition()
        return Goal(**dict(scan), target=target, level=_level(typed, described))

    def _condition(self) -> tuple[str, object]:
        first = next(iter(self.measure))
        example = f"Write equals: {{{first}: 0}}. The other measures are then reported at the solution."
        if not isinstance(self.equals, dict):
            if len(self.measure) > 1:
                raise Invalid("There are several measures, and equals does not say which it is for.", example, "equals")
            return first, self.equals
        if len(self.equals) != 1:
            raise Invalid("One parameter can meet one condition.", example, "equals")
        ((target, typed),) = self.equals.items()
        if target not in self.measure:
            raise Invalid(f"There is no measure '{target}'.", suggest(target, self.measure, "measures"), "equals")
        return target, typed

    def words_for(self, path: tuple[str, ...]) -> str:
        match path:
            case ("value",):
                return "the value"
            case ("values", index) if index.isdecimal():
                return _by_rank(int(index))
        return super().words_for(path)


def _by_rank(index: int) -> str:
    """Never "the smaller": a handout would then tell how many solutions there are."""
    if index < len(_RANKS):
        return f"the {_RANKS[index]} solution"
    return f"the solution with {index} smaller ones"


def _level(typed: object, described: DescribedModel) -> Node:
    with suppress(Invalid):
        return constant(typed)
    if isinstance(typed, bool) or not isinstance(typed, str | int | float):
        raise Invalid("A number is needed here.", "Write one, or a formula in the parameters.", "equals")
    level = expression(str(typed), described, "equals")
    if set(level.names()) - set(described.model.values):
        remedy = "Use a number or a formula in the parameters, and move the rest into the measure."
        raise Invalid(f"'{typed}' changes along the solution.", remedy, "equals")
    return level


SolveForTask = Task[Settings, Goal]


def level_at(task: SolveForTask, value: float) -> float:
    return evaluate(task.prepared.level, task.model.values | {task.prepared.parameter: value})


def gap_at(task: SolveForTask, point: Point) -> float:
    """By how much the measure exceeds its level: zero if they cannot be told apart, and NaN if either has no value."""
    level = level_at(task, point.value)
    gap = point.height(task.prepared.target) - level
    if not math.isfinite(gap):
        return math.nan
    return 0.0 if abs(gap) <= NOISE * abs(level) else gap


def demand_of(task: SolveForTask) -> Demand:
    goal, exact = task.prepared, task.exact
    measure = task.settings.measure[goal.target]
    return Demand(task.model, goal.parameter, exact.lettered_starts[0], exact.span or (ZERO, ZERO), measure, goal.level)
