"""Figures placed as in a book: at the foot of the page that mentions them, or else at the head of the next.

CSS has no such floats, so the style sheet makes figures footnotes, which WeasyPrint does carry over to a later
page. The ones that were carried over are lifted to the head of their page here.
"""

from functools import partial
from typing import Any

_AREA_MARGIN = 8.0  # pixels, as in print.css


def place_figures(document: Any) -> bool:
    """Rearrange the laid-out pages. False if a figure was lost, as one can be after the last line of text."""
    from weasyprint import DEFAULT_OPTIONS
    from weasyprint.document import Page
    from weasyprint.formatting_structure.boxes import FootnoteAreaBox
    from weasyprint.images import get_image_from_uri
    from weasyprint.layout.background import layout_backgrounds

    called: set[str] = set()
    placed: list[str] = []
    for number, page in enumerate(document.pages):
        box = page._page_box
        here = {name.removeprefix("call:") for name in page.anchors if name.startswith("call:")}
        text = box.children[0]
        figures = [figure for area in box.children if isinstance(area, FootnoteAreaBox) for figure in area.children]
        head, used = text.position_y, 0.0
        for figure in (figure for figure in figures if figure.element.get("id") in called):
            figure.translate(dy=head + used - figure.border_box_y())
            used += figure.margin_height()
        # The footnote area's own margin is no longer needed at the foot, and goes under the figures instead.
        text.translate(dy=used and used + _AREA_MARGIN)
        if figures:
            # Backgrounds and link targets were worked out for the old positions.
            layout_backgrounds(box, partial(get_image_from_uri, {}, document.url_fetcher, DEFAULT_OPTIONS))
            document.pages[number] = Page(box)
        called |= here
        placed += [figure.element.get("id") for figure in figures]
    return sorted(placed) == sorted(called)
