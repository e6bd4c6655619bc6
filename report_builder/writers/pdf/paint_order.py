"""Text painted in the order in which it is read, since many viewers select and copy in the order of painting.

CSS paints a positioned box, such as a display or a list's bullet, after all the rest of its page.
"""

from weasyprint.document import Document
from weasyprint.formatting_structure.boxes import BlockBox, Box, LineBox
from weasyprint.layout.absolute import AbsolutePlaceholder


def paint_in_reading_order(document: Document) -> None:
    for page in document.pages:
        _settle(page._page_box)


def _settle(box: Box) -> None:
    """The boxes have their places by now, and no longer need to be positioned."""
    if isinstance(box, LineBox):
        return
    if box.style["position"] == "relative" and box.style["z_index"] == "auto":
        _make_static(box)
    if isinstance(box, BlockBox) and not any(isinstance(child, LineBox) for child in box.children):
        box.children = [block for child in box.children for block in _in_turn(child)]
    for child in box.children:
        _settle(child)


def _in_turn(block: Box) -> list[Box]:
    """`block`, and then what was positioned from its lines, such as an equation's number."""
    if _is_positioned(block):
        return [_released(block)]
    taken_out: list[Box] = []
    for line in block.children:
        if isinstance(line, LineBox):
            taken_out += filter(_is_positioned, line.children)
            line.children = [child for child in line.children if not _is_positioned(child)]
    return [block, *map(_released, taken_out)]


def _is_positioned(box: Box) -> bool:
    return isinstance(box, AbsolutePlaceholder) and box.style["z_index"] == "auto"


def _released(placeholder: AbsolutePlaceholder) -> Box:
    _make_static(placeholder._box)
    return placeholder._box


def _make_static(box: Box) -> None:
    box.style = box.style.copy()
    box.style["position"] = "static"
