"""The settings of a task that tries one value of a parameter after another."""

from typing import Literal

from report_builder.core import limits
from report_builder.core.records import Interval, Record
from report_builder.kinds.shared.measures.settings import Measures, require_within
from report_builder.kinds.shared.quantities.findings import quantities_in
from report_builder.kinds.shared.settings import Start
from report_builder.model.expressions.names import canonical
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, Span, about, declared
from report_builder.project.tasks import Task, TaskSettings

Scale = Literal["linear", "log"]
FEWEST_VALUES = 3
MOST_VALUES = limits.SCANNED_VALUES

# Values are rounded to this share of their spacing, so that 0.3 is 0.3 in every range that holds it.
_GRID_PLACES = 10


class Scan(Record):
    """The `parameter` as the model spells it, the `values` to try, and the `quantities` that the measures name."""

    parameter: str
    values: list[float]
    quantities: list[str]


class ScanSettings(TaskSettings):
    parameter: str = about("The parameter that changes.")
    start: Start = about("The starting state, which may use the parameter.")
    span: Span = about("The time interval.")
    measure: Measures = about("What to find along each solution: {top: {max: y}}.")
    scale: Scale = about("Whether the values in the range are spaced evenly, or by equal ratios.", "linear")

    starts_follow_parameters = True

    def free_parameters(self, model: Model) -> list[str]:
        return [name for name in model.values if canonical(name) == canonical(self.parameter)]

    def scan(self, model: Model, values: list[float]) -> Scan:
        if not model.values:
            raise Invalid("The model has no parameters.", "Give the number a name under parameters.", "parameter")
        parameter = declared(self.parameter, model.values, "model's parameters", "parameter")
        if not self.measure:
            raise Invalid("There is nothing to measure.", "Write measure: {top: {max: y}}.", "measure")
        for value in values:
            require_within(self.measure, model.with_values({parameter: value}), self.span)
        quantities = quantities_in(model, [measure.gap for measure in self.measure.values()])
        return Scan(parameter=parameter, values=values, quantities=quantities)


ScanTask = Task[ScanSettings, Scan]


def spaced(ends: Interval, count: int, scale: Scale) -> list[float]:
    low, high = ends
    shares = [step / (count - 1) for step in range(1, count - 1)]
    if scale == "log":
        if low <= 0:
            raise Invalid("A log scale needs positive values.", "Begin the range above zero.", "range")
        return [low, *(_tidy(value, value - low) for value in (low * (high / low) ** share for share in shares)), high]
    return [low, *(_tidy(low + (high - low) * share, high - low) for share in shares), high]


def _tidy(value: float, width: float) -> float:
    power = int(f"{width:e}".partition("e")[2])
    return round(value, _GRID_PLACES - power) + 0.0
