"""The settings of a phase portrait."""

from report_builder.kinds.shared.plane.settings import PlaneSettings
from report_builder.kinds.shared.settings import Starts, limit_steps
from report_builder.project.advice import Suits
from report_builder.project.fields import Invalid, Positive, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task


class Settings(PlaneSettings):
    starts: Starts = about("Starting states of the orbits; typical orbits are drawn if absent.", [])
    span: Span = about("How long the orbits are followed.", (0.0, 0.0))
    sample: Positive | None = about("The time between plotted points.", None)
    separatrices: bool = about("Whether to draw the separatrices of the saddles.", True)

    suits = Suits(variables=2)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> None:
        super().prepare(described_models, files)
        if self.starts and "span" not in self.model_fields_set:
            raise Invalid("The orbits need a span.", "Add one, such as span: [0, 20].")
        if self.sample:
            limit_steps(self.span, [self.sample], len(self.starts), "sample")


PhasePortraitTask = Task[Settings, None]
