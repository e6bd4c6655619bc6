"""The nodes of a document. Each knows the file and line at which it was written."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from report_builder.core.errors import Place
from report_builder.document.formulas.formula import Formula
from report_builder.plotting.plot import Animation, Plot

Alignment = Literal["", "left", "center", "right"]
HeadingRole = Literal["section", "unnumbered", "references"]
Style = Literal["underline", "strike", "small-caps", "subscript", "superscript"]


@dataclass(eq=False)
class Node:
    place: Place

    def contents(self) -> Sequence["Node"]:
        """The nodes directly inside this one, in reading order."""
        return ()


@dataclass(eq=False)
class Parent(Node):
    children: list[Node]

    def contents(self) -> Sequence[Node]:
        return self.children


@dataclass(eq=False, kw_only=True)
class Numbered(Node):
    """Something that can be referred to by one of its `labels`. Numbering fills in the rest."""

    labels: list[str] = field(default_factory=list)
    number: str = ""
    anchor: str = ""
    # The word that a reference puts before the number.
    noun: str = ""


# Inside a line


@dataclass(eq=False)
class Text(Node):
    text: str


@dataclass(eq=False)
class Code(Node):
    text: str


@dataclass(eq=False)
class LineBreak(Node):
    """One that is not `forced` is only where the source began a new line."""

    forced: bool


class Emphasis(Parent):
    pass


class Strong(Parent):
    pass


@dataclass(eq=False)
class Styled(Parent):
    style: Style


@dataclass(eq=False)
class Footnote(Parent, Numbered):
    """Stands where its mark does. The children are the blocks of the note."""


@dataclass(eq=False)
class Link(Parent):
    address: str
    title: str


@dataclass(eq=False)
class Image(Parent):
    """The children describe it. `width` is a share of the line's, and None for the image's own size."""

    media_type: str
    data: bytes
    title: str
    width: float | None = None


@dataclass(eq=False)
class Math(Node):
    formula: Formula


@dataclass(eq=False)
class Reference(Node):
    """A `bare` one prints the number alone. Numbering finds the `target`."""

    label: str
    bare: bool
    target: Numbered | None = None


# Blocks


@dataclass(eq=False)
class Paragraph(Parent):
    """A `tight` one is the text of a list item that has no blank lines around it."""

    tight: bool = False


@dataclass(eq=False)
class Heading(Parent, Numbered):
    level: int
    role: HeadingRole
    starts_appendix: bool

    @property
    def prefix(self) -> str:
        """What is printed before the title: '2.1', or 'Appendix A'."""
        is_appendix = self.noun == "Appendix" and self.level == 1 and self.number
        return f"Appendix {self.number}" if is_appendix else self.number


@dataclass(eq=False)
class Equation(Numbered):
    """A display, in pieces between which a narrow page may wrap. A `tag` is plain text that stands for its number."""

    pieces: list[Math]
    is_numbered: bool
    tag: str = ""
    # Equations of one group share a number and are told apart by letters, as (3a) and (3b). Zero is no group.
    group: int = 0
    # That of \tag* has parentheses only in a reference.
    has_bare_tag: bool = False

    @property
    def printed_number(self) -> str:
        return self.tag if self.has_bare_tag else self.number

    def contents(self) -> Sequence[Node]:
        return self.pieces


class EquationRow(Equation):
    """One row of `EquationRows`. Its pieces are what stands between its alignment marks, and may be empty formulas."""


@dataclass(eq=False)
class EquationRows(Parent):
    """A display whose rows are numbered apart. The children are its rows, and the paragraphs between them.

    `columns` has a letter (l, c or r) for each column, and repeats: "rl" for align, and "c" for gather.
    """

    columns: str


@dataclass(eq=False)
class List(Parent):
    """`start` is the first item's number, and None for bullets.

    `marker` shows how the item numbered 1 is marked: one of 1, a, A, i and I, with its punctuation, as in "(a)".
    """

    start: int | None
    marker: str = "1."

    def numbered(self) -> Iterator[tuple[int, "Item"]]:
        """Each item with its number. One with a label of its own uses none up, and so shares the next one's."""
        number = 1 if self.start is None else self.start
        for item in self.children:
            if isinstance(item, Item):
                number = number if item.number is None else item.number
                yield number, item
                number += item.number is not None or not item.label


@dataclass(eq=False)
class Item(Parent):
    """A `label` stands in place of the list's own mark. `points` are those of a part of a question.

    The list counts on from a `number`.
    """

    label: list[Node] = field(default_factory=list)
    points: float | None = None
    number: int | None = None

    def contents(self) -> Sequence[Node]:
        return [*self.label, *self.children]


class Quote(Parent):
    pass


class Centred(Parent):
    pass


@dataclass(eq=False)
class Callout(Parent):
    """Blocks that are set apart under a `title`, such as a hint or a warning."""

    title: list[Node]

    def contents(self) -> Sequence[Node]:
        return [*self.title, *self.children]


@dataclass(eq=False)
class Gap(Node):
    """Blank space, as for a student's work. Its `height` is in points."""

    height: float


class PageBreak(Node):
    pass


@dataclass(eq=False)
class Listing(Node):
    text: str
    language: str


class Rule(Node):
    pass


@dataclass(eq=False)
class Cell(Parent):
    alignment: Alignment


@dataclass(eq=False)
class Table(Numbered):
    """Only a table with a caption is numbered."""

    header: list[Cell]
    rows: list[list[Cell]]
    caption: list[Node] | None = None

    def contents(self) -> Sequence[Node]:
        return [*(self.caption or ()), *self.header, *(cell for row in self.rows for cell in row)]


@dataclass(eq=False)
class Figure(Numbered):
    caption: list[Node]


@dataclass(eq=False)
class ImageFigure(Figure):
    image: Image

    def contents(self) -> Sequence[Node]:
        return [self.image, *self.caption]


@dataclass(eq=False)
class PlotFigure(Figure):
    """Without a `description` the caption is the alternative text too."""

    name: str
    plot: Plot
    animation: Animation | None
    description: list[Node]

    def contents(self) -> Sequence[Node]:
        return [*self.caption, *self.description]


# The blocks that decide what an edition shows


@dataclass(eq=False)
class Block(Parent):
    """What stands between `::: name arguments` and `:::`. Text outside any block has the empty name."""

    name: str
    arguments: str = ""


class Answer(Parent):
    pass


class Notes(Parent):
    pass


@dataclass(eq=False)
class Question(Parent):
    label: str
    anchor: str
    points: float | None
    answers: list[Answer] = field(default_factory=list)
    # False if its points are only the sum of its parts'.
    has_own_points: bool = True


@dataclass(eq=False)
class Criterion(Parent):
    points: float


@dataclass(eq=False)
class Rubric(Node):
    criteria: list[Criterion]

    def contents(self) -> Sequence[Node]:
        return self.criteria

    @property
    def total(self) -> float:
        return sum(criterion.points for criterion in self.criteria)


N = TypeVar("N", bound=Node)


def walk(nodes: Iterable[Node]) -> Iterator[Node]:
    """`nodes` and all that is inside them, in reading order."""
    pending = list(nodes)[::-1]
    while pending:
        node = pending.pop()
        yield node
        if inner := node.contents():
            pending.extend(reversed(inner))


def find_all(nodes: Iterable[Node], kind: type[N]) -> list[N]:
    return [node for node in walk(nodes) if isinstance(node, kind)]
