"""Each measure against the parameter, with its highest and lowest value."""

from report_builder.kinds.shared.scans.figures import across, measure_panel
from report_builder.kinds.sweep.findings import Findings
from report_builder.kinds.sweep.settings import SweepTask
from report_builder.kinds.sweep.summits import End
from report_builder.plotting.plot import Marker, Marks, Panel, Plot

_MARKS: dict[End, tuple[Marker, str]] = {"highest": ("triangle", "red"), "lowest": ("square", "green")}
_HEIGHT_ALONE = 170
_HEIGHT_OF_SEVERAL = 135
# More panels than this stand in two columns, and no more than the second number fit a page.
_MOST_IN_A_COLUMN = 3
_MOST_PANELS = 8


def measures(task: SweepTask, result: Findings, index: int | None) -> Plot:
    """All the measures, or the one at `index`."""
    names = list(task.settings.measure)
    panels = [_panel(task, result, name) for name in (names[:_MOST_PANELS] if index is None else [names[index]])]
    return Plot(
        panels=panels,
        columns=1 if len(panels) <= _MOST_IN_A_COLUMN else 2,
        panel_height=_HEIGHT_OF_SEVERAL if panels[1:] else _HEIGHT_ALONE,
    )


def _panel(task: SweepTask, result: Findings, name: str) -> Panel:
    profile, jumps = result.profiles[name], result.jumps(name)
    summits = profile.highest + profile.lowest
    located = [summit.point for summit in summits if summit.shape != "unbounded"]
    located += [point for step in jumps for point in (step.before, step.after)]
    breaks = [(step.before.value + step.after.value) / 2 for step in jumps]
    breaks += [summit.at for summit in summits if summit.shape == "unbounded"]
    panel = measure_panel(task, name, result.points, located, breaks)
    return panel.model_copy(update={"marks": [*panel.marks, *_optima(task, result, name)]})


def _optima(task: SweepTask, result: Findings, name: str) -> list[Marks]:
    marks = []
    for end, (marker, colour) in _MARKS.items():
        best = result.optimum(name, end)
        if best and best.value is not None and not best.is_constant:
            places = across(task, [best.at, *best.ties])
            marks.append(Marks(x=places, y=[best.value] * len(places), marker=marker, label=end, colour=colour))
    return marks


FIGURES = {"measures": measures}
