"""The commands in a display that are not mathematics: its labels, tags and the words between its rows."""

from dataclasses import dataclass
from typing import Literal

from report_builder.document.formulas.tokens import FormulaError, Stream, joined

Kind = Literal["label", "tag", "bare tag", "unnumbered", "words"]

# Where a mark stood in the plain LaTeX. Input files cannot hold a private-use character.
PLACEHOLDER = "\ue300"
COMMANDS: dict[str, Kind] = {
    r"\label": "label",
    r"\tag": "tag",
    r"\notag": "unnumbered",
    r"\nonumber": "unnumbered",
    r"\intertext": "words",
    r"\shortintertext": "words",
}
WORDS = tuple(command for command, kind in COMMANDS.items() if kind == "words")


@dataclass(frozen=True)
class Mark:
    kind: Kind
    text: str
    offset: int


def misplaced_words(offset: int) -> FormulaError:
    return FormulaError(r"\intertext cannot stand here.", "Put it between rows of align or gather.", offset)


def read(stream: Stream) -> Mark:
    kind = COMMANDS[stream.drop()]
    offset = stream.offset
    if kind == "tag" and stream.accept("*"):
        kind = "bare tag"
    text = "" if kind == "unnumbered" else joined(stream.argument()).strip()
    stream.written.append(PLACEHOLDER)
    return Mark(kind, text, offset)
