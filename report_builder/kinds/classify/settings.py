"""A classification has only the settings that every task has."""

from report_builder.model.system import Model
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    pass


ClassifyTask = Task[Settings, None]


def is_typed_as_rates(model: Model) -> bool:
    """Whether each equation reads x' = rate, so that its right side can be spoken of."""
    rights = tuple(equation.right for equation in model.equations)
    return rights == model.rates and all(equation.left.op == "name" for equation in model.equations)


def base_units(described: DescribedModel) -> dict[str, str]:
    """The unit of the time and of each variable. One that is not named is written [x]."""
    named = {described.model.time: described.time_unit}
    named |= {variable: entry.unit for variable, entry in described.variables.items()}
    return {name: unit or f"[{name}]" for name, unit in named.items()}
