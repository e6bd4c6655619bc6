"""The settings of a comparison of models."""

from typing import Any

from report_builder.kinds.shared.settings import Start
from report_builder.project.fields import Invalid, Span, about
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings, model_named


class Settings(TaskSettings):
    models: list[str] = about("The models to compare.", min_length=2, max_length=6)
    start: Start = about("The starting state that they share.")
    span: Span = about("The time interval.")

    @classmethod
    def choose_models(
        cls, data: dict[str, Any], described_models: dict[str, DescribedModel]
    ) -> tuple[DescribedModel, ...]:
        names = data.get("models")
        if not isinstance(names, list) or len(names) < 2:
            raise Invalid("A comparison needs at least two models.", "Write models: [first, second].", "models")
        chosen = tuple(model_named(name, described_models, "models", index) for index, name in enumerate(names))
        if len(set(names)) < len(names):
            raise Invalid("A model is listed twice.", "Delete the repeat.", "models")
        if len({described.model.variables for described in chosen}) > 1:
            raise Invalid("These models have different variables.", "Give them the same ones, in one order.", "models")
        return chosen


CompareTask = Task[Settings, None]
