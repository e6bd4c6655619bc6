"""The settings of a comparison of models."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, cast

from pydantic import BeforeValidator, Field, ValidationInfo, WithJsonSchema

from report_builder.kinds.shared.measures.settings import read_measures
from report_builder.kinds.shared.plan import Curves, Plan, read_plan
from report_builder.kinds.shared.settings import Levels, Start
from report_builder.kinds.shared.variation import Variation
from report_builder.model.measures import Measure
from report_builder.project.compared_models import EXAMPLE
from report_builder.project.fields import Invalid, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings, model_named


def _names(models: object) -> object:
    """Models that the task writes out have been read by now."""
    return list(models) if isinstance(models, dict) else models


ModelNames = Annotated[
    list[str],
    Field(min_length=2, max_length=6),
    BeforeValidator(_names, json_schema_input_type=list[str] | dict[str, Any]),
]


@contextmanager
def _naming(described: DescribedModel) -> Iterator[None]:
    """Say in which model a fault lies, since the others may well have the name that it lacks."""
    try:
        yield
    except Invalid as fault:
        raise Invalid(f"In the model '{described.name}': {fault.cause}", fault.remedy, *fault.path) from None


def _read_for_each_model(typed: object, info: ValidationInfo) -> list[dict[str, Measure]]:
    found = []
    for described in cast(tuple[DescribedModel, ...], info.context):
        with _naming(described):
            found.append(read_measures(typed, described))
    return found


def _refuse_vary(typed: object) -> None:
    if typed:
        cause = "A comparison sets models side by side, and cannot vary a parameter as well."
        raise Invalid(cause, "Give each value a model of its own, or use kind: simulate. Under like, write vary: null.")


OwnMeasures = Annotated[
    list[dict[str, Measure]], BeforeValidator(_read_for_each_model), WithJsonSchema({"type": "object"})
]


class Settings(TaskSettings):
    models: ModelNames = about("The models to compare: their names, or each name with its equations.")
    start: Start = about("The starting state that they share.")
    span: Span = about("The time interval.")
    reach: Levels = about("Values whose first time is wanted: {A: 0}.", {})
    stop: bool = about("Whether a run ends when it reaches one of them.", False)
    own_measures: OwnMeasures = about("What to find under each model: {top: {max: y}}.", [], alias="measure")
    plot: Curves = about("The curves: variables, quantities or formulas.", [])
    # A key of its own, so that one taken from a simulation by `like` is not dropped in silence.
    vary: Annotated[None, BeforeValidator(_refuse_vary)] = about("Not for a comparison.", None)

    @property
    def measure(self) -> dict[str, Measure]:
        """As the first model reads them. They are worded alike for all."""
        return self.measures_of(0)

    def measures_of(self, position: int) -> dict[str, Measure]:
        return self.own_measures[position] if self.own_measures else {}

    @property
    def is_plain(self) -> bool:
        """Whether the usual figure and script will do."""
        return not (self.plot or self.measure)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> list[Plan]:
        """A plan for each model."""
        if self.stop and not self.reach:
            raise Invalid("There is nothing to stop at.", "Add reach: {variable: value}.", "stop")
        plans = []
        for position, described in enumerate(described_models):
            with _naming(described):
                plans.append(read_plan(described, self.plot, self.measures_of(position), Variation(), self.span))
        return plans

    @classmethod
    def choose_models(
        cls, data: dict[str, Any], described_models: dict[str, DescribedModel]
    ) -> tuple[DescribedModel, ...]:
        names = data.get("models")
        if not isinstance(names, list) or len(names) < 2:
            remedy = f"Write models: [first, second], or {EXAMPLE}."
            raise Invalid("A comparison needs at least two models.", remedy, "models")
        if any(isinstance(name, str) and "=" in name for name in names):
            raise Invalid("A list of models holds their names only.", f"Name each equation: {EXAMPLE}.", "models")
        chosen = tuple(model_named(name, described_models, "models", index) for index, name in enumerate(names))
        if len(set(names)) < len(names):
            raise Invalid("A model is listed twice.", "Delete the repeat.", "models")
        if len({described.model.variables for described in chosen}) > 1:
            raise Invalid("These models have different variables.", "Give them the same ones, in one order.", "models")
        if len(times := sorted({described.model.time for described in chosen})) > 1:
            cause = f"These models have different independent variables, {' and '.join(times)}."
            raise Invalid(cause, "Give them the same time.", "models")
        return chosen


CompareTask = Task[Settings, list[Plan]]
