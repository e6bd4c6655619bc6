"""A document broken into pages, with figures that float and no page that holds only a scrap."""

from typing import Any

from weasyprint import DEFAULT_OPTIONS, HTML
from weasyprint.document import Document
from weasyprint.formatting_structure.boxes import Box
from weasyprint.layout import LayoutContext, layout_document
from weasyprint.layout.page import make_all_pages
from weasyprint.text.fonts import FontConfiguration

from report_builder.writers.pdf.floats import Floats
from report_builder.writers.pdf.flow import Flow
from report_builder.writers.pdf.line_breaks import mend_line_breaks
from report_builder.writers.pdf.rebinding import rebound
from report_builder.writers.pdf.sheets import Press, Sheet
from report_builder.writers.pdf.shortcuts.taking import take_shortcuts

# In pixels. A page of less than six lines is a scrap: a heading and one reference take five.
_SCRAP = 110.0
# A page may run this far into its bottom margin, which stops short of the page number.
_LONGEST_OVERRUN = 28.0
# How much shorter a page is made, in turn, to give the scrap after it some company.
_SHORTENINGS = (60.0, 110.0, 170.0)


def lay_out(page: HTML, fonts: FontConfiguration, options: dict[str, Any]) -> Document:
    lay_out_pages = rebound(layout_document, make_all_pages=_pages)
    render = rebound(Document._render.__func__, layout_document=lay_out_pages)
    return render(take_shortcuts(), page, fonts, None, None, DEFAULT_OPTIONS | options)


def _pages(context: LayoutContext, root: Box, html: HTML, earlier_pass: list[Box]) -> list[Box]:
    if earlier_pass:
        # A project's style sheet asks for page numbers in the text. The order of the blocks is settled by now.
        for *_, state in context.page_maker:
            state["content_changed"] = False
        return list(make_all_pages(context, root, html, []))
    context.rendered_notes = []
    mend_line_breaks(context)
    press = Press(context, root, html)
    floats = Floats(press, Flow(root))
    sheets: list[Sheet] = []
    while not sheets or sheets[-1].next_start or press.has_notes_waiting:
        sheets.append(floats.sheet(len(sheets)))
        if len(sheets) > 1 and _is_scrap(sheets[-1]) and sheets[-2].next_start and not sheets[-2].ends_by_force:
            sheets[-2:] = _without_scrap(press, len(sheets) - 2, sheets[-2])
    return [sheet.box for sheet in sheets]


def _is_closing(sheet: Sheet) -> bool:
    return sheet.next_start is None or sheet.ends_by_force


def _is_scrap(sheet: Sheet) -> bool:
    return _is_closing(sheet) and sheet.depth_of_text < _SCRAP


def _without_scrap(press: Press, number: int, before: Sheet) -> list[Sheet]:
    """Page `number` made long enough to take in the scrap after it, or else short enough to add to it."""
    longer = press.sheet(number, _LONGEST_OVERRUN)
    if _is_closing(longer) and not longer.has_footnotes:
        return [longer]
    for shortening in _SHORTENINGS:
        pair = [press.sheet(number, -before.room_left - shortening), press.sheet(number + 1)]
        if not _is_scrap(pair[1]):
            break
    return pair
