"""The settings of a simulation."""

from report_builder.core.records import State
from report_builder.kinds.shared.measures.settings import Measures
from report_builder.kinds.shared.plan import Curves, Plan, read_plan
from report_builder.kinds.shared.settings import Levels, Starts, require_starts
from report_builder.kinds.shared.variation import read_variation
from report_builder.model.expressions.names import canonical
from report_builder.model.system import Model
from report_builder.project.advice import Suits
from report_builder.project.fields import ExactNumber, Invalid, Several, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    starts: Starts = about("The starting states.")
    span: Span = about("The time interval.")
    reach: Levels = about("Values whose first time is wanted: {A: 0}.", {})
    stop: bool = about("Whether a run ends when it reaches one of them.", False)
    separate: bool = about("Whether each start gets a figure of its own.", False)
    measure: Measures = about("What to find along each solution: {top: {max: y}}.", {})
    plot: Curves = about("The curves: variables, quantities or formulas.", [])
    vary: dict[str, Several[ExactNumber]] = about("Parameters, with a run for each of their values: {c: [1, 4]}.", {})

    suits = Suits(follows_time=True)
    starts_follow_parameters = True

    @property
    def is_plain(self) -> bool:
        """Whether the usual figure and script will do."""
        return not (self.plot or self.measure or self.vary)

    def levels(self, model: Model) -> State:
        """The values whose first times are found. A single quantity that runs out is worth a sentence unasked."""
        if self.reach or self.measure or len(model.variables) > 1:
            return self.reach
        return {model.variables[0]: 0.0}

    def free_parameters(self, model: Model) -> list[str]:
        varied = set(map(canonical, self.vary))
        return [name for name in model.values if canonical(name) in varied]

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Plan:
        require_starts(self.starts)
        if self.stop and not self.reach:
            raise Invalid("There is nothing to stop at.", "Add reach: {variable: value}.", "stop")
        described = described_models[0]
        variation = read_variation(self.vary, described.model, len(self.starts))
        return read_plan(described, self.plot, self.measure, variation, self.span)


SimulateTask = Task[Settings, Plan]
