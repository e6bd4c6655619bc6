"""The columns of a table, and the argument in which an array declares them."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from report_builder.document.formulas.elements import node
from report_builder.document.formulas.tokens import joined

if TYPE_CHECKING:
    from report_builder.document.formulas.mathml import Parser

# In ems: on each side of a column of an array.
_PADDING = 0.45


@dataclass
class Column:
    """`before` and `after` are its padding in ems, and None for the table's own margin."""

    letter: str
    before: float | None = _PADDING
    after: float | None = _PADDING
    rules_before: int = 0
    rules_after: int = 0
    # What @{...} and >{...} put into each cell.
    opening: list[Element] = field(default_factory=list)
    closing: list[Element] = field(default_factory=list)

    @property
    def is_ruled(self) -> bool:
        return bool(self.rules_before or self.rules_after)

    def around(self, content: list[Element]) -> list[Element]:
        return [*deepcopy(self.opening), *content, *deepcopy(self.closing)]


def repeating(letters: str, gaps: tuple[float, ...], width: int) -> list[Column]:
    columns = [
        Column(letters[index % len(letters)], gaps[(index - 1) % len(gaps)] / 2, gaps[index % len(gaps)] / 2)
        for index in range(width)
    ]
    columns[0].before = columns[-1].after = None
    return columns


@dataclass
class Declared:
    columns: list[Column]
    plain: str

    def _missing(self, width: int) -> str:
        """The letters start again for the columns that were not declared."""
        letters = "".join(column.letter for column in self.columns) or "c"
        return (letters * width)[len(self.columns) : width]

    def tex(self, width: int) -> str:
        return self.plain + self._missing(width)

    def for_width(self, width: int) -> list[Column]:
        columns = [*self.columns, *map(Column, self._missing(width))][:width]
        if columns[0].before and not columns[0].rules_before:
            columns[0] = replace(columns[0], before=None)
        if columns[-1].after and not columns[-1].rules_after:
            columns[-1] = replace(columns[-1], after=None)
        return columns


def read_columns(parser: "Parser") -> Declared:
    stream = parser.stream
    if parser.peek() != "{":
        return Declared([], "")
    stream.drop()
    start = len(stream.written)
    columns: list[Column] = []
    upcoming = Column("")
    while (token := stream.drop()) != "}":
        if token in ("l", "c", "r", "p"):
            letter = "l" if token == "p" and stream.word() else token
            columns.append(replace(upcoming, letter=letter))
            upcoming = Column("")
            stream.write(letter)
        elif token in ("|", ":"):
            stream.write("|")
            if columns:
                columns[-1].rules_after += 1
            else:
                upcoming.rules_before += 1
        elif token == "@":
            stream.write("@")
            _put_between(parser.argument(), columns, upcoming)
        elif token == "*" and (count := stream.word()).isdecimal() and len(count) < 3:
            stream.push(stream.argument() * int(count))
        elif token != " ":
            raise stream.error(f"An array has no column '{token}'.", "Use l, c, r, | and @{...}, as in {cc|r}.")
    plain = joined(stream.written[start:])
    del stream.written[start:]
    return Declared(columns, plain)


def _put_between(content: list[Element], columns: list[Column], upcoming: Column) -> None:
    """What @{...} holds takes the place of the padding, at the edge to which a neighbouring cell is aligned."""
    upcoming.before = 0
    if columns:
        columns[-1].after = 0
    if content and columns and columns[-1].letter == "r":
        columns[-1].closing = [node("mrow", content)]
    elif content:
        upcoming.opening = [node("mrow", content)]
