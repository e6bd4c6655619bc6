"""What a formula is laid out as. Lengths are in ems of the formula's own size, and y runs upwards from the baseline."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

BLACK = "#000000"


class Glyph(NamedTuple):
    """`widening` stretches it sideways. `fallback` is its HarfBuzz font, unless that is the mathematical one."""

    number: int
    size: float
    colour: str
    widening: float = 1
    fallback: object = None


class Bar(NamedTuple):
    width: float
    height: float
    colour: str


class Stroke(NamedTuple):
    right: float
    up: float
    colour: str


Ink = Glyph | Bar | Stroke


@dataclass
class Box:
    """`slant` is how far its last letter leans out on the right, and `accent_at` where an accent is centred."""

    width: float = 0
    height: float = 0
    depth: float = 0
    ink: list[tuple[Ink, float, float]] = field(default_factory=list)
    slant: float = 0
    accent_at: float | None = None

    def put(self, other: "Box", x: float, y: float = 0) -> None:
        """Grow to hold `other`, with its origin at (x, y)."""
        self.ink += [(ink, x + dx, y + dy) for ink, dx, dy in other.ink]
        self.width = max(self.width, x + other.width)
        self.height = max(self.height, y + other.height)
        self.depth = max(self.depth, other.depth - y)

    def rule(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self.put(Box(width, height, 0, [(Bar(width, height, colour), 0, 0)]), x, y)

    def centred_on(self, axis: float) -> "Box":
        return self.raised(axis - (self.height - self.depth) / 2)

    def raised(self, rise: float) -> "Box":
        ink = [(ink, x, y + rise) for ink, x, y in self.ink]
        return replace(self, height=self.height + rise, depth=self.depth - rise, ink=ink)


@dataclass(frozen=True)
class Style:
    """`level` counts scripts within scripts."""

    display: bool
    level: int = 0
    colour: str = BLACK
