"""Measures in a figure: a point, a level, a shaded area or a band, on the curve of what is measured."""

import math
import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field

from report_builder.core.records import Interval
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure, comparisons
from report_builder.model.system import Model
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marker, Marks, Panel
from report_builder.project.models import DescribedModel

# Measures are told apart by these, in turn.
_MARKERS: tuple[Marker, ...] = ("dot", "square", "triangle", "diamond", "wedge", "ring")
_SHADES = ("blue", "orange", "green", "purple")
# Widths in points, and places among the house style's dashes.
_GUIDE = 0.6
_BAR = 2.8
_DOTTED = 2
_BAND_DASHES = (4, 6, 9)
_LONGEST_HEADING = 30
# A label is worded for a sentence. An opening "a" stays, since it may be a variable.
_ARTICLE = re.compile(r"^[Tt]he ")
# Far too small a share of an interval to be seen.
_INSET = 1e-6


@dataclass(frozen=True)
class Marking:
    lines: list[Line] = field(default_factory=list)
    marks: list[Marks] = field(default_factory=list)

    def on(self, panel: Panel) -> Panel:
        """A level that several runs share is drawn once."""
        lines = [line for line in self.lines if line not in panel.lines]
        return panel.model_copy(update={"lines": [*panel.lines, *lines], "marks": [*panel.marks, *self.marks]})


def heading(described: DescribedModel, name: str, measure: Measure) -> str:
    """For a legend. The measure's name stands in for a formula that a figure cannot show."""
    if measure.label:
        return labels.words(_ARTICLE.sub("", measure.label), _LONGEST_HEADING)
    model = described.model
    what = labels.formula(measure.tex(model))
    moments = [labels.formula(model.tex(node, inline=True)) for node in measure.over or filter(None, [measure.at])]
    if not what or not all(moments):
        return labels.words(name)
    time = labels.symbol(described, model.time)
    ends = ", ".join(moment.strip("$") for moment in moments)
    if measure.at:
        return f"{what[:-1]}({ends})$" if measure.subject_name else f"{what} at {time[:-1]} = {ends}$"
    words = {
        "max": "greatest",
        "min": "least",
        "first": f"first {time} with",
        "last": f"last {time} with",
        "duration": "time with" if model.time == "t" else "length with",
    }
    where = f" on $[{ends}]$" if ends else ""
    return f"{words.get(measure.kind, measure.kind + ' of')} {what}{where}"


def axis(described: DescribedModel, name: str, measure: Measure) -> str:
    """The heading, with the unit where one is known."""
    unit = described.time_unit if measure.is_in_time else described.entry(measure.unit_name).unit
    return labels.with_unit(heading(described, name, measure), unit)


def subjects(measure: Measure, model: Model) -> list[Node]:
    """The curves that show the measure. The first carries its marks."""
    if not measure.is_in_time:
        return [measure.subject]
    sides = [side for pair in _sides(measure, model) for side in pair if _moves(side, model)]
    return list(dict.fromkeys(sides)) or [Node("name", text=model.variables[0])]


def _moves(node: Node, model: Model) -> bool:
    """Whether it is worth a curve: neither a constant nor the time itself."""
    return bool(set(node.expanded().names()) - set(model.values)) and node != Node("name", text=model.time)


def _sides(measure: Measure, model: Model) -> list[tuple[Node, Node]]:
    """Each comparison with a changing side first. |y| = a is shown as y = a and y = -a."""
    typed = [(measure.subject, measure.level)] if measure.level else [one.args for one in comparisons(measure.subject)]
    pairs = []
    for left, right in typed:
        side, level = (left, right) if _moves(left, model) else (right, left)
        if side.op == "call" and side.text == "abs" and not _moves(level, model):
            pairs += [(side.args[0], level), (side.args[0], Node("neg", (level,)))]
        else:
            pairs.append((side, level))
    return pairs


