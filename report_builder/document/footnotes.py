"""Which text belongs to which footnote mark. Authors use [^1] afresh in each file, and often in each question."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from report_builder.document.nodes import Block, Footnote, Node, Reference, Styled, Text, find_all, walk
from report_builder.document.notices import Notices
from report_builder.document.pending import NoteMark, NoteText, rewrite

NOTE_MARK = re.compile(r"\[\^(?P<label>[^\s\[\]]{1,80})\]")


@dataclass(frozen=True)
class Spot:
    """Where a mark or a text stands. `block` tells one block from another, and is None outside them."""

    file: str
    block: int | None
    position: int

    def distance_to(self, text: "Spot") -> tuple[bool, bool, bool, bool, int]:
        """A mark takes the text in its own block, or else the next one of its file that is in no block."""
        return (
            text.block != self.block,
            text.file != self.file,
            text.block is not None,
            text.position < self.position,
            abs(text.position - self.position),
        )


def attach_footnotes(blocks: list[Block], typed: str, notices: Notices) -> None:
    """`typed` is the prose before its cut, since a text may be for a mark that another edition shows."""
    notes = _Notes(blocks, notices)
    counts = Counter(NOTE_MARK.findall(typed))
    for text in find_all(blocks, NoteText):
        if counts[text.label] == 1:
            notices.warn(text.place, f"Nothing refers to the footnote [^{text.label}].", "Add its mark, or remove it.")
    for block in blocks:
        rewrite(block.children, lambda node: [] if isinstance(node, NoteText) else [node])
        rewrite(block.children, notes.attached)


class _Notes:
    def __init__(self, blocks: list[Block], notices: Notices) -> None:
        self._notices = notices
        self._spots: dict[Node, Spot] = {}
        self._texts: dict[str, list[NoteText]] = defaultdict(list)
        self._labels: dict[NoteText, str] = {}
        for index, block in enumerate(blocks):
            for node in walk(block.children):
                if isinstance(node, NoteMark | NoteText):
                    self._spots[node] = Spot(node.place.file, index if block.name else None, len(self._spots))
                if isinstance(node, NoteText):
                    self._texts[node.label].append(node)

    def attached(self, node: Node) -> Sequence[Node]:
        if isinstance(node, NoteText):
            return []
        if not isinstance(node, NoteMark):
            return [node]
        if not self._texts[node.label]:
            cause = f"The footnote [^{node.label}] has no text in this edition."
            remedy = f"Write '[^{node.label}]: its text' in the same block, or outside all blocks."
            self._notices.warn(node.place, cause, remedy)
            return [Text(node.place, f"[^{node.label}]")]
        text = min(self._texts[node.label], key=lambda text: self._spots[node].distance_to(self._spots[text]))
        if text in self._labels:
            return [Styled(node.place, [Reference(node.place, self._labels[text], bare=True)], "superscript")]
        self._labels[text] = f"footnote:text:{len(self._labels) + 1}"
        rewrite(text.children, self.attached)
        return [Footnote(node.place, text.children, labels=[self._labels[text]])]
