"""The settings of a comparison of models."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from report_builder.kinds.shared.settings import Start
from report_builder.project.compared_models import EXAMPLE
from report_builder.project.fields import Invalid, Span, about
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


class Settings(TaskSettings):
    models: ModelNames = about("The models to compare: their names, or each name with its equations.")
    start: Start = about("The starting state that they share.")
    span: Span = about("The time interval.")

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


CompareTask = Task[Settings, None]
