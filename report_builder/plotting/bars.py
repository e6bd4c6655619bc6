"""Labelled brackets along the horizontal axis. They lie below the curves, so neither can hide the other."""

import numpy as np
from matplotlib.path import Path

from report_builder.plotting import pen, style
from report_builder.plotting.axes import Axes
from report_builder.plotting.lettering import Text
from report_builder.plotting.plot import BAR_LABEL_HEIGHT, Bar, Bars

# In points.
_LABEL_INDENT = 4
_LABEL_RISE = 2.5
_TRACK_WIDTH = 0.3
_BAR_WIDTH = 1.5
_END_WIDTH = 0.7
# An end reaches up and down by this share of the distance between rows.
_END_REACH = 0.38


def paint_bars(axes: Axes, groups: list[Bars]) -> None:
    top = float(axes.low[1])
    for group in groups:
        _draw_label(axes, group.label, top - BAR_LABEL_HEIGHT + _LABEL_RISE)
        for number, bar in enumerate(group.rows):
            _draw_row(axes, bar, top - BAR_LABEL_HEIGHT - (number + 0.5) * group.pitch, group.pitch)
        top -= group.height


def _draw_label(axes: Axes, label: str, baseline: float) -> None:
    left = axes.low[0] + _LABEL_INDENT
    room = axes.high[0] - left
    text = Text(label, style.SMALL_SIZE)
    if text.width > room:
        text = Text(label, style.SMALL_SIZE * room / text.width)
    text.draw(axes.canvas, left, baseline, "left", drop=text.ascent)


def _draw_row(axes: Axes, bar: Bar, y: float, pitch: float) -> None:
    """A pale track shows the row even where it is empty."""
    left, right = axes.low[0], axes.high[0]
    pen.stroke(axes.canvas, Path([(left, y), (right, y)]), style.colour("pale"), _TRACK_WIDTH)
    colour = style.colour(bar.colour)
    reach = _END_REACH * pitch
    for stretch in bar.stretches:
        begin, end = np.clip(axes.on_page(stretch, stretch)[:, 0], left, right)
        pen.stroke(axes.canvas, Path([(begin, y), (end, y)]), colour, _BAR_WIDTH, style.dash(bar.dash))
        for x in (begin, end):
            pen.stroke(axes.canvas, Path([(x, y - reach), (x, y + reach)]), colour, _END_WIDTH)
