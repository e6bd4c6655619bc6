"""Where a measure is highest or lowest, where it jumps, and how many digits of that hold."""

import math
from itertools import groupby
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Record
from report_builder.kinds.shared.scans.findings import Point
from report_builder.mathematics.scans.findings import LASTING_CHANGE, NARROW, Shape, digits_within, vertex

End = Literal["highest", "lowest"]
SIGNS: dict[End, int] = {"highest": 1, "lowest": -1}
# An unbounded summit's first neighbour is nine times as far from it as the pole is.
_TO_THE_POLE = 1 / 9


class Summit(Record):
    """A place where the measure is higher than nearby, or lower. `beside` are the points that bear out its shape."""

    shape: Shape
    point: Point
    beside: list[Point] = []

    @property
    def at(self) -> float:
        if self.shape != "unbounded":
            return self.point.value
        return self.point.value - _TO_THE_POLE * (self.beside[0].value - self.point.value)

    def error(self, name: str) -> float:
        """How far `at` may be out."""
        if self.shape == "smooth":
            return vertex([point.value for point in self.beside], [point.height(name) for point in self.beside]).error
        if self.shape == "level":
            return 0.0
        return min((abs(point.value - self.point.value) for point in self.beside), default=0.0)

    def value_error(self, name: str) -> float:
        """At a corner or a break, the measure may go on changing as much as it did over the last step."""
        is_steep = self.shape in ("sharp", "jump", "edge")
        return abs(self.point.height(name) - self.beside[0].height(name)) if is_steep else 0.0


class Place(Record):
    """A summit as it is reported. Where the measure is unbounded there is no `value`."""

    shape: Shape
    at: float
    at_digits: int
    value: float | None
    value_digits: int

    @classmethod
    def of(cls, summit: Summit, name: str) -> "Place":
        value, error = summit.point.height(name), summit.error(name)
        at = 0.0 if abs(summit.at) <= error else summit.at
        value = 0.0 if abs(value) <= summit.value_error(name) else value
        return cls(
            shape=summit.shape,
            at=at,
            at_digits=digits_within(at, error),
            value=None if summit.shape == "unbounded" else value,
            value_digits=digits_within(value, summit.value_error(name)),
        )

    @property
    def is_attained(self) -> bool:
        return self.shape not in ("jump", "edge", "unbounded")


class Plateau(Record):
    """Neighbouring values that were tried and are equally good. The curve may stay level some way beyond them."""

    first: float
    last: float
    may_begin_earlier: bool
    may_end_later: bool


def plateaus_among(tried: list[float], level: list[float]) -> list[Plateau]:
    """The `level` values, grouped. `tried` is in increasing order. Empty if no two are neighbours."""
    groups = [list(group) for is_level, group in groupby(tried, key=level.__contains__) if is_level]
    if len(groups) == len(level):
        return []
    return [
        Plateau(first=low, last=high, may_begin_earlier=low > tried[0], may_end_later=high < tried[-1])
        for low, high in ((group[0], group[-1]) for group in groups)
    ]


class Optimum(Place):
    """The best of the summits. `ties` are the other places that are as good, and `rivals` the lesser peaks."""

    ties: list[float]
    rivals: list[Place]
    is_constant: bool
    plateaus: list[Plateau] = []

    @property
    def is_unique(self) -> bool:
        return self.is_attained and self.shape != "level" and not self.ties

    def published(self) -> dict[str, object]:
        return {"at": self.at, "value": self.value, "shape": self.shape, "ties": self.ties}


class Step(Record):
    """The part of an abrupt cell that holds most of its change."""

    before: Point
    after: Point

    @classmethod
    def beside(cls, summit: Summit) -> "Step":
        before, after = sorted((summit.point, summit.beside[1]), key=_place)
        return cls(before=before, after=after)

    @property
    def width(self) -> float:
        return self.after.value - self.before.value

    @property
    def at(self) -> float:
        middle = (self.before.value + self.after.value) / 2
        return 0.0 if self.before.value <= 0 <= self.after.value else middle

    @property
    def at_tex(self) -> str:
        return numbers.tex(self.at, digits_within(self.at, self.width / 2))

    def is_jump(self, name: str, samples: list[Point]) -> bool:
        low = max((point for point in samples if point.value <= self.before.value), key=_place)
        high = min((point for point in samples if point.value >= self.after.value), key=_place)
        is_narrow = self.width <= NARROW * (high.value - low.value)
        change = abs(self.after.height(name) - self.before.height(name))
        return (
            is_narrow and math.isfinite(change) and change >= LASTING_CHANGE * abs(high.height(name) - low.height(name))
        )


def _place(point: Point) -> float:
    return point.value
