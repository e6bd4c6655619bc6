"""A long row as several lines, and the room that each column of a long table may take. Lengths are in ems."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import node, space
from report_builder.writers.typesetting.breaking import pieces
from report_builder.writers.typesetting.layout import laid_out

Line = list[Element]
# How far the later lines of a broken formula are indented.
INDENT = 2.0
# A part with less room than this would fall into a column of single terms.
LEAST_ROOM = 9.0
# The shares of the room that are tried for lines of even length.
_EVEN_SHARES = (0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1)


def lines_of(row: Element, display: bool, room: float, are_even: bool = False) -> list[Line]:
    """Broken before relations and operators. The later lines are not indented yet, but leave room for that."""
    parts = pieces(row, display, room - INDENT)
    widths = [laid_out(part, display).width for part in parts]
    lines = _filled(widths, room)
    if are_even:
        tighter = (_filled(widths, share * room) for share in _EVEN_SHARES)
        lines = next(trial for trial in tighter if len(trial) <= len(lines))
    return [[element for index in line for element in parts[index]] for line in lines]


def _filled(widths: list[float], room: float) -> list[list[int]]:
    lines: list[list[int]] = []
    used = 0.0
    for index, width in enumerate(widths):
        if not lines or (used > 0 and used + width > room):
            used = INDENT if lines else 0.0
            lines.append([])
        lines[-1].append(index)
        used += width
    return lines


def indented(lines: list[Line]) -> list[Line]:
    return [lines[0], *([space(INDENT), *line] for line in lines[1:])]


def stacked(lines: list[Line], display: bool, gap: float) -> Element:
    cells = (
        node("mtd", [node("mrow", line)], style=f"padding:{gap if index else 0}em 0 0 0", **{"class": "l"})
        for index, line in enumerate(indented(lines))
    )
    rows = (node("mtr", [cell]) for cell in cells)
    return node("mtable", rows, displaystyle=str(display).lower(), **{"class": "lines"})


def widest_column(widths: Sequence[float], room: float) -> float:
    """Narrow columns keep their width, and the others share what is left."""
    for taken, width in enumerate(sorted(widths)):
        share = room / (len(widths) - taken)
        if width > share:
            return max(share, LEAST_ROOM)
        room -= width
    return max(widths, default=0)
