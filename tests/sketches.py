"""A document's nodes in a notation that is short enough to type in a test."""

from report_builder.document import nodes
from report_builder.document.parts import item_mark
from report_builder.document.plain_text import plain_text

BARE = "models: {m: {equations: {x: r x}, parameters: {r: 2}}}"


def sketch(content):
    """Nodes in short: Strong[words], with a list's items under their marks."""
    return "".join(map(_sketch, content)).strip()


def _sketch(node):
    match node:
        case nodes.Paragraph():
            return f"{sketch(node.children)}¶"
        case nodes.List():
            items = (("•" if node.start is None else item_mark(node.marker, n), item) for n, item in node.numbered())
            return "".join(f"{plain_text(item.label) or mark}[{sketch(item.children)}]" for mark, item in items)
        case nodes.Text():
            return node.text
        case nodes.LineBreak():
            return "↵" if node.forced else " "
        case nodes.Math() | nodes.Reference():
            return plain_text([node])
        case nodes.Code() | nodes.Listing():
            return f"Code[{node.text.strip()}]"
        case nodes.Callout():
            return f"Callout[{plain_text(node.title)}: {sketch(node.children)}]"
        case nodes.Equation():
            return "Equation"
    return f"{getattr(node, 'style', type(node).__name__)}[{sketch(node.contents())}]"
