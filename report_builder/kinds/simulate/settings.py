"""The settings of a simulation."""

from report_builder.core.records import State
from report_builder.kinds.shared.settings import Levels, Starts, require_starts
from report_builder.model.system import Model
from report_builder.project.advice import Suits
from report_builder.project.fields import Invalid, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    starts: Starts = about("The starting states.")
    span: Span = about("The time interval.")
    reach: Levels = about("Values whose first time is wanted: {A: 0}.", {})
    stop: bool = about("Whether a run ends when it reaches one of them.", False)
    separate: bool = about("Whether each start gets a figure of its own.", False)

    suits = Suits(follows_time=True)

    def levels(self, model: Model) -> State:
        """The values whose first times are found. A single quantity that runs out is worth a sentence unasked."""
        if self.reach or len(model.variables) > 1:
            return self.reach
        return {model.variables[0]: 0.0}

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> None:
        require_starts(self.starts)
        if self.stop and not self.reach:
            raise Invalid("There is nothing to stop at.", "Add reach: {variable: value}.", "stop")


SimulateTask = Task[Settings, None]
