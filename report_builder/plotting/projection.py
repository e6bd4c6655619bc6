"""Curves in three dimensions, seen from above a corner of their box, as an ordinary panel of lines and notes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.plotting.plot import Line, Note, Panel

Point = Sequence[float]

# The box's edges in points, and the page's room around it for ticks and labels.
_EDGES = (165, 165, 150)
_ROOM_LEFT, _ROOM_RIGHT, _ROOM_BELOW, _ROOM_ABOVE = 66, 52, 22, 4
# The eye is this far above the floor, and this far round from the front of the first axis.
_ELEVATION = math.radians(22)
_TURN = math.radians(33)
# How far from an edge its ticks end, their numbers stand, and its label stands beyond the numbers.
_TICK, _NUMBER, _LABEL = 3, 11, 15
# An estimate, since no font is loaded here.
_DIGIT_WIDTH = 4.3
_FRONT_SHIFT = 0.4
_MOST_STEPS = 5
_STEPS = (1, 2, 5, 10)
_TICK_DIGITS = 12
_ROUNDING = 1e-9
# Values that vary by less than this share of their size are constant, and get a margin in proportion to that size.
_FLAT, _FLAT_MARGIN = 1e-9, 0.1
_GRID_WIDTH, _AXIS_WIDTH = 0.3, 0.6


def _on_page(shares: Point) -> tuple[float, float]:
    """A point of the box, given by its shares of the edges."""
    x, y, z = (share * edge for share, edge in zip(shares, _EDGES, strict=True))
    depth = y * math.cos(_TURN) - x * math.sin(_TURN)
    return x * math.cos(_TURN) + y * math.sin(_TURN), z * math.cos(_ELEVATION) + depth * math.sin(_ELEVATION)


_ACROSS, _UP = zip(*map(_on_page, product((0, 1), repeat=3)), strict=True)
_X_RANGE = (min(_ACROSS) - _ROOM_LEFT, max(_ACROSS) + _ROOM_RIGHT)
_Y_RANGE = (min(_UP) - _ROOM_BELOW, max(_UP) + _ROOM_ABOVE)
HEIGHT = _Y_RANGE[1] - _Y_RANGE[0]
# The floor and the two far walls lie at these shares of the three edges, and the axes start from these corners.
_WALLS = (0, 1, 0)
_AXIS_CORNERS = ((0, 0, 0), (1, 0, 0), (0, 0, 0))


@dataclass(frozen=True)
class Axis:
    label: str
    ticks: list[float]

    @classmethod
    def over(cls, label: str, extent: Interval) -> "Axis":
        """From one round number to another."""
        low, high = extent
        if high - low <= _FLAT * abs(high):
            room = _FLAT_MARGIN * abs(high) or 1.0
            low, high = low - room, high + room
        least = (high - low) / _MOST_STEPS
        power = 10.0 ** math.floor(math.log10(least))
        step = next(size * power for size in _STEPS if size * power >= least * (1 - _ROUNDING))
        first, last = math.floor(low / step + _ROUNDING), math.ceil(high / step - _ROUNDING)
        return cls(label, [count * step for count in range(first, last + 1)])

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


@dataclass(frozen=True)
class Space:
    axes: tuple[Axis, ...]

    def project(self, coordinates: Sequence[Sequence[float]]) -> tuple[list[float], list[float]]:
        """A list of values for each axis, to lists across and up the page. A point outside the box is left out."""
        places = []
        for point in zip(*coordinates, strict=True):
            shares = [axis.share(value) for axis, value in zip(self.axes, point, strict=True)]
            is_inside = all(-_ROUNDING <= share <= 1 + _ROUNDING for share in shares)
            places.append(_on_page(shares) if is_inside else (math.nan, math.nan))
        return [x for x, _ in places], [y for _, y in places]

    def panel(self) -> Panel:
        """The empty box, with a grid on its floor and far walls, and numbers along three edges."""
        lines = [line for index in range(len(self.axes)) for line in self._grid(index)]
        lines += [line for index in range(len(self.axes)) for line in self._edge(index)]
        notes = [note for index in range(len(self.axes)) for note in self._notes(index)]
        return Panel(x_label="", y_label="", x_range=_X_RANGE, y_range=_Y_RANGE, lines=lines, notes=notes, bare=True)

    def _grid(self, index: int) -> list[Line]:
        """Each tick is carried across the two walls that meet its axis."""
        axis = self.axes[index]
        others = [other for other in range(len(self.axes)) if other != index]
        lines = []
        for tick in axis.ticks:
            corner = _moved(_WALLS, index, axis.share(tick))
            before, after = (_moved(corner, other, 1 - _WALLS[other]) for other in others)
            x, y = zip(*map(_on_page, (before, corner, after)), strict=True)
            lines.append(Line(x=list(x), y=list(y), colour="pale", width=_GRID_WIDTH))
        return lines

    def _tick_places(self, index: int) -> list[tuple[float, float]]:
        axis = self.axes[index]
        return [_on_page(_moved(_AXIS_CORNERS[index], index, axis.share(tick))) for tick in axis.ticks]

    def _edge(self, index: int) -> list[Line]:
        places = self._tick_places(index)
        across, up = _outwards(index)
        strokes = [(places[0], places[-1]), *(((x, y), (x + _TICK * across, y + _TICK * up)) for x, y in places)]
        return [Line(x=[a[0], b[0]], y=[a[1], b[1]], colour="black", width=_AXIS_WIDTH) for a, b in strokes]

    def _notes(self, index: int) -> list[Note]:
        axis = self.axes[index]
        places = self._tick_places(index)
        texts = [numbers.plain(tick, _TICK_DIGITS) for tick in axis.ticks]
        width = _DIGIT_WIDTH * max(map(len, texts))
        across, up = _outwards(index)
        is_upright = not up
        # The numbers of the two floor axes move apart, so that they clear the corner between them.
        aside = 0 if is_upright else math.copysign(width / 2, across) * (1 if across > 0 else _FRONT_SHIFT)
        gap = 2 * _TICK if is_upright else _NUMBER
        notes = [
            Note(x=x + gap * across + aside, y=y + gap * up, text=_typeset(text), flush_right=is_upright, small=True)
            for (x, y), text in zip(places, texts, strict=True)
        ]
        (left, low), (right, high) = places[0], places[-1]
        beyond = gap + (width + _LABEL / 2 if is_upright else _LABEL)
        x, y = (left + right) / 2 + beyond * across + aside * (2 if across > 0 else 1), (low + high) / 2 + beyond * up
        is_symbol = " " not in axis.label
        angle = 0 if is_symbol else math.degrees(math.atan2(high - low, right - left))
        return [*notes, Note(x=x, y=y, text=axis.label, angle=angle)]


def _moved(point: Point, index: int, share: float) -> list[float]:
    return [share if place == index else value for place, value in enumerate(point)]


def _outwards(index: int) -> tuple[float, float]:
    """The direction on the page that leads away from the box, at right angles to an axis."""
    x, y = _on_page(_moved((0, 0, 0), index, 1))
    length = math.hypot(x, y)
    return (y / length, -x / length) if x else (-1, 0)


def _typeset(number: str) -> str:
    return f"${numbers.to_tex(number)}$" if "e" in number else number.replace("-", "−")
