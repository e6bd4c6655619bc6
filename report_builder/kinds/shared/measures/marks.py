"""Measures in a figure: a point, a level, an area or a band, on the curve of what is measured.

A tint is opaque, so a panel gives it to one measure. The others there are drawn with strokes, which hide nothing.
"""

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
from report_builder.plotting.plot import Line, Marker, Marks, Panel
from report_builder.project.models import DescribedModel

# Measures of one sort are told apart by these, in turn.
_MARKERS: tuple[Marker, ...] = ("dot", "square", "triangle", "diamond", "wedge", "ring")
_SHADES = ("blue", "orange", "green", "purple")
# The first colours belong to the first runs, and an area that several share belongs to none.
_SHARED_SHADES = ("grey", "green", "purple", "brown")
_FIRST_SHADE = {"integral": 0, "duration": 2, "amplitude": 3}
_BAND_DASHES = (4, 6, 9)
# These go around a point that another measure has marked.
_SURROUNDS: tuple[Marker, ...] = ("hoop", "frame", "lozenge")
# The strokes behind a curve. Of several on one curve, each is narrower than the last, which so stays in sight.
_GLOWS = ("lemon", "sky", "rose")
# Widths in points, and places among the house style's dashes.
_GUIDE = 0.6
_BAR = 1.4
_NARROWEST_GLOW = 4.4
_GLOW_MARGIN = 2.2
_HATCH = 0.4
_HATCH_SAMPLE = 6
_DOTTED = 2
_SPARSE = 7
# So many strokes of hatching would fill the span.
_HATCHES = 70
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
    def pieces(self) -> list[Line]:
        intervals = self.found.intervals if self.measure.kind == "duration" else [self.window]
        return [_piece(self.curve, interval) for interval in intervals]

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
    return measure.kind if measure.kind in _FIRST_SHADE else "point"


def marked(panel: Panel, readings: list[Reading], alone: bool) -> Panel:
    """`alone` says that the panel shows one run."""
    integrals = _by_measure(readings, "integral")
    durations = _by_measure(readings, "duration")
    amplitudes = _by_measure(readings, "amplitude")
    # Of several runs, only areas down to zero are tinted: they merge into one, whose edges are the curves.
    rivals = integrals + [runs for runs in durations + amplitudes if alone and _has_an_area(runs[0])]
    tinted = rivals[0] if rivals else []
    glowing = _without(durations, tinted)
    hatched = integrals[1:]

    areas = [line for reading in tinted for line in _tint(reading, alone)]
    glows = [line for rank, runs in enumerate(glowing) for line in _glow(runs, len(glowing) - 1 - rank)]
    hatches = [line for rank, runs in enumerate(hatched) for line in _hatching(runs, rank / len(hatched), alone)]
    edges = [line for runs in _without(amplitudes, tinted) for reading in runs for line in _edges(reading, alone)]
    guides = [line for reading in readings for line in _guides(reading, alone)]

    # These lie behind the curves, but their samples follow the curves' in the legend.
    behind = [*hatches, *glows]
    lines = [*(line for line in behind if line.x), *panel.lines]
    for line in (*guides, *areas, *(line for line in behind if not line.x), *edges):
        # A level that several runs share is drawn once.
        if line not in lines:
            lines.append(line)
    points = _points(panel, readings)
    window = panel.y_range and _reaching(panel.y_range, [y for marks in points for y in marks.y])
    return panel.model_copy(update={"lines": lines, "marks": [*panel.marks, *points], "y_range": window})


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
        is_empty = reading.measure.kind == "duration" and not reading.found.intervals
        if reading.measure.kind in kinds and reading.found.value is not None and not is_empty:
            groups.setdefault(reading.name, []).append(reading)
    return list(groups.values())


def _without(groups: list[list[Reading]], tinted: list[Reading]) -> list[list[Reading]]:
    return [runs for runs in groups if runs is not tinted]


def _has_an_area(reading: Reading) -> bool:
    extent = reading.found.extent
    return extent[0] < extent[1] if extent else bool(reading.levels)


def _guides(reading: Reading, alone: bool) -> list[Line]:
    across = reading.window if alone else reading.measure.window(reading.model, reading.span)
    return [Line(x=list(across), y=[y, y], colour="grey", dash=_DOTTED, width=_GUIDE) for y in reading.levels]


def _shade(reading: Reading, alone: bool) -> str:
    shades = _SHADES if alone else _SHARED_SHADES
    return shades[(_FIRST_SHADE[reading.measure.kind] + reading.number) % len(shades)]


def _tint(reading: Reading, alone: bool) -> list[Line]:
    label, colour = reading.label, _shade(reading, alone)
    if reading.found.extent:
        (low, high), (begin, end) = reading.found.extent, reading.window
        return [Line(x=[begin, end, end, begin], y=[low, low, high, high], label=label, colour=colour, filled=True)]
    return [line for piece in reading.pieces for line in _shaded(piece, reading.levels, label, colour)]


def _shaded(piece: Line, levels: list[float], label: str, colour: str) -> list[Line]:
    """The area between a piece of the curve and the nearest level, on which a bar shows its length; or the axis."""
    middle = piece.y[len(piece.y) // 2]
    base = min(levels, key=lambda level: abs(level - middle), default=0.0)
    ends = [piece.x[-1], piece.x[0]]
    area = Line(x=[*piece.x, *ends], y=[*piece.y, base, base], label=label, colour=colour, filled=True)
    return [area, Line(x=ends, y=[base, base], colour="black", width=_BAR)] if levels else [area]


def _glow(runs: list[Reading], covering: int) -> list[Line]:
    """A broad, pale stroke behind the parts of each curve that a duration counts, under `covering` other such."""
    colour = _GLOWS[runs[0].number % len(_GLOWS)]
    width = _NARROWEST_GLOW + _GLOW_MARGIN * covering
    style = {"colour": colour, "width": width}
    strokes = [piece.model_copy(update=style) for reading in runs for piece in reading.pieces]
    return [*strokes, Line(x=[], y=[], label=runs[0].label, colour=colour, width=width)]


def _hatching(runs: list[Reading], shift: float, alone: bool) -> list[Line]:
    """Upright strokes from zero to each curve. A `shift`, as a share of their spacing, puts them between another's."""
    colour = _shade(runs[0], alone)
    strokes = []
    for reading in runs:
        (first, last), (piece,) = reading.span, reading.pieces
        grid = (first + (last - first) * (place + shift) / _HATCHES for place in range(_HATCHES))
        for x in (piece.x[0], *(x for x in grid if piece.x[0] < x < piece.x[-1]), piece.x[-1]):
            strokes.append(Line(x=[x, x], y=[0, height_at(piece, x)], colour=colour, width=_HATCH))
    return [*strokes, Line(x=[], y=[], label=runs[0].label, colour=colour, dash=_SPARSE, width=_HATCH_SAMPLE)]


def _edges(reading: Reading, alone: bool) -> list[Line]:
    """The top and the bottom of an amplitude's band."""
    dash = _BAND_DASHES[reading.number % len(_BAND_DASHES)]
    colour = reading.curve.colour
    extent = reading.found.extent or ()
    edges = [Line(x=list(reading.window), y=[y, y], colour=colour, dash=dash, width=_GUIDE) for y in extent]
    sample = Line(x=[], y=[], label=reading.label, colour=colour if alone else "grey", dash=dash, width=_GUIDE)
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
