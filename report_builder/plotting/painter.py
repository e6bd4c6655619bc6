"""A plot to a drawing. Margins are computed from the labels, so the figure is drawn only once.

matplotlib supplies glyphs, markers and ticks, and thins out curves. Its figures and axes would take most of the time.
"""

import logging
import warnings
from typing import Any

import matplotlib
import numpy as np

from report_builder.core.memo import Memo, using
from report_builder.plotting import style
from report_builder.plotting.artists import paint_above_axes, paint_below_axes, paint_curves, samples_of
from report_builder.plotting.axes import Axes
from report_builder.plotting.bars import paint_bars
from report_builder.plotting.canvas import Box, Canvas, Drawing
from report_builder.plotting.legend import Legend
from report_builder.plotting.lettering import Text
from report_builder.plotting.plot import WIDTH, Panel, Plot
from report_builder.plotting.scales import Scale, horizontal_scale, vertical_scale

# All lengths are in points. Around a panel's frame first. The room on its left is beyond the tick labels.
_ROOM_BELOW = 30.0
_ROOM_ABOVE = 6.0
_ROOM_LEFT = 23
_ROOM_RIGHT = 12.0
_TITLE_HEIGHT = 10
# A lone panel that spanned the whole page would look squashed.
_WIDEST_PANEL = 340

# The sample of a line, and the gaps on both sides of it.
_LEGEND_SAMPLE = 40
_WIDEST_LEGEND = 190
_LEGEND_FOOT = 2
# A legend at the side is centered on the frames, which sit above the middle of the figure.
_LEGEND_LIFT = (_ROOM_BELOW - _ROOM_ABOVE) / 2

logging.getLogger("matplotlib").setLevel(logging.ERROR)


def draw(plot: Plot, memo: Memo | None = None) -> Drawing:
    """`memo` keeps the outlines of formulas for later builds."""
    with (
        using(memo),
        matplotlib.rc_context(_changed_settings()),
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):
        return _draw(plot)


def _changed_settings() -> dict[Any, Any]:
    """The user's own matplotlibrc must not change the pages. Setting a value is slow, so only those that differ are."""
    wanted = dict(dict.items(matplotlib.rcParamsDefault)) | style.SETTINGS
    present = dict(dict.items(matplotlib.rcParams))
    return {key: value for key, value in wanted.items() if not key.startswith("backend") and present.get(key) != value}


def _draw(plot: Plot) -> Drawing:
    x_scales = [horizontal_scale(panel, narrow=plot.columns > 1) for panel in plot.panels]
    y_scales = [vertical_scale(panel) for panel in plot.panels]
    ticks_width = max(_tick_labels_width(scale) for scale in y_scales)
    frames = _frames(plot, ticks_width)

    canvas = Canvas(WIDTH, plot.height)
    for panel, frame, x_scale, y_scale in zip(plot.panels, frames, x_scales, y_scales, strict=True):
        _draw_panel(Axes(canvas, frame, x_scale, y_scale, panel.log_y), panel, ticks_width)
    if plot.labels:
        _draw_legend(canvas, plot, frames[0])
    windows = [(across.range, up.range) for across, up in zip(x_scales, y_scales, strict=True)]
    return Drawing(width=WIDTH, height=plot.height, svg=canvas.svg(), pdf=canvas.pdf(), frames=frames, windows=windows)


def _draw_panel(axes: Axes, panel: Panel, ticks_width: float) -> None:
    """From the back to the front."""
    with_bars = axes.lengthened(panel.bars_height) if panel.bars else axes
    paint_below_axes(axes, panel)
    if not panel.bare:
        with_bars.draw_horizontal_scale(panel.x_label)
        axes.draw_vertical_scale(panel.y_label, ticks_width)
    paint_curves(axes, panel)
    paint_bars(axes, panel.bars)
    if not panel.bare:
        with_bars.draw_lines()
    paint_above_axes(axes, panel)
    axes.draw_title(panel.title)


def _text_width(text: str) -> float:
    return Text(text, style.SMALL_SIZE).width


def _tick_labels_width(scale: Scale) -> float:
    return max(_text_width(label) for label in (*scale.labels, "0"))


def _side_legend_width(plot: Plot) -> float:
    if not plot.labels or plot.legend_columns:
        return 0
    longest = max(_text_width(label) for label in plot.labels)
    return min(longest + _LEGEND_SAMPLE, _WIDEST_LEGEND)


def _frames(plot: Plot, ticks_width: float) -> list[Box]:
    """Where each panel's axes go: centered in equal cells, which fill the page beside the legend."""
    legend_width = _side_legend_width(plot)
    cell_width = (WIDTH - legend_width) / plot.columns
    room_left = ticks_width + _ROOM_LEFT
    available = cell_width - room_left - _ROOM_RIGHT
    widest = available if legend_width or plot.wide else _WIDEST_PANEL

    frames = []
    for index, panel in enumerate(plot.panels):
        row, column = divmod(index, plot.columns)
        room_above = _ROOM_ABOVE + _TITLE_HEIGHT if panel.title else _ROOM_ABOVE
        height = plot.row_heights[row] - panel.bars_height - _ROOM_BELOW - room_above
        width = min(available, height if panel.square else widest)
        left = column * cell_width + room_left + (available - width) / 2
        top = sum(plot.row_heights[:row]) + room_above
        frames.append(_bare_frame(plot, panel, row, column, cell_width) if panel.bare else (left, top, width, height))
    return frames


def _bare_frame(plot: Plot, panel: Panel, row: int, column: int, cell_width: float) -> Box:
    """As large as fits its cell, with the same scale across and up."""
    (left, right), (bottom, top) = panel.x_range or (0, 1), panel.y_range or (0, 1)
    scale = min(cell_width / (right - left), plot.panel_height / (top - bottom))
    width, height = scale * (right - left), scale * (top - bottom)
    return column * cell_width + (cell_width - width) / 2, row * plot.panel_height, width, height


def _draw_legend(canvas: Canvas, plot: Plot, first_frame: Box) -> None:
    samples = samples_of(plot.panels)
    legend = Legend([(samples[label], label) for label in plot.labels], plot.legend_columns or 1)
    if plot.legend_columns:
        legend.draw(canvas, (WIDTH - legend.width) / 2, _LEGEND_FOOT + legend.height)
    else:
        left, _, width, _ = first_frame
        legend.draw(canvas, left + width + _ROOM_RIGHT, (plot.height + legend.height) / 2 + _LEGEND_LIFT)
