"""Tables and captions, as HTML."""

from report_builder.document import nodes
from report_builder.document.plain_text import plain_text
from report_builder.writers.html.elements import Writer, element

# A table of more rows or characters than these may break across pages.
_SHORT_TABLE_ROWS = 12
_SHORT_TABLE_CHARACTERS = 600


def numbered_caption(node: nodes.Numbered, caption: list[nodes.Node], writer: Writer) -> str:
    return f"<b>{node.noun} {node.number}.</b> {writer.write(caption)}"


def table(node: nodes.Table, writer: Writer) -> str:
    content = "" if node.caption is None else element("caption", numbered_caption(node, node.caption, writer))
    content += element("thead", _row(node.header, writer, "th", scope="col"))
    if node.rows:
        content += element("tbody", "".join(_row(row, writer, "td") for row in node.rows))
    rows = [node.header, *node.rows]
    characters = len(plain_text(cell for row in rows for cell in row))
    length = "long" if len(rows) > _SHORT_TABLE_ROWS or characters > _SHORT_TABLE_CHARACTERS else "short"
    return element("div", element("table", content), class_=f"table {length}", id=writer.anchor(node), tabindex="0")


def _row(cells: list[nodes.Cell], writer: Writer, tag: str, scope: str = "") -> str:
    written = (element(tag, _content(cell, writer, tag), class_=cell.alignment, scope=scope) for cell in cells)
    return element("tr", "\n".join(written)) + "\n"


def _content(cell: nodes.Cell, writer: Writer, tag: str) -> str:
    """A heading that is all MathML also gets its words, for the tools that would take it to be empty."""
    content = writer.write(cell.children)
    if tag != "th" or not (content.startswith("<math") and content.endswith("</math>")):
        return content
    return element("span", content, title=" ".join(map(_spoken, cell.children)))


def _spoken(node: nodes.Node) -> str:
    if isinstance(node, nodes.Math):
        return node.formula.speech or "".join(node.formula.tree.itertext())
    return plain_text([node])
