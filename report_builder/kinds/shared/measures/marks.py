"""Measures in a figure: points and levels on the curve of what is measured, and brackets along its time axis."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass

from report_builder.core.records import Interval
from report_builder.kinds.shared.measures.headings import heading
from report_builder.kinds.shared.measures.subjects import levels_of, subjects
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure
from report_builder.model.system import Model
from report_builder.plotting.extents import extent_of
from report_builder.plotting.plot import Bar, Bars, Line, Marker, Marks, Panel
from report_builder.project.models import DescribedModel

# Measures of one sort are told apart by these, in turn.
_MARKERS: tuple[Marker, ...] = ("dot", "square", "triangle", "diamond", "wedge", "ring")
_BAND_DASHES = (4, 6, 9)
# These go around a point that another measure has marked.
_SURROUNDS: tuple[Marker, ...] = ("hoop", "frame", "lozenge")
# Widths in points, and a place among the house style's dashes.
_GUIDE = 0.6
_EDGE = 0.8
_DOTTED = 2
# Two points hide each other if they are within these shares of the panel's width and height.
_NEAR_ACROSS = 0.008
_NEAR_UP = 0.025
# In heights of a window: how far it is stretched to a point, and the room beyond that.
_FARTHEST = 5
_ROOM = 0.1
# Far too small a share of an interval to be seen.
_INSET = 1e-6


@dataclass(frozen=True)
class Reading:
    """One measure of one run, and the curve that carries its mark. `number` counts the task's measures of its sort."""

    name: str
    label: str
    number: int
    model: Model
    measure: Measure
    found: Measured
    curve: Line
    span: Interval
    # A step lies past the level that it has crossed, not on it.
    is_on_steps: bool = False

    @property
    def window(self) -> Interval:
        begin, end = self.measure.window(self.model, self.span)
        return begin, min(end, self.curve.x[-1])

    @property
    def levels(self) -> list[float]:
        return levels_of(self.measure, self.model) if self.measure.is_in_time and self.found.is_answered else []

    @property
    def stretches(self) -> list[Interval]:
        """The times that a duration or an integral counts."""
        if self.found.value is None:
            return []
        return self.found.intervals if self.measure.kind == "duration" else [self.window]

    @property
    def point(self) -> tuple[float, float]:
        time = self.found.time or 0.0
        if not self.measure.gives_a_time:
            return time, self.found.value or 0.0
        height = height_at(self.curve, time)
        is_on_level = self.measure.level and not self.is_on_steps
        return time, min(self.levels if is_on_level else [], key=lambda level: abs(level - height), default=height)


def readings_on(
    node: Node,
    curve: Line,
    described: DescribedModel,
    model: Model,
    measures: Mapping[str, Measure],
    found: Mapping[str, Measured],
    span: Interval,
) -> list[Reading]:
    """Those of one run whose marks belong on `curve`, which draws `node`."""
    readings = []
    for name, measure in measures.items():
        if subjects(measure, model)[0] == node:
            alike = [other for other in measures if _sort(measures[other]) == _sort(measure)]
            label = heading(described, name, measure)
            readings.append(Reading(name, label, alike.index(name), model, measure, found[name], curve, span))
    return readings


def _sort(measure: Measure) -> str:
    return measure.kind if measure.kind in ("integral", "duration", "amplitude") else "point"


def marked(panel: Panel, readings: list[Reading], alone: bool) -> Panel:
    """`alone` says that the panel shows one run."""
    integrals = _by_measure(readings, "integral")
    # Areas would merge, so only one that has the panel to itself is tinted.
    areas = [_area(integrals[0][0])] if alone and len(integrals) == 1 else []
    edges = [line for runs in _by_measure(readings, "amplitude") for reading in runs for line in _edges(reading, alone)]
    guides = [line for reading in readings for line in _guides(reading, alone)]
    lines = list(panel.lines)
    for line in (*guides, *areas, *edges):
        # A level that several runs share is drawn once.
        if line not in lines:
            lines.append(line)
    points = _points(panel, readings)
    window = panel.y_range and _reaching(panel.y_range, [y for marks in points for y in marks.y])
    layers = {"lines": lines, "marks": [*panel.marks, *points], "bars": _bars(readings)}
    return panel.model_copy(update=layers | {"y_range": window})


def _reaching(window: Interval, heights: list[float]) -> Interval:
    """A window that cuts off a runaway curve is stretched to the points on it, short of flattening the rest."""
    low, high = window
    reach, room = _FARTHEST * (high - low), _ROOM * (high - low)
    beyond = [y for y in heights if low - reach <= y < low or high < y <= high + reach]
    return min([low, *(y - room for y in beyond)]), max([high, *(y + room for y in beyond)])


