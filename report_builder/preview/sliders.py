"""How the panel shows each parameter: its words, the ends and step of its slider, and the critical values on it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from report_builder.core import numbers
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.preview.parameters import Parameter, number
from report_builder.preview.trial import Baseline
from report_builder.project.loader import Project
from report_builder.project.tasks import AnyTask

# The step is the largest power of ten that gives a slider at least so many.
_FEWEST_STEPS = 30
# Enough to write any end of a slider, and too few to show the rounding of a multiple of its step.
_END_DIGITS = 12


@runtime_checkable
class _Scanning(Protocol):
    """The settings of a task that lets one parameter run through an interval."""

    parameter: str
    range: tuple[float, float] | None


@dataclass(frozen=True)
class Slider:
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Row:
    """A value that a task borrows from another has no `slider`."""

    name: str
    owner: str
    title: str
    symbol: str
    meaning: str
    saved: str
    slider: Slider | None


@dataclass(frozen=True)
class Mark:
    value: float
    text: str
    change: str


def rows(baseline: Baseline) -> list[Row]:
    return [_row(parameter, baseline.project) for parameter in baseline.parameters.values()]


def _row(parameter: Parameter, project: Project) -> Row:
    described = parameter.described(project)
    is_of_the_model = described.name == parameter.owner
    return Row(
        name=parameter.name,
        owner=parameter.owner,
        title=described.title if is_of_the_model else f"in this task, for {described.name}",
        symbol=described.model.printed_name(parameter.symbol),
        meaning=described.meanings.get(parameter.symbol, ""),
        saved=parameter.text,
        slider=None if parameter.is_borrowed else _slider(parameter, project),
    )


def _slider(parameter: Parameter, project: Project) -> Slider:
    """Over the interval that tasks explore, or else from zero to twice the value."""
    value = number(parameter.text)
    explored = [end for _, span in _scans(parameter, project) for end in span]
    ends = [value, *(explored or ([0, 2 * value] if value else [-1, 1]))]
    step = 10.0 ** math.floor(math.log10((max(ends) - min(ends)) / _FEWEST_STEPS))
    low = math.floor(numbers.to_figures(min(ends) / step, _END_DIGITS)) * step
    high = math.ceil(numbers.to_figures(max(ends) / step, _END_DIGITS)) * step
    return Slider(*(numbers.to_figures(size, _END_DIGITS) for size in (low, high, step)))


def scanning_tasks(project: Project) -> dict[str, AnyTask]:
    return {key: task for key, task in project.tasks.items() if _interval(task)}


def _interval(task: AnyTask) -> tuple[float, float] | None:
    return task.settings.range if isinstance(task.settings, _Scanning) else None


def _scans(parameter: Parameter, project: Project) -> Iterator[tuple[AnyTask, tuple[float, float]]]:
    model = parameter.described(project).name
    for task in project.tasks.values():
        is_free = task.described.name == model and parameter.symbol in task.settings.free_parameters(task.model)
        if is_free and (interval := _interval(task)):
            yield task, interval


def marks(baseline: Baseline, project: Project, results: Mapping[str, TaskFindings]) -> dict[str, list[Mark]]:
    """By the parameter's name. `project` has the values of the page that is shown."""
    found = {name: _marks(parameter, project, results) for name, parameter in baseline.parameters.items()}
    return {name: each for name, each in found.items() if each}


def _marks(parameter: Parameter, project: Project, results: Mapping[str, TaskFindings]) -> list[Mark]:
    values = parameter.described(project).model.values
    critical: dict[float, str] = {}
    for task, _ in _scans(parameter, project):
        # A task that gives another parameter a value of its own finds the critical values of another model.
        is_same_model = task.model.values | {parameter.symbol: values[parameter.symbol]} == values
        if is_same_model and task.id in results:
            critical |= results[task.id].critical_values()
    places = numbers.places_to_separate(list(critical))
    return [Mark(value, numbers.decimals(value, places), critical[value]) for value in sorted(critical)]
