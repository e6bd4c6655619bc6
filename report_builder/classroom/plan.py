"""The `class` section of a project: which parameters vary, over which values, and what must stay true."""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from report_builder.classroom.requirements import Requirement, read_requirement
from report_builder.core.errors import InputError, located
from report_builder.model.expressions.evaluate import evaluate
from report_builder.project.fields import Invalid, constant, listed
from report_builder.project.layers import full_path
from report_builder.project.loader import Project
from report_builder.project.schema import ClassSection, Values
from report_builder.project.validation import explained, validated

_MOST_VALUES = 10_000
# MODEL.PARAMETER and its value, as text so that it stays exact.
Variant = dict[str, str]


@dataclass(frozen=True)
class Plan:
    """`choices` holds the values that each MODEL.PARAMETER may take."""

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
        size = self.size
        start = _hashed(seed, student, "start") % size
        stride = _hashed(seed, student, "stride") % size
        # A stride that shares no factor with the size visits every index before it repeats one.
        while math.gcd(stride, size) != 1:
            stride += 1
        for attempt in range(first, size):
            yield attempt, self._variant((start + attempt * stride) % size)

    def _variant(self, index: int) -> Variant:
        """`index` is read as a number with one digit for each parameter."""
        variant = {}
        for path, values in sorted(self.choices.items()):
            index, position = divmod(index, len(values))
            variant[path] = values[position]
        return variant


def _hashed(seed: int, student: str, use: str) -> int:
    text = f"{seed}\n{student}\n{use}"
    return int.from_bytes(hashlib.sha256(text.encode()).digest())


def value_of(text: str) -> float:
    return evaluate(constant(text))


def read_plan(project: Project) -> Plan:
    section = project.settings.classroom
    if section is None or not section.vary:
        raise InputError(
            "The project does not say what varies between students.",
            "Add a section such as: class: {vary: {MODEL.PARAMETER: {from: 1, to: 2, step: 0.1}}}.",
            project.document.place("class"),
        )
    choices = _read_choices(section, project)
    requirements = _read_requirements(section, project)
    return Plan(choices, requirements, section.margin, section.tolerance, section.seed)


def _read_choices(section: ClassSection, project: Project) -> dict[str, list[str]]:
    choices = {}
    for dotted, values in section.vary.items():
        at = ("class", "vary", dotted)
        with located(project.document.place(*at)):
            path = _parameter_path(dotted, project)
            if path in choices:
                raise InputError(f"'{dotted}' is varied twice.", "Delete one of the two.")
            choices[path] = _read_values(values, project, at)
    return choices


def _parameter_path(dotted: str, project: Project) -> str:
    """MODEL.PARAMETER, from any of the ways of writing it."""
    match full_path(project.document, dotted):
        case ["models", model, "parameters", name] if model in project.models:
            return f"{model}.{name}"
        case ["tasks", task, "parameters", name] if _carries(project, str(task), str(name)):
            return f"{task}.{name}"
    raise InputError(f"'{dotted}' is not a parameter of a model.", "Write MODEL.PARAMETER.")


def _carries(project: Project, task: str, parameter: str) -> bool:
    """Whether the task has equations of its own, with this parameter."""
    if task not in project.tasks or project.tasks[task].described.name in project.settings.models:
        return False
    return parameter in project.tasks[task].model.values


def _read_values(values: object, project: Project, at: tuple[str, ...]) -> list[str]:
    try:
        if isinstance(values, dict):
            return _stepped(validated(Values, values, project.document, at))
        return _distinct(values)
    except Invalid as fault:
        raise explained(fault, project.document, at) from None


def _distinct(values: object) -> list[str]:
    texts = {value_of(value): str(value) for value in listed(values)}
    if not texts:
        raise Invalid("The list of values is empty.", "Give at least one.")
    return [texts[value] for value in sorted(texts)]


def _stepped(values: Values) -> list[str]:
    # In decimal, so that steps of 0.1 give 0.3 and reach the last value.
    start = Decimal(repr(values.start))
    end = Decimal(repr(values.to))
    step = Decimal(repr(values.step))
    steps = (end - start) / step
    if not 0 <= steps < _MOST_VALUES:
        remedy = "Make 'to' at least 'from', and the step larger."
        raise Invalid(f"This must give 1 to {_MOST_VALUES:,} values.", remedy)
    exact = [start + count * step for count in range(int(steps) + 1)]
    return [repr(float(value)).removesuffix(".0") for value in exact]


def _read_requirements(section: ClassSection, project: Project) -> list[Requirement]:
    requirements = []
    for index, entry in enumerate(section.require):
        place = project.document.place("class", "require", index)
        with located(place):
            if isinstance(entry, dict):
                requirements += [read_requirement(task, text, project, place) for task, text in entry.items()]
            else:
                requirements.append(read_requirement(None, entry, project, place))
    return requirements
