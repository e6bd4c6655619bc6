"""Nodes whose meaning depends on others. All are replaced before numbering, so no writer meets one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from report_builder.document.attributes import Attributes
from report_builder.document.nodes import Callout, List, Node, Parent


class Solution(Callout):
    """One that stands inside another block, and that the handout leaves out."""


class SolutionInLine(Callout):
    """One that a macro gave. It becomes a `Solution` if it can be lifted out of a paragraph."""


@dataclass(eq=False)
class Enumerate(List):
    """LaTeX's list. One that `resumes` learns its start when the lists before it are known."""

    resumes: bool = False
    # False if it is marked by its depth.
    has_own_marker: bool = False
    # For a label that is no marker, such as "Step 1:", the words before and after the numeral.
    wording: tuple[str, str] | None = None


@dataclass(eq=False)
class Marks(Node):
    """Attributes, which belong to the heading, caption or image before them."""

    attributes: Attributes
    typed: str


@dataclass(eq=False)
class Label(Node):
    """LaTeX's \\label, which names the item, float or section that it stands in."""

    name: str


class Caption(Parent):
    pass


@dataclass(eq=False)
class LooseReference(Node):
    """A reference such as @fig-tank, which is left as it was `typed` if nothing has its label."""

    label: str
    bare: bool
    typed: str


@dataclass(eq=False)
class Statement(Callout):
    """A theorem, an example or the like, which is numbered if it has a `label`."""

    noun: str
    label: str


@dataclass(eq=False)
class NoteMark(Node):
    label: str


@dataclass(eq=False)
class NoteText(Parent):
    label: str


def rewrite(nodes: list[Node], replacement: Callable[[Node], Sequence[Node]]) -> None:
    """Put in the place of each node, however deep, what `replacement` gives for it. Inner nodes go first."""
    for node in nodes:
        for inner in _lists_in(node):
            rewrite(inner, replacement)
    nodes[:] = [new for node in nodes for new in replacement(node)]


def _lists_in(node: Node) -> list[list[Node]]:
    if not node.contents():
        return []
    lists = [value for value in vars(node).values() if isinstance(value, list)]
    rows = [row for value in lists for row in value if isinstance(row, list)]
    return [value for value in (*lists, *rows) if value and isinstance(value[0], Node)]
