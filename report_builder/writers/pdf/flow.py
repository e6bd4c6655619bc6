"""The blocks of a document's body before layout, and the places among them where a figure may stand."""

from weasyprint.formatting_structure.boxes import BlockBox, Box
from weasyprint.layout.block import block_level_page_break

from report_builder.writers.pdf.sheets import Position, Sheet

_TIES = ("avoid", "avoid-page")
_OPENERS = {"h1", "h2", "h3", "h4", "h5", "h6", "section", "nav"}
_DISPLAYS = {"equation", "rows"}
# The body may be inside such elements, but is never one of the frames within it.
_WRAPPERS = {"body", "main", "article", "section", "div"}
_FRAMES = {"question", "answer", "notes", "callout", "centred", "summary", "float"}
# What a key puts last in a question.
_MARKING = {"rubric", "notes"}


def classes(box: Box) -> set[str]:
    return set() if box.element is None else set(box.element.get("class", "").split())


def is_figure(box: Box) -> bool:
    return box.element_tag == "figure" or "float" in classes(box)


class Flow:
    """A gap has the index of the block that follows it."""

    def __init__(self, root: Box) -> None:
        self._path = _path_to_body(root)
        self.body = root
        for index in self._path:
            self.body = self.body.children[index]
        self.blocks: list[Box] = list(self.body.children)
        self.body.children = self.blocks

    def locate(self, position: Position) -> tuple[int, bool] | None:
        """The block at which a page starts, and whether some of it was on the page before."""
        for index in self._path:
            position = (position or {}).get(index)
        if not position:
            return None
        [(index, within)] = position.items()
        return index, within is not None

    def laid_out(self, sheet: Sheet) -> dict[int, Box]:
        """The blocks on a page, by their index."""
        box = sheet.box.children[0]
        for index in self._path:
            box = next((child for child in box.children if getattr(child, "index", None) == index), None)
            if box is None:
                return {}
        return {child.index: child for child in box.children if child.is_in_normal_flow()}

    def is_boundary(self, gap: int) -> bool:
        """Whether a question or a section begins or ends here. No figure crosses such a gap."""
        if gap in (0, len(self.blocks)):
            return True
        before, after = self.blocks[gap - 1 : gap + 1]
        if after.element_tag in _OPENERS or "question" in classes(after):
            return True
        if classes(before) & _MARKING and not classes(after) & _MARKING and not is_figure(after):
            return True
        # The author's page break is an empty block, which would take a figure that came after it overleaf.
        return after.style["break_after"] == "page" or block_level_page_break(before, after) not in ("auto", *_TIES)

    def is_tied(self, gap: int) -> bool:
        """Whether the style sheet keeps the blocks on either side on one page."""
        return block_level_page_break(*self.blocks[gap - 1 : gap + 1]) in _TIES

    def takes_figure(self, gap: int) -> bool:
        """Not after a heading, between a question and its answer, or in the middle of a sentence."""
        before, after = self.blocks[gap - 1 : gap + 1]
        is_announced = _words(before).endswith(":")
        goes_on = classes(before) & _DISPLAYS and _words(after)[:1].islower()
        return not (self.is_tied(gap) or is_announced or goes_on)

    def end_of_part(self, index: int) -> int:
        """The gap at which the question or section of a block ends."""
        return next(gap for gap in range(index + 1, len(self.blocks) + 1) if self.is_boundary(gap))

    def move(self, figures: list[Box], gap: int) -> None:
        before = [block for block in self.blocks[:gap] if block not in figures]
        after = [block for block in self.blocks[gap:] if block not in figures]
        self.blocks[:] = [*before, *figures, *after]


def _words(box: Box) -> str:
    return "".join(box.element.itertext()).strip() if box.element_tag == "p" else ""


def _path_to_body(root: Box) -> list[int]:
    """To the box with the most figures directly in it: `main`, unless a project's own template has another."""
    best: list[int] = []
    most = 0
    pending: list[tuple[Box, list[int]]] = [(root, [])]
    while pending:
        box, path = pending.pop()
        count = sum(map(is_figure, box.children))
        if count > most:
            best, most = path, count
        for index, child in enumerate(box.children):
            if isinstance(child, BlockBox) and child.element_tag in _WRAPPERS and not classes(child) & _FRAMES:
                pending.append((child, [*path, index]))
    return best
