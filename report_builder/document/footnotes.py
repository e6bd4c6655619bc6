"""Which text belongs to which footnote mark. Authors use [^1] afresh in each file, and often in each question."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from itertools import pairwise

from report_builder.document.nodes import (
    Block,
    Emphasis,
    Footnote,
    Math,
    N,
    Node,
    Reference,
    Strong,
    Styled,
    Text,
    find_all,
    walk,
)
from report_builder.document.notices import Notices
from report_builder.document.pending import NoteMark, NoteText, rewrite

NOTE_MARK = re.compile(r"\[\^(?P<label>[^\s\[\]]{1,80})\]")
_NOTE_LABEL = "footnote:text:"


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
    for block in blocks if notes.are_any else ():
        rewrite(block.children, lambda node: [] if isinstance(node, NoteText) else [node])
        rewrite(block.children, notes.attached)
    _warn_of_marks_as_powers(blocks, notices)


def _is_mark(node: Node) -> bool:
    match node:
        case Styled(children=[Reference(label=label)]):
            return label.startswith(_NOTE_LABEL)
    return isinstance(node, Footnote)


def _warn_of_marks_as_powers(blocks: list[Block], notices: Notices) -> None:
    for parent in walk(blocks):
        for before, node in pairwise(parent.contents()):
            if _is_mark(node) and _can_take_a_power(before):
                cause = "This footnote's mark follows a formula or a digit, so it reads as a power."
                notices.warn(node.place, cause, "Put the mark after a word.")


def _can_take_a_power(node: Node) -> bool:
    if isinstance(node, Emphasis | Strong | Styled) and node.children:
        return _can_take_a_power(node.children[-1])
    return isinstance(node, Math) or (isinstance(node, Text) and node.text[-1:].isdigit())


def without_marks(node: N) -> N:
    """For a place that repeats `node` away from its footnotes. What holds no mark is shared, not copied."""
    if not any(map(_is_mark, walk([node]))):
        return node
    repeated = copy(node)
    vars(repeated).update({name: _unmarked(value) for name, value in vars(node).items() if isinstance(value, list)})
    return repeated


def _unmarked(value: object) -> object:
    if isinstance(value, list):
        return [_unmarked(item) for item in value if not _is_mark(item)]
    return without_marks(value) if isinstance(value, Node) else value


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

    @property
    def are_any(self) -> bool:
        return bool(self._spots)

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
        self._labels[text] = f"{_NOTE_LABEL}{len(self._labels) + 1}"
        rewrite(text.children, self.attached)
        return [Footnote(node.place, text.children, labels=[self._labels[text]])]
