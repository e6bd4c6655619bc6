"""The settings of a simulation."""

from typing import Annotated

from report_builder.core import limits
from report_builder.core.records import Record, State
from report_builder.kinds.shared.measures.settings import Measures, require_within
from report_builder.kinds.shared.quantities.findings import quantities_in
from report_builder.kinds.shared.settings import Levels, Starts, expression, require_starts
from report_builder.kinds.simulate.variation import Variation, read_variation
from report_builder.model.expressions.evaluate import check_constants
from report_builder.model.expressions.names import canonical
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure
from report_builder.model.system import Model
from report_builder.project.advice import Suits
from report_builder.project.fields import NUMBER_OR_TEXT, ExactNumber, Invalid, Several, Span, about, invalid_at
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Plan(Record):
    """The `curves` that are asked for, and the `quantities` that they or the measures name."""

    curves: list[Node]
    quantities: list[str]
    variation: Variation


class Settings(TaskSettings):
    starts: Starts = about("The starting states.")
    span: Span = about("The time interval.")
    reach: Levels = about("Values whose first time is wanted: {A: 0}.", {})
    stop: bool = about("Whether a run ends when it reaches one of them.", False)
    separate: bool = about("Whether each start gets a figure of its own.", False)
    measure: Measures = about("What to find along each solution: {top: {max: y}}.", {})
    plot: Several[Annotated[str, NUMBER_OR_TEXT]] = about("The curves: variables, quantities or formulas.", [])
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
        curves = _read_curves(self.plot, described)
        variation = read_variation(self.vary, described.model, len(self.starts))
        measured = [side for measure in self.measure.values() for side in _sides(measure)]
        for model in variation.models(described.model):
            require_within(self.measure, model, self.span)
            with invalid_at("vary"):
                check_constants([*curves, *measured], model.values)
        quantities = quantities_in(described.model, [*curves, *measured])
        return Plan(curves=curves, quantities=quantities, variation=variation)


def _sides(measure: Measure) -> list[Node]:
    return [side for side in (measure.subject, measure.level) if side]


def _read_curves(typed: list[str], described: DescribedModel) -> list[Node]:
    """Without `plot`, the unknowns."""
    model = described.model
    if len(typed) > limits.VARIABLES:
        raise Invalid(f"A figure holds at most {limits.VARIABLES} curves.", "Move some to another task.", "plot")
    chosen = [expression(text, described, "plot") for text in typed]
    unknowns = [Node("name", text=variable) for variable in model.variables if variable in model.orders]
    return list(dict.fromkeys(chosen)) or unknowns


SimulateTask = Task[Settings, Plan]
