"""Displayed formulas and their numbers, as HTML."""

from report_builder.document import nodes
from report_builder.writers.html.elements import Writer, element


def equation(node: nodes.Equation, writer: Writer) -> str:
    pieces = " ".join(element("span", writer.formula(piece)) for piece in node.pieces)
    # What may scroll sideways must be reachable by keyboard.
    content = element("span", pieces, class_="pieces", tabindex="0")
    if node.is_numbered:
        content += element("span", node.number, class_="tag")
    return element("div", content, class_="equation", id=writer.anchor(node))
