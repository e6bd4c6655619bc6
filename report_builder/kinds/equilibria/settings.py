"""The settings of an equilibria task."""

from report_builder.kinds.shared.settings import Bounds, require_autonomous
from report_builder.project.advice import Suits
from report_builder.project.fields import Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    region: Bounds = about("Where to look, bounds included; all real states if absent.", {})
    window: Span | None = about("For one variable: the interval on which its rate is drawn.", None)

    needs_margin = True
    suits = Suits(variables=1, purpose="for the phase line")
    answers_requirements = True

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> None:
        require_autonomous(described_models[0], "equilibria")


EquilibriaTask = Task[Settings, None]
