"""What a figure shows, as data. Its digest is the cache key of its drawing."""

from typing import Literal

from report_builder.core.records import Interval, Record
from report_builder.mathematics.solutions.findings import Directions

WIDTH = 432.0
Marker = Literal["stable", "unstable", "semi-stable", "neutral", "undetermined", "start", "point", "square", "triangle"]


class Line(Record):
    """`colour` is a name of the house style or an index into its palette; `dash` an index into its dashes."""

    x: list[float]
    y: list[float]
    label: str = ""
    colour: int | str = 0
    dash: int = 0
    width: float = 1.3
    arrows: int = 0


class Marks(Record):
    x: list[float]
    y: list[float]
    marker: Marker
    label: str = ""
    colour: int | str = "green"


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


class Plot(Record):
    """Sizes are in points. They are known before anything is drawn, so pages can be laid out meanwhile."""

    panels: list[Panel]
    columns: int = 1
    panel_height: float = 180

    @property
    def labels(self) -> list[str]:
        lines = [line.label for panel in self.panels for line in panel.lines]
        marks = [marks.label for panel in self.panels for marks in panel.marks]
        return list(dict.fromkeys(filter(None, lines + marks)))

    @property
    def rows(self) -> int:
        return -(-len(self.panels) // self.columns)

    @property
    def legend_columns(self) -> int:
        """Zero for a legend at the side; one below the panels has as many columns as fit."""
        if self.columns == 1 and len(self.labels) * 13 < self.rows * self.panel_height - 20:
            return 0
        longest = max((len(label.replace("$", "").replace("_", "")) for label in self.labels), default=0)
        return max(1, min(len(self.labels), int(WIDTH / (4.2 * min(longest, 45) + 38))))

    @property
    def legend_height(self) -> float:
        return 13.0 * -(-len(self.labels) // self.legend_columns) + 6 if self.labels and self.legend_columns else 0.0

    @property
    def height(self) -> float:
        return self.rows * self.panel_height + self.legend_height


class Animation(Record):
    """A point that moves along a path over `stage`, trailing `tail` points. Print shows `still` instead."""

    still: Plot
    stage: Plot
    times: list[float]
    values: list[list[float]]
    tail: int
