"""One page at a time from WeasyPrint, in such a way that a page can be tried again."""

from dataclasses import dataclass
from functools import partial
from math import inf, isclose
from typing import Any

from weasyprint import HTML
from weasyprint.formatting_structure.boxes import Box
from weasyprint.layout import LayoutContext
from weasyprint.layout.block import block_level_layout
from weasyprint.layout.page import remake_page

# WeasyPrint's way to say where a page starts: the index of a child, and where within that child.
Position = dict[int, Any] | None


@dataclass(frozen=True)
class Sheet:
    """A laid-out page. `next_start` is None for the last."""

    box: Box
    next_start: Position
    ends_by_force: bool
    # Where the room for text ends.
    bottom: float

    @property
    def has_footnotes(self) -> bool:
        return bool(self.box.children[1].children)

    @property
    def depth_of_text(self) -> float:
        return _lowest_edge(self.box.children[0]) - self.box.content_box_y()

    @property
    def room_left(self) -> float:
        return self.bottom - _lowest_edge(self.box.children[0])


def _lowest_edge(box: Box) -> float:
    """Of the content. A box that goes on overleaf is itself stretched to the foot of the page."""
    blocks = [child for child in box.children if child.is_in_normal_flow()]
    if not blocks or box.element_tag not in ("html", "body", "main", "section", "nav"):
        return box.border_box_y() + box.border_height()
    return _lowest_edge(blocks[-1])


class Press:
    def __init__(self, context: LayoutContext, root: Box, html: HTML) -> None:
        self._context = context
        self._root = root
        self._html = html
        # For each page, what was waiting for a place when it began.
        self._waiting: list[tuple[list[Box], list[Box], dict[Box, object]]] = []

    @property
    def has_notes_waiting(self) -> bool:
        return bool(self._context.reported_footnotes)

    def sheet(self, index: int, extra_depth: float = 0.0) -> Sheet:
        """Lay out a page, longer by `extra_depth` pixels. Earlier attempts at it and at later pages are forgotten."""
        context = self._context
        self._rewind(index)
        context.overflows_page = partial(self._overflows, extra_depth)
        try:
            box, next_start = remake_page(index, context, self._root, self._html)
        finally:
            del context.overflows_page
        _, next_page, *_ = context.page_maker[index + 1]
        return Sheet(box, next_start, next_page["break"] != "any", context.page_bottom + extra_depth)

    def _overflows(self, extra_depth: float, kept: float, edge: float) -> bool:
        foot = self._context.page_bottom - kept
        # A box that goes on overleaf is stretched to the real foot, and must not be thrown off a shortened page for it.
        is_stretched = isclose(edge, foot)
        return not is_stretched and bool(self._context.overflows(foot + extra_depth, edge))

    def measured(self, block: Box, within: Box) -> Box:
        """`block` laid out alone, on a page without end."""
        context = self._context
        unplaced, context.footnotes = context.footnotes, []
        block = block.deepcopy()
        block.position_x = block.position_y = 0
        context.create_block_formatting_context()
        laid_out, *_ = block_level_layout(context, block, -inf, None, within, True, [], [])
        context.finish_block_formatting_context()
        context.footnotes = unplaced
        return laid_out

    def _rewind(self, index: int) -> None:
        context = self._context
        if index == len(self._waiting):
            self._waiting.append((context.footnotes, context.reported_footnotes, context.broken_out_of_flow))
        unplaced, carried_over, broken = self._waiting[index]
        context.footnotes = list(unplaced)
        context.reported_footnotes = list(carried_over)
        context.broken_out_of_flow = dict(broken)
        del self._waiting[index + 1 :]
        del context.page_maker[index + 1 :]
        context.page_maker[index][-1].update(content_changed=False, pages_wanted=False, anchors=[], content_lookups=[])
