"""What a sweep may set."""

from report_builder.kinds.shared.scans.settings import FEWEST_VALUES, MOST_VALUES, Scan, ScanSettings, spaced
from report_builder.project.fields import Invalid, Number, Several, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task


class Settings(ScanSettings):
    range: Span | None = about("The interval over which the parameter runs.", None)
    count: int = about("How many values of the range are tried.", 21, ge=FEWEST_VALUES, le=MOST_VALUES)
    values: Several[Number] = about("The values to try, in place of a range.", [], max_length=MOST_VALUES)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Scan:
        model = described_models[0].model
        if self.range and self.values:
            raise Invalid("The sweep has both a range and values.", "Keep one of the two.", "values")
        if self.range:
            return self.scan(model, spaced(self.range, self.count, self.scale))
        if not self.values:
            raise Invalid("The sweep has no values to try.", "Add range: [low, high] or values: [1, 2, 5].")
        if "count" in self.model_fields_set:
            raise Invalid("A count belongs to a range.", "Delete it, or give a range in place of the values.", "count")
        if len(set(self.values)) < len(self.values):
            raise Invalid("A value is given twice.", "Delete one of the two.", "values")
        if self.scale == "log" and min(self.values) <= 0:
            raise Invalid("A log scale needs positive values.", "Leave out the others, or the scale.", "values")
        return self.scan(model, self.values)

    def words_for(self, path: tuple[str, ...]) -> str:
        match path:
            case ("highest" | "lowest" as end, name, field) if len(self.measure) > 1 and name in self.measure:
                place, size = ("maximiser", "maximum") if end == "highest" else ("minimiser", "minimum")
                return f"the {place if field == 'at' else size} of {self.measure[name].called('value')}"
            case ("highest" | "lowest" as end, _, "at"):
                return "the maximising value" if end == "highest" else "the minimising value"
            case ("highest" | "lowest" as end, _, "value"):
                return "the maximum" if end == "highest" else "the minimum"
        return super().words_for(path)


SweepTask = Task[Settings, Scan]
