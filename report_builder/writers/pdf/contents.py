"""Page numbers for the table of contents, written into the laid-out pages.

CSS's target-counter would make WeasyPrint lay the pages out a second time, which is slow, and during which it
forgets the figures that are waiting for a page.
"""

from typing import Any

from weasyprint.formatting_structure.boxes import TextBox

_PLACEHOLDER = "000"  # as in print.css


def number_contents(document: Any) -> None:
    pages = {f"#{name}": n for n, page in reversed(list(enumerate(document.pages, 1))) for name in page.anchors}
    for page in document.pages:
        for box in page._page_box.descendants() if page.links else ():
            if isinstance(box, TextBox) and box.element_tag == "a::after" and box.text == _PLACEHOLDER:
                box.text = box.pango_layout.text = str(pages.get(box.element.get("href"), ""))
                # Digits are all of one width, so this keeps the right edge where it is.
                box.position_x += box.width * (1 - len(box.text) / len(_PLACEHOLDER))
