"""The house style. Curves differ in dash as well as in colour, so they survive a grey printer."""

from typing import Any, Literal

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
# Keyword arguments of matplotlib's Line2D.
MARKERS: dict[str, dict[str, Any]] = {
    "stable": {"marker": "o"},
    "unstable": {"marker": "o", "markerfacecolor": "white"},
    "semi-stable": {"marker": "o", "fillstyle": "left", "markerfacecoloralt": "white"},
    "neutral": {"marker": "o", "fillstyle": "bottom", "markerfacecoloralt": "white"},
    "undetermined": {"marker": "D", "markerfacecolor": "white", "markersize": 5.5},
    "start": {"marker": "s", "markersize": 3},
    "point": {"marker": "o", "markersize": 3.4},
    "square": {"marker": "s", "markersize": 3.8, "markerfacecolor": "white", "markeredgewidth": 0.9},
    "triangle": {"marker": "^", "markersize": 4.2},
    "dot": {"marker": "o", "markersize": 3.9},
    "diamond": {"marker": "D", "markersize": 3.8, "markerfacecolor": "white", "markeredgewidth": 0.9},
    "wedge": {"marker": "v", "markersize": 4.2},
    "ring": {"marker": "o", "markersize": 4.6, "markerfacecolor": "white", "markeredgewidth": 0.9},
}
EQUILIBRIUM_MARKERS = ("stable", "unstable", "semi-stable", "neutral", "undetermined")
TEXT_SIZE = 9.5
SMALL_SIZE = 8.5
# matplotlib's rcParams.
SETTINGS: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "font.size": TEXT_SIZE,
    "mathtext.fontset": "stix",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": TEXT_SIZE,
    "axes.titley": 1.0,
    "axes.titlepad": 4,
    "lines.markersize": 6.5,
    "lines.markeredgewidth": 1.2,
    "lines.scale_dashes": False,
    "legend.frameon": False,
    "legend.fontsize": SMALL_SIZE,
    "legend.handlelength": 2.7,
    "legend.handletextpad": 0.6,
    "legend.labelspacing": 0.4,
    "legend.columnspacing": 1.3,
    "legend.borderaxespad": 0,
    "legend.borderpad": 0,
    "path.simplify_threshold": 0.05,
    "xtick.labelsize": SMALL_SIZE,
    "xtick.major.width": 0.6,
    "xtick.major.size": 3,
    "xtick.major.pad": 2.5,
    "ytick.labelsize": SMALL_SIZE,
    "ytick.major.width": 0.6,
    "ytick.major.size": 3,
    "ytick.major.pad": 2.5,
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


def dash(index: int) -> Literal["solid"] | tuple[float, tuple[float, ...]]:
    """A line style for matplotlib: a name, or an offset and a pattern."""
    pattern = _DASHES[index % len(_DASHES)]
    return (0, pattern) if pattern else "solid"
