"""The marks of list items, moved to the baseline of their first lines.

WeasyPrint sets a mark at the top of its item, which is too high beside a matrix or a fraction.
"""

from weasyprint.document import Document
from weasyprint.formatting_structure.boxes import Box, LineBox, TextBox


def align_item_marks(document: Document) -> None:
    for page in document.pages:
        _align_inside(page._page_box)


def _is_mark(box: Box) -> bool:
    return str(box.element_tag).endswith("::marker") and bool(box.is_absolutely_positioned())


def _align_inside(box: Box) -> None:
    if "list-item" in box.style["display"]:
        mark, line = _mark_of(box), _first_line(box)
        own_line = _first_line(mark) if mark else None
        if mark and line and own_line:
            mark.translate(dy=max(_baseline(line) - _baseline(own_line), 0))
    for child in getattr(box, "children", ()):
        _align_inside(child)


def _mark_of(item: Box) -> Box | None:
    marks = (box for box in item.descendants(placeholders=True) if _is_mark(box))
    return next((mark for mark in marks if mark.element is item.element), None)


def _first_line(box: Box) -> LineBox | None:
    for child in getattr(box, "children", ()):
        if not child.is_in_normal_flow():
            continue
        if not isinstance(child, LineBox):
            if line := _first_line(child):
                return line
        elif any(part.is_in_normal_flow() for part in child.children):
            return child
    return None


def _baseline(line: LineBox) -> float:
    """A line's own `baseline` is not kept true when tall things are aligned in it."""
    box = next(
        (part for part in line.children if isinstance(part, TextBox)),
        line,
    )
    return float(box.position_y + box.baseline)
