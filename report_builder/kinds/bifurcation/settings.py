"""The settings of a bifurcation task."""

from report_builder.kinds.shared.settings import Bounds, require_autonomous
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, Span, about, declared
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    parameter: str = about("The parameter that varies.")
    range: Span = about("Its interval.")
    region: Bounds = about("The states to consider; all that have meaning if absent.", {})

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> str:
        """The declared name of the parameter that varies."""
        described = described_models[0]
        require_autonomous(described, "equilibria to bifurcate")
        model = described.model
        parameter = declared(self.parameter, model.values, "model's parameters", "parameter")
        if all(parameter not in rate.names() for rate in model.rates):
            raise Invalid(f"The equations do not use {parameter}.", "Vary a parameter that they use.", "parameter")
        return parameter

    def is_non_negative(self, populations: bool) -> bool:
        """Whether negative states are left out. A region that reaches below zero asks for them."""
        return populations and all(low >= 0 for low, _ in self.region.values())

    def free_parameters(self, model: Model) -> list[str]:
        return [declared(self.parameter, model.values, "model's parameters")]


BifurcationTask = Task[Settings, str]
