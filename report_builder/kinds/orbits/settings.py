"""What an orbits task asks, and the models of which it can ask anything."""

from report_builder.core.records import Record
from report_builder.kinds.shared.settings import require_autonomous, require_variables
from report_builder.project.fields import Invalid, Several, about, declared
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Asked(Record):
    """The parts of the question. Only an autonomous plane system has a `slope`."""

    slope: bool
    conserved: bool
    quantities: list[str]
    thresholds: list[str]


class Settings(TaskSettings):
    ask_conserved: bool | None = about("Ask for conserved quantities; by default, unless the model names some.", None)
    thresholds: Several[str] = about("Variables for which to ask where they turn from rising to falling.", [])

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Asked:
        described = described_models[0]
        model = described.model
        if not model.quantities and len(model.variables) <= 2:
            require_variables(described, 2, "Eliminating time")
            require_autonomous(described, "fixed orbits")
        turning = [declared(typed, model.variables, "model's variables", "thresholds") for typed in self.thresholds]
        asked = Asked(
            slope=len(model.variables) == 2 and model.autonomous,
            conserved=not model.quantities if self.ask_conserved is None else self.ask_conserved,
            quantities=[name for name, _ in model.quantities],
            thresholds=list(dict.fromkeys(turning)),
        )
        if not (asked.slope or asked.conserved or asked.quantities or asked.thresholds):
            remedy = "Remove ask_conserved, list thresholds, or give the model quantities."
            raise Invalid("The task has nothing left to ask.", remedy, "ask_conserved")
        return asked


OrbitsTask = Task[Settings, Asked]
