"""Nodes as words without markup, for alternative texts and running heads."""

from collections.abc import Iterable

from report_builder.document.nodes import Cell, Code, LineBreak, Math, Node, Reference, Text, walk


def reference_text(reference: Reference) -> str:
    """'Figure 3' or '(2)'; for a bare reference, '3' or '2'."""
    target = reference.target
    if target is None:
        return reference.label
    if reference.bare:
        return target.number.strip("()")
    return f"{target.noun}\xa0{target.number}" if target.noun else target.number


def _words(node: Node) -> str:
    match node:
        case Text() | Code():
            return node.text
        case Math():
            return node.formula.characters or node.formula.speech
        case Reference():
            return reference_text(node)
        case LineBreak() | Cell():
            return " "
    return ""


def plain_text(nodes: Iterable[Node]) -> str:
    return " ".join("".join(map(_words, walk(nodes))).split())
