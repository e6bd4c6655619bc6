"""Where a task's solutions start and how long they run, as floats and as the expressions that were typed.

The keys `starts`, `start` and `span` mean the same in every kind that has them.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from report_builder.core.errors import InputError
from report_builder.core.records import Interval, State
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model
from report_builder.project.amounts import Amount, by_variable, read_amounts
from report_builder.project.fields import Section, constant, listed
from report_builder.project.models import DescribedModel

ExactState = dict[str, Node]


@runtime_checkable
class WithSpan(Protocol):
    """The settings of a task that follows solutions over an interval."""

    @property
    def span(self) -> Interval: ...


@runtime_checkable
class WithStarts(Protocol):
    """The settings of a task with any number of starting states."""

    @property
    def starts(self) -> list[State]: ...


@runtime_checkable
class WithStart(Protocol):
    """The settings of a task with one starting state."""

    @property
    def start(self) -> State: ...


@runtime_checkable
class WithSteps(Protocol):
    """The settings of a task that requires a list of step sizes."""

    @property
    def steps(self) -> list[float]: ...


def starts_of(settings: Section) -> list[State]:
    """The starting states of a task of any kind."""
    if isinstance(settings, WithStarts):
        return settings.starts
    if isinstance(settings, WithStart) and settings.start:
        return [settings.start]
    return []


def span_of(settings: Section) -> Interval | None:
    """The span of a task of any kind."""
    return settings.span if isinstance(settings, WithSpan) else None


@dataclass(frozen=True)
class ExactConditions:
    """`starts_of` and `span_of` before rounding: 1/3 and pi stay so, and a decimal keeps its digits."""

    starts: tuple[ExactState, ...] = ()
    span: tuple[Node, Node] | None = None
    steps: tuple[Node, ...] = ()
    # The starts with the names of the parameters left in, for a kind that changes their values.
    lettered_starts: tuple[ExactState, ...] = ()

    def start_for(self, model: Model, index: int = 0) -> State:
        """One of the starts, with the values that the parameters have in `model`."""
        start = {name: evaluate(node, model.values) + 0.0 for name, node in self.lettered_starts[index].items()}
        for name, value in start.items():
            if not math.isfinite(value):
                used = ", ".join(f"{key} = {model.values[key]:g}" for key in self.lettered_starts[index][name].names())
                raise InputError(f"The start has no value for {name} when {used}.", "Leave out that value.")
        return start


def read_exact_conditions(data: Mapping[str, object], settings: Section, described: DescribedModel) -> ExactConditions:
    """`settings` were validated from `data`, so nothing here can be refused."""
    steps = tuple(map(constant, listed(data["steps"]))) if isinstance(settings, WithSteps) else ()
    starts = _typed_starts(data, settings, described)
    exact = tuple({name: amount.exact for name, amount in start.items()} for start in starts)
    lettered = tuple({name: amount.lettered for name, amount in start.items()} for start in starts)
    return ExactConditions(exact, _exact_span(data, settings), steps, lettered)


def _typed_starts(data: Mapping[str, object], settings: Section, described: DescribedModel) -> list[dict[str, Amount]]:
    states = starts_of(settings)
    if not states:
        return []
    typed_starts = listed(data["starts"]) if isinstance(settings, WithStarts) else [data["start"]]
    starts = []
    for typed, state in zip(typed_starts, states, strict=True):
        amounts = read_amounts(by_variable(typed, described), described)
        starts.append({variable: amounts[variable] for variable in state})
    return starts


def _exact_span(data: Mapping[str, object], settings: Section) -> tuple[Node, Node] | None:
    if not isinstance(settings, WithSpan):
        return None
    if data.get("span") is None:
        default_begin, default_end = settings.span
        return number(default_begin), number(default_end)
    begin, end = listed(data["span"])
    return constant(begin), constant(end)
