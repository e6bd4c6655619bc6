"""A model together with the words that describe it: titles, labels and units."""

import math
import re
from dataclasses import dataclass, field, replace

from report_builder.model.expressions.names import canonical
from report_builder.model.nouns import singular_noun
from report_builder.model.system import Model
from report_builder.project.fields import constant, declared, invalid_at
from report_builder.project.schema import Variable

GROUP_SIZES = {
    "ten": 10.0,
    "dozen": 12.0,
    "hundred": 100.0,
    "thousand": 1e3,
    "million": 1e6,
    "billion": 1e9,
    "trillion": 1e12,
}
# What follows one of these in a unit divides it: parts per million count no millions.
_DIVIDED = re.compile(r"/|\bper\b")
# A group in figures: the 1000s of "1000s of fish", the 100 of "100 thousand".
_FIGURES = re.compile(r"[1-9][\d,]*s?")

# Readers count out dozens and hundreds, but keep thousands as the unit.
_LARGEST_COUNTED_GROUP = 100
# A count this near a whole number, as a share of itself, is that number spoilt by rounding: 7/12 of a dozen.
_WHOLE_COUNT = 1e-9


def singular_words(text: str) -> list[str]:
    """The words of a unit or label, in a form that compares equal in the singular and the plural."""
    return [singular_noun(word) for word in text.lower().split()]


def _size_of(word: str) -> float | None:
    if _FIGURES.fullmatch(word):
        return float(word.removesuffix("s").replace(",", ""))
    return GROUP_SIZES.get(word)


def group_size(text: str) -> float | None:
    """How many make one of 'dozens of deer' or of 'hundreds of thousands', or None if the text names no group."""
    counted = _DIVIDED.split(text.replace("-", " "))[0]
    sizes = [size for size in map(_size_of, singular_words(counted)) if size and size > 1]
    return math.prod(sizes) if sizes else None


def counted_words(text: str) -> list[str]:
    """What is counted: the words that are left of 'hundreds of thousands of people' without those of its size."""
    return [word for word in singular_words(text) if word != "of" and not _size_of(word)]


@dataclass(frozen=True)
class DescribedModel:
    name: str
    title: str
    model: Model
    variables: dict[str, Variable]
    meanings: dict[str, str]
    time_unit: str
    populations: bool
    quantities: dict[str, Variable] = field(default_factory=dict)
    # The parameters whose values an earlier task finds, with what a question calls each.
    borrowed: dict[str, str] = field(default_factory=dict)

    def borrowing(self, words: dict[str, str]) -> "DescribedModel":
        spelt = {canonical(typed): called for typed, called in words.items()}
        borrowed = {name: spelt[canonical(name)] for name in self.model.values if canonical(name) in spelt}
        return replace(self, borrowed=borrowed) if borrowed else self

    def entry(self, name: str) -> Variable:
        """The words for a variable or a quantity. Any other name has none."""
        return self.variables.get(name) or self.quantities.get(name) or Variable.model_construct()

    def with_parameters(self, changes: dict[str, str]) -> "DescribedModel":
        values = dict(self.model.parameters)
        for typed, value in changes.items():
            exact = constant(value)
            parameter = declared(typed, values, "model's parameters", "parameters", typed)
            values[parameter] = exact
        model = replace(self.model, parameters=tuple(values.items()))
        with invalid_at("parameters"):
            model.check_values()
        return replace(self, model=model)

    def unit_size(self, variable: str) -> float | None:
        """How many individuals make one unit of the variable, if it counts individuals in groups."""
        entry = self.entry(variable)
        return entry.per or group_size(entry.unit)

    def small_group(self, variable: str) -> float | None:
        """The size of the variable's unit, if that is a group small enough for readers to count its members."""
        size = self.unit_size(variable)
        return size if size and 1 < size <= _LARGEST_COUNTED_GROUP else None

    def head_count(self, variable: str, value: float) -> str:
        """'84 deer' for 7 dozen, if the unit is a small group and the count is whole; otherwise empty."""
        size = self.small_group(variable)
        label = self.entry(variable).label
        if not label or not size:
            return ""
        count = value * size
        if count >= 2 and abs(count - round(count)) < _WHOLE_COUNT * count:
            return f"{round(count):,} {label}"
        return ""
