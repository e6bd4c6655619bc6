"""A plot to a drawing. Margins are computed from the labels, so the figure is drawn only once."""

import logging
import math
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.ticker import FixedFormatter, FixedLocator, MaxNLocator, NullLocator
from matplotlib.transforms import IdentityTransform

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.plotting import arrows, style
from report_builder.plotting.canvas import Box, Canvas, Drawing
from report_builder.plotting.matplotlib_backend import Renderer, measure
from report_builder.plotting.plot import WIDTH, Panel, Plot

_BELOW, _ABOVE, _GAP = 30.0, 6.0, 12.0
logging.getLogger("matplotlib").setLevel(logging.ERROR)


def _width(text: str, size: float = style.SMALL_SIZE) -> float:
    is_math = text.count("$") > text.count(r"\$")
    return measure(text if is_math else text.replace(r"\$", "$"), size, is_math)[0]


class _Scale:
    """The range and ticks of one axis."""

    def __init__(self, given: Interval | None, data: list[list[float]], margin: float, log: bool, ticks: int) -> None:
        values = np.concatenate([[], *data])
        values = values[np.isfinite(values) & ((values > 0) | (not log))]
        low, high = (values.min(), values.max()) if len(values) else (1.0, 1.0)
        if log:
            first, last = math.floor(math.log10(max(low, high * 1e-17))), math.ceil(math.log10(high) + 0.02)
            powers = range(last, first - 1, -math.ceil((last - first) / 7))
            self.range, self.ticks = (10.0**first, 10.0**last), [10.0**power for power in powers]
            self.labels = [f"$10^{{{power}}}$" for power in powers]
            return
        if 0 < low < 0.15 * high and margin:
            low = 0.0
        room = margin * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1.0
        self.range = given or (low - room, high + room)
        candidates = MaxNLocator(ticks, steps=[1, 2, 5, 10]).tick_values(*self.range)
        step = candidates[1] - candidates[0]
        self.ticks = [t for t in candidates if self.range[0] - 1e-6 * step <= t <= self.range[1] + 1e-6 * step]
        texts = (numbers.plain(0 if abs(tick) < 1e-6 * step else tick, 12) for tick in self.ticks)
        self.labels = [f"${numbers.to_tex(text)}$" if "e" in text else text.replace("-", "−") for text in texts]

    def apply(self, axis: Any) -> None:
        axis.set_major_locator(FixedLocator(self.ticks))
        axis.set_major_formatter(FixedFormatter(self.labels))
        axis.set_minor_locator(NullLocator())


def _scales(panel: Panel, narrow: bool) -> tuple[_Scale, _Scale]:
    layers: list[Any] = [*panel.lines, *panel.marks]
    return (
        _Scale(panel.x_range, [layer.x for layer in layers], 0.03 * bool(panel.marks), False, 6 if narrow else 8),
        _Scale(panel.y_range, [layer.y for layer in layers], 0.04, panel.log_y, 8),
    )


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
    figure = Figure(figsize=(WIDTH / 72, plot.height / 72), dpi=72, frameon=False)
    scales = [_scales(panel, plot.columns > 1) for panel in plot.panels]
    side = min(max(map(_width, plot.labels)) + 40, 190) if plot.labels and not plot.legend_columns else 0
    ticks_width = max(_width(label) for _, up in scales for label in (*up.labels, "0"))
    cell, left = (WIDTH - side) / plot.columns, ticks_width + 23
    frames: list[Box] = []
    handles: dict[str, Line2D] = {}
    for index, (panel, (across, up)) in enumerate(zip(plot.panels, scales, strict=True)):
        row, column = divmod(index, plot.columns)
        above = _ABOVE + 10 * bool(panel.title)
        height, available = plot.panel_height - _BELOW - above, cell - left - _GAP
        width = min(available, height if panel.square else available if side else 340)
        x, y = column * cell + left + (available - width) / 2, row * plot.panel_height + above
        frames.append((x, y, width, height))
        axes = figure.add_axes(
            (x / WIDTH, 1 - (y + height) / plot.height, width / WIDTH, height / plot.height), frameon=True
        )
        axes.patch.set_visible(False)
        if panel.log_y:
            axes.set_yscale("log")
        axes.set(xlim=across.range, ylim=up.range, xlabel=panel.x_label, ylabel=panel.y_label, title=panel.title)
        across.apply(axes.xaxis)
        up.apply(axes.yaxis)
        axes.xaxis.set_label_coords(0.5, -17 / height)
        axes.yaxis.set_label_coords(-(ticks_width + 9) / width, 0.5)
        handles = _paint(axes, panel) | handles
    if plot.labels:
        x, _, width, _ = frames[0]
        below = {"loc": "lower center", "bbox_to_anchor": (0.5, 2 / plot.height), "ncols": plot.legend_columns}
        beside = {"loc": "center left", "bbox_to_anchor": ((x + width + _GAP) / WIDTH, 0.5 + 12 / plot.height)}
        figure.legend([handles[label] for label in plot.labels], plot.labels, **(beside if side else below))
    canvas = Canvas(WIDTH, plot.height)
    figure.draw(Renderer(canvas))
    return Drawing(width=WIDTH, height=plot.height, svg=canvas.svg(), pdf=canvas.pdf(), frames=frames)


def _paint(axes: Axes, panel: Panel) -> dict[str, Line2D]:
    """Draw the panel's content, and return one artist for each legend entry."""
    on_page, corners = axes.transData.transform, axes.bbox.get_points()
    handles: dict[str, Any] = {}

    def add(path: Any, **paint: Any) -> None:
        if path is not None:
            axes.add_artist(PathPatch(path, transform=IdentityTransform(), clip_on=False, **paint))

    if panel.field and panel.field.x:
        centers = on_page(np.column_stack([panel.field.x, panel.field.y]))
        vectors = (
            np.column_stack([panel.field.dx, panel.field.dy]) * np.diag(axes.transData.get_affine().get_matrix())[:2]
        )
        length = 0.66 * math.sqrt(axes.bbox.width * axes.bbox.height / len(centers))
        add(
            arrows.field_arrows(centers, vectors, min(length, 12)),
            fill=False,
            edgecolor=style.colour("field"),
            linewidth=0.5,
        )
    for line in panel.lines:
        colour = style.colour(line.colour)
        artist = Line2D(line.x, line.y, color=colour, linestyle=style.dash(line.dash), linewidth=line.width)
        handles.setdefault(line.label, axes.add_artist(artist))
        if line.arrows and len(line.x) > 1:
            path = arrows.heads_along(on_page(np.column_stack([line.x, line.y])), line.arrows, *corners)
            add(path, facecolor=colour, linewidth=0, zorder=2.5)
    if panel.flow:
        centers, vectors = on_page([(x, 0) for x, _ in panel.flow]), np.array([(side, 0.0) for _, side in panel.flow])
        add(arrows.heads(centers, vectors, 7.5), facecolor="black", linewidth=0, zorder=2.5)
    for marks in panel.marks:
        inside = [axes.bbox.padded(1).contains(*point) for point in on_page(np.column_stack([marks.x, marks.y]))]
        x, y = np.array([marks.x, marks.y])[:, inside]
        artist = Line2D(x, y, color=style.colour(marks.colour), linestyle="", zorder=3, **style.MARKERS[marks.marker])
        handles.setdefault(marks.label, axes.add_artist(artist))
        artist.set_clip_on(False)
    return handles
