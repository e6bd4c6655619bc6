"""A measure against the parameter."""

import math
from collections.abc import Iterable, Sequence

from report_builder.kinds.shared.measures.headings import axis
from report_builder.kinds.shared.scans.findings import Point
from report_builder.kinds.shared.scans.settings import ScanTask
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marks, Panel

# More dots than this would run together.
_MOST_DOTS = 60
# Room for the marks at the ends, as a share of the range.
_MARGIN = 0.03


def across(task: ScanTask, values: Iterable[float]) -> list[float]:
    return [math.log10(value) if task.settings.scale == "log" else value for value in values]


def measure_panel(
    task: ScanTask, name: str, samples: Sequence[Point], located: Sequence[Point], breaks: Sequence[float]
) -> Panel:
    """The `samples` as dots, on a line that also passes through the `located` points and is lifted at the `breaks`."""
    heights = {point.value: point.height(name) for point in (*samples, *located)} | dict.fromkeys(breaks, math.nan)
    places = sorted(heights)
    dotted = [point for point in samples if math.isfinite(point.height(name))]
    dots = Marks(
        x=across(task, [point.value for point in dotted]),
        y=[point.height(name) for point in dotted],
        marker="point",
        colour=0,
    )
    low, high = across(task, [places[0], places[-1]])
    margin = _MARGIN * (high - low)
    return Panel(
        x_label=_parameter_axis(task),
        y_label=axis(task.described, name, task.settings.measure[name]),
        x_range=(low - margin, high + margin) if margin else None,
        lines=[Line(x=across(task, places), y=[heights[place] for place in places])],
        marks=[dots] if 0 < len(dotted) <= _MOST_DOTS else [],
    )


def _parameter_axis(task: ScanTask) -> str:
    parameter = task.prepared.parameter
    symbol = task.model.symbols[parameter]
    if task.settings.scale == "log":
        return rf"$\log_{{10}} {symbol}$"
    return f"{labels.words(task.described.meanings.get(parameter, ''))} ${symbol}$".strip()
