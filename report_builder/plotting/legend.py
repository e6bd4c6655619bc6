"""A legend: columns of samples, each with its label. Positions are in points, with y upwards."""

from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from report_builder.plotting import pen, style
from report_builder.plotting.canvas import Canvas
from report_builder.plotting.lettering import Text
from report_builder.plotting.plot import Line, Marks

# What an entry stands for.
Sample = Line | Marks

_SAMPLE_LENGTH = 2.7 * style.SMALL_SIZE
_SAMPLE_RISE = 0.35 * style.SMALL_SIZE
_LABEL_INDENT = _SAMPLE_LENGTH + 0.6 * style.SMALL_SIZE
_ROW_GAP = 0.4 * style.SMALL_SIZE
_COLUMN_GAP = 1.3 * style.SMALL_SIZE
# An area is shown as a stroke this broad.
_AREA_SAMPLE = 6


class _Entry(NamedTuple):
    """Its place is measured from the legend's left edge and first baseline."""

    sample: Sample
    label: Text
    left: float
    baseline: float


class Legend:
    """The entries fill one column after another, as evenly as they can."""

    def __init__(self, entries: list[tuple[Sample, str]], columns: int) -> None:
        self._entries: list[_Entry] = []
        left = 0.0
        for indices in filter(len, np.array_split(np.arange(len(entries)), columns)):
            column = _column([entries[index] for index in indices], left)
            self._entries += column
            left += _LABEL_INDENT + max(entry.label.width for entry in column) + _COLUMN_GAP
        self.width = left - _COLUMN_GAP
        self._ascent = max(entry.baseline + entry.label.ascent for entry in self._entries)
        depth = max(entry.label.height - entry.label.ascent - entry.baseline for entry in self._entries)
        self.height = self._ascent + depth

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        for entry in self._entries:
            x, y = left + entry.left, top - self._ascent + entry.baseline
            _draw_sample(canvas, entry.sample, x, y + _SAMPLE_RISE)
            entry.label.draw(canvas, x + _LABEL_INDENT, y, "left", drop=entry.label.ascent)


def _column(entries: list[tuple[Sample, str]], left: float) -> list[_Entry]:
    labels = [Text(label, style.SMALL_SIZE) for _, label in entries]
    column = []
    top = labels[0].ascent
    for (sample, _), label in zip(entries, labels, strict=True):
        column.append(_Entry(sample, label, left, top - label.ascent))
        top -= label.height + _ROW_GAP
    return column


def _draw_sample(canvas: Canvas, sample: Sample, left: float, y: float) -> None:
    colour = style.colour(sample.colour)
    line = Path([(left, y), (left + _SAMPLE_LENGTH, y)])
    if isinstance(sample, Marks):
        pen.mark(canvas, np.array([[left + _SAMPLE_LENGTH / 2, y]]), style.MARKERS[sample.marker], colour)
    elif sample.filled:
        pen.stroke(canvas, line, style.tint(sample.colour), _AREA_SAMPLE)
    else:
        pen.stroke(canvas, line, colour, sample.width, style.dash(sample.dash))
