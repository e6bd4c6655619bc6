"""Words for the quiz items and the warnings of a scan."""

from collections.abc import Sequence

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.kinds.shared.scans.findings import Point
from report_builder.kinds.shared.scans.settings import ScanTask

# A question repeats what the author typed, to this many digits.
_TYPED_DIGITS = 8


def typed(value: float) -> str:
    return numbers.tex(value, _TYPED_DIGITS)


def symbol(task: ScanTask) -> str:
    return task.model.symbols[task.prepared.parameter]


def within(task: ScanTask, ends: Interval) -> str:
    return rf"\({typed(ends[0])} \le {symbol(task)} \le {typed(ends[1])}\)"


def from_start(task: ScanTask) -> str:
    model, begin = task.model, typed(task.settings.span[0])
    conditions = [
        rf"\({model.symbols[name]}({begin}) = {model.tex(value, inline=True)}\)"
        for name, value in task.exact.lettered_starts[0].items()
    ]
    until = ", followed until a population dies out, if one does" if model.populations else ""
    return f"for the solution with {' and '.join(conditions)}{until}"


def some_values(task: ScanTask, points: Sequence[Point]) -> str:
    """For a warning: 'k = 2', or '5 values of k, from 2 to 3'."""
    first, last = (numbers.plain(point.value, _TYPED_DIGITS) for point in (points[0], points[-1]))
    parameter = task.prepared.parameter
    return (
        f"{parameter} = {first}" if len(points) == 1 else f"{len(points)} values of {parameter}, from {first} to {last}"
    )
