"""Figures that give way to text, as in a book, but never leave their question or section.

CSS has no such floats. A figure is an ordinary block, and when a page stops short for it, the blocks are put in
another order and the page is laid out again.
"""

from weasyprint.css.properties import Dimension
from weasyprint.formatting_structure.boxes import Box, ReplacedBox

from report_builder.writers.pdf.flow import Flow, is_figure
from report_builder.writers.pdf.sheets import Press, Sheet

# In pixels. Four empty lines at the foot of a page are left alone; seven are worth an earlier or a smaller figure.
_SMALL_HOLE = 75.0
_LARGE_HOLE = 130.0
# Allows for the margin above a figure, and for rounding.
_CLEARANCE = 18.0
# The labels of a plot stay legible at this scale.
_SMALLEST_SCALE = 0.78


class Floats:
    def __init__(self, press: Press, flow: Flow) -> None:
        self._press = press
        self._flow = flow

    def sheet(self, number: int) -> Sheet:
        """Lay out a page, as full as its figures allow."""
        sheet = self._press.sheet(number)
        if figure := self._waiting_figure(sheet, _SMALL_HOLE):
            sheet = self._with_text_first(number, figure) or sheet
        tried = []
        while (figure := self._waiting_figure(sheet, _LARGE_HOLE)) and figure not in tried:
            tried.append(figure)
            if self._move_up(figure, sheet) or self._shrink(figure, sheet):
                sheet = self._press.sheet(number)
        return sheet

    def _waiting_figure(self, sheet: Sheet, hole: float) -> Box | None:
        """The figure for which the page stops short, if that leaves more than `hole`."""
        start = self._flow.locate(sheet.next_start)
        if start is None or sheet.ends_by_force or sheet.room_left <= hole:
            return None
        index, is_begun = start
        if is_begun:
            return None
        # A heading or a question goes overleaf with the figure that follows it.
        blocks = self._flow.blocks
        while not is_figure(blocks[index]) and index + 1 < len(blocks) and self._flow.is_tied(index + 1):
            index += 1
        return blocks[index] if is_figure(blocks[index]) else None

    def _with_text_first(self, number: int, figure: Box) -> Sheet | None:
        """The page filled with the text that followed `figure`. None if its question or section has no more."""
        flow = self._flow
        first = flow.blocks.index(figure)
        end = flow.end_of_part(first)
        order = list(flow.blocks)
        figures = [block for block in order[first:end] if is_figure(block)]
        if len(figures) == end - first:
            return None
        flow.move(figures, end)
        sheet = self._press.sheet(number)
        end_of_text = end - len(figures)
        index, is_begun = flow.locate(sheet.next_start) or (end, False)
        if index < end_of_text:
            gaps = range(max(index + is_begun, first, 1), end_of_text)
            gap = next(filter(flow.takes_figure, gaps), end_of_text)
            passed = flow.blocks[:gap]
            # Those that the text has not reached keep their places.
            rest = [block for block in order if block not in passed]
            flow.blocks[:] = passed + rest
        return sheet

    def _move_up(self, figure: Box, sheet: Sheet) -> bool:
        """Put `figure` above the last blocks of the page, which can then run on overleaf."""
        flow = self._flow
        needed = self._press.measured(figure, flow.body).border_height() + _CLEARANCE
        on_page = flow.laid_out(sheet)
        for gap, bottom in self._gaps_above(figure, on_page):
            if bottom + needed <= sheet.bottom:
                flow.move([figure], gap)
                return True
        return False

    def _shrink(self, figure: Box, sheet: Sheet) -> bool:
        """Scale `figure` down to the room that the page has, at its foot if possible."""
        flow = self._flow
        measured = self._press.measured(figure, flow.body)
        pictures = _pictures(measured)
        if len(pictures) != 1 or not pictures[0].height:
            return False
        for gap, bottom in self._gaps_above(figure, flow.laid_out(sheet)):
            excess = bottom + measured.border_height() + _CLEARANCE - sheet.bottom
            scale = 1 - excess / pictures[0].height
            if scale >= _SMALLEST_SCALE:
                [picture] = _pictures(figure)
                picture.style = picture.style.copy()
                picture.style["width"] = Dimension(scale * pictures[0].width, "px")
                flow.move([figure], gap)
                return True
        return False

    def _gaps_above(self, figure: Box, on_page: dict[int, Box]) -> list[tuple[int, float]]:
        """Where on the page `figure` could stand, lowest first, each with the lower edge of the block above."""
        flow = self._flow
        own = flow.blocks.index(figure)
        gaps = []
        for gap in range(own, min(on_page, default=own), -1):
            if gap < own and flow.is_boundary(gap):
                break
            above = on_page.get(gap - 1)
            if above and (gap == own or flow.takes_figure(gap)):
                gaps.append((gap, above.border_box_y() + above.border_height()))
            if is_figure(flow.blocks[gap - 1]) or flow.is_boundary(gap):
                break
        return gaps


def _pictures(figure: Box) -> list[Box]:
    """Its images, apart from the formulas of its caption."""
    if isinstance(figure, ReplacedBox):
        return [figure]
    parts = (child for child in figure.children if child.element_tag != "figcaption")
    return [picture for part in parts for picture in _pictures(part)]
