"""The model of a task that carries its own `equations`. It takes the task's name."""

from typing import Any

from report_builder.project.fields import Section
from report_builder.project.schema import ModelSection

# A task's title and `like` are its own, and its parameters also serve a model that it names.
_ALSO_OF_A_TASK = ("title", "like", "parameters")
MODEL_KEYS = tuple(key for key in ModelSection.model_fields if key not in _ALSO_OF_A_TASK)


def takes_several(settings: type[Section]) -> bool:
    """Whether the kind has `models`. The keys of a model on such a task are shared by those that it writes out."""
    return "models" in settings.model_fields


def model_keys(settings: type[Section]) -> list[str]:
    """The keys that describe the model in a task of this kind. The `time` of a fit is a column, and stays so."""
    if takes_several(settings):
        return [key for key in MODEL_KEYS if key != "equations"]
    return [key for key in MODEL_KEYS if key not in settings.model_fields]


def own_section(data: dict[str, Any], settings: type[Section]) -> dict[str, Any]:
    """The keys of a task that make up its model."""
    keys = [*model_keys(settings), "parameters"]
    return {key: value for key, value in data.items() if key in keys and value is not None}


def differ_only_in_values(first: dict[str, Any], second: dict[str, Any]) -> bool:
    def without_values(section: dict[str, Any]) -> dict[str, Any]:
        return section | {"parameters": set(section.get("parameters", ()))}

    return without_values(first) == without_values(second)
