"""Figures placed as in a book: at the foot of the page that first mentions them, or else at the head of a later one.

CSS has no such floats, so the style sheet makes figures footnotes, which WeasyPrint does carry over to a later
page. The ones that were carried over are lifted to the head of their page here.
"""

from functools import partial
from typing import Any

_GAP = 16.0  # pixels; the margin above a figure in print.css, which now goes below it


def place_figures(document: Any) -> bool:
    """Rearrange the laid-out pages. False if a figure was lost, as one can be after the last line of text."""
    from weasyprint import DEFAULT_OPTIONS
    from weasyprint.document import Page
    from weasyprint.formatting_structure.boxes import FootnoteAreaBox
    from weasyprint.images import get_image_from_uri
    from weasyprint.layout.background import layout_backgrounds

    called: set[str] = set()
    mentioned: set[str] = set()
    placed: list[str] = []
    for number, page in enumerate(document.pages):
        box = page._page_box
        text = box.children[0]
        figures = [figure for area in box.children if isinstance(area, FootnoteAreaBox) for figure in area.children]
        names = [figure.element.get("id") for figure in figures]
        overdue = max((index + 1 for index, name in enumerate(names) if name in called | mentioned), default=0)
        if overdue:
            used = 0.0
            for figure in figures[:overdue]:
                figure.translate(dy=text.position_y + used - figure.border_box_y())
                used += figure.border_height() + _GAP
            text.translate(dy=used + _GAP / 4)
            # Backgrounds and link targets were worked out for the old positions.
            layout_backgrounds(box, partial(get_image_from_uri, {}, document.url_fetcher, DEFAULT_OPTIONS))
            document.pages[number] = Page(box)
        called |= {name.removeprefix("call:") for name in page.anchors if name.startswith("call:")}
        mentioned |= {target for kind, target, *_ in page.links if kind == "internal"}
        placed += names
    return sorted(placed) == sorted(called)
