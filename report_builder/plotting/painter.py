"""A plot to a drawing. Margins are computed from the labels, so the figure is drawn only once."""

import logging
import warnings

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from report_builder.plotting import style
from report_builder.plotting.artists import paint
from report_builder.plotting.canvas import Box, Canvas, Drawing
from report_builder.plotting.matplotlib_backend import Renderer, measure
from report_builder.plotting.plot import WIDTH, Panel, Plot
from report_builder.plotting.scales import Scale, horizontal_scale, vertical_scale

# At this resolution, one of matplotlib's pixels is a point. The lengths below are all in points.
_POINTS_PER_INCH = 72

# Around a panel's frame. The room on its left is beyond the tick labels.
_ROOM_BELOW = 30.0
_ROOM_ABOVE = 6.0
_ROOM_LEFT = 23
_ROOM_RIGHT = 12.0
_TITLE_HEIGHT = 10
_X_LABEL_DROP = 17
_Y_LABEL_GAP = 9
# A lone panel that spanned the whole page would look squashed.
_WIDEST_PANEL = 340

# The sample of a line, and the gaps on both sides of it.
_LEGEND_SAMPLE = 40
_WIDEST_LEGEND = 190
_LEGEND_FOOT = 2
# A legend at the side is centered on the frames, which sit above the middle of the figure.
_LEGEND_LIFT = (_ROOM_BELOW - _ROOM_ABOVE) / 2

logging.getLogger("matplotlib").setLevel(logging.ERROR)


def draw(plot: Plot) -> Drawing:
    # The user's own matplotlibrc must not change the pages.
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if not key.startswith("backend")}
    with (
        matplotlib.rc_context(defaults | style.SETTINGS),
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):
        return _draw(plot)


def _draw(plot: Plot) -> Drawing:
    inches = (WIDTH / _POINTS_PER_INCH, plot.height / _POINTS_PER_INCH)
    figure = Figure(figsize=inches, dpi=_POINTS_PER_INCH, frameon=False)
    x_scales = [horizontal_scale(panel, narrow=plot.columns > 1) for panel in plot.panels]
    y_scales = [vertical_scale(panel) for panel in plot.panels]
    ticks_width = max(_tick_labels_width(scale) for scale in y_scales)
    frames = _frames(plot, ticks_width)

    handles: dict[str, Line2D] = {}
    for panel, frame, x_scale, y_scale in zip(plot.panels, frames, x_scales, y_scales, strict=True):
        axes = _add_axes(figure, frame, plot.height)
        _set_scales(axes, panel, x_scale, y_scale)
        _set_labels(axes, panel, frame, ticks_width)
        if panel.bare:
            axes.set_axis_off()
        handles = paint(axes, panel) | handles
    if plot.labels:
        _add_legend(figure, plot, handles, frames[0])

    canvas = Canvas(WIDTH, plot.height)
    figure.draw(Renderer(canvas))
    windows = [(across.range, up.range) for across, up in zip(x_scales, y_scales, strict=True)]
    return Drawing(width=WIDTH, height=plot.height, svg=canvas.svg(), pdf=canvas.pdf(), frames=frames, windows=windows)


def _text_width(text: str) -> float:
    is_math = text.count("$") > text.count(r"\$")
    if not is_math:
        text = text.replace(r"\$", "$")
    width, _, _ = measure(text, style.SMALL_SIZE, is_math)
    return width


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
        height = plot.panel_height - _ROOM_BELOW - room_above
        width = min(available, height if panel.square else widest)
        left = column * cell_width + room_left + (available - width) / 2
        top = row * plot.panel_height + room_above
        frames.append(_bare_frame(plot, panel, row, column, cell_width) if panel.bare else (left, top, width, height))
    return frames


def _bare_frame(plot: Plot, panel: Panel, row: int, column: int, cell_width: float) -> Box:
    """As large as fits its cell, with the same scale across and up."""
    (left, right), (bottom, top) = panel.x_range or (0, 1), panel.y_range or (0, 1)
    scale = min(cell_width / (right - left), plot.panel_height / (top - bottom))
    width, height = scale * (right - left), scale * (top - bottom)
    return column * cell_width + (cell_width - width) / 2, row * plot.panel_height, width, height


def _add_axes(figure: Figure, frame: Box, figure_height: float) -> Axes:
    left, top, width, height = frame
    # matplotlib measures in shares of the figure, from its bottom.
    bottom = 1 - (top + height) / figure_height
    axes = figure.add_axes((left / WIDTH, bottom, width / WIDTH, height / figure_height), frameon=True)
    axes.patch.set_visible(False)
    return axes


def _set_scales(axes: Axes, panel: Panel, x_scale: Scale, y_scale: Scale) -> None:
    if panel.log_y:
        axes.set_yscale("log")
    axes.set(xlim=x_scale.range, ylim=y_scale.range)
    x_scale.apply(axes.xaxis)
    y_scale.apply(axes.yaxis)


def _set_labels(axes: Axes, panel: Panel, frame: Box, ticks_width: float) -> None:
    _, _, width, height = frame
    axes.set(xlabel=panel.x_label, ylabel=panel.y_label, title=panel.title)
    axes.xaxis.set_label_coords(0.5, -_X_LABEL_DROP / height)
    axes.yaxis.set_label_coords(-(ticks_width + _Y_LABEL_GAP) / width, 0.5)


def _add_legend(figure: Figure, plot: Plot, handles: dict[str, Line2D], first_frame: Box) -> None:
    artists = [handles[label] for label in plot.labels]
    if plot.legend_columns:
        anchor = (0.5, _LEGEND_FOOT / plot.height)
        figure.legend(artists, plot.labels, loc="lower center", bbox_to_anchor=anchor, ncols=plot.legend_columns)
    else:
        left, _, width, _ = first_frame
        anchor = ((left + width + _ROOM_RIGHT) / WIDTH, 0.5 + _LEGEND_LIFT / plot.height)
        figure.legend(artists, plot.labels, loc="center left", bbox_to_anchor=anchor)
