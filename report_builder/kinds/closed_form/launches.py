"""The starts from which a task's solutions are followed in numbers and drawn."""

from typing import NamedTuple

from report_builder.core.records import Interval, State
from report_builder.kinds.closed_form.settings import ClosedFormTask, initial_values
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node


class Launches(NamedTuple):
    """`typed_starts` and `typed_time`, at which the span begins, are not rounded."""

    starts: list[State]
    span: Interval
    typed_starts: list[dict[str, Node]]
    typed_time: Node | None


def launches(task: ClosedFormTask) -> Launches:
    """Initial conditions count only with a `span` of the author's, and are followed from their own time to its end."""
    settings, model = task.settings, task.model
    initial = initial_values(task.prepared.conditions, model) if "span" in settings.model_fields_set else None
    if initial is None:
        typed_time = task.exact.span[0] if task.exact.span else None
        return Launches(settings.starts, settings.span, list(task.exact.starts), typed_time)
    time, state = initial
    start = model.state(map(evaluate, state.values()))
    return Launches([start], (evaluate(time), settings.span[1]), [state], time)