def _by_measure(readings: list[Reading], *kinds: str) -> list[list[Reading]]:
    """For each measure of these kinds, the runs in which there is something to mark."""
    groups: dict[str, list[Reading]] = {}
    for reading in readings:
        if reading.measure.kind in kinds and reading.found.value is not None:
            groups.setdefault(reading.name, []).append(reading)
    return list(groups.values())


def _bars(readings: list[Reading]) -> list[Bars]:
    """A row for each run, in the order of the legend, also for one that has nothing to show."""
    groups = []
    for answered in _by_measure(readings, "duration", "integral"):
        runs = [reading for reading in readings if reading.name == answered[0].name]
        rows = [Bar(stretches=run.stretches, colour=run.curve.colour, dash=run.curve.dash) for run in runs]
        is_shared = len(runs) > 1 and all(row.stretches == rows[0].stretches for row in rows)
        if is_shared and runs[0].measure.kind == "integral":
            rows = [Bar(stretches=rows[0].stretches, colour="black")]
        groups.append(Bars(label=runs[0].label.replace("\n", " "), rows=rows))
    return groups


def _guides(reading: Reading, alone: bool) -> list[Line]:
    across = reading.window if alone else reading.measure.window(reading.model, reading.span)
    return [Line(x=list(across), y=[y, y], colour="grey", dash=_DOTTED, width=_GUIDE) for y in reading.levels]


def _area(reading: Reading) -> Line:
    piece = _piece(reading.curve, reading.window)
    return Line(x=[*piece.x, piece.x[-1], piece.x[0]], y=[*piece.y, 0, 0], colour=piece.colour, filled=True)


def _edges(reading: Reading, alone: bool) -> list[Line]:
    """The top and the bottom of an amplitude's band."""
    dash = _BAND_DASHES[reading.number % len(_BAND_DASHES)]
    colour = "black" if alone else reading.curve.colour
    extent = reading.found.extent or ()
    edges = [Line(x=list(reading.window), y=[y, y], colour=colour, dash=dash, width=_EDGE) for y in extent]
    sample = Line(x=[], y=[], label=reading.label, colour=colour if alone else "grey", dash=dash, width=_EDGE)
    return [*edges, sample]


def _points(panel: Panel, readings: list[Reading]) -> list[Marks]:
    marks: list[Marks] = []
    surrounding = 0
    for runs in _by_measure(readings, "value", "max", "min", "first", "last"):
        marker = _MARKERS[runs[0].number % len(_MARKERS)]
        if any(_would_hide(reading, marks, panel) for reading in runs):
            marker = _SURROUNDS[surrounding % len(_SURROUNDS)]
            surrounding += 1
        x, y = zip(*(reading.point for reading in runs), strict=True)
        # A surround is white inside, so it goes beneath what it surrounds.
        place = 0 if marker in _SURROUNDS else len(marks)
        marks.insert(place, Marks(x=list(x), y=list(y), marker=marker, label=runs[0].label, colour="black"))
    return marks


def _would_hide(reading: Reading, marks: list[Marks], panel: Panel) -> bool:
    (begin, end), (time, height) = panel.x_range or reading.span, reading.point
    low, high = panel.y_range or extent_of([line.y for line in panel.lines])
    return any(
        abs(x - time) <= _NEAR_ACROSS * (end - begin) and abs(y - height) <= _NEAR_UP * (high - low)
        for earlier in marks
        for x, y in zip(earlier.x, earlier.y, strict=True)
    )


def _piece(curve: Line, interval: Interval) -> Line:
    """An end at a jump of the curve has the height that lies inside the interval."""
    inset = _INSET * (interval[1] - interval[0])
    begin, end = interval[0] + inset, interval[1] - inset
    inner = slice(bisect_right(curve.x, begin), bisect_left(curve.x, end))
    heights = [height_at(curve, begin), *curve.y[inner], height_at(curve, end)]
    return Line(x=[begin, *curve.x[inner], end], y=heights, colour=curve.colour)


def height_at(curve: Line, time: float) -> float:
    """On the straight stroke that is drawn there."""
    after = min(bisect_left(curve.x, time), len(curve.x) - 1)
    if after == 0 or curve.x[after] <= time:
        return curve.y[after]
    share = (time - curve.x[after - 1]) / (curve.x[after] - curve.x[after - 1])
    return curve.y[after - 1] + share * (curve.y[after] - curve.y[after - 1])
