"""What a figure shows, as data. Its digest is the cache key of its drawing."""

import math
from typing import Literal

from pydantic import Field, InstanceOf

from report_builder.core.records import Interval, Record
from report_builder.mathematics.solutions.findings import Directions
from report_builder.model.system import Model

# Every figure is six inches wide. This and the sizes below are in points.
WIDTH = 432.0

# A legend is sized before any font is loaded, so these are estimates for the house style's small type.
_LEGEND_ROW = 13.0
_LEGEND_CHARACTER = 4.2
_LEGEND_SAMPLE = 38
_LONGEST_ENTRY = 45  # characters
_ROOM_AROUND_SIDE_LEGEND = 20
_ROOM_AROUND_LOWER_LEGEND = 6

BAR_LABEL_HEIGHT = 12.0
_BAR_ROW = 5.5
_MOST_ROOM_FOR_ROWS = 66
_ROOM_BELOW_BARS = 3

_OfEquilibrium = Literal["stable", "unstable", "semi-stable", "neutral", "undetermined"]
_Small = Literal["start", "point", "square", "triangle", "dot", "diamond", "wedge", "ring"]
_Surrounding = Literal["hoop", "frame", "lozenge"]
Marker = Literal[_OfEquilibrium, _Small, _Surrounding]


class Line(Record):
    """`colour` is a name of the house style or an index into its palette; `dash` an index into its dashes."""

    x: list[float]
    y: list[float]
    label: str = ""
    colour: int | str = 0
    dash: int = 0
    width: float = 1.3
    arrows: int = 0
    # Whether it is the outline of an area, which is shaded in a tint of its colour behind the curves.
    filled: bool = False


class Marks(Record):
    x: list[float]
    y: list[float]
    marker: Marker
    label: str = ""
    colour: int | str = "green"


class Note(Record):
    """Text that is centered on a point, or ends there if it is `flush_right`."""

    x: float
    y: float
    text: str
    flush_right: bool = False
    small: bool = False
    # In degrees, anticlockwise.
    angle: float = 0


class Bar(Record):
    """Stretches of the horizontal axis, in the colour and dashes of a curve."""

    stretches: list[Interval]
    colour: int | str = 0
    dash: int = 0


class Bars(Record):
    """Rows under one label, between a panel's curves and its horizontal axis."""

    label: str
    rows: list[Bar]

    @property
    def pitch(self) -> float:
        return min(_BAR_ROW, _MOST_ROOM_FOR_ROWS / len(self.rows))

    @property
    def height(self) -> float:
        return BAR_LABEL_HEIGHT + self.pitch * len(self.rows)


class Sketch(Record):
    """The models whose solutions a reader may draw on a panel, by name if there is a choice.

    The axes are the two variables, or the time and the only one.
    """

    models: dict[str, InstanceOf[Model]]


class Panel(Record):
    x_label: str
    y_label: str
    title: str = ""
    x_range: Interval | None = None
    y_range: Interval | None = None
    log_y: bool = False
    lines: list[Line] = []
    marks: list[Marks] = []
    field: Directions | None = None
    # Arrowheads on the horizontal axis: position and direction.
    flow: list[tuple[float, int]] = []
    square: bool = False
    notes: list[Note] = []
    # Without axes, and filling its whole cell: the lines and notes of a projection draw their own.
    bare: bool = False
    # It leaves the drawing as it is, and so is no part of the digest.
    sketch: Sketch | None = Field(default=None, exclude=True)
    bars: list[Bars] = []

    @property
    def bars_height(self) -> float:
        return sum(group.height for group in self.bars) + _ROOM_BELOW_BARS if self.bars else 0


class Plot(Record):
    """Sizes are in points. They are known before anything is drawn, so pages can be laid out meanwhile."""

    panels: list[Panel]
    columns: int = 1
    panel_height: float = 180
    # Whether the legend goes below in any case, to leave the panels the whole width.
    wide: bool = False

    @property
    def labels(self) -> list[str]:
        """The legend's entries: each label once, with those of lines before those of marks."""
        lines: list[str] = []
        marks: list[str] = []
        for panel in self.panels:
            lines += [layer.label for layer in panel.lines]
            marks += [layer.label for layer in panel.marks]
        return [label for label in dict.fromkeys(lines + marks) if label]

    @property
    def rows(self) -> int:
        return math.ceil(len(self.panels) / self.columns)

    @property
    def row_heights(self) -> list[float]:
        """Bars add to the height, and take no room from the curves."""
        rows = (self.panels[first : first + self.columns] for first in range(0, len(self.panels), self.columns))
        return [self.panel_height + max(panel.bars_height for panel in row) for row in rows]

    @property
    def legend_columns(self) -> int:
        """Zero for a legend at the side; one below the panels has as many columns as fit."""
        labels = self.labels
        height_beside = self.rows * self.panel_height - _ROOM_AROUND_SIDE_LEGEND
        if self.columns == 1 and not self.wide and len(labels) * _LEGEND_ROW < height_beside:
            return 0
        longest = max(map(_printed_length, labels), default=0)
        column_width = _LEGEND_CHARACTER * min(longest, _LONGEST_ENTRY) + _LEGEND_SAMPLE
        fitting = int(WIDTH / column_width)
        return max(1, min(len(labels), fitting))

    @property
    def legend_height(self) -> float:
        """What a legend below the panels adds to the figure."""
        if not self.labels or not self.legend_columns:
            return 0.0
        rows = math.ceil(len(self.labels) / self.legend_columns)
        return _LEGEND_ROW * rows + _ROOM_AROUND_LOWER_LEGEND

    @property
    def height(self) -> float:
        return sum(self.row_heights) + self.legend_height


def _printed_length(label: str) -> int:
    return len(label.replace("$", "").replace("_", ""))


class Animation(Record):
    """A point that moves along a path over `stage`, trailing `tail` points. Print shows `still` instead."""

    still: Plot
    stage: Plot
    times: list[float]
    values: list[list[float]]
    tail: int
