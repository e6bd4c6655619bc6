"""Where a node is being set, and what the writer of one kind of node may ask of the document's writer."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Protocol

from report_builder.document import nodes
from report_builder.writers.latex.counters import Counters, Labels
from report_builder.writers.latex.widths import INDENTATION, MEASURE


@dataclass(frozen=True)
class Setting:
    """`room` is the width of the line, in ems."""

    room: float = MEASURE
    # How many lists and quotations are open.
    depth: int = 0
    # How many of those are numbered lists.
    numbered_depth: int = 0
    # Inside a box or a command's argument, where no page can break and nothing can be verbatim.
    is_enclosed: bool = False
    # In a cell, a caption or a heading, where LaTeX would lose a footnote's text.
    defers_notes: bool = False
    # In text that also stands elsewhere, which is where its labels, numbers and figures are.
    is_repeat: bool = False
    # In one line of words alone, as for the contents: no links, notes or images.
    is_entry: bool = False

    def indented(self, levels: int = 1) -> "Setting":
        return replace(self, room=self.room - levels * INDENTATION, depth=self.depth + 1)

    def boxed(self, room: float | None = None) -> "Setting":
        return replace(self, room=room or self.room, is_enclosed=True, defers_notes=True)


ENTRY = Setting(is_enclosed=True, is_repeat=True, is_entry=True)


class Writer(Protocol):
    counters: Counters
    labels: Labels

    def inline(self, content: Iterable[nodes.Node], setting: Setting) -> str: ...

    def blocks(self, content: Iterable[nodes.Node], setting: Setting, lead: str = "") -> str: ...

    def label(self, node: nodes.Node, setting: Setting) -> str: ...
