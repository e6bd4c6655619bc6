"""Nodes as words without markup, for alternative texts and running heads."""

from collections.abc import Iterable

from report_builder.document.nodes import (
    Cell,
    Code,
    Footnote,
    Heading,
    LineBreak,
    Math,
    Node,
    Reference,
    Text,
    find_all,
)


def reference_text(reference: Reference) -> str:
    """'Figure 3' or '(2)'; for a bare reference, '3' or '2'."""
    target = reference.target
    if target is None:
        return reference.label
    if isinstance(target, Heading) and not target.number:
        # Without its own references, one of which might lead back here.
        return f"“{plain_text(node for node in target.children if not find_all([node], Reference))}”"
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
        case LineBreak():
            return " "
        case Footnote():
            return ""
    inner = "".join(map(_words, node.contents()))
    return f" {inner}" if isinstance(node, Cell) else inner


def plain_text(nodes: Iterable[Node]) -> str:
    return " ".join("".join(map(_words, nodes)).split())
