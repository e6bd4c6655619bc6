"""A model together with the words that describe it: titles, labels and units."""

from dataclasses import dataclass, replace

from report_builder.model.expressions.evaluate import check_constants
from report_builder.model.system import Model
from report_builder.project.fields import constant, declared, invalid_at
from report_builder.project.schema import Variable

GROUP_SIZES = {"dozen": 12.0, "hundred": 100.0, "thousand": 1e3, "million": 1e6, "billion": 1e9}

# Readers count out dozens and hundreds, but keep thousands as the unit.
_LARGEST_COUNTED_GROUP = 100
# A count this near a whole number, as a share of itself, is that number spoilt by rounding: 7/12 of a dozen.
_WHOLE_COUNT = 1e-9


def singular_words(text: str) -> list[str]:
    """The words of a unit or label, in a form that compares equal in the singular and the plural."""
    return [word.removesuffix("s") for word in text.lower().split()]


@dataclass(frozen=True)
class DescribedModel:
    name: str
    title: str
    model: Model
    variables: dict[str, Variable]
    meanings: dict[str, str]
    time_unit: str
    populations: bool

    def with_parameters(self, changes: dict[str, str]) -> "DescribedModel":
        values = dict(self.model.parameters)
        for typed, value in changes.items():
            exact = constant(value)
            parameter = declared(typed, values, "model's parameters", "parameters", typed)
            values[parameter] = exact
        model = replace(self.model, parameters=tuple(values.items()))
        with invalid_at("parameters"):
            check_constants(model.rates, model.values)
        return replace(self, model=model)

    def unit_size(self, variable: str) -> float | None:
        """How many individuals make one unit of the variable, if it counts individuals in groups."""
        entry = self.variables[variable]
        if entry.per:
            return entry.per
        for word in singular_words(entry.unit):
            if word in GROUP_SIZES:
                return GROUP_SIZES[word]
        return None

    def small_group(self, variable: str) -> float | None:
        """The size of the variable's unit, if that is a group small enough for readers to count its members."""
        size = self.unit_size(variable)
        return size if size and 1 < size <= _LARGEST_COUNTED_GROUP else None

    def head_count(self, variable: str, value: float) -> str:
        """'84 deer' for 7 dozen, if the unit is a small group and the count is whole; otherwise empty."""
        size = self.small_group(variable)
        label = self.variables[variable].label
        if not label or not size:
            return ""
        count = value * size
        if count >= 2 and abs(count - round(count)) < _WHOLE_COUNT * count:
            return f"{round(count):,} {label}"
        return ""
