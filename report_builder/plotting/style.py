"""The house style. Curves differ in dash as well as in colour, so they survive a grey printer."""

from typing import Any, Literal, NamedTuple

COLOURS = {
    "blue": "#1f5fa8",
    "red": "#c8372d",
    "orange": "#d98200",
    "purple": "#7b4397",
    "teal": "#128a8a",
    "brown": "#7a5230",
    "green": "#1b7f3b",
    "black": "#000000",
    "grey": "#6e6e6e",
    "field": "#a9adb3",
    "mist": "#6fbcbc",
    "pale": "#c4c8ce",
}
_PALETTE = ("blue", "red", "orange", "purple", "teal", "brown", "green")
_TINT_SHARE = 0.2
# Alternate lengths of ink and gap, in points. The earlier ones are the easiest to tell apart.
_DASHES: tuple[tuple[float, ...], ...] = (
    (),
    (5, 2.2),
    (1.3, 1.7),
    (6.5, 1.8, 1.3, 1.8),
    (2.8, 1.6),
    (10, 2.5),
    (6, 1.6, 1.2, 1.6, 1.2, 1.6),
    (1.3, 4),
    (9, 2, 3, 2),
    (3, 4.5),
)


class MarkerLook(NamedTuple):
    """`shape` is matplotlib's letter for it. `filled` is the part in colour; the rest is white."""

    shape: str
    size: float = 6.5
    filled: Literal["full", "left", "bottom", "none"] = "full"
    edge: float = 1.2


MARKERS = {
    "stable": MarkerLook("o"),
    "unstable": MarkerLook("o", filled="none"),
    "semi-stable": MarkerLook("o", filled="left"),
    "neutral": MarkerLook("o", filled="bottom"),
    "undetermined": MarkerLook("D", 5.5, "none"),
    "start": MarkerLook("s", 3),
    "point": MarkerLook("o", 3.4),
    "square": MarkerLook("s", 3.8, "none", edge=0.9),
    "triangle": MarkerLook("^", 4.2),
    "dot": MarkerLook("o", 3.9),
    "diamond": MarkerLook("D", 3.8, "none", edge=0.9),
    "wedge": MarkerLook("v", 4.2),
    "ring": MarkerLook("o", 4.6, "none", edge=0.9),
    "hoop": MarkerLook("o", 8, "none", edge=0.7),
    "frame": MarkerLook("s", 10, "none", edge=0.7),
    "lozenge": MarkerLook("D", 11, "none", edge=0.7),
}
EQUILIBRIUM_MARKERS = ("stable", "unstable", "semi-stable", "neutral", "undetermined")
TEXT_SIZE = 9.5
SMALL_SIZE = 8.5
# matplotlib's rcParams.
SETTINGS: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "font.size": TEXT_SIZE,
    "mathtext.fontset": "stix",
    "path.simplify_threshold": 0.05,
}


def colour(key: int | str) -> str:
    """A colour by its name, or by its place in the palette, which repeats."""
    if isinstance(key, int):
        key = _PALETTE[key % len(_PALETTE)]
    return COLOURS[key]


def tint(key: int | str) -> str:
    """A colour that is pale enough to lie behind curves."""
    channels = bytes.fromhex(colour(key).removeprefix("#"))
    return "#" + bytes(round(255 - _TINT_SHARE * (255 - channel)) for channel in channels).hex()


def dash(index: int) -> tuple[float, ...]:
    """A pattern by its place in the list, which repeats. A solid line has an empty one."""
    return _DASHES[index % len(_DASHES)]
