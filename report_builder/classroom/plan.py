"""The `class` section of a project: which parameters vary, over which values, and what must stay true."""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from report_builder.classroom.requirements import Requirement, read_requirement
from report_builder.core.errors import InputError, located
from report_builder.model.expressions.evaluate import evaluate
from report_builder.project.fields import Invalid, constant, listed
from report_builder.project.layers import full_path
from report_builder.project.loader import Project
from report_builder.project.schema import Values
from report_builder.project.validation import explained, validated

_MOST_VALUES = 10_000
# MODEL.PARAMETER and its value, as text so that it stays exact.
Variant = dict[str, str]


@dataclass(frozen=True)
class Plan:
    choices: dict[str, list[str]]
    requirements: list[Requirement]
    margin: float
    tolerance: float
    seed: int

    @property
    def size(self) -> int:
        return math.prod(map(len, self.choices.values()))

    def draws(self, seed: int, student: str, first: int = 0) -> Iterator[tuple[int, Variant]]:
        """Every variant once, in an order that depends only on the seed and the id, by way of SHA-256."""
        start, stride = (
            int.from_bytes(hashlib.sha256(f"{seed}\n{student}\n{use}".encode()).digest()) % self.size
            for use in ("start", "stride")
        )
        while math.gcd(stride, self.size) != 1:
            stride += 1
        for attempt in range(first, self.size):
            index, variant = (start + attempt * stride) % self.size, {}
            for path, values in sorted(self.choices.items()):
                index, position = divmod(index, len(values))
                variant[path] = values[position]
            yield attempt, variant


def value_of(text: str) -> float:
    return evaluate(constant(text))


def read_plan(project: Project) -> Plan:
    section, document = project.settings.classroom, project.document
    if section is None or not section.vary:
        raise InputError(
            "The project does not say what varies between students.",
            "Add a section such as: class: {vary: {MODEL.PARAMETER: {from: 1, to: 2, step: 0.1}}}.",
            document.place("class"),
        )
    choices = {}
    for dotted, values in section.vary.items():
        at = ("class", "vary", dotted)
        with located(document.place(*at)):
            path = full_path(document, dotted)
            if len(path) != 4 or path[0] != "models" or path[2] != "parameters" or path[1] not in project.models:
                raise InputError(f"'{dotted}' is not a parameter of a model.", "Write MODEL.PARAMETER.")
            if f"{path[1]}.{path[3]}" in choices:
                raise InputError(f"'{dotted}' is varied twice.", "Delete one of the two.")
            try:
                found = _steps(validated(Values, values, document, at)) if isinstance(values, dict) else _list(values)
            except Invalid as fault:
                raise explained(fault, document, at) from None
            choices[f"{path[1]}.{path[3]}"] = found
    requirements: list[Requirement] = []
    for index, entry in enumerate(section.require):
        place = document.place("class", "require", index)
        with located(place):
            pairs = entry.items() if isinstance(entry, dict) else [(None, entry)]
            requirements += [read_requirement(task, text, project, place) for task, text in pairs]
    return Plan(choices, requirements, section.margin, section.tolerance, section.seed)


def _list(values: Any) -> list[str]:
    distinct = {value_of(value): str(value) for value in listed(values)}
    if not distinct:
        raise Invalid("The list of values is empty.", "Give at least one.")
    return [distinct[value] for value in sorted(distinct)]


def _steps(values: Values) -> list[str]:
    start, end, step = (Decimal(repr(number)) for number in (values.start, values.to, values.step))
    if not 0 <= (end - start) / step < _MOST_VALUES:
        raise Invalid(
            f"This must give 1 to {_MOST_VALUES:,} values.", "Make 'to' at least 'from', and the step larger."
        )
    return [repr(float(start + count * step)).removesuffix(".0") for count in range(int((end - start) / step) + 1)]
