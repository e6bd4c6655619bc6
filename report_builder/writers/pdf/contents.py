"""Page numbers for the table of contents, written into the laid-out pages.

CSS's target-counter would make WeasyPrint lay the pages out a second time, which is slow.
"""

from weasyprint.document import Document
from weasyprint.formatting_structure.boxes import Box, TextBox

_PLACEHOLDER = "000"  # as in print.css


def number_contents(document: Document) -> None:
    numbers = _page_numbers(document)
    for page in document.pages:
        # Every entry is a link, so other pages need not be searched.
        if not page.links:
            continue
        for box in page._page_box.descendants():
            if _is_placeholder(box):
                _fill_in(box, numbers.get(box.element.get("href"), ""))


def _page_numbers(document: Document) -> dict[str, str]:
    """The first page of each link target."""
    numbers: dict[str, str] = {}
    for number, page in enumerate(document.pages, 1):
        for name in page.anchors:
            numbers.setdefault(f"#{name}", str(number))
    return numbers


def _is_placeholder(box: Box) -> bool:
    return isinstance(box, TextBox) and box.element_tag == "a::after" and box.text == _PLACEHOLDER


def _fill_in(box: TextBox, number: str) -> None:
    box.text = number
    box.pango_layout.text = number
    # Digits are all of one width, so this keeps the right edge where it is.
    box.position_x += box.width * (1 - len(number) / len(_PLACEHOLDER))
