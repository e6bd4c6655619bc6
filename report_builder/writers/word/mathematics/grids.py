"""Matrices, cases and aligned lines."""

from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element

from report_builder.writers.word.mathematics.pieces import argument, m, option

Row = Callable[[Sequence[Element], bool], str]
_SIDES = {"l": "left", "c": "center", "r": "right"}
# Word's code for a gap between columns that is given exactly.
_EXACT_GAP = 3


def grid(table: Element, row: Row) -> str:
    holds_lines = "lines" in table.get("class", "")
    longest = max(table, key=len, default=Element("mtr"))
    sides = [_SIDES[cell.get("class", "c")[0]] for cell in longest]
    cells = [[row(list(cell), holds_lines and index % 2 == 1) for index, cell in enumerate(line)] for line in table]
    return _matrix(cells, sides, holds_lines) if sides else ""


def _matrix(cells: list[list[str]], sides: list[str], is_close: bool) -> str:
    columns = m("mcs", *(m("mc", m("mcPr", option("count"), option("mcJc", side))) for side in sides))
    gap = option("cGpRule", _EXACT_GAP) + option("cGp", 1) if is_close else ""
    padded = (line + [""] * (len(sides) - len(line)) for line in cells)
    lines = (m("mr", *(argument("e", cell) for cell in line)) for line in padded)
    return m("m", m("mPr", option("plcHide"), gap, columns), *lines)
