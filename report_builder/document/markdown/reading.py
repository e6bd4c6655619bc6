"""What the readers of a document share, and what one of them may ask of another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

from report_builder.core.errors import Place
from report_builder.document.markdown.math_nodes import FormulaReader
from report_builder.document.markdown.text_macros import TextMacros
from report_builder.document.nodes import Node, Text
from report_builder.document.notices import Notices
from report_builder.document.sourced import SourcedText
from report_builder.plotting.plot import Animation, Plot
from report_builder.project.files import Files

_HIDING = re.compile(
    r"\\(?:fillin|answerline|h?phantom|(?:text)?color|[Cc]orrect[Cc]hoice|begin ?\{(?:sol|ans|proof|comment))"
)


@dataclass(frozen=True)
class FigureRequest:
    """A figure that a template asked for. The caption and the description are still Markdown."""

    name: str
    plot: Plot
    animation: Animation | None
    caption: str
    description: str


@dataclass(frozen=True)
class Attachments:
    """What the text can point to: the project's files, and by index the figures that were asked for."""

    files: Files
    figures: Sequence[FigureRequest]
    edition: str
    notices: Notices
    # One for the whole document, since a macro holds from its definition on.
    formulas: FormulaReader = field(default_factory=FormulaReader)
    text_macros: TextMacros = field(default_factory=TextMacros)

    def as_source(self, typed: str, place: Place, cause: str, remedy: str) -> Text:
        """What cannot be read, with a warning. A handout prints no source that was to hide an answer."""
        self.notices.warn(place, cause, remedy)
        return Text(place, "…" if self.edition == "handout" and _HIDING.search(typed) else typed)


class Reader(Protocol):
    """Reads the text inside a command, a tag or an environment."""

    @property
    def attachments(self) -> Attachments: ...

    @property
    def needs_images(self) -> bool:
        """Whether an image that cannot be shown is an error. Otherwise its description stands in, with a warning."""

    def with_optional_images(self) -> "Reader": ...

    def line(self, text: SourcedText, *, is_latex: bool = False) -> list[Node]: ...

    def blocks(self, text: SourcedText, *, is_latex: bool = False) -> list[Node]: ...
