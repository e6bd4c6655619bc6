"""What no line can break inside, folded on itself to fit: the rows of a table, a radicand, the parts of a fraction."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from xml.etree.ElementTree import Element

from report_builder.document.formulas.breaks import depths, is_break
from report_builder.document.formulas.elements import in_ems, node
from report_builder.document.formulas.formula import as_mathml
from report_builder.document.formulas.speech import spoken
from report_builder.document.nodes import Equation, Math
from report_builder.writers.typesetting.layout import laid_out
from report_builder.writers.typesetting.lines import (
    INDENT,
    LEAST_ROOM,
    Line,
    indented,
    lines_of,
    stacked,
    widest_column,
)

# In ems: between the lines of one entry, and what is added between entries so that they are told apart.
_FOLD_GAP = 0.3
_ENTRY_GAP = 0.55
# A root's sign or a bracket widens as its content grows taller.
_GROWTH = 0.6
# What stands beside a long part stays on its line if it takes no more than this share, as the "y =" does.
_SHORT_REST = 0.25
# The size of a fraction's parts in a line of text.
_SCRIPT_SIZE = 0.7
_AROUND_A_ROW = ("msqrt", "menclose")
_AROUND_A_BASE = ("msub", "msup", "msubsup")


def folded(formula: Element, display: bool, room: float) -> Element:
    """Its own row may still be wider than `room` ems, and is left to break at its signs."""
    # In a line of text, a long fraction takes a slash instead.
    return _Folder(display, folds_fractions=display).narrowed(formula, room)


def folded_rows(rows: Sequence[Equation], columns: str, room: float) -> dict[Equation, list[list[Math]]]:
    """The lines of each row of an alignment whose rows are numbered apart."""
    folder = _Folder(display=True)
    widths = [[folder.width(piece.formula.tree) for piece in row.pieces] for row in rows]
    widest = widest_column([max(column) for column in zip_longest(*widths, fillvalue=0.0)], room)
    lines = {}
    for row in rows:
        letters = (columns * len(row.pieces))[: len(row.pieces)]
        steps = folder.staircase([piece.formula.tree for piece in row.pieces], letters, widest)
        lines[row] = [list(map(_with_line, row.pieces, step)) for step in steps]
    return lines


def _with_line(piece: Math, line: Line) -> Math:
    if line == [piece.formula.tree]:
        return piece
    tree = node("mrow", line)
    tex = piece.formula.tex if line else ""
    formula = replace(piece.formula, tex=tex, tree=tree, mathml=as_mathml([tree], True), speech=spoken(tree))
    return replace(piece, formula=formula)


def _rebuilt(element: Element, children: Sequence[Element]) -> Element:
    """A copy, since the trees of formulas are shared."""
    return node(element.tag, children, **element.attrib)


@dataclass(frozen=True)
class _Folder:
    display: bool
    folds_fractions: bool = True

    def width(self, *elements: Element) -> float:
        return laid_out(node("mrow", elements), self.display).width

    def narrowed(self, element: Element, room: float) -> Element:
        room = max(room, LEAST_ROOM)
        if not len(element) or (width := self.width(element)) <= room:
            return element
        display = element.get("displaystyle", str(self.display).lower()) == "true"
        inner = _Folder(display)
        if element.tag == "mrow":
            return _rebuilt(element, replace(self, display=display)._row(list(element), room))
        if element.tag == "mtable":
            return inner._table(element, width, room)
        if element.tag in _AROUND_A_ROW:
            around = width - inner.width(*element) + _GROWTH
            return _rebuilt(element, [inner._stack(node("mrow", element), room - around)])
        if element.tag == "mroot":
            around = width - inner.width(element[0]) + _GROWTH
            return _rebuilt(element, [inner._stack(element[0], room - around), element[1]])
        if element.tag == "mfrac" and self.folds_fractions:
            room = (room - _GROWTH) / (1 if display else _SCRIPT_SIZE)
            return _rebuilt(element, [_Folder(display=False)._stack(part, room) for part in element])
        if element.tag in _AROUND_A_BASE:
            return _rebuilt(element, [self.narrowed(element[0], room - width + self.width(element[0])), *element[1:]])
        return element

    def _row(self, row: list[Element], room: float) -> list[Element]:
        """The widest factor of each term gets the room that the rest leaves."""
        widths = [self.width(child) for child in row]
        total = self.width(*row)
        cuts = [index for index in depths(row) if index and is_break(row[index])]
        narrowed = list(row)
        for start, stop in pairwise([0, *cuts, len(row)]):
            widest = max(range(start, stop), key=widths.__getitem__)
            rest = total - widths[widest]
            if rest > _SHORT_REST * room:
                rest = sum(widths[start:stop]) - widths[widest] + (INDENT if cuts else 0)
            narrowed[widest] = self.narrowed(row[widest], room - rest - _GROWTH)
            for index in range(start, stop):
                if index != widest and widths[index] > room / 2:
                    narrowed[index] = self.narrowed(row[index], room / 2)
        return narrowed

    def _lines(self, content: Element, room: float) -> list[Line]:
        room = max(room, LEAST_ROOM)
        content = self.narrowed(content, room)
        if self.width(content) <= room:
            return [[content]]
        return lines_of(node("mrow", [content]), self.display, room, are_even=True)

    def _stack(self, content: Element, room: float) -> Element:
        lines = self._lines(content, room)
        return stacked(lines, self.display, _FOLD_GAP) if len(lines) > 1 else node("mrow", lines[0])

    def staircase(self, cells: Sequence[Element], letters: str, widest: float) -> list[list[Line]]:
        """The cells of a row on several lines. Each begins on the line where the one before it ends."""
        steps: list[list[Line]] = [[[] for _ in cells]]
        for index, (cell, letter) in enumerate(zip(cells, letters, strict=True)):
            lines = self._lines(cell, widest)
            for number, line in enumerate(indented(lines) if letter == "l" else lines):
                if number:
                    steps.append([[] for _ in cells])
                steps[-1][index] = line
        return steps

    def _table(self, table: Element, width: float, room: float) -> Element:
        columns = [max(self.width(*cell) for cell in column) for column in zip(*table, strict=True)]
        widest = widest_column(columns, room - (width - sum(columns)))
        holds_lines = table.get("class") == "lines"
        # Further rows would pass for entries in a matrix, though not in a list of cases.
        is_list = len(columns) > 1 and all(cell.get("class") == "l" for row in table for cell in row)
        rows = []
        for number, row in enumerate(table):
            contents = [node("mrow", cell) for cell in row]
            if holds_lines or is_list:
                steps = self.staircase(contents, "".join(cell.attrib["class"][0] for cell in row), widest)
            else:
                steps = [[[self._stack(content, widest)] for content in contents]]
            rows += _as_rows(row, steps, _ENTRY_GAP if number and not holds_lines else 0)
        return _rebuilt(table, rows)


def _as_rows(row: Element, steps: list[list[Line]], gap_above: float) -> list[Element]:
    """The padding above `row` goes above the first, and that below it below the last."""
    rows = []
    for number, step in enumerate(steps):
        cells = []
        for cell, line in zip(row, step, strict=True):
            top, right, bottom, left = cell.attrib["style"].removeprefix("padding:").split()
            top = in_ems(_FOLD_GAP if number else float(top.removesuffix("em")) + gap_above)
            padding = f"padding:{top} {right} {bottom if number == len(steps) - 1 else 0} {left}"
            cells.append(node("mtd", [node("mrow", line)], **cell.attrib | {"style": padding}))
        rows.append(node("mtr", cells))
    return rows
