"""A panel's frame: where values fall on the page, and the lines, ticks and labels round it."""

import numpy as np
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from report_builder.core.records import Interval
from report_builder.mathematics.field import Array
from report_builder.plotting import pen, style
from report_builder.plotting.canvas import Box, Canvas
from report_builder.plotting.lettering import Text
from report_builder.plotting.scales import Scale

# In points.
_LINE_WIDTH = 0.6
_TICK_LENGTH = 3
_TICK_LABEL_GAP = _TICK_LENGTH + 2.5
_X_LABEL_DROP = 17
_Y_LABEL_GAP = 9
_TITLE_GAP = 4
# A tick that is further outside the frame than this share of its side is left out.
_TICK_SLACK = 1e-10
# On a logarithmic axis, a value that is not positive is put at this power of ten: below any frame.
_FAR_BELOW = -1000
_INK = style.colour("black")


class Axes:
    """`low` and `high` are the corners of the frame on the page, with y upwards."""

    def __init__(self, canvas: Canvas, frame: Box, across: Scale, up: Scale, log_y: bool) -> None:
        self.canvas = canvas
        self.frame = frame
        left, top, width, height = frame
        self.low = np.array([left, canvas.height - top - height])
        self.high = self.low + np.array([width, height])
        self._across = across
        self._up = up
        self._log_y = log_y
        self._first, last = self._levelled(_with_length(across.range), up.range if log_y else _with_length(up.range))
        self.points_per_unit = (self.high - self.low) / (last - self._first)

    def lengthened(self, room: float) -> "Axes":
        """With its foot lower on the page."""
        left, top, width, height = self.frame
        return Axes(self.canvas, (left, top, width, height + room), self._across, self._up, self._log_y)

    def on_page(self, x: ArrayLike, y: ArrayLike) -> Array:
        """A row for each point."""
        return self.low + (self._levelled(x, y) - self._first) * self.points_per_unit

    def _levelled(self, x: ArrayLike, y: ArrayLike) -> Array:
        heights = np.asarray(y, dtype=float)
        if self._log_y:
            heights = np.where(heights <= 0, _FAR_BELOW, np.log10(heights))
        return np.column_stack([x, heights])

    def draw_horizontal_scale(self, label: str) -> None:
        (left, bottom), (right, _) = self.low, self.high
        for x, text in self._ticks(self._across, axis=0):
            self._rule((x, bottom), (x, bottom - _TICK_LENGTH))
            text.draw(self.canvas, x, bottom - _TICK_LABEL_GAP, "center", drop=0)
        Text(label, style.TEXT_SIZE).draw(self.canvas, (left + right) / 2, bottom - _X_LABEL_DROP, "center", drop=0)

    def draw_vertical_scale(self, label: str, ticks_width: float) -> None:
        (left, bottom), (_, top) = self.low, self.high
        for y, text in self._ticks(self._up, axis=1):
            self._rule((left, y), (left - _TICK_LENGTH, y))
            text.draw(self.canvas, left - _TICK_LABEL_GAP, y, "right", drop=text.ascent / 2)
        text = Text(label, style.TEXT_SIZE)
        text.draw(self.canvas, left - ticks_width - _Y_LABEL_GAP, (bottom + top) / 2, "center", text.height, angle=90)

    def _ticks(self, scale: Scale, axis: int) -> list[tuple[float, Text]]:
        places = self.on_page(scale.ticks, scale.ticks)[:, axis].tolist()
        low, high = self.low[axis], self.high[axis]
        slack = _TICK_SLACK * (high - low)
        labelled = zip(places, scale.labels, strict=True)
        return [(at, Text(label, style.SMALL_SIZE)) for at, label in labelled if low - slack <= at <= high + slack]

    def draw_lines(self) -> None:
        (left, bottom), (right, top) = self.low, self.high
        self._rule((left, bottom), (left, top))
        self._rule((left, bottom), (right, bottom))

    def draw_title(self, title: str) -> None:
        (left, _), (right, top) = self.low, self.high
        text = Text(title, style.TEXT_SIZE)
        text.draw(self.canvas, (left + right) / 2, top + _TITLE_GAP, "center", drop=text.height - text.descent)

    def _rule(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        pen.stroke(self.canvas, Path([start, end]), _INK, _LINE_WIDTH)


def _with_length(window: Interval) -> Interval:
    """A range whose ends coincide is widened. One that runs backwards stays so."""
    low, high = MaxNLocator().nonsingular(*window)
    return (high, low) if window[0] > window[1] else (low, high)
