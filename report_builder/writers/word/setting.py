"""What the surroundings of a node decide about how it is set, and what the writers ask of each other."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from report_builder.document.nodes import Node
from report_builder.writers.word.fields import Targets
from report_builder.writers.word.pictures import Pictures
from report_builder.writers.word.styles import LINE_WIDTH
from report_builder.writers.word.syntax import Syntax


@dataclass(frozen=True)
class Setting:
    style: str = "BodyText"
    # In points.
    width: float = LINE_WIDTH
    list_depth: int = 0
    # Further properties of each paragraph, as XML.
    properties: str = ""
    # Text that also stands elsewhere, which is where its bookmarks, figures and footnotes are.
    is_repeat: bool = False
    in_footnote: bool = False
    in_table: bool = False


class Writer(Protocol):
    targets: Targets
    pictures: Pictures

    def inlines(self, content: Iterable[Node], setting: Setting) -> list[Syntax]: ...

    def blocks(self, content: Iterable[Node], setting: Setting) -> list[Syntax]: ...
