"""Matrices, cases and aligned lines.

Word's matrices have no rules, so an array is cut along its vertical rules, with bars between the parts. A rule between
rows is a row of strokes: cut there too, the parts would not keep their columns in line.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from xml.etree.ElementTree import Element

from report_builder.writers.typesetting.layout import laid_out
from report_builder.writers.word.mathematics.pieces import argument, barred, fenced, m, option, space, symbols

Row = Callable[[Sequence[Element], bool], str]
_SIDES = {"l": "left", "c": "center", "r": "right"}
# Word's code for a gap between columns that is given exactly, and the least gap that it does not take for none given.
_EXACT_GAP = 3
_NO_GAP = 1
# In ems, between the equations on one aligned line.
_PAIR_GAP = 2
# An em wide, and joins its neighbours.
_STROKE = "\u2014"
_TALL = ("mfrac", "mtable", "msqrt", "mroot", "munder", "mover", "munderover")


@dataclass(frozen=True)
class _Cell:
    content: str
    side: str = "center"
    rules: frozenset[str] = frozenset()
    is_tall: bool = False
    ems: float = 0


def grid(table: Element, row: Row) -> str:
    holds_lines = "lines" in table.get("class", "")
    longest = max(table, key=len, default=Element("mtr"))
    if not len(longest):
        return ""
    lines = []
    for line in table:
        cells = [_cell(cell, row, continues=holds_lines and index % 2 == 1) for index, cell in enumerate(line)]
        lines.append(cells + [_Cell("", _side(cell)) for cell in longest[len(line) :]])
    if holds_lines:
        return _matrix(_with_gaps_between_pairs(lines), is_close=True)
    return _ruled(lines)


def _side(cell: Element) -> str:
    return _SIDES[cell.get("class", "c").split()[0]]


def _cell(cell: Element, row: Row, continues: bool) -> _Cell:
    rules = frozenset(name.partition("-")[2] for name in cell.get("class", "").split() if name.startswith("rule"))
    is_tall = any(part.tag in _TALL for part in cell.iter())
    ems = sum(laid_out(part, False).width for part in cell)
    return _Cell(row(list(cell), continues), _side(cell), rules, is_tall, ems)


def _with_gaps_between_pairs(lines: list[list[_Cell]]) -> list[list[_Cell]]:
    gap = _Cell(space(_PAIR_GAP))
    spaced = []
    for line in lines:
        pairs = (line[start : start + 2] for start in range(0, len(line), 2))
        spaced.append([cell for pair in pairs for cell in (gap, *pair)][1:])
    return spaced


def _ruled(lines: list[list[_Cell]]) -> str:
    rows = []
    for index, line in enumerate(lines):
        if index and _is_ruled(line, "top"):
            rows.append(_rule_between_rows(lines))
        rows.append(_with_part_rules(line))
    written = _between_bars(rows)
    written = barred(written, "top") if _is_ruled(lines[0], "top") else written
    return barred(written, "bot") if _is_ruled(lines[-1], "bottom") else written


def _is_ruled(line: list[_Cell], side: str) -> bool:
    return all(side in cell.rules for cell in line)


def _with_part_rules(line: list[_Cell]) -> list[_Cell]:
    """A rule along only some columns is drawn by each of their cells."""
    for side, name in (("top", "top"), ("bottom", "bot")):
        if not _is_ruled(line, side):
            line = [replace(cell, content=barred(cell.content, name)) if side in cell.rules else cell for cell in line]
    return line


def _rule_between_rows(lines: list[list[_Cell]]) -> list[_Cell]:
    """A stroke for each column, about as wide as it."""
    widths = (max(cell.ems for cell in column) for column in zip(*lines, strict=True))
    return [_Cell(symbols(_STROKE * max(round(ems), 1), option("nor"), is_text=True)) for ems in widths]


def _between_bars(lines: list[list[_Cell]]) -> str:
    first = lines[0]
    cuts = [index for index, (a, b) in enumerate(pairwise(first), 1) if "right" in a.rules or "left" in b.rules]
    opening = "|" if "left" in first[0].rules else ""
    closing = "|" if "right" in first[-1].rules else ""
    if not (cuts or opening or closing):
        return _matrix(lines)
    spans = list(pairwise([0, *cuts, len(first)]))
    has_empty_row = any(not any(cell.content for cell in line[start:end]) for line in lines for start, end in spans)
    if not (has_empty_row or any(cell.is_tall for line in lines for cell in line)):
        return fenced(opening, closing, [_matrix([line[start:end] for line in lines]) for start, end in spans])
    # Rows of unequal height would not meet across the cut, so each has its own piece of the bar.
    bar = _Cell(symbols("|", option("lit") + option("sty", "p")))
    whole = _matrix([[cell for start, end in spans for cell in (bar, *line[start:end])][1:] for line in lines])
    return fenced(opening, closing, [whole]) if opening or closing else whole


def _matrix(lines: list[list[_Cell]], is_close: bool = False) -> str:
    columns = m("mcs", *(m("mc", m("mcPr", option("count"), option("mcJc", cell.side))) for cell in lines[0]))
    gap = option("cGpRule", _EXACT_GAP) + option("cGp", _NO_GAP) if is_close else ""
    rows = (m("mr", *(argument("e", cell.content) for cell in line)) for line in lines)
    return m("m", m("mPr", option("plcHide"), gap, columns), *rows)
