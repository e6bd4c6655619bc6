"""Figures placed as in a book: at the foot of the page that first mentions them, or else at the head of a later one.

CSS has no such floats, so the style sheet makes figures footnotes, which WeasyPrint does carry over to a later
page. The ones that were carried over are lifted to the head of their page here.
"""

from functools import partial
from typing import Any

from weasyprint import DEFAULT_OPTIONS, HTML
from weasyprint.document import Document, Page
from weasyprint.formatting_structure.boxes import Box, FootnoteAreaBox
from weasyprint.images import get_image_from_uri
from weasyprint.layout import LayoutContext
from weasyprint.layout.background import layout_backgrounds
from weasyprint.text.fonts import FontConfiguration

_GAP = 16.0  # pixels; the margin above a figure in print.css, which now goes below it
# Begins the id of the anchor at which the text calls for a figure.
_CALL = "call:"


class _KeepsFigures(LayoutContext):
    """To save one line from being an orphan, WeasyPrint evicts a page's footnotes. For a figure that leaves a hole."""

    tests_since_placing = 0
    current_page_footnotes: list[Box]

    def overflows_page(self, *arguments: Any) -> bool:
        self.tests_since_placing += 1
        return super().overflows_page(*arguments)

    def _recall(self) -> None:
        """Restore the list of this page's figures, if `report_footnote` has hidden it."""
        self.current_page_footnotes = self.current_page_footnotes or list(self.current_footnote_area.children)

    def layout_footnote(self, footnote: Box) -> bool:
        self._recall()
        overflows = super().layout_footnote(footnote)
        self.tests_since_placing = 0
        return overflows

    def unlayout_footnote(self, footnote: Box) -> None:
        self._recall()
        super().unlayout_footnote(footnote)

    def report_footnote(self, footnote: Box) -> None:
        if self.tests_since_placing <= 1:  # it has only just been tried, and does not fit
            super().report_footnote(footnote)
        else:  # seeing none left to evict, WeasyPrint breaks the paragraph instead
            self.current_page_footnotes = []


class _Document(Document):
    @classmethod
    def _build_layout_context(cls, *arguments: Any) -> LayoutContext:
        context = super()._build_layout_context(*arguments)
        context.__class__ = _KeepsFigures
        return context


def lay_out(page: HTML, fonts: FontConfiguration, options: dict[str, Any]) -> Document:
    return _Document._render(page, fonts, None, None, DEFAULT_OPTIONS | options)


def place_figures(document: Document) -> bool:
    """Rearrange the laid-out pages. False if a figure was lost or is out of order, so that none should float."""
    called: list[str] = []
    mentioned: set[str] = set()
    placed: list[str] = []
    for number, page in enumerate(document.pages):
        figures = _figures_on(page)
        names = [figure.element.get("id") for figure in figures]
        overdue = _count_overdue(names, {*called, *mentioned})
        if overdue:
            document.pages[number] = _with_figures_at_head(document, page, figures[:overdue])
        called += [name.removeprefix(_CALL) for name in page.anchors if name.startswith(_CALL)]
        mentioned |= {target for kind, target, *_ in page.links if kind == "internal"}
        placed += names
    return placed == called


def _figures_on(page: Page) -> list[Box]:
    figures = []
    for area in page._page_box.children:
        if isinstance(area, FootnoteAreaBox):
            figures += area.children
    return figures


def _count_overdue(names: list[str], awaited: set[str]) -> int:
    """How many of a page's figures go to its head: up to the last one that an earlier page awaits."""
    count = 0
    for position, name in enumerate(names, 1):
        if name in awaited:
            count = position
    return count


def _with_figures_at_head(document: Document, page: Page, figures: list[Box]) -> Page:
    box = page._page_box
    text = box.children[0]
    used = 0.0
    for figure in figures:
        figure.translate(dy=text.position_y + used - figure.border_box_y())
        used += figure.border_height() + _GAP
    text.translate(dy=used + _GAP / 4)
    # Backgrounds and link targets were worked out for the old positions.
    layout_backgrounds(box, partial(get_image_from_uri, {}, document.url_fetcher, DEFAULT_OPTIONS))
    return Page(box)
