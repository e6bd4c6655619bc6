"""An orbits task sets nothing, but needs an autonomous plane system."""

from report_builder.kinds.shared.settings import require_autonomous, require_variables
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> None:
        require_variables(described_models[0], 2, "Eliminating time")
        require_autonomous(described_models[0], "fixed orbits")


OrbitsTask = Task[Settings, None]
