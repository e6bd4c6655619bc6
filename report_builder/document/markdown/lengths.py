"""Lengths as CSS and LaTeX write them."""

import re

# In points. The line is that of the printed page, and so is the height of a line of text.
LINE_WIDTH = 432.0
_PAGE_HEIGHT = 650.0
_UNITS = {
    "": 0.75,
    "px": 0.75,
    "pt": 1.0,
    "in": 72.0,
    "cm": 72 / 2.54,
    "mm": 72 / 25.4,
    "em": 10.5,
    "ex": 4.7,
    "%": LINE_WIDTH / 100,
    "\\textwidth": LINE_WIDTH,
    "\\linewidth": LINE_WIDTH,
    "\\columnwidth": LINE_WIDTH,
    "\\textheight": _PAGE_HEIGHT,
    "\\baselineskip": 14.0,
}
_LENGTH = re.compile(r"\s*(?P<size>-?(?:\d{1,6}\.?\d*|\.\d+))?\s*(?P<unit>\\?[a-z%]*)\s*")


def in_points(length: str) -> float | None:
    """None if it cannot be read. No length is more than a page."""
    found = _LENGTH.fullmatch(length)
    if not found or found["unit"] not in _UNITS or not (found["size"] or found["unit"].startswith("\\")):
        return None
    return min(float(found["size"] or 1) * _UNITS[found["unit"]], _PAGE_HEIGHT)
