"""The labels and references of LaTeX and Quarto, turned into our own. What is left over is text, with a warning."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from report_builder.core.errors import suggest
from report_builder.document import nodes
from report_builder.document.nodes import Node
from report_builder.document.notices import Notices
from report_builder.document.parts import item_mark
from report_builder.document.pending import Caption, Label, LooseReference, Marks, Statement, rewrite
from report_builder.document.plain_text import plain_text

_PLAIN_MARKS = re.compile(r"\{(?:\s*[#.][\w:-]+)+\s*\}[\s#]*$")


def settle_labels(blocks: list[nodes.Block], notices: Notices) -> None:
    labels = _Labels(blocks, notices)
    labels.collect(blocks, "")
    for block in blocks:
        rewrite(block.children, labels.settled)


class _Labels:
    def __init__(self, blocks: list[nodes.Block], notices: Notices) -> None:
        self._notices = notices
        self._numbered = {label for node in nodes.find_all(blocks, nodes.Numbered) for label in node.labels}
        # The noun and the number of each item and statement that has a label.
        self._worded: dict[str, tuple[str, str]] = {}
        insisting = filter(_insists, nodes.find_all(blocks, nodes.Numbered))
        self._taken = {label for node in insisting for label in node.labels}
        self._statements: Counter[str] = Counter()
        self._heading: nodes.Heading | None = None

    def collect(self, content: Iterable[Node], mark: str) -> None:
        """`mark` is that of the item that `content` stands in, as in 2(b)."""
        for node in content:
            match node:
                case nodes.List(start=int()):
                    for number, item in node.numbered():
                        own = plain_text(item.label) or item_mark(node.marker, number)
                        self.collect(item.contents(), mark + own.rstrip(".:"))
                    continue
                case nodes.Heading():
                    self._heading = node
                    self._drop_repeated_labels(node)
                case Statement():
                    self._entitle(node)
                case Label():
                    self._name(node, mark)
                case nodes.ImageFigure() | nodes.Table():
                    self._drop_repeated_labels(node)
            self.collect(node.contents(), mark)

    def _drop_repeated_labels(self, node: nodes.Numbered) -> None:
        """Files that were written apart may well share a label such as fig-1."""
        if _insists(node):
            return
        for label in sorted(self._taken.intersection(node.labels)):
            self._notices.warn(node.place, f"The label '{label}' is used twice, and is dropped here.", "Rename one.")
            node.labels.remove(label)
        self._taken.update(node.labels)

    def _name(self, label: Label, mark: str) -> None:
        if label.name in self._numbered or label.name in self._worded:
            self._notices.warn(label.place, f"The label '{label.name}' is used twice.", "Rename one.")
        elif mark:
            self._worded[label.name] = ("", mark)
        elif self._heading:
            self._heading.labels.append(label.name)
            self._numbered.add(label.name)

    def _entitle(self, statement: Statement) -> None:
        words = statement.noun
        if statement.label:
            self._statements[statement.noun] += 1
            number = str(self._statements[statement.noun])
            self._worded[statement.label] = (statement.noun, number)
            words += f" {number}"
        place = statement.place
        name = [nodes.Text(place, " ("), *statement.title, nodes.Text(place, ")")] if statement.title else []
        statement.title = [nodes.Text(place, words), *name]

    def settled(self, node: Node) -> Sequence[Node]:
        match node:
            case Label():
                return []
            case nodes.Paragraph() if _is_blank(node):
                return []
            case Statement():
                return [nodes.Callout(node.place, node.children, node.title)]
            case nodes.Reference() | LooseReference() if node.label in self._worded:
                noun, number = self._worded[node.label]
                return [nodes.Text(node.place, number if node.bare or not noun else f"{noun}\xa0{number}")]
            case LooseReference():
                return [self._reference(node)]
            case Marks():
                remedy = "Attributes go right after a heading, a caption, an image or a display."
                self._notices.warn(node.place, f"{node.typed} is printed as it stands.", remedy)
                return [nodes.Text(node.place, node.typed)]
            case Caption():
                remedy = "Put it in a figure or table environment, with one image or tabular."
                self._notices.warn(node.place, "This caption belongs to nothing.", remedy)
                return node.children
        return [node]

    def _reference(self, loose: LooseReference) -> Node:
        # Quarto's spelling also reaches the figures and tables of tasks.
        ours = loose.label.replace("-", ":", 1).replace("tbl:", "tab:", 1)
        # Bookdown's spelling names the kind of a label that has none.
        plain = loose.label.partition(":")[2]
        for label in (loose.label, ours, plain):
            if label in self._numbered:
                return nodes.Reference(loose.place, label, loose.bare)
        remedy = suggest(loose.label, sorted({*self._numbered, *self._worded}), "labels in this edition")
        self._notices.warn(loose.place, f"Nothing in this edition has the label '{loose.label}'.", remedy)
        return nodes.Text(loose.place, loose.typed)


def _insists(node: nodes.Numbered) -> bool:
    """Whether it keeps a label that something else has too. If two insist, numbering refuses them."""
    if isinstance(node, nodes.Heading):
        return "{#" not in node.place.source or _PLAIN_MARKS.search(node.place.source) is not None
    return not isinstance(node, nodes.ImageFigure | nodes.Table)


def _is_blank(paragraph: nodes.Paragraph) -> bool:
    return all(
        isinstance(node, nodes.LineBreak) or (isinstance(node, nodes.Text) and not node.text.strip(" "))
        for node in paragraph.children
    )