def _levels(measure: Measure, model: Model) -> list[float]:
    carrier = subjects(measure, model)[0]
    levels = [level.expanded() for side, level in _sides(measure, model) if side == carrier]
    values = [evaluate(level, model.values) for level in levels if set(level.names()) <= set(model.values)]
    return [value for value in values if math.isfinite(value)]


def marking(
    model: Model,
    measure: Measure,
    found: Measured,
    curve: Line,
    span: Interval,
    *,
    label: str,
    number: int = 0,
    alone: bool = True,
) -> Marking:
    """`curve` draws the first of `subjects`, and `number` counts the task's measures.

    Areas are shaded only if the curve is `alone`, since those of several solutions would hide each other.
    """
    begin, end = measure.window(model, span)
    window = (begin, min(end, curve.x[-1]))
    levels = _levels(measure, model) if measure.is_in_time and found.is_answered else []
    guides = [
        Line(x=list(window) if alone else [begin, end], y=[y, y], colour="grey", dash=_DOTTED, width=_GUIDE)
        for y in levels
    ]
    if found.value is None:
        return Marking(guides)
    if found.time is not None:
        height = height_at(curve, found.time) if measure.gives_a_time else found.value
        if measure.level and levels:
            height = min(levels, key=lambda level: abs(level - height))
        marker = _MARKERS[number % len(_MARKERS)]
        return Marking(guides, [Marks(x=[found.time], y=[height], marker=marker, label=label, colour="black")])
    colour = _SHADES[number % len(_SHADES)] if alone else curve.colour
    if found.extent:
        return Marking(_band(found.extent, window, label, colour, number, alone))
    pieces = [_piece(curve, interval) for interval in (found.intervals if measure.kind == "duration" else [window])]
    if not alone or (measure.kind == "duration" and not levels):
        return Marking([*guides, *_outlines(measure, pieces, label, number)])
    return Marking([*guides, *(line for piece in pieces for line in _shaded(piece, levels, label, colour))])


def _band(extent: Interval, window: Interval, label: str, colour: int | str, number: int, alone: bool) -> list[Line]:
    (low, high), (begin, end) = extent, window
    if alone and low < high:
        return [Line(x=[begin, end, end, begin], y=[low, low, high, high], label=label, colour=colour, filled=True)]
    dash = _BAND_DASHES[number % len(_BAND_DASHES)]
    edges = [Line(x=[begin, end], y=[y, y], colour=colour, dash=dash, width=_GUIDE) for y in extent]
    return [*edges, Line(x=[], y=[], label=label, colour="grey", dash=dash, width=_GUIDE)]


def _shaded(piece: Line, levels: list[float], label: str, colour: int | str) -> list[Line]:
    """The area between a piece of the curve and the nearest level, on which a bar shows its length; or the axis."""
    middle = piece.y[len(piece.y) // 2]
    base = min(levels, key=lambda level: abs(level - middle), default=0.0)
    ends = [piece.x[-1], piece.x[0]]
    area = Line(x=[*piece.x, *ends], y=[*piece.y, base, base], label=label, colour=colour, filled=True)
    return [area, Line(x=ends, y=[base, base], colour="black", width=_BAR / 2)] if levels else [area]


def _outlines(measure: Measure, pieces: list[Line], label: str, number: int) -> list[Line]:
    """A duration thickens its parts of the curve, and an integral has the two upright sides of its area drawn.

    The side along zero is left out, since it would look like another solution.
    """
    dash = 0 if measure.kind == "duration" else _BAND_DASHES[number % len(_BAND_DASHES)]
    lines = []
    for piece in pieces:
        if measure.kind == "duration":
            lines.append(piece.model_copy(update={"width": _BAR}))
        else:
            ends = [(piece.x[0], piece.y[0]), (piece.x[-1], piece.y[-1])]
            lines += [Line(x=[x, x], y=[0, y], colour=piece.colour, dash=dash, width=_GUIDE) for x, y in ends]
    return [*lines, *(Line(x=[], y=[], label=label, colour="grey", dash=dash, width=line.width) for line in lines[:1])]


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
